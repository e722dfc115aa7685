"""The scenario checker. Every scenario passes it before anyone sees it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields

from cctcsp.certify.activity import causes
from cctcsp.certify.definitions import allen_relation, evaluate, fires, overlapping_pair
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
)
from cctcsp.report.phrases import Phrases


@dataclass(frozen=True, slots=True)
class Audit:
    """What is wrong with an assignment.

    `unsound` are faults of names, values or activity, which not even local search may commit.
    `broken` maps the position of each broken constraint to its fault; `binding` counts the
    constraints that bind.
    """

    unsound: list[str]
    broken: dict[int, str] = field(default_factory=dict)
    binding: int = 0

    @property
    def faults(self) -> list[str]:
        return [*self.unsound, *self.broken.values()]

    @property
    def quality(self) -> float:
        """The share of the binding constraints that hold."""
        return 1 - len(self.broken) / self.binding if self.binding else 1.0


def audit(problem: Problem, scenario: Scenario) -> Audit:
    for part in fields(scenario):
        if not isinstance(value := getattr(scenario, part.name), Mapping):
            return Audit([f"{part.name} must map names to values, not be {value!r:.40}"])
    words = Phrases(problem)
    malformed = [*_parameter_faults(words, scenario), *_shape_faults(words, scenario)]
    if malformed:  # nothing else can be evaluated
        return Audit(malformed)
    unsound = [*_activity_faults(words, scenario)]
    for name, interval in scenario.events.items():
        if fault := _value_fault(words, name, interval, scenario):
            unsound.append(f"{words.name(name)} {fault}")
    broken, binding = {}, 0
    for position, constraint in enumerate(problem.constraints):
        if _binds(constraint, scenario):
            binding += 1
            if evidence := _breach(words, constraint, scenario):
                broken[position] = f"{words.titled_constraint(position)} is broken: {evidence}"
    return Audit(unsound, broken, binding)


def _parameter_faults(words: Phrases, scenario: Scenario) -> Iterator[str]:
    declared = words.problem.parameters
    for name, allowed in declared.items():
        value = scenario.parameters.get(name)
        if value is None:
            yield f"parameter {name} has no value"
        elif type(value) is not int:
            yield f"parameter {name} is {value!r}, which is no int"
        elif value not in allowed:
            yield f"parameter {name} is {value}, but must be {words.numbers(allowed)}"
    for name in scenario.parameters:
        if name not in declared:
            yield f"the instance has no parameter {name}"


def _shape_faults(words: Phrases, scenario: Scenario) -> Iterator[str]:
    problem = words.problem
    for name, interval in scenario.events.items():
        if name in problem.composites:
            yield f"{name} is a composite: it goes under picks, and its member under events"
        elif name not in problem.events:
            yield f"the instance has no event {name}"
        elif not isinstance(interval, Interval) or {*map(type, interval)} != {int}:
            yield f"{words.name(name)} has {interval!r}, which is no Interval of two ints"
    for name, member in scenario.picks.items():
        if name not in problem.composites:
            yield f"the instance has no composite {name}"
        elif not isinstance(member, str) or problem.owner.get(member) != name:
            yield f"{name} picks {member}, which is not one of its members"


def _activity_faults(words: Phrases, scenario: Scenario) -> Iterator[str]:
    problem = words.problem
    required = causes(problem, scenario)
    for name, cause in required.items():
        if name in scenario.events or name in scenario.picks:
            continue
        if cause.rule is not None:
            why = f"{words.titled_rule(cause.rule)} fires"
        else:
            why = f"{cause.composite} picks it" if cause.composite else "it is initial"
        lack = "picks no member" if name in problem.composites else "has no interval"
        yield f"{words.name(name)} {lack}, but must be active: {why}"
    for name in (*scenario.picks, *scenario.events):
        if name in required:
            continue
        if name in problem.owner:
            why = f"no active composite picks it (it is a member of {problem.owner[name]})"
        else:
            why = "it is not initial, and no chain of rules from the initial variables reaches it"
        yield f"{words.name(name)} is active without a cause: {why}"


def _value_fault(words: Phrases, name: str, interval: Interval, scenario: Scenario) -> str | None:
    event, (start, end) = words.problem.events[name], interval
    try:
        earliest = evaluate(event.earliest_start, scenario.parameters)
        latest = evaluate(event.latest_end, scenario.parameters)
        step = evaluate(event.step, scenario.parameters)
        durations = event.duration
        if isinstance(durations, Expression):
            durations = IntegerSet.single(evaluate(durations, scenario.parameters))
    except ZeroDivisionError:
        return "has no value under these parameters: its domain divides by zero"
    if step < 1:
        return f"has no value under these parameters: its step is {step}"
    if end < start:
        return f"ends at {words.time(end)}, before it starts at {words.time(start)}"
    if start < earliest:
        return f"starts at {words.time(start)}, before its earliest start {words.time(earliest)}"
    if end > latest:
        return f"ends at {words.time(end)}, after its latest end {words.time(latest)}"
    if end - start not in durations:
        return f"has duration {words.duration(end - start)}, not {words.durations(durations)}"
    if (start - earliest) % step:
        grid = f"steps of {words.duration(step)} from {words.time(earliest)}"
        return f"starts at {words.time(start)}, off its grid of {grid}"
    return None


def _binds(constraint: Constraint, scenario: Scenario) -> bool:
    relation = constraint.relation
    active = sum(scenario.interval(name) is not None for name in relation.variables)
    needed = 2 if isinstance(relation, Disjoint) else len(relation.variables)
    return active >= needed and all(fires(condition, scenario) for condition in constraint.guard)


def _breach(words: Phrases, constraint: Constraint, scenario: Scenario) -> str | None:
    """The values that break a binding constraint; None if it holds."""
    relation = constraint.relation
    if isinstance(relation, Disjoint):
        culprits: tuple[str, ...] | None = overlapping_pair(relation, scenario)
    else:
        culprits = None if fires(relation, scenario) else relation.variables
    if culprits is None:
        return None
    if isinstance(relation, ParameterIn):
        return f"{relation.of} is {scenario.parameters[relation.of]}"
    evidence = " and ".join(words.placement(name, scenario) for name in culprits)
    if isinstance(relation, Binary) and relation.allen:
        a, b = (scenario.events[scenario.picks.get(name, name)] for name in culprits)
        return f"{evidence}, which is {allen_relation(a, b).value!r}"
    return evidence
