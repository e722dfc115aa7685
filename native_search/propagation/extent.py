"""What is left of one variable, in a size that does not depend on the width of its window."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise
from math import gcd
from typing import NamedTuple

from cctcsp.errors import Undecided
from cctcsp.model import LARGEST, Event, IntegerSet, Problem
from native_search.network.windows import windows

NOTHING = IntegerSet(())


class Extent(NamedTuple):
    """The intervals whose start, end and duration are in these sets, and that start on the grid."""

    starts: IntegerSet
    ends: IntegerSet
    durations: IntegerSet
    origin: int = 0
    step: int = 1

    def within(
        self,
        starts: IntegerSet | None = None,
        ends: IntegerSet | None = None,
        durations: IntegerSet | None = None,
    ) -> "Extent":
        sets = meet(self.starts, starts), meet(self.ends, ends), meet(self.durations, durations)
        return self if sets == self[:3] else Extent(*sets, self.origin, self.step).tightened()

    def tightened(self) -> "Extent":
        """Each set narrowed by the other two: `EMPTY`, or three sets that are not empty."""
        starts, ends, durations = self._on_grid(self.starts), self.ends, self.durations
        if not (starts and ends and durations):
            return EMPTY
        starts = self._on_grid(meet(starts, _sums(ends, -durations)))
        ends = meet(ends, _sums(starts, durations))
        if not (starts and ends):
            return EMPTY
        spans = IntegerSet.between(ends.min - starts.max, ends.max - starts.min)
        durations = meet(durations, spans)
        return Extent(starts, ends, durations, self.origin, self.step) if durations else EMPTY

    def size(self, check: Callable[[], None]) -> int:
        """For each range of durations, the time is linear in the ranges of starts and of ends."""
        ends, durations, total = _Ranks(self.ends), self.durations, 0
        choices = durations.size
        for first, last in self.starts.ranges:
            check()
            low, high = first + durations.min, last + durations.max
            if ends.up_to(high) - ends.up_to(low - 1) > high - low:  # no end is missing
                total += len(self._grid(first, last)) * choices
                continue
            for shortest, longest in durations.ranges:
                total += self._ends_within(first, last, longest, ends)
                total -= self._ends_within(first, last, shortest - 1, ends)
        return total

    def _ends_within(self, first: int, last: int, reach: int, ends: "_Ranks") -> int:
        """Sums the ends up to `reach` after each start: between corners, an arithmetic series."""
        total = 0
        for low, high in pairwise(ends.cuts(first + reach, last + reach + 1)):
            if grid := self._grid(low - reach, high - reach - 1):
                outer = ends.up_to(grid[0] + reach) + ends.up_to(grid[-1] + reach)
                total += len(grid) * outer // 2
        return total

    def _grid(self, low: int, high: int) -> range:
        return range(low + (self.origin - low) % self.step, high + 1, self.step)

    def _on_grid(self, starts: IntegerSet) -> IntegerSet:
        if self.step == 1:
            return starts
        grids = (self._grid(*span) for span in starts.ranges)
        return IntegerSet.of((grid[0], grid[-1]) for grid in grids if grid)


class _Ranks:
    """How many values of a set lie up to a given one. That is linear between two corners."""

    def __init__(self, values: IntegerSet) -> None:
        self._corners = [corner for low, high in values.ranges for corner in (low, high + 1)]
        self._before = [0, *accumulate(high - low + 1 for low, high in values.ranges)]

    def up_to(self, value: int) -> int:
        whole, is_inside = divmod(bisect_right(self._corners, value), 2)
        return self._before[whole] + (value - self._corners[2 * whole] + 1 if is_inside else 0)

    def cuts(self, low: int, high: int) -> list[int]:
        corners = self._corners
        return [low, *corners[bisect_right(corners, low) : bisect_right(corners, high)], high]


EMPTY = Extent(NOTHING, NOTHING, NOTHING)


def extent_of(problem: Problem, event: Event, check: Callable[[], None]) -> Extent:
    """Holds the event's values under all values of its parameters."""
    try:
        found = [window for window in windows(problem, event, check) if window.durations]
    except Undecided:  # too many combinations to try, unless the run has stopped
        check()
        times = IntegerSet.between(-LARGEST, LARGEST)
        return Extent(times, times, IntegerSet.between(0, 2 * LARGEST))
    if not found:
        return EMPTY
    origin = found[0].earliest
    step = gcd(*(w.step for w in found), *(w.earliest - origin for w in found))
    starts = IntegerSet.of((w.earliest, w.latest - w.durations.min) for w in found)
    ends = IntegerSet.of((w.earliest + w.durations.min, w.latest) for w in found)
    return Extent(starts, ends, union(w.durations for w in found), origin, step).tightened()


def union(sets: Iterable[IntegerSet]) -> IntegerSet:
    return IntegerSet.of(span for each in sets for span in each.ranges)


def meet(values: IntegerSet, others: IntegerSet | None) -> IntegerSet:
    """The intersection, where None is everything. Most sets are one range, which is quick."""
    if others is None or not values:
        return values
    if len(others.ranges) == 1 and others.min <= values.min and values.max <= others.max:
        return values
    if len(others.ranges) == len(values.ranges) == 1:
        return IntegerSet.between(max(values.min, others.min), min(values.max, others.max))
    return values & others


def _sums(times: IntegerSet, durations: IntegerSet) -> IntegerSet:
    return IntegerSet.of((low + durations.min, high + durations.max) for low, high in times.ranges)
