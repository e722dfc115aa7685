"""The counting arguments on a pool or a machine. They are redundant, and only speed the search."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import gcd

from cctcsp.model import LARGEST, IntegerSet
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.intervals import Interval, common_step, union
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.machines import Machine, Tasks
from native_search.lcg.lowering.model import LARGEST_SUM
from native_search.lcg.lowering.pools import Pool
from native_search.lcg.propagators.edge_finding import EdgeFinding
from native_search.lcg.propagators.overload import Overload
from native_search.lcg.propagators.task_count import TaskCount

_MOST_FOR_EDGE_FINDING = 128
_MOST_THRESHOLDS = 3
_MOST_UNITS = 1_000


class Counting:
    def __init__(
        self,
        logic: Logic,
        intervals: Mapping[str, Interval],
        tasks: Tasks,
        check: Callable[[], None],
    ) -> None:
        self._logic, self._model = logic, logic.model
        self._intervals, self._tasks, self._check = intervals, tasks, check

    def add(self, pool: Pool) -> None:
        lengths = {name: self._intervals[name].length + gap for name, gap in pool.gaps.items()}
        lengths = {n: own for n, own in lengths.items() if own > 0 and self._intervals[n].starts}
        capacity = len(pool.machines)
        if len(lengths) <= max(2, capacity) or not self._sums_fit(lengths, capacity):
            return
        on = self._logic.all_of([machine.on for machine in pool.machines])
        tasks = self._rows(pool, lengths, on)
        openings = self._openings(lengths)
        finds_edges = capacity == 1 and len(lengths) <= _MOST_FOR_EDGE_FINDING
        if finds_edges:
            self._model.propagate_with(EdgeFinding, tasks=tasks)
        if openings or not finds_edges:
            self._model.propagate_with(Overload, tasks=tasks, capacity=capacity, openings=openings)
        movable = {name: own for name, own in lengths.items() if not self._intervals[name].is_fixed}
        if capacity == 1 and all(map(self._may_start_anywhere, movable)):
            return  # adding up the work sees as much as counting tasks
        if capacity > 1:
            self._count_units(tasks, capacity)
        for threshold in _thresholds(list(movable.values())):
            names = [name for name, length in movable.items() if length >= threshold]
            self._count_tasks(pool, names, on)

    def _rows(self, pool: Pool, names: Iterable[str], on: int) -> rows.Tasks:
        self._check()
        tasks = self._tasks.of(Machine({name: pool.gaps[name] for name in names}, on))
        self._check()
        return tasks

    def _sums_fit(self, lengths: Mapping[str, int], capacity: int) -> bool:
        starts = [self._intervals[name].starts for name in lengths]
        ends = [self._model.bounds(self._intervals[name].end[0])[1] for name in lengths]
        farthest = max(max(map(abs, ends)), *(max(-own.min, own.max) for own in starts))
        room = capacity * 4 * (farthest + min(max(lengths.values()), 4 * LARGEST))
        return room + sum(lengths.values()) <= LARGEST_SUM

    def _openings(self, lengths: Mapping[str, int]) -> rows.Ranges:
        """None unless there is a time that no task can cover."""
        covered = IntegerSet.of(
            {
                (low, high + length - 1)
                for name, length in lengths.items()
                for low, high in self._intervals[name].starts.ranges
            }
        )
        return rows.Ranges(covered.ranges if len(covered.ranges) > 1 else ())

    def _may_start_anywhere(self, name: str) -> bool:
        interval = self._intervals[name]
        return len(interval.starts.ranges) == interval.step == 1

    def _count_units(self, tasks: rows.Tasks, capacity: int) -> None:
        """Tasks of 30 and of 60 minutes fill a machine by half hours, so count those."""
        lengths, width = tasks.column("length"), len(tasks.fields)
        unit = gcd(*lengths)
        if unit == 1 or unit == max(lengths) or sum(lengths) // unit > _MOST_UNITS:
            return
        units = rows.Tasks(
            tasks[width * place : width * (place + 1)]
            for place, length in enumerate(lengths)
            for _ in range(length // unit)
        )
        paces = rows.Paces([(unit, 0, 1, 0, 1)] * capacity)
        always = rows.Ranges([(-LARGEST_SUM, LARGEST_SUM)])
        self._model.propagate_with(TaskCount, tasks=units, paces=paces, ranges=always)

    def _count_tasks(self, pool: Pool, names: Sequence[str], on: int) -> None:
        paces, ranges = rows.Paces(), rows.Ranges()
        starts_of_tasks = union(self._intervals[name].starts for name in names)
        for events_of in pool.events:
            self._check()
            events = [
                (self._intervals[event], pool.gaps[name])
                for name in names
                for event in events_of.get(name, ())
                if self._intervals[event].starts
            ]
            if not events:
                continue
            length = min(event.length + gap for event, gap in events)
            starts = union(event.starts for event, _ in events) & starts_of_tasks
            origin, step = events[0][0].origin, common_step([event for event, _ in events])
            if starts:
                end = ranges.row_count + len(starts.ranges)
                paces.extend((length, origin, step, ranges.row_count, end))
                ranges.extend(rows.Ranges(starts.ranges))
        if paces and len(names) > paces.row_count:
            tasks = self._rows(pool, names, on)
            self._model.propagate_with(TaskCount, tasks=tasks, paces=paces, ranges=ranges)


def _thresholds(lengths: Sequence[int]) -> list[int]:
    """The least length, and those at which the tasks that are as long add up to the most."""
    work, count = {}, 0
    for length, own in sorted(Counter(lengths).items(), reverse=True):
        count += own
        work[length] = count * length
    best = sorted(work, key=lambda length: -work[length])[: _MOST_THRESHOLDS - 1]
    return sorted({min(work), *best}) if work else []
