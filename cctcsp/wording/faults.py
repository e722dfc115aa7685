"""What the scenario checker found, in words."""

from typing import assert_never

from cctcsp.certify.definitions import allen_relation
from cctcsp.certify.scenario import Fault, ShapeKind, ValueKind, audit
from cctcsp.model import Binary, ParameterIn, Problem, Scenario
from cctcsp.wording.phrases import Phrases

_SHAPES: dict[ShapeKind, str] = {
    "no mapping": "{name} must map names to values, not be {detail!r:.40}",
    "no value": "parameter {name} has no value",
    "no int": "parameter {name} is {detail!r}, which is no int",
    "no parameter": "the instance has no parameter {name}",
    "composite as event": "{name} is a composite: it goes under picks, and its member under events",
    "no event": "the instance has no event {name}",
    "no interval": "{label} has {detail!r}, which is no Interval of two ints",
    "no composite": "the instance has no composite {name}",
    "no member": "{name} picks {detail}, which is not one of its members",
}


def faults_of(problem: Problem, scenario: Scenario) -> list[str]:
    """Checks the assignment. A scenario has no faults."""
    found, words = audit(problem, scenario), Phrases(problem)
    broken = (violation(words, scenario, *item) for item in found.broken.items())
    return [*unsoundness(problem, scenario, found.unsound), *broken]


def unsoundness(problem: Problem, scenario: Scenario, faults: list[Fault]) -> list[str]:
    return [_fault(Phrases(problem), scenario, fault) for fault in faults]


def violation(words: Phrases, scenario: Scenario, position: int, violators: tuple[str, ...]) -> str:
    relation = words.problem.constraints[position].relation
    evidence = " and ".join(words.placement(name, scenario) for name in violators)
    if isinstance(relation, ParameterIn):
        evidence = f"{relation.of} is {scenario.parameters[relation.of]}"
    elif isinstance(relation, Binary) and relation.allen:
        a, b = (scenario.events[scenario.picks.get(name, name)] for name in violators)
        evidence += f", which is {allen_relation(a, b).value!r}"
    return f"{words.titled_constraint(position)} is broken: {evidence}"


def _fault(words: Phrases, scenario: Scenario, fault: Fault) -> str:
    (kind, name, detail), problem, label = fault, words.problem, words.name(fault.name)
    match kind:
        case "out of range":
            allowed = words.numbers(problem.parameters[name])
            return f"parameter {name} is {detail}, but must be {allowed}"
        case "missing":
            why = f"{detail.composite} picks it" if detail.composite else "it is initial"
            why = why if detail.rule is None else f"{words.titled_rule(detail.rule)} fires"
            lack = "picks no member" if name in problem.composites else "has no interval"
            return f"{label} {lack}, but must be active: {why}"
        case "no cause":
            why = "it is not initial, and no chain of rules from the initial variables reaches it"
            if name in problem.owner:
                why = f"no active composite picks it (it is a member of {problem.owner[name]})"
            return f"{label} is active without a cause: {why}"
        case "zero divisor" | "step" | "reversed" | "early" | "late" | "duration" | "grid":
            return f"{label} {_value(words, scenario, kind, fault)}"
    return _SHAPES[kind].format(name=name, label=label, detail=detail)


def _value(words: Phrases, scenario: Scenario, kind: ValueKind, fault: Fault) -> str:
    at, limit, time = scenario.events[fault.name], fault.detail, words.time
    match kind:
        case "zero divisor":
            return "has no value under these parameters: its domain divides by zero"
        case "step":
            return f"has no value under these parameters: its step is {limit}"
        case "reversed":
            return f"ends at {time(at.end)}, before it starts at {time(at.start)}"
        case "early":
            return f"starts at {time(at.start)}, before its earliest start {time(limit)}"
        case "late":
            return f"ends at {time(at.end)}, after its latest end {time(limit)}"
        case "duration":
            return f"has duration {words.duration(at.duration)}, not {words.durations(limit)}"
        case "grid":
            grid = f"steps of {words.duration(limit[0])} from {time(limit[1])}"
            return f"starts at {time(at.start)}, off its grid of {grid}"
    assert_never(kind)
