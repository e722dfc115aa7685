# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Overload checking and edge finding on a small machine, in quadratic time, both ways in time.

For each deadline, the set is the active tasks that must end by it. If another task does not fit in
beside those that start after some time, it goes after the whole set. That task may be optional.
"""

from typing import Any

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.containers import KeyedVector, keyed
from cython.cimports.native_search.lcg.kernel.state import (
    COUNTING,
    NONE,
    Literal,
    Propagator,
    Store,
    Task,
    TaskSpan,
    add_task,
    at_least,
    at_most,
    caused_by,
    holds,
    infinity,
    is_absent,
    is_true,
    latest_end,
    subscribe_to_task,
)
from cython.cimports.native_search.lcg.kernel.trail import fail_stored, infer_stored
from cython.cimports.native_search.lcg.propagators.edge_finding import WindowVector

TASK = cython.declare(Task)


@cython.final
@cython.cclass
class EdgeFinding(Propagator):
    tasks: TaskSpan
    windows: WindowVector  # by earliest start
    sorted: KeyedVector
    is_mirrored: Bool

    def __init__(self, *, tasks: Any) -> None:
        self.priority = COUNTING
        self.tasks.view(self.borrow(tasks, TASK))

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for index in range(self.tasks.size()):
            subscribe_to_task(s, self.number, self.tasks[index])

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        return self._sweep(s, False) and self._sweep(s, True)

    @cython.cfunc
    @cython.nogil
    def _sweep(self, s: Store, is_mirrored: Bool) -> Bool:
        self.is_mirrored = is_mirrored
        self._take_windows(s)
        s.work += self.windows.size() * (16 + self.sorted.size())
        for place in range(self.sorted.size()):
            deadline: i64 = -self.sorted[place].key
            is_new: Bool = not place or self.sorted[place - 1].key != -deadline
            if is_new and not self._check(s, deadline):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _take_windows(self, s: Store) -> cython.void:
        """Leaves the negated deadlines in `sorted`. The latest comes first, and pushes furthest."""
        self.sorted.clear()
        for index in range(self.tasks.size()):
            task = self.tasks[index]
            earliest, latest = s.lower[task.start], latest_end(s, task)
            if self.is_mirrored:
                earliest, latest = -latest, -earliest
            if not is_true(s, task.active ^ 1):
                self.sorted.push_back(keyed(earliest, latest, index))
        self.sorted.sort()
        self.windows.resize(self.sorted.size())
        for place in range(self.sorted.size()):
            window, entry = cython.address(self.windows[place]), self.sorted[place]
            window.earliest, window.latest, window.task = entry.key, entry.tie, entry.item
            window.length = self.tasks[entry.item].length
            window.is_active = is_true(s, self.tasks[entry.item].active)
        self.sorted.clear()
        for place in range(self.windows.size()):
            if self.windows[place].is_active:
                self.sorted.push_back(keyed(-self.windows[place].latest, 0, 0))
        self.sorted.sort()

    @cython.cfunc
    @cython.nogil
    def _check(self, s: Store, deadline: i64) -> Bool:
        critical: i64 = self._add_up(deadline)
        if self._end_from(critical) > deadline:
            first: i64 = s.stored.size()
            self._store_set(s, critical, critical, self._end_from(critical) - 1)
            return fail_stored(s, first, self.number)
        before: i64 = -infinity()  # the earliest end of the set, counting from an earlier task
        for place in range(self.windows.size()):
            window = cython.address(self.windows[place])
            before = max(before, self._end_from(place)) if window.is_in_set else before
            if window.is_in_set or max(before, self._end_from(place)) + window.length <= deadline:
                continue
            if not self._push(s, place, critical, deadline):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _add_up(self, deadline: i64) -> i64:
        """Gives the place from which the set's work ends latest, or the last that overloads."""
        work: i64 = 0
        end: i64 = -infinity()
        critical: i64 = NONE
        for place in range(self.windows.size() - 1, -1, -1):
            window = cython.address(self.windows[place])
            window.is_in_set = window.is_active and window.latest <= deadline
            work += window.length if window.is_in_set else 0
            window.work = work
            if window.is_in_set and end <= deadline and window.earliest + work > end:
                end, critical = window.earliest + work, place
        ensure(critical != NONE, "a deadline is some active task's")
        return critical

    @cython.cfunc
    @cython.nogil
    def _end_from(self, place: i64) -> i64:
        return self.windows[place].earliest + self.windows[place].work

    @cython.cfunc
    @cython.nogil
    def _push(self, s: Store, place: i64, critical: i64, deadline: i64) -> Bool:
        window = self.windows[place]
        pushed = self._starts_from(window.task, self._end_from(critical))
        if holds(s, pushed) or is_absent(s, pushed.view):
            return True
        crowded: i64 = place  # from here on, the set leaves the task no room
        while self._end_from(crowded) + window.length <= deadline or not (
            crowded == place or self.windows[crowded].is_in_set
        ):
            crowded -= 1
        first: i64 = s.stored.size()
        s.stored.push_back(self._starts_from(window.task, self.windows[crowded].earliest))
        self._store_set(s, crowded, critical, self._end_from(crowded) + window.length - 1)
        return infer_stored(s, pushed, first, caused_by(self.number, 0))

    @cython.cfunc
    @cython.nogil
    def _store_set(self, s: Store, one: i64, another: i64, latest: i64) -> cython.void:
        """The set's tasks from two places on, each starting no earlier than its place does."""
        for place in range(min(one, another), self.windows.size()):
            if not self.windows[place].is_in_set:
                continue
            anchor: i64 = max(one, another) if place >= max(one, another) else min(one, another)
            earliest, task = self.windows[anchor].earliest, self.tasks[self.windows[place].task]
            if self.is_mirrored:
                add_task(s, task, -latest, -earliest)
            else:
                add_task(s, task, earliest, latest)

    @cython.cfunc
    @cython.nogil
    def _starts_from(self, index: i64, time: i64) -> Literal:
        task = self.tasks[index]
        if self.is_mirrored:
            return at_most(task.end, -time - task.end_offset)
        return at_least(task.start, time)
