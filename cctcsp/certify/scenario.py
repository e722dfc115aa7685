"""The scenario checker. Every scenario passes it before anyone sees it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple, assert_never

from cctcsp.certify.activity import causes
from cctcsp.certify.definitions import evaluate, fires, overlapping_pair
from cctcsp.model import (
    Binary,
    Constraint,
    Disjoint,
    Expression,
    IntegerSet,
    Interval,
    ParameterIn,
    Problem,
    Scenario,
    Unary,
)

ShapeKind = Literal[
    "no mapping", "no value", "no int", "no parameter", "composite as event", "no event",
    "no interval", "no composite", "no member",
]  # fmt: skip
ValueKind = Literal["zero divisor", "step", "reversed", "early", "late", "duration", "grid"]


class Fault(NamedTuple):
    """`name` is where it lies. `detail` is the value at fault, or the limit that it passes."""

    kind: ShapeKind | ValueKind | Literal["out of range", "missing", "no cause"]
    name: str
    detail: Any = None


@dataclass(frozen=True, slots=True)
class Audit:
    """What is wrong with an assignment. `cctcsp.wording.faults` puts it in words.

    `unsound` are faults of names, values or activity, which not even local search may commit.
    `broken` maps the position of each broken constraint to the variables that break it; `binding`
    counts the constraints that bind.
    """

    unsound: list[Fault]
    broken: dict[int, tuple[str, ...]] = field(default_factory=dict)
    binding: int = 0

    @property
    def is_scenario(self) -> bool:
        return not (self.unsound or self.broken)

    @property
    def quality(self) -> float:
        """The share of the binding constraints that hold."""
        return 1 - len(self.broken) / self.binding if self.binding else 1.0


def audit(problem: Problem, scenario: Scenario) -> Audit:
    for part in fields(scenario):
        if not isinstance(value := getattr(scenario, part.name), Mapping):
            return Audit([Fault("no mapping", part.name, value)])
    malformed = [*_parameter_faults(problem, scenario), *_shape_faults(problem, scenario)]
    if malformed:  # nothing else can be evaluated
        return Audit(malformed)
    unsound = [*_activity_faults(problem, scenario)]
    unsound += filter(None, (_value_fault(problem, name, scenario) for name in scenario.events))
    broken, binding = {}, 0
    for position, constraint in enumerate(problem.constraints):
        binds, violators = _verdict(constraint, scenario)
        binding += binds
        if violators is not None:
            broken[position] = violators
    return Audit(unsound, broken, binding)


def _parameter_faults(problem: Problem, scenario: Scenario) -> Iterator[Fault]:
    for name, allowed in problem.parameters.items():
        value = scenario.parameters.get(name)
        if type(value) is not int:
            yield Fault("no value" if value is None else "no int", name, value)
        elif value not in allowed:
            yield Fault("out of range", name, value)
    yield from (
        Fault("no parameter", n) for n in scenario.parameters if n not in problem.parameters
    )


def _shape_faults(problem: Problem, scenario: Scenario) -> Iterator[Fault]:
    for name, interval in scenario.events.items():
        if name not in problem.events:
            yield Fault("composite as event" if name in problem.composites else "no event", name)
        elif not isinstance(interval, Interval) or {*map(type, interval)} != {int}:
            yield Fault("no interval", name, interval)
    for name, member in scenario.picks.items():
        if name not in problem.composites:
            yield Fault("no composite", name)
        elif not isinstance(member, str) or problem.owner.get(member) != name:
            yield Fault("no member", name, member)


def _activity_faults(problem: Problem, scenario: Scenario) -> Iterator[Fault]:
    required, active = causes(problem, scenario), {**scenario.picks, **scenario.events}
    yield from (Fault("missing", n, cause) for n, cause in required.items() if n not in active)
    yield from (Fault("no cause", name) for name in active if name not in required)


def _value_fault(problem: Problem, name: str, scenario: Scenario) -> Fault | None:
    event, (start, end) = problem.events[name], scenario.events[name]
    try:
        earliest = evaluate(event.earliest_start, scenario.parameters)
        latest = evaluate(event.latest_end, scenario.parameters)
        step = evaluate(event.step, scenario.parameters)
        durations = event.duration
        if isinstance(durations, Expression):
            durations = IntegerSet.single(evaluate(durations, scenario.parameters))
    except ZeroDivisionError:
        return Fault("zero divisor", name)
    if step < 1:
        return Fault("step", name, step)
    if end < start:
        return Fault("reversed", name)
    if start < earliest:
        return Fault("early", name, earliest)
    if end > latest:
        return Fault("late", name, latest)
    if end - start not in durations:
        return Fault("duration", name, durations)
    return Fault("grid", name, (step, earliest)) if (start - earliest) % step else None


def _verdict(constraint: Constraint, scenario: Scenario) -> tuple[bool, tuple[str, ...] | None]:
    """Whether it binds; and if it is broken, the variables that break it."""
    relation, guard = constraint
    if not all(fires(condition, scenario) for condition in guard):
        return False, None
    active = sum(scenario.interval(name) is not None for name in relation.variables)
    if isinstance(relation, Disjoint):
        return active >= 2, overlapping_pair(relation, scenario)
    if isinstance(relation, Binary | Unary | ParameterIn):
        binds = active == len(relation.variables)
        return binds, relation.variables if binds and not fires(relation, scenario) else None
    assert_never(relation)
