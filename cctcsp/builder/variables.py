"""The handles of events and composites."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cctcsp.builder.conditions import Condition, Draft, Handle
from cctcsp.builder.terms import Term
from cctcsp.builder.values import Time, Values
from cctcsp.errors import InputError
from cctcsp.model import Endpoint

Rows: TypeAlias = Iterable[Sequence[Time]] | NDArray[np.integer[Any]]


class Variable(Handle):
    """Each relation that a method makes is a constraint, unless it is passed to `when`."""

    def __init__(self, draft: Draft, name: str) -> None:
        super().__init__(draft)
        self.name = name

    @property
    def start(self) -> Term:
        return Term(self.draft, {(self.name, Endpoint.START): 1})

    @property
    def end(self) -> Term:
        return Term(self.draft, {(self.name, Endpoint.END): 1})

    @property
    def duration(self) -> Term:
        return self.end - self.start

    def before(self, other: Variable, gap: Values | None = None) -> Condition:
        """Is over by the time the other starts. `gap` is the time between: `{"min": "5m"}`."""
        gaps = {"min": 0} if gap is None else self.draft.units.spelt(gap)
        return self._to(other, end_to_start=gaps)

    def after(self, other: Variable, gap: Values | None = None) -> Condition:
        """The same as `other.before(self, gap)`."""
        name_of(self.draft, other)
        return other.before(self, gap)

    def during(self, other: Variable) -> Condition:
        """Lies within the other, and may start or end with it."""
        return self._to(other, start_to_start={"max": 0}, end_to_end={"min": 0})

    def excludes(self, other: Variable) -> Condition:
        """The two are never both active."""
        return self.allen(other)

    def allen(self, other: Variable, *relations: str) -> Condition:
        """Stands to the other in one of these Allen relations."""
        return self._to(other, allen=flattened(relations))

    def allowed(self, other: Variable, starts: Rows) -> Condition:
        """The pair of the two start times is one of these."""
        return self._to(other, allowed=self._rows(starts))

    def forbidden(self, other: Variable, starts: Rows) -> Condition:
        """The pair of the two start times is none of these."""
        return self._to(other, forbidden=self._rows(starts))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}>"

    def _to(self, other: Variable, **tests: object) -> Condition:
        return self.draft.statement({"from": self.name, "to": name_of(self.draft, other), **tests})

    def _rows(self, starts: Rows) -> object:
        if not isinstance(starts, Iterable):
            raise InputError(f"expected pairs of start times, not {starts!r:.60}")
        return self.draft.units.spelt(starts if isinstance(starts, np.ndarray) else list(starts))


class Event(Variable):
    """What `Model.event` returns. Its `start`, `end` and `duration` compare: `a.end <= 30`."""


class Composite(Variable):
    """What `Model.composite` returns. It has the times of the member that it picks."""

    def picks(self, *members: Event | Iterable[Event]) -> Condition:
        """Picks one of these members."""
        return self.draft.statement({"of": self.name, "picks": names_of(self.draft, members)})


def flattened(arguments: Iterable[object]) -> list[object]:
    """Lets `f(a, b)` and `f([a, b])` mean the same."""
    flat: list[object] = []
    for argument in arguments:
        if isinstance(argument, Iterable) and not isinstance(argument, str | dict):
            flat += argument
        else:
            flat.append(argument)
    return flat


def name_of(draft: Draft, variable: object) -> str:
    if not isinstance(variable, Variable):
        raise InputError(f"expected what model.event or model.composite gave, not {variable!r:.60}")
    draft.check_own(variable)
    return variable.name


def names_of(draft: Draft, variables: Iterable[object]) -> list[str]:
    return [name_of(draft, variable) for variable in flattened(variables)]
