"""`Model`."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, time
from typing import Literal

import numpy as np

from cctcsp.builder.conditions import Condition, Document, Draft
from cctcsp.builder.terms import Formula, Parameter
from cctcsp.builder.values import Duration, Time, Units, Values, Whole, as_text
from cctcsp.builder.variables import Composite, Event, Variable, flattened, names_of
from cctcsp.errors import InputError
from cctcsp.formats.instance.writer import write_set
from cctcsp.model import Problem

Variables = Variable | Iterable[Variable]
Conditions = Condition | Iterable[Condition]


class Model:
    """Builds a `Problem` in Python.

        model = Model(origin="19:00")
        pick_up = model.event("pick up", "19:00", "19:35", "15m")
        store = model.event("store", "19:15", "20:10", "35m")
        pick_up.before(store)
        model.when(pick_up.end < "19:30").activate(store)
        problem = model.build()

    A wrong value raises `InputError`, at once or in `build`.

    Args:
        origin: What time 0 is on a clock. Without it, times and durations are integers only.
        unit: What the clock counts in; by default minutes.
        horizon: The `latest_end` of every event that gives none.
    """

    def __init__(
        self,
        name: str | None = None,
        *,
        origin: str | date | time | np.datetime64 | None = None,
        unit: Literal["second", "minute", "hour", "day"] | None = None,
        horizon: Time | None = None,
        description: str | None = None,
    ) -> None:
        if origin is None and unit is not None:
            raise InputError('a unit needs an origin, such as origin="08:00"')
        clock = None if origin is None else {"origin": as_text(origin), "unit": unit or "minute"}
        self._draft = Draft(Units(Problem.from_dict({"clock": clock, "events": {}}).clock))
        self._rules: list[Document] = []
        self._document: Document = {
            "name": name,
            "description": description,
            "clock": clock,
            "horizon": self._draft.units.spelt(horizon),
            "parameters": {},
            "events": {},
            "composites": {},
        }

    def event(
        self,
        name: str,
        earliest_start: Time | Formula | None = None,
        latest_end: Time | Formula | None = None,
        duration: Values | Formula | None = None,
        step: Duration | Formula | None = None,
        *,
        cost: Whole = 0,
        label: str | None = None,
        description: str | None = None,
    ) -> Event:
        """Declares an event, and returns its handle.

        Args:
            name: Its key in a scenario.
            earliest_start: By default 0.
            latest_end: Required if the model has no horizon.
            duration: Required: one value, a `range`, a `set`, or such as `{"min": "1h"}`.
            step: It starts a multiple of this after `earliest_start`; by default 1.
            cost: What it adds to the objective `cost` while it is active.
            label: What messages call it by.
        """
        domain = {
            "earliest_start": earliest_start,
            "latest_end": latest_end,
            "duration": duration,
            "step": step,
        }
        event = {key: self._quantity(value) for key, value in domain.items()}
        self._declare("events", name, event | {"cost": cost} | _notes(label, description))
        return Event(self._draft, name)

    def composite(self, name: str, *members: Event | Iterable[Event]) -> Composite:
        """A choice of exactly one of the members."""
        self._declare("composites", name, names_of(self._draft, members))
        return Composite(self._draft, name)

    def parameter(self, name: str, values: Values) -> Parameter:
        """A whole number for the solver to choose, on which windows and conditions may depend."""
        self._declare("parameters", name, write_set(self._draft.units.durations(values)))
        return Parameter(self._draft, name)

    def initial(self, *variables: Variables) -> None:
        """Adds to what is active from the start.

        If this is never called, that is all but the members and the targets of rules.
        """
        self._document.setdefault("initial", []).extend(names_of(self._draft, variables))

    def minimize(self, objective: Literal["makespan", "cost"] | None) -> None:
        """Asks for the earliest end of all active events, or the least sum of their costs."""
        self._document["minimize"] = objective

    def require(
        self, *relations: Conditions, name: str | None = None, description: str | None = None
    ) -> None:
        """Adds constraints. Each binds while its variables are active."""
        self.when().require(*relations, name=name, description=description)

    def disjoint(
        self, *variables: Variables, name: str | None = None, description: str | None = None
    ) -> None:
        """Of each two that are active, one ends no later than the other starts."""
        self.when().disjoint(*variables, name=name, description=description)

    def when(self, *conditions: Variable | Condition | Iterable[Variable | Condition]) -> When:
        """What follows applies while all conditions hold. A variable alone must be active."""
        spelt: list[str | Document] = []
        for condition in flattened(conditions):
            if isinstance(condition, Variable):
                spelt += names_of(self._draft, [condition])
            else:
                spelt += _taken(self._draft, condition)
        return When(self._draft, spelt, self._rules)

    def build(self) -> Problem:
        """Validates as for a file, and raises `InputError` with every fault. The model lives on."""
        if loose_ends := self._draft.loose_ends():
            raise InputError(loose_ends)
        constraints = [entry for added in self._draft.constraints.values() for entry in added]
        parts = {"constraints": constraints, "activations": self._rules}
        return Problem.from_dict(self._document | parts)

    def __repr__(self) -> str:
        name = self._document["name"]
        return f"<Model{f' {name!r}' if name else ''}: events={len(self._document['events'])}>"

    def _declare(self, part: str, name: str, definition: object) -> None:
        if not isinstance(name, str):
            raise InputError(f"a name must be text, not {name!r:.60}")
        if any(name in self._document[other] for other in ("events", "composites", "parameters")):
            raise InputError(f"the name {name!r} is given twice")
        self._document[part][name] = definition

    def _quantity(self, value: object) -> object:
        if not isinstance(value, Formula):
            return self._draft.units.spelt(value)
        self._draft.check_own(value)
        return value.operand() if isinstance(value, Parameter) else value.text


class When:
    """Conditions that wait for their consequence."""

    def __init__(
        self, draft: Draft, conditions: list[str | Document], rules: list[Document]
    ) -> None:
        self._draft = draft
        self._conditions = conditions
        self._rules = rules
        draft.unfinished[self] = None

    def activate(
        self, *variables: Variables, name: str | None = None, description: str | None = None
    ) -> None:
        """Adds rules: the variables become active when the conditions hold."""
        self._finish()
        for target in names_of(self._draft, variables):
            rule: Document = {"if": self._conditions, "activate": target}
            self._rules.append(rule | _notes(name, description))

    def require(
        self, *relations: Conditions, name: str | None = None, description: str | None = None
    ) -> None:
        """Like `Model.require`, binding only while the conditions hold."""
        self._finish()
        for relation in flattened(relations):
            self._constrain(_taken(self._draft, relation), _notes(name, description))

    def disjoint(
        self, *variables: Variables, name: str | None = None, description: str | None = None
    ) -> None:
        """Like `Model.disjoint`, binding only while the conditions hold."""
        self._finish()
        self._constrain([{"disjoint": names_of(self._draft, variables)}], _notes(name, description))

    def __repr__(self) -> str:
        return f"<When {' & '.join(map(str, self._conditions)):.200}>"

    def _finish(self) -> None:
        self._draft.unfinished.pop(self, None)

    def _constrain(self, relations: list[Document], notes: Document) -> None:
        guard = {"if": self._conditions} if self._conditions else {}
        self._draft.constrain([relation | guard | notes for relation in relations])


def _taken(draft: Draft, relation: object) -> list[Document]:
    if isinstance(relation, Variable):
        raise InputError(f"{relation!r} alone is no constraint; to have it happen: model.initial")
    if not isinstance(relation, Condition):
        example = "such as a.before(b) or a.end <= 30"
        raise InputError(f"expected a relation, {example}, not {relation!r:.60}")
    return draft.take(relation)


def _notes(name: str | None, description: str | None) -> Document:
    return {"name": name, "description": description}
