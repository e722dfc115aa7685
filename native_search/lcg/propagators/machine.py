# cython: language_level=3, infer_types=True
# distutils: language = c++
"""No two active tasks overlap. It gives pairs an order literal; the differences do the rest.

There are quadratically many pairs. So a small machine gets them all when the search expands, and a
large one only those that overlap in a would-be solution.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, Longs, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import KeyedVector, keyed
from cython.cimports.native_search.lcg.kernel.nogoods import add_clause
from cython.cimports.native_search.lcg.kernel.state import (
    DERIVED,
    ORDER,
    ORDER_PREFERS_HIGH,
    PREFERS_HIGH,
    TRUE,
    Branching,
    Literals,
    LiteralVector,
    Propagator,
    Store,
    Task,
    TaskSpan,
    add_true,
    infinity,
    is_true,
    latest_end,
)
from cython.cimports.native_search.lcg.kernel.trail import add_variable
from cython.cimports.native_search.lcg.propagators.differences import (
    Difference,
    Differences,
    pair_key,
)

TASK = cython.declare(Task)
PAIRS_PER_TASK = cython.declare(i64, 64)
MOST_EDGES_BY_EXPANSION = cython.declare(i64, 600_000)


@cython.final
@cython.cclass
class Machine(Propagator):
    differences: Differences
    tasks: TaskSpan
    queue: KeyedVector

    def __init__(self, *, differences: Differences, tasks: Any) -> None:
        self.differences = differences
        self.tasks.view(self.borrow(tasks, TASK))

    @cython.cfunc
    @cython.nogil
    def expand(self, s: Store) -> cython.void:
        self.queue.clear()
        for index in range(self.tasks.size()):
            if not is_true(s, self.tasks[index].active ^ 1):
                self.queue.push_back(keyed(s.lower[self.tasks[index].start], 0, index))
        self.queue.sort()
        room: i64 = (MOST_EDGES_BY_EXPANSION - self.differences.edges.size()) // 4
        room = min(room, PAIRS_PER_TASK * self.queue.size())
        for place in range(self.queue.size()):
            room -= self._end_of_overlaps(s, place) - place - 1
            if room < 0:
                return
        for place in range(self.queue.size()):
            for later in range(place + 1, self._end_of_overlaps(s, place)):
                _order(s, self.differences, self._task_at(place), self._task_at(later), ORDER)

    @cython.cfunc
    @cython.nogil
    def accepts(self, s: Store, decision: Literals) -> Bool:
        self._sort_active(s, s.lower.data())
        overlaps: Bool = False
        for place in range(1, self.queue.size()):
            overlaps |= self.queue[place - 1].tie > self.queue[place].key
        if not overlaps:
            return True
        variables: i64 = s.presence.size()
        if not s.incumbent.empty():
            self._sort_active(s, s.incumbent.data())
            self._order_neighbours(s)
        if s.presence.size() == variables:
            self._sort_active(s, s.lower.data())
            self._order_neighbours(s)
        return False

    @cython.cfunc
    @cython.nogil
    def _task_at(self, place: i64) -> Task:
        return self.tasks[self.queue[place].item]

    @cython.cfunc
    @cython.nogil
    def _end_of_overlaps(self, s: Store, place: i64) -> i64:
        """The first later place whose task cannot start before this one's latest end."""
        end: i64 = latest_end(s, self._task_at(place))
        place += 1
        while place < self.queue.size() and self.queue[place].key < end:
            place += 1
        return place

    @cython.cfunc
    @cython.nogil
    def _sort_active(self, s: Store, times: Longs) -> cython.void:
        """By start, then end. In that order, neighbours overlap if any two do."""
        self.queue.clear()
        for index in range(self.tasks.size()):
            task = self.tasks[index]
            if is_true(s, task.active):
                self.queue.push_back(
                    keyed(times[task.start], times[task.end] + task.end_offset, index)
                )
        self.queue.sort()
        s.work += 16 * self.tasks.size()

    @cython.cfunc
    @cython.nogil
    def _order_neighbours(self, s: Store) -> cython.void:
        """Those that would push each other if the tasks were laid out in this order."""
        free: i64 = -infinity()
        for place in range(self.queue.size()):
            task = self._task_at(place)
            if s.lower[task.start] < free:
                _order(s, self.differences, self._task_at(place - 1), task, ORDER_PREFERS_HIGH)
            pushed: i64 = min(free + task.length, infinity())
            free = max(pushed, s.lower[task.end] + task.end_offset)


@cython.cfunc
@cython.nogil
def _order(
    s: Store, differences: Differences, first: Task, second: Task, branching: Branching
) -> cython.void:
    """A Boolean, present while both are active, that is true if the first goes first."""
    key: i64 = pair_key(first.name, second.name)
    if first.choice == second.choice or not differences.ordered_tasks.add(key):
        return
    order: i32 = add_variable(s, 0, 1, _both(s, first.active, second.active), branching)
    _add_precedence(s, differences, first, second, order)
    _add_precedence(s, differences, second, first, order ^ 1)
    s.work += 200


@cython.cfunc
@cython.nogil
def _add_precedence(
    s: Store, differences: Differences, first: Task, second: Task, on: i32
) -> cython.void:
    difference = cython.declare(Difference)
    difference.source, difference.target = first.end, second.start
    difference.weight, difference.on = first.end_offset, on
    difference.source_guard = _guard(s, first, second)
    difference.target_guard = _guard(s, second, first)
    differences.add(s, difference)


@cython.cfunc
@cython.nogil
def _guard(s: Store, pushing: Task, pushed: Task) -> i64:
    return TRUE if pushing.active == s.presence[pushed.start >> 1] else pushing.active


@cython.cfunc
@cython.nogil
def _both(s: Store, first: i64, second: i64) -> i64:
    if first in (TRUE, second):
        return second
    if second == TRUE:
        return first
    # Below the root its clauses come too late to infer it, so the search must decide it.
    both: i32 = add_variable(s, 0, 1, TRUE, DERIVED if s.levels.empty() else PREFERS_HIGH)
    _forbid(s, both, first ^ 1, TRUE)
    _forbid(s, both, second ^ 1, TRUE)
    _forbid(s, both ^ 1, first, second)
    return both


@cython.cfunc
@cython.nogil
def _forbid(s: Store, first: i64, second: i64, third: i64) -> cython.void:
    literals = cython.declare(LiteralVector)
    add_true(cython.address(literals), first)
    add_true(cython.address(literals), second)
    add_true(cython.address(literals), third)
    add_clause(s, cython.address(literals))
