"""What is left of one variable, in a size that does not depend on the width of its window."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, product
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

    @property
    def size(self) -> int:
        if self.durations.size == 1:
            starts = self.starts & self.ends.shifted(-self.durations.min)
            return sum(len(self._grid(*span)) for span in starts.ranges)
        parts = product(self.starts.ranges, self.ends.ranges, self.durations.ranges)
        return sum(sum(self._counts(*part)) for part in parts)

    def _counts(
        self, starts: tuple[int, int], ends: tuple[int, int], durations: tuple[int, int]
    ) -> Iterator[int]:
        """The number of ends for a start is linear between two corners: an arithmetic series."""

        def choices(start: int) -> int:
            return min(ends[1], start + durations[1]) - max(ends[0], start + durations[0]) + 1

        first = max(starts[0], ends[0] - durations[1])
        stop = min(starts[1], ends[1] - durations[0]) + 1
        corners = {first, stop, ends[0] - durations[0], ends[1] - durations[1]}
        for low, high in pairwise(sorted(c for c in corners if first <= c <= stop)):
            if grid := self._grid(low, high - 1):
                yield len(grid) * (choices(grid[0]) + choices(grid[-1])) // 2

    def _grid(self, low: int, high: int) -> range:
        return range(low + (self.origin - low) % self.step, high + 1, self.step)

    def _on_grid(self, starts: IntegerSet) -> IntegerSet:
        if self.step == 1:
            return starts
        grids = (self._grid(*span) for span in starts.ranges)
        return IntegerSet.of((grid[0], grid[-1]) for grid in grids if grid)


EMPTY = Extent(NOTHING, NOTHING, NOTHING)


def extent_of(problem: Problem, event: Event) -> Extent:
    """Holds the event's values under all values of its parameters."""
    try:
        found = [window for window in windows(problem, event) if window.durations]
    except Undecided:  # too many combinations to try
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
