"""Takes fixed events, such as nights and breaks, out of the starts that counting relies on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cctcsp.model import IntegerSet
from native_search.lcg.lowering.intervals import Interval, union
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import TRUE
from native_search.lcg.lowering.relations import Relations

_MOST_RANGES = 200_000
"""Every task gets a copy of its machine's breaks, which is quadratic."""


def open_times(
    intervals: Mapping[str, Interval], machines: Sequence[Machine], relations: Relations
) -> Mapping[str, Interval]:
    fixed = {own.start: own.starts.min for own in intervals.values() if own.is_fixed}
    if not fixed:
        return intervals
    closed: dict[int, list[IntegerSet]] = defaultdict(list)
    ranges = 0
    for start, times in _closed_times(intervals, machines, relations, fixed):
        closed[start].append(times)
        if (ranges := ranges + len(times.ranges)) > _MOST_RANGES:
            break
    return {
        name: replace(own, starts=own.starts & ~union(closed[own.start]))
        if own.start in closed and own.start not in fixed
        else own
        for name, own in intervals.items()
    }


def _closed_times(
    intervals: Mapping[str, Interval],
    machines: Sequence[Machine],
    relations: Relations,
    fixed: Mapping[int, int],
) -> Iterator[tuple[int, IntegerSet]]:
    """A view, and values that it cannot take."""
    for machine in machines:
        tasks = [(intervals[name], gap) for name, gap in machine.gaps.items()]
        breaks = [(fixed[t.start], t.length + gap) for t, gap in tasks if t.start in fixed]
        for task, gap in tasks if breaks and machine.on == TRUE else ():
            if task.start not in fixed:
                reach = task.length + gap - 1
                yield task.start, IntegerSet.of((at - reach, at + n - 1) for at, n in breaks)
    for (first, second), allowed in relations.distances.items():
        if first in fixed:
            yield second, ~allowed.shifted(fixed[first])
        elif second in fixed:
            yield first, ~(-allowed).shifted(fixed[second])
