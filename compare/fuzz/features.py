"""Which parts of the format an instance uses. This reads the instance, not the generator."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from typing import assert_never

from cctcsp.engines.brute import values_of
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Disjoint,
    Event,
    Operator,
    ParameterIn,
    Problem,
    Relation,
    Unary,
)
from cctcsp.model.expression import Expression
from compare.fuzz.documents import DISTANCES, TABLES
from compare.fuzz.draw.events import WORD_EDGES

_TESTS = ("allen", *DISTANCES, *TABLES, "start", "end", "duration", "picks", "value")
_HUGE = 2**31

FEATURES = (
    *("point", "empty window", "step", "several durations", "negative time", "huge time"),
    *(f"{size} values" for size in WORD_EDGES),
    *("parameter", "expression", "division", "composite", "clock", "makespan", "cost"),
    *("rule", "rule cycle", "empty if", "several conditions", "guard", "nothing initial"),
    *("composite with own member", "pair constrained twice", "empty allen", "qualitative"),
    *(f"constraint {test}" for test in (*_TESTS, "disjoint")),
    *(f"condition {test}" for test in (*_TESTS, "active")),
    *(f"allen {name}" for name in Allen),
)


def features(problem: Problem) -> set[str]:
    found = set(_structure(problem))
    for event in problem.events.values():
        found.update(_of_event(event))
    conditions = [condition for rule in problem.activations for condition in rule.conditions]
    conditions += [condition for each in problem.constraints for condition in each.guard]
    for relation, _ in problem.constraints:
        found.update(_of_relation(problem, relation, "constraint"))
    for condition in conditions:
        found.update(_of_relation(problem, condition, "condition"))
    return found


def _structure(problem: Problem) -> Iterator[str]:
    lengths = {len(rule.conditions) for rule in problem.activations}
    binary = [each.relation for each in problem.constraints if isinstance(each.relation, Binary)]
    present = {
        "parameter": problem.parameters,
        "composite": problem.composites,
        "clock": problem.clock,
        str(problem.minimize): problem.minimize,
        "rule": problem.activations,
        "rule cycle": _has_cycle(problem),
        "empty if": 0 in lengths,
        "several conditions": lengths - {0, 1},
        "guard": any(constraint.guard for constraint in problem.constraints),
        "qualitative": qualitative_origin(problem) is not None,
        "nothing initial": not problem.initial,
        "pair constrained twice": len({frozenset(each.variables) for each in binary}) < len(binary),
    }
    return (name for name, evidence in present.items() if evidence)


def _has_cycle(problem: Problem) -> bool:
    causes = TopologicalSorter({member: [owner] for member, owner in problem.owner.items()})
    for rule in problem.activations:
        causes.add(rule.target, *(name for each in rule.conditions for name in each.variables))
    try:
        causes.prepare()
    except CycleError:
        return True
    return False


def _of_event(event: Event) -> Iterator[str]:
    parts = (event.earliest_start, event.latest_end, event.duration, event.step)
    if expressions := [part for part in parts if isinstance(part, Expression)]:
        yield "expression"
        if any(Operator.DIVIDE in expression.postfix for expression in expressions):
            yield "division"
        return
    values = list(islice(values_of(event, {}), max(WORD_EDGES) + 1))
    present = {
        "point": any(value.start == value.end for value in values),
        "empty window": not values,
        "step": event.step != 1,
        "several durations": len({value.duration for value in values}) > 1,
        "negative time": values and values[0].start < 0,
        "huge time": values and abs(values[-1].end) >= _HUGE,
        f"{len(values)} values": len(values) in WORD_EDGES,
    }
    yield from (name for name, evidence in present.items() if evidence)


def _of_relation(problem: Problem, relation: Relation | Condition, use: str) -> Iterator[str]:
    yield from (f"{use} {test}" for test in _tests(relation))
    if isinstance(relation, Binary):
        if any(problem.owner.get(name) in relation.variables for name in relation.variables):
            yield "composite with own member"
        if relation.allen is not None:
            yield from [f"allen {name}" for name in relation.allen] or ["empty allen"]


def _tests(relation: Relation | Condition) -> list[str]:
    if isinstance(relation, Disjoint | Active):
        return [type(relation).__name__.lower()]
    tests = [test for test in _TESTS if getattr(relation, test, None) is not None]
    if isinstance(relation, Binary):
        return tests + [each.key for each in relation.distances]
    if isinstance(relation, Unary | ParameterIn):
        return tests
    assert_never(relation)
