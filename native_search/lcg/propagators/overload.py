# cython: language_level=3, infer_types=True
# distutils: language = c++
"""The work that must fall in a window fits the room there, on one machine or on several.

The room is the number of machines times the open time. It takes O(n log n), and never prunes.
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
    subscribe_to_task,
)
from cython.cimports.native_search.lcg.kernel.trail import fail_stored
from cython.cimports.native_search.lcg.propagators.overload import Node, NodeVector

TASK = cython.declare(Task)
RANGE = cython.declare(Range)


@cython.final
@cython.cclass
class Overload(Propagator):
    tasks: TaskSpan
    capacity: i64
    openings: RangeSpan
    open_before: LongVector  # by opening
    by_start: KeyedVector
    by_end: KeyedVector
    tree: NodeVector

    def __init__(self, *, tasks: Any, capacity: i64, openings: Any) -> None:
        """`openings` are the units of time that a task can cover. Without any, all are."""
        self.priority, self.capacity = COUNTING, capacity
        self.tasks.view(self.borrow(tasks, TASK))
        self.openings.view(self.borrow(openings, RANGE))
        self.least_backoff = self.tasks.size() >> 5

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for index in range(self.tasks.size()):
            subscribe_to_task(s, self.number, self.tasks[index])
        self.open_before.push_back(0)
        for index in range(self.openings.size()):
            length: i64 = self.openings[index].high + 1 - self.openings[index].low
            self.open_before.push_back(self.open_before.back() + length)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        self._sort(s)
        empty = cython.declare(Node)
        empty.work, empty.envelope = 0, -infinity()
        leaves: i64 = 1
        while leaves < self.by_start.size():
            leaves *= 2
        self.tree.assign(2 * leaves, empty)
        for place in range(self.by_end.size()):
            deadline, leaf = self.by_end[place].key, self.by_end[place].item
            self._insert(leaves, leaf)
            if self.tree[1].envelope > self._room_before(deadline):
                return self._fail(s, deadline)
        return True

    @cython.cfunc
    @cython.nogil
    def _sort(self, s: Store) -> cython.void:
        s.work += 64 * self.tasks.size()
        self.by_start.clear()
        self.by_end.clear()
        for index in range(self.tasks.size()):
            task = self.tasks[index]
            if is_true(s, task.active):
                self.by_start.push_back(keyed(s.lower[task.start], latest_end(s, task), index))
        self.by_start.sort()
        for leaf in range(self.by_start.size()):
            self.by_end.push_back(keyed(self.by_start[leaf].tie, 0, leaf))
        self.by_end.sort()

    @cython.cfunc
    @cython.nogil
    def _insert(self, leaves: i64, leaf: i64) -> cython.void:
        node: i64 = leaves + leaf
        self.tree[node].work = self.tasks[self.by_start[leaf].item].length
        self.tree[node].envelope = self._room_before(self.by_start[leaf].key) + self.tree[node].work
        while node > 1:
            node >>= 1
            left, right = self.tree[2 * node], self.tree[2 * node + 1]
            self.tree[node].work = left.work + right.work
            self.tree[node].envelope = max(left.envelope + right.work, right.envelope)

    @cython.cfunc
    @cython.nogil
    def _room_before(self, time: i64) -> i64:
        if not self.openings.size():
            return self.capacity * time
        index: i64 = first_range_to(self.openings, 0, self.openings.size(), time)
        within: i64 = max(0, time - self.openings[index].low) if index < self.openings.size() else 0
        return self.capacity * (self.open_before[index] + within)

    @cython.cfunc
    @cython.nogil
    def _fail(self, s: Store, deadline: i64) -> Bool:
        """Names the shortest overloaded window that ends at the deadline, then widens it."""
        leaf: i64 = self.by_start.size()
        work: i64 = 0
        excess: i64 = 0
        while excess <= 0:
            leaf -= 1
            if self.by_start[leaf].tie <= deadline:
                work += self.tasks[self.by_start[leaf].item].length
                room: i64 = self._room_before(deadline) - self._room_before(self.by_start[leaf].key)
                excess = work - room
        first: i64 = s.stored.size()
        latest: i64 = deadline + (excess - 1) // self.capacity
        for later in range(leaf, self.by_start.size()):
            if self.by_start[later].tie <= deadline:
                add_task(s, self.tasks[self.by_start[later].item], self.by_start[leaf].key, latest)
        return fail_stored(s, first, self.number)
