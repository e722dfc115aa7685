"""The meaning of docs/format.md by exhaustion. It shares no code with any engine or checker.

An assignment grows from nothing, and a variable gets a value only once it is initial or a rule
has fired for it. So the active variables are the least set, and each scenario is reached once.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import combinations, product
from math import prod
from typing import assert_never

from cctcsp.engines.protocol import Answer, Capability, Engine, Status
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import (
    Active,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    Event,
    Expression,
    IntegerSet,
    Interval,
    Objective,
    Operator,
    ParameterIn,
    Problem,
    Scenario,
    Unary,
)

_MOST_VARIABLES = 200
_MOST_STEPS = 1_000_000
"""A step is a value tried, or a constraint or rule looked at. These take a second or two."""

_TOO_BIG = "the instance is too big to try every assignment"
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv}


class Brute(Engine):
    description = "the meaning of the format, by exhaustion, for small instances"
    capabilities = frozenset(
        {Capability.COMPLETE, Capability.OPTIMIZES, Capability.ENUMERATES, Capability.RELAXES}
    )

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        for scenario, _ in Exhaustion(problem, run).assignments():
            emit(scenario)

    def solve(self, problem: Problem, run: Run) -> Answer:
        best = None
        for scenario, _ in Exhaustion(problem, run).assignments():
            if problem.minimize is None:
                return Answer(Status.FEASIBLE, scenario)
            if best is None or objective(problem, scenario) < objective(problem, best):
                best = scenario
                run.found(best)
        return Answer(Status.INFEASIBLE) if best is None else Answer(Status.OPTIMAL, best)

    def relax(self, problem: Problem, run: Run) -> Answer:
        exhaustion = Exhaustion(problem, run)
        for may_break in range(len(problem.constraints) + 1):
            for scenario, _ in exhaustion.assignments(may_break):
                return Answer(Status.OPTIMAL, scenario)
        return Answer(Status.INFEASIBLE)


class Exhaustion:
    """Raises `Undecided` when the run stops or the steps run out."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run, self._steps = problem, run, 0
        self._pairs = cache(lambda table: set(map(tuple, table.rows.tolist())))
        settings = prod(values.size for values in problem.parameters.values())
        if len(problem.variables) > _MOST_VARIABLES or settings > _MOST_STEPS:
            raise Undecided(_TOO_BIG)

    def assignments(self, may_break: int = 0) -> Iterator[tuple[Scenario, list[int]]]:
        """Each one that breaks at most so many constraints, with the positions of those."""
        names = self._problem.parameters
        for values in product(*names.values()):
            yield from self._grow(
                Scenario({}, {}, dict(zip(names, values, strict=True))), may_break
            )

    def _grow(self, partial: Scenario, may_break: int) -> Iterator[tuple[Scenario, list[int]]]:
        problem = self._problem
        self._spend(1 + len(problem.constraints) + len(problem.activations))
        # More values never mend a constraint, nor stop a rule from firing.
        broken = [k for k, each in enumerate(problem.constraints) if self._breaks(each, partial)]
        if len(broken) > may_break:
            return
        variable = next((name for name in self._due(partial) if not partial.interval(name)), None)
        if variable is None:
            yield partial, broken
            return
        for name in problem.composites.get(variable, [variable]):
            picks = dict(partial.picks) if name == variable else {**partial.picks, variable: name}
            for interval in values_of(problem.events[name], partial.parameters):
                grown = Scenario({**partial.events, name: interval}, picks, partial.parameters)
                yield from self._grow(grown, may_break)

    def _due(self, partial: Scenario) -> Iterator[str]:
        yield from self._problem.initial
        for rule in self._problem.activations:
            if all(self._fires(condition, partial) for condition in rule.conditions):
                yield rule.target

    def _breaks(self, constraint: Constraint, partial: Scenario) -> bool:
        relation, guard = constraint
        intervals = map(partial.interval, relation.variables)
        if isinstance(relation, Disjoint):
            active = list(filter(None, intervals))
            self._spend(len(active) ** 2 // 16)
            fails = any(a.end > b.start and b.end > a.start for a, b in combinations(active, 2))
        elif isinstance(relation, Binary | Unary | ParameterIn):
            fails = all(intervals) and not self._fires(relation, partial)
        else:
            assert_never(relation)
        return fails and all(self._fires(condition, partial) for condition in guard)

    def _fires(self, condition: Condition, partial: Scenario) -> bool:
        if isinstance(condition, ParameterIn):
            return partial.parameters[condition.of] in condition.value
        if isinstance(condition, Binary):
            a, b = partial.interval(condition.source), partial.interval(condition.target)
            return a is not None and b is not None and self._relates(condition, a, b)
        if not isinstance(condition, Unary | Active):
            assert_never(condition)
        at = partial.interval(condition.of)
        if at is None or isinstance(condition, Active):
            return at is not None
        return (
            (condition.start is None or at.start in condition.start)
            and (condition.end is None or at.end in condition.end)
            and (condition.duration is None or at.end - at.start in condition.duration)
            and (condition.picks is None or partial.picks[condition.of] in condition.picks)
        )

    def _relates(self, relation: Binary, a: Interval, b: Interval) -> bool:
        if relation.allen is not None and allen(a, b) not in relation.allen:
            return False
        if relation.allowed is not None and (a.start, b.start) not in self._pairs(relation.allowed):
            return False
        if relation.forbidden is not None and (a.start, b.start) in self._pairs(relation.forbidden):
            return False
        return all(getattr(b, to) - getattr(a, of) in gaps for of, to, gaps in relation.distances)

    def _spend(self, steps: int) -> None:
        self._run.check()
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise Undecided(_TOO_BIG)


def values_of(event: Event, parameters: Mapping[str, int]) -> Iterator[Interval]:
    try:
        earliest = _evaluate(event.earliest_start, parameters)
        latest = _evaluate(event.latest_end, parameters)
        step = _evaluate(event.step, parameters)
        durations = event.duration
        if isinstance(durations, Expression):
            durations = IntegerSet.single(_evaluate(durations, parameters))
    except ZeroDivisionError:
        return
    if step < 1 or not durations or durations.min < 0:
        return
    for start in range(earliest, latest - durations.min + 1, step):
        for duration in durations:  # ascending
            if start + duration > latest:
                break
            yield Interval(start, start + duration)


def _evaluate(term: int | Expression, parameters: Mapping[str, int]) -> int:
    if isinstance(term, int):
        return term
    stack: list[int] = []
    for item in term.postfix:
        if item is Operator.NEGATE:
            stack.append(-stack.pop())
        elif isinstance(item, Operator):
            right, left = stack.pop(), stack.pop()
            stack.append(_ARITHMETIC[item.value](left, right))
        else:
            stack.append(parameters[item] if isinstance(item, str) else item)
    return stack.pop()


def allen(a: Interval, b: Interval) -> str:
    """The format's table, line by line. The first line that fits names the relation."""
    if a == b:
        return "equals"
    if a.start == b.start:
        return "starts" if a.end < b.end else "started_by"
    if a.end == b.end:
        return "finishes" if a.start > b.start else "finished_by"
    if a.end < b.start or b.end < a.start:
        return "before" if a.end < b.start else "after"
    if a.end == b.start or b.end == a.start:
        return "meets" if a.end == b.start else "met_by"
    if (b.start < a.start) == (a.end < b.end):
        return "during" if b.start < a.start else "contains"
    return "overlaps" if a.start < b.start else "overlapped_by"


def objective(problem: Problem, scenario: Scenario) -> int:
    if problem.minimize is Objective.COST:
        return sum(problem.events[name].cost for name in scenario.events)
    if problem.minimize is Objective.MAKESPAN:
        return max((interval.end for interval in scenario.events.values()), default=0)
    assert problem.minimize is not None
    assert_never(problem.minimize)
