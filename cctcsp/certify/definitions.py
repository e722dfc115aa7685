"""The definitions of docs/format.md, on given values. Keep this a plain reading of that page."""

from collections.abc import Mapping
from itertools import pairwise
from typing import assert_never

from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Disjoint,
    Expression,
    Interval,
    Objective,
    Operator,
    ParameterIn,
    Problem,
    Scenario,
    Table,
    Unary,
)


def allen_relation(a: Interval, b: Interval) -> Allen:
    """The first line that fits names the relation, which settles it for points too."""
    if a == b:
        return Allen.EQUALS
    if a.start == b.start:
        return Allen.STARTS if a.end < b.end else Allen.STARTED_BY
    if a.end == b.end:
        return Allen.FINISHES if a.start > b.start else Allen.FINISHED_BY
    if a.end <= b.start:
        return Allen.BEFORE if a.end < b.start else Allen.MEETS
    if b.end <= a.start:
        return Allen.AFTER if b.end < a.start else Allen.MET_BY
    if a.start > b.start:
        return Allen.DURING if a.end < b.end else Allen.OVERLAPPED_BY
    return Allen.OVERLAPS if a.end < b.end else Allen.CONTAINS


def evaluate(term: int | Expression, parameters: Mapping[str, int]) -> int:
    """Raises `ZeroDivisionError` where the expression divides by zero."""
    if isinstance(term, int):
        return term
    stack: list[int] = []
    for item in term.postfix:
        if not isinstance(item, Operator):
            stack.append(parameters[item] if isinstance(item, str) else item)
        else:
            right = stack.pop()
            stack.append(_apply(item, 0 if item is Operator.NEGATE else stack.pop(), right))
    return stack[0]


def _apply(operator: Operator, left: int, right: int) -> int:
    match operator:
        case Operator.ADD:
            return left + right
        case Operator.SUBTRACT | Operator.NEGATE:
            return left - right
        case Operator.MULTIPLY:
            return left * right
        case Operator.DIVIDE:
            return left // right
    assert_never(operator)


def fires(condition: Condition, scenario: Scenario) -> bool:
    """Whether the condition's variables have values in the scenario, and it holds on them."""
    if isinstance(condition, ParameterIn):
        return scenario.parameters[condition.of] in condition.value
    if isinstance(condition, Binary):
        a, b = scenario.interval(condition.source), scenario.interval(condition.target)
        return a is not None and b is not None and _binary_holds(condition, a, b)
    if isinstance(condition, Unary):
        interval = scenario.interval(condition.of)
        return interval is not None and _unary_holds(condition, interval, scenario)
    if isinstance(condition, Active):
        return scenario.interval(condition.of) is not None
    assert_never(condition)


def _unary_holds(relation: Unary, interval: Interval, scenario: Scenario) -> bool:
    return (
        (relation.start is None or interval.start in relation.start)
        and (relation.end is None or interval.end in relation.end)
        and (relation.duration is None or interval.duration in relation.duration)
        and (relation.picks is None or scenario.picks.get(relation.of) in relation.picks)
    )


def _binary_holds(relation: Binary, a: Interval, b: Interval) -> bool:
    return (
        (relation.allen is None or allen_relation(a, b) in relation.allen)
        and all(
            getattr(b, d.target) - getattr(a, d.source) in d.allowed for d in relation.distances
        )
        and (relation.allowed is None or _lists(relation.allowed, a.start, b.start))
        and (relation.forbidden is None or not _lists(relation.forbidden, a.start, b.start))
    )


def _lists(table: Table, first: int, second: int) -> bool:
    return bool(((table.rows[:, 0] == first) & (table.rows[:, 1] == second)).any())


def overlapping_pair(relation: Disjoint, scenario: Scenario) -> tuple[str, str] | None:
    """Two variables that break the relation. In sorted order, neighbours do if any two do."""
    intervals = ((scenario.interval(name), name) for name in relation.variables)
    ordered = sorted((interval, name) for interval, name in intervals if interval is not None)
    for (earlier, first), (later, second) in pairwise(ordered):
        if earlier.end > later.start:
            return first, second
    return None


def objective_value(problem: Problem, scenario: Scenario) -> int | None:
    if problem.minimize is Objective.MAKESPAN:
        return max((interval.end for interval in scenario.events.values()), default=0)
    if problem.minimize is Objective.COST:
        return sum(problem.events[name].cost for name in scenario.events)
    if problem.minimize is None:
        return None
    assert_never(problem.minimize)
