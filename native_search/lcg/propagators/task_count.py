# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Of the tasks that start after some time, the k-th cannot end before the machines allow.

Each machine is filled with its shortest task, again and again, at the first start that is allowed.
That sees what adding up work does not: a day that holds one task, or 21 jobs on 4 machines.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.containers import KeyedVector, LongVector, keyed
from cython.cimports.native_search.lcg.kernel.state import (
    COUNTING,
    Propagator,
    Range,
    RangeSpan,
    Store,
    Task,
    TaskSpan,
    add_task,
    first_range_to,
    infinity,
    is_true,
    latest_end,
    round_up,
    subscribe_to_task,
)
from cython.cimports.native_search.lcg.kernel.trail import fail_stored
from cython.cimports.native_search.lcg.propagators.task_count import Pace, PaceSpan

TASK = cython.declare(Task)
RANGE = cython.declare(Range)
PACE = cython.declare(Pace)
MOST_STEPS = cython.declare(i64, 20_000)


@cython.final
@cython.cclass
class TaskCount(Propagator):
    tasks: TaskSpan
    paces: PaceSpan
    ranges: RangeSpan
    by_start: KeyedVector
    by_end: KeyedVector
    next_end: LongVector  # by machine

    def __init__(self, *, tasks: Any, paces: Any, ranges: Any) -> None:
        self.priority = COUNTING
        self.tasks.view(self.borrow(tasks, TASK))
        self.paces.view(self.borrow(paces, PACE))
        self.ranges.view(self.borrow(ranges, RANGE))
        self.least_backoff = self.tasks.size() >> 5

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for index in range(self.tasks.size()):
            subscribe_to_task(s, self.number, self.tasks[index])
        self.next_end.resize(self.paces.size())

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        """With many tasks it tries only some of their earliest starts, evenly spread."""
        self._sort(s)
        count: i64 = self.by_start.size()
        stride: i64 = 1 if s.is_replaying else 1 + count * count * self.paces.size() // MOST_STEPS
        tried: i64 = -infinity()
        place: i64 = 0
        while place < count:
            if self.by_start[place].key != tried and not self._check(s, self.by_start[place].key):
                return False
            tried = self.by_start[place].key
            place += min(stride, place + 1)
        return True

    @cython.cfunc
    @cython.nogil
    def _sort(self, s: Store) -> cython.void:
        s.work += 32 * self.tasks.size()
        self.by_start.clear()
        self.by_end.clear()
        for index in range(self.tasks.size()):
            task = self.tasks[index]
            if is_true(s, task.active):
                self.by_start.push_back(keyed(s.lower[task.start], 0, index))
                self.by_end.push_back(keyed(latest_end(s, task), s.lower[task.start], index))
        self.by_start.sort()
        self.by_end.sort()

    @cython.cfunc
    @cython.nogil
    def _check(self, s: Store, earliest: i64) -> Bool:
        s.work += self.by_end.size() * (8 + self.paces.size())
        for machine in range(self.paces.size()):
            self.next_end[machine] = self._end_after(machine, earliest)
        for place in range(self.by_end.size()):
            if self.by_end[place].tie < earliest:
                continue
            soonest: i64 = 0
            for machine in range(1, self.paces.size()):
                soonest = machine if self.next_end[machine] < self.next_end[soonest] else soonest
            if self.next_end[soonest] > self.by_end[place].key:
                return self._fail(s, place, earliest, self.next_end[soonest] - 1)
            self.next_end[soonest] = self._end_after(soonest, self.next_end[soonest])
        return True

    @cython.cfunc
    @cython.nogil
    def _end_after(self, machine: i64, time: i64) -> i64:
        pace = self.paces[machine]
        time = round_up(time, pace.origin, pace.step)
        index: i64 = first_range_to(self.ranges, pace.first_range, pace.end_range, time)
        if index == pace.end_range:
            return infinity()
        return round_up(max(time, self.ranges[index].low), pace.origin, pace.step) + pace.length

    @cython.cfunc
    @cython.nogil
    def _fail(self, s: Store, last: i64, earliest: i64, latest: i64) -> Bool:
        first: i64 = s.stored.size()
        for place in range(last + 1):
            if self.by_end[place].tie >= earliest:
                add_task(s, self.tasks[self.by_end[place].item], earliest, latest)
        return fail_stored(s, first, self.number)
