"""The variables, and the numbering of their values."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import gcd, prod
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import Interval, Problem, Scenario
from native_search.network.budget import MOST_SEGMENTS, MOST_VALUES, Budget, require, too_wide
from native_search.network.windows import Window, windows

_MOST_WINDOW_DURATIONS = 1 << 20
_BYTES_PER_SEGMENT = 256
_LOW = attrgetter("low")


class Segment(NamedTuple):
    """Values of one event and one duration: value `low + k` starts at `start + k * step`.

    A parameter's values count as starts, with duration 0.
    """

    low: int
    size: int
    start: int
    step: int
    duration: int
    cost: int

    @property
    def last_start(self) -> int:
        return self.start + (self.size - 1) * self.step

    def values_starting(self, earliest: int, latest: int) -> range:
        first = max(0, -((self.start - earliest) // self.step))
        last = min(self.size - 1, (latest - self.start) // self.step)
        return range(self.low + first, self.low + max(first, last + 1))


class Place(NamedTuple):
    """Where a name lies: the whole of a variable, or for a member a stretch of its composite.

    `values` are numbered within the variable, `segments` across the network.
    """

    variable: int
    values: range
    segments: range


class Domains:
    """The first `optional` variables are those that are not active from the start.

    An event that depends on several parameters is tied to one more variable, a joint, which
    numbers their combinations. `joints` has the variable for each event's tuple of parameters.
    """

    def __init__(self, problem: Problem, run: Run, budget: Budget) -> None:
        self.problem = problem
        self.names: list[str] = []
        self.wholes: list[Place] = []
        self.places: dict[str, Place] = {}
        self.joints: dict[tuple[str, ...], int] = {}
        self.segments: list[Segment] = []
        self.segment_names: list[str] = []
        self.windows: dict[str, list[Window]] = {}
        self._budget = budget
        initial = set(problem.initial)
        tops = [name for name in problem.variables if name not in problem.owner]
        self.optional = len(tops) - len(initial)
        for name in sorted(tops, key=initial.__contains__):
            members = problem.composites.get(name, (name,))
            self._add(name, {member: self._event_starts(member, run) for member in members})
        self._add_parameters()
        self.segment_rows: NDArray[np.int64] = np.array(self.segments, np.int64).reshape(-1, 6)

    def __len__(self) -> int:
        return len(self.wholes)

    def size(self, variable: int) -> int:
        return len(self.wholes[variable].values)

    def segments_of(self, place: Place) -> list[Segment]:
        return self.segments[place.segments.start : place.segments.stop]

    def value(self, variable: int, number: int) -> tuple[str, Interval]:
        """The event (or parameter) and the interval that a value's number stands for."""
        span = self.wholes[variable].segments
        index = bisect_right(self.segments, number, span.start + 1, span.stop, key=_LOW) - 1
        segment = self.segments[index]
        start = segment.start + (number - segment.low) * segment.step
        return self.segment_names[index], Interval(start, start + segment.duration)

    def scenario(self, numbers: Iterable[int]) -> Scenario:
        """From a value's number for each variable, negative for the inactive."""
        events, picks, parameters = {}, {}, {}
        for variable, (name, number) in enumerate(zip(self.names, numbers, strict=False)):
            if number < 0:
                continue
            member, interval = self.value(variable, number)
            if name in self.problem.parameters:
                parameters[name] = interval.start
                continue
            events[member] = interval
            if member != name:
                picks[name] = member
        return Scenario(events, picks, parameters)

    def _event_starts(self, name: str, run: Run) -> list[tuple[int, range]]:
        """For each duration, a progression that holds its starts under any parameter values."""
        found = self.windows[name] = windows(self.problem, self.problem.events[name], run.check)
        counts = [window.durations.size for window in found]
        if max(counts, default=0) > MOST_SEGMENTS:
            raise too_wide(f"{name} has {max(counts):,} durations", MOST_SEGMENTS)
        require(sum(counts), _MOST_WINDOW_DURATIONS, "parameters give an event {} durations")
        starts = defaultdict(list)
        for window in found:
            for duration in window.durations:
                starts[duration].append(window.starts(duration))
        return [(duration, _hull(starts[duration])) for duration in sorted(starts)]

    def _add_parameters(self) -> None:
        for name, values in self.problem.parameters.items():
            self.joints[name,] = len(self)
            self._add(name, {name: [(0, range(low, high + 1)) for low, high in values.ranges]})
        for event in self.problem.events.values():
            if len(names := event.parameters) > 1 and names not in self.joints:
                self.joints[names] = len(self)
                count = prod(self.problem.parameters[name].size for name in names)
                self.wholes.append(self._append_segments("", 0, [(0, range(count))]))

    def _add(self, name: str, members: Mapping[str, list[tuple[int, range]]]) -> None:
        size = sum(len(starts) for parts in members.values() for _, starts in parts)
        if size > MOST_VALUES:
            raise too_wide(f"{name} has {size:,} values", MOST_VALUES)
        first_segment, low = len(self.segments), 0
        for member, parts in members.items():
            self.places[member] = self._append_segments(member, low, parts)
            low = self.places[member].values.stop
        self.places[name] = Place(len(self), range(size), range(first_segment, len(self.segments)))
        self.wholes.append(self.places[name])
        self.names.append(name)
        self._budget.spend_bytes(size // 4 + _BYTES_PER_SEGMENT * len(self.wholes[-1].segments))

    def _append_segments(self, name: str, low: int, parts: list[tuple[int, range]]) -> Place:
        event = self.problem.events.get(name)
        first_segment, high = len(self.segments), low
        for duration, starts in parts:
            cost = event.cost if event else 0
            self.segments.append(Segment(high, len(starts), starts[0], starts.step, duration, cost))
            self.segment_names.append(name)
            high += len(starts)
        return Place(len(self), range(low, high), range(first_segment, len(self.segments)))


def _hull(progressions: list[range]) -> range:
    if len(progressions) == 1:
        return progressions[0]
    first = min(starts[0] for starts in progressions)
    last = max(starts[-1] for starts in progressions)
    steps = (starts.step for starts in progressions if len(starts) > 1)
    return range(first, last + 1, gcd(*steps, *(s[0] - first for s in progressions)) or 1)
