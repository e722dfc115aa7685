"""Relations, as constraints and as conditions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import and_
from typing import assert_never

from cctcsp.model import (
    UNBOUNDED,
    Active,
    Binary,
    Condition,
    IntegerSet,
    ParameterIn,
    Problem,
    Table,
    Unary,
)
from native_search.lcg.lowering.allen import endpoint_clauses, start_distances
from native_search.lcg.lowering.formulas import Formula, Point, later, within
from native_search.lcg.lowering.intervals import Interval, Intervals
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import FALSE, TRUE, ZERO
from native_search.lcg.lowering.tables import add_table

Distance = tuple[int, int, IntegerSet]
"""The second view minus the first lies in the set. The first view is the lower."""

Test = Binary | Unary | ParameterIn


class Relations:
    """What always binds is collected first, so that all tests on a pair make one set."""

    def __init__(self, problem: Problem, logic: Logic, intervals: Intervals) -> None:
        self._problem, self._logic, self._intervals = problem, logic, intervals
        self.distances: dict[tuple[int, int], IntegerSet] = {}
        self.clauses: Formula = []

    def require(self, test: Test, guard: Sequence[Condition], selector: int) -> None:
        if guard and selector == TRUE and self._merge_with_guard(test, guard):
            return
        on = self.fires(guard, selector) if guard else selector
        if on == FALSE:
            return
        if isinstance(test, Unary) and test.picks is not None:
            self.require_picks(test, on)
        for starts, listed, is_allowed in self._tables(test):
            add_table(self._logic, starts, listed, on=on, is_allowed=is_allowed)
        if on != TRUE:
            self._logic.require(self._formula(test), on)
            return
        distances, clauses = self._parts(test)
        for distance in distances:
            self._narrow(*distance)
        self.clauses += clauses

    def keep_apart(self, one: Interval, other: Interval, on: int) -> None:
        clause = later(one.end, (other.start, 0)), later(other.end, (one.start, 0))
        if on != TRUE:
            self._logic.require([clause], on)
        elif one.is_rigid and other.is_rigid:
            apart = IntegerSet.of(((-UNBOUNDED, -other.end[1]), (one.end[1], UNBOUNDED)))
            self._narrow(*_distance((one.start, 0), (other.start, 0), apart))
        else:
            self.clauses.append(clause)

    def require_picks(self, test: Unary, on: int) -> None:
        for pick in self._other_picks(test):
            self._logic.clause((on ^ 1, pick ^ 1))

    def fires(self, conditions: Iterable[Condition], selector: int) -> int:
        booleans = [selector]
        for condition in conditions:
            booleans += [self._intervals.of[name].presence for name in condition.variables]
            if not isinstance(condition, Active):
                booleans += self._holds(condition)
        return self._logic.all_of(booleans)

    def flush(self, check: Callable[[], None]) -> None:
        """Hands the model what was collected."""
        for (first, second), allowed in self.distances.items():
            check()
            self._logic.require(within(first, second, allowed))
        for clause in self.clauses:
            check()
            self._logic.require([clause])

    def _narrow(self, first: int, second: int, allowed: IntegerSet) -> None:
        known = self.distances.get((first, second))
        self.distances[first, second] = allowed if known is None else known & allowed

    def _holds(self, test: Test) -> list[int]:
        booleans = self._logic.holds(self._formula(test))
        if isinstance(test, Unary):
            booleans += [pick ^ 1 for pick in self._other_picks(test)]
        for starts, listed, is_allowed in self._tables(test):
            is_listed = self._logic.model.boolean()
            add_table(self._logic, starts, listed, on=is_listed, is_allowed=True)
            add_table(self._logic, starts, listed, on=is_listed ^ 1, is_allowed=False)
            booleans.append(is_listed ^ (not is_allowed))
        return booleans

    def _merge_with_guard(self, test: Test, guard: Sequence[Condition]) -> bool:
        """As in "if A is before B, 5 minutes lie between": that is one set, or one clause."""
        if len(guard) > 1 or not isinstance(test, Binary) or not isinstance(guard[0], Binary):
            return False
        if set(test.variables) != set(guard[0].variables):
            return False
        then, condition = self._as_one_distance(test), self._as_one_distance(guard[0])
        if then is None or condition is None:
            return False
        if then[:2] == condition[:2]:
            self._narrow(*then[:2], then[2] | ~condition[2])
            return True
        unless = within(*condition[:2], ~condition[2])
        if len(unless) != 1:
            return False
        self.clauses += [(*unless[0], *clause) for clause in within(*then)]
        return True

    def _as_one_distance(self, test: Binary) -> Distance | None:
        distances, clauses = self._parts(test)
        if clauses or any(self._tables(test)) or len({each[:2] for each in distances}) != 1:
            return None
        return *distances[0][:2], reduce(and_, [distance[2] for distance in distances])

    def _formula(self, test: Test) -> Formula:
        distances, clauses = self._parts(test)
        return clauses + [clause for distance in distances for clause in within(*distance)]

    def _parts(self, test: Test) -> tuple[list[Distance], Formula]:
        """All its tests on times, apart from tables."""
        distances, clauses = list(self._distances(test)), []
        for clause in self._endpoint_clauses(test):
            if len(clause) == 1:
                source, target, weight = clause[0]
                distances.append(_distance((source, 0), (target, 0), IntegerSet.between(weight)))
            else:
                clauses.append(clause)
        return distances, clauses

    def _distances(self, test: Test) -> Iterator[Distance]:
        if isinstance(test, Binary):
            source, target = self._intervals.of[test.source], self._intervals.of[test.target]
            if test.allen is not None and source.is_rigid and target.is_rigid:
                allowed = start_distances(test.allen, source.end[1], target.end[1])
                yield _distance((source.start, 0), (target.start, 0), allowed)
            for each in test.distances:
                yield _distance(source.point(each.source), target.point(each.target), each.allowed)
        elif isinstance(test, Unary):
            interval = self._intervals.of[test.of]
            start, end = (interval.start, 0), interval.end
            for first, second, values in (
                ((ZERO, 0), start, test.start),
                ((ZERO, 0), end, test.end),
                (start, end, test.duration),
            ):
                if values is not None:
                    yield _distance(first, second, values)
        elif isinstance(test, ParameterIn):
            yield ZERO, self._intervals.parameters[test.of], test.value
        else:
            assert_never(test)

    def _endpoint_clauses(self, test: Test) -> Formula:
        """For an Allen relation that the distance between the starts does not settle."""
        if not isinstance(test, Binary) or test.allen is None:
            return []
        source, target = self._intervals.of[test.source], self._intervals.of[test.target]
        if source.is_rigid and target.is_rigid:
            return []
        points = (source.start, 0), source.end, (target.start, 0), target.end
        return [
            tuple(later(points[first], points[second], gap) for first, second, gap in clause)
            for clause in endpoint_clauses(test.allen, not source.length, not target.length)
        ]

    def _other_picks(self, test: Unary) -> list[int]:
        if test.picks is None:
            return []
        picks, members = set(test.picks), self._problem.composites[test.of]
        return [self._intervals.of[name].presence for name in members if name not in picks]

    def _tables(self, test: Test) -> Iterator[tuple[tuple[int, int], Table, bool]]:
        if not isinstance(test, Binary):
            return
        for listed, is_allowed in ((test.allowed, True), (test.forbidden, False)):
            if listed is not None:
                starts = (
                    self._intervals.of[test.source].start,
                    self._intervals.of[test.target].start,
                )
                self._intervals.coupled.update(starts)
                yield starts, listed, is_allowed


def _distance(source: Point, target: Point, allowed: IntegerSet) -> Distance:
    if shift := source[1] - target[1]:
        allowed = allowed.shifted(shift)
    if source[0] > target[0]:
        return target[0], source[0], -allowed
    return source[0], target[0], allowed
