"""A whole instance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from functools import cached_property
from itertools import chain
from operator import itemgetter
from types import MappingProxyType
from typing import Any, assert_never

from cctcsp.model.clock import Clock
from cctcsp.model.event import Event
from cctcsp.model.features import Feature
from cctcsp.model.integer_set import IntegerSet
from cctcsp.model.relations import (
    Active,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    ParameterIn,
    Relation,
    Rule,
    Unary,
)


class Objective(StrEnum):
    """What to minimize over the active events: their latest end, or the sum of their costs."""

    MAKESPAN = "makespan"
    COST = "cost"


@dataclass(frozen=True, repr=False, kw_only=True)
class Problem:
    """An instance. Get one from `load`, `Problem.from_dict` or `Model`, which validate it.

    `initial` is always explicit: were its default left open, dropping a rule would change it.
    `warnings` are the reader's remarks on what is legal and probably unmeant.
    """

    events: Mapping[str, Event]
    initial: tuple[str, ...]
    composites: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    parameters: Mapping[str, IntegerSet] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    activations: tuple[Rule, ...] = ()
    minimize: Objective | None = None
    clock: Clock | None = None
    name: str | None = None
    description: str | None = None
    warnings: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        for key in ("events", "composites", "parameters"):
            object.__setattr__(self, key, MappingProxyType(dict(getattr(self, key))))

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> Problem:
        """Reads the file's form, or raises `InputError`."""
        from cctcsp.formats.instance.reader import read_document

        return read_document(document)

    def to_dict(self) -> dict[str, Any]:
        """The file's form."""
        from cctcsp.formats.instance.writer import write_document

        return write_document(self)

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The events, then the composites."""
        return (*self.events, *self.composites)

    @cached_property
    def owner(self) -> Mapping[str, str]:
        """For each member, its composite."""
        owners = {member: name for name, members in self.composites.items() for member in members}
        return MappingProxyType(owners)

    @cached_property
    def features(self) -> frozenset[Feature]:
        """The parts of the format that it uses."""
        guards = [*chain.from_iterable(map(itemgetter(1), self.constraints))]
        tests = [*map(itemgetter(0), self.constraints), *guards]
        tests += chain.from_iterable(map(itemgetter(0), self.activations))
        one_of_each_kind = dict(zip(map(type, tests), tests, strict=True)).values()
        parts = {Feature.COMPOSITES: self.composites, Feature.PARAMETERS: self.parameters}
        used = {**parts, Feature.RULES: self.activations, Feature.GUARDS: guards}
        features = map(_feature_of, (*one_of_each_kind, self.minimize))
        return frozenset(filter(None, features)).union(filter(used.get, used))

    def minimizing(self, objective: Objective | None) -> Problem:
        """The same problem with this objective, or with none."""
        return self if objective == self.minimize else replace(self, minimize=objective)

    def keeping(self, constraints: Iterable[int], activations: Iterable[int]) -> Problem:
        """The same variables under the constraints and rules at these positions only."""
        return replace(
            self,
            constraints=tuple(self.constraints[position] for position in constraints),
            activations=tuple(self.activations[position] for position in activations),
        )

    def __hash__(self) -> int:
        return hash((frozenset(self.events), self.initial, len(self.constraints)))

    def __getstate__(self) -> dict[str, Any]:
        # A mapping proxy does not pickle.
        state = {part.name: getattr(self, part.name) for part in fields(self)}
        return {k: dict(v) if isinstance(v, MappingProxyType) else v for k, v in state.items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def __repr__(self) -> str:
        parts = ("events", "composites", "parameters", "constraints", "activations")
        sizes = ", ".join(f"{part}={len(getattr(self, part))}" for part in parts)
        return f"<Problem {self.name!r}: {sizes}>" if self.name else f"<Problem: {sizes}>"

    def __str__(self) -> str:
        from cctcsp.report.text import problem_lines

        return "\n".join(problem_lines(self))

    def _repr_html_(self) -> str:
        from cctcsp.report.html.page import problem_fragment

        return problem_fragment(self)


def _feature_of(kind: Relation | Condition | Objective | None) -> Feature | None:
    match kind:
        case Unary():
            return Feature.UNARY
        case Binary():
            return Feature.BINARY
        case Disjoint():
            return Feature.DISJOINT
        case Objective.MAKESPAN:
            return Feature.MAKESPAN
        case Objective.COST:
            return Feature.COST
        case ParameterIn() | Active() | None:  # these come with parameters, rules or guards
            return None
    assert_never(kind)
