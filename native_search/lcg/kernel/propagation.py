# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Runs the nogoods and the propagators to a fixpoint, the cheap ones first."""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import IntVector, give_up
from cython.cimports.native_search.lcg.kernel.cycles import refute_cycle
from cython.cimports.native_search.lcg.kernel.nogoods import propagate_nogoods
from cython.cimports.native_search.lcg.kernel.state import (
    COUNTING,
    IMMEDIATE,
    REDUNDANT,
    Propagator,
    Store,
)
from cython.cimports.native_search.lcg.kernel.trail import poll_stop
from cython.cimports.native_search.lcg.propagators.differences import Differences

FIRST_CYCLE_CHECK = cython.declare(i64, 128)
MOST_REDUNDANT_RUNS = cython.declare(i64, 6)
MOST_BACKOFF = cython.declare(i64, 256)
MOST_SWEEPS = cython.declare(i64, 4)
MOST_LOOKS_BACK = cython.declare(i64, 32)
LONGEST_TRAIL = cython.declare(i64, 1 << 22)
CHANGES_PER_VIEW = cython.declare(i64, 32)


@cython.cfunc
@cython.nogil
def propagate(s: Store, differences: Differences, is_thorough: Bool) -> Bool:
    """False says conflict. `is_thorough` runs the counting arguments whatever their record."""
    s.round += 1
    if _to_fixpoint(s, differences, is_thorough):
        return True
    _clear(s, cython.address(s.queue))
    _clear(s, cython.address(s.counting_queue))
    return False


@cython.cfunc
@cython.nogil
def _to_fixpoint(s: Store, differences: Differences, is_thorough: Bool) -> Bool:
    first: i64 = s.head
    next_check: i64 = first + FIRST_CYCLE_CHECK
    while True:
        if s.trail.size() > next_check:
            if not _speed_up(s, differences, first):
                return False
            next_check = 2 * s.trail.size() - first
        if s.head < s.trail.size():
            if not _follow_next_change(s, differences):
                return False
        elif not s.queue.empty():
            if not _run_queue(s):
                return False
        elif s.counting_queue.empty():
            return True
        elif not _count(s, is_thorough):
            return False


@cython.cfunc
@cython.inline
@cython.nogil
def _follow_next_change(s: Store, differences: Differences) -> Bool:
    change = s.trail[s.head]
    s.head += 1
    s.work += 8
    has_watches: Bool = not s.watches[change.view].empty()
    if has_watches and not propagate_nogoods(s, change.view, change.old, change.new):
        return False
    # A later change of the same view will do the rest.
    if s.lower[change.view] != change.new:
        return True
    if not _notify(s, change.view):
        return False
    return s.lower[change.view] != change.new or differences.follow(s, change.view)


@cython.cfunc
@cython.inline
@cython.nogil
def _notify(s: Store, view: i32) -> Bool:
    for index in range(s.subscribers[view].size()):
        number: i32 = s.subscribers[view][index]
        slot = cython.address(s.slots[number])
        if slot.priority == IMMEDIATE:
            s.work += 8
            if not cython.cast(Propagator, slot.propagator).propagate(s):
                return False
        elif not slot.is_queued:
            wake(s, number)
    return True


@cython.cfunc
@cython.nogil
def wake(s: Store, number: i32) -> cython.void:
    slot = cython.address(s.slots[number])
    if slot.is_queued:
        return
    slot.is_queued = True
    if slot.priority == COUNTING:
        s.counting_queue.push_back(number)
    else:
        s.queue.push_back(number)


@cython.cfunc
@cython.nogil
def _clear(s: Store, queue: cython.pointer[IntVector]) -> cython.void:
    for index in range(queue.size()):
        s.slots[queue[0][index]].is_queued = False
    queue.clear()


@cython.cfunc
@cython.nogil
def _run_queue(s: Store) -> Bool:
    """All of it, since following up each propagator's changes apart is quadratic on a chain."""
    for index in range(s.queue.size()):
        if not _run(s, s.queue[index]):
            return False
    _clear(s, cython.address(s.queue))
    return True


@cython.cfunc
@cython.nogil
def _run(s: Store, number: i32) -> Bool:
    slot = cython.address(s.slots[number])
    slot.runs = slot.runs + 1 if slot.round == s.round else 1
    slot.round = s.round
    if slot.priority >= REDUNDANT and slot.runs > MOST_REDUNDANT_RUNS:
        return True
    poll_stop(s)
    s.work += 8
    return cython.cast(Propagator, slot.propagator).propagate(s)


@cython.cfunc
@cython.nogil
def _count(s: Store, is_thorough: Bool) -> Bool:
    """Runs one counting argument. It sits out more wake-ups after each run without a conflict."""
    number: i32 = s.counting_queue.back()
    s.counting_queue.pop_back()
    slot = cython.address(s.slots[number])
    slot.is_queued = False
    if is_thorough or s.levels.empty():
        return _run(s, number)
    if slot.skips:
        slot.skips -= 1
        return True
    is_consistent: Bool = _run(s, number)
    slot.backoff = min(slot.backoff + 1, MOST_BACKOFF) if is_consistent else slot.backoff >> 2
    slot.skips = slot.backoff + cython.cast(Propagator, slot.propagator).least_backoff
    return is_consistent


@cython.cfunc
@cython.nogil
def _speed_up(s: Store, differences: Differences, first: i64) -> Bool:
    """A long propagation has a cycle, or a chain that it visits in a poor order."""
    poll_stop(s)
    if s.trail.size() > LONGEST_TRAIL + CHANGES_PER_VIEW * s.lower.size():
        give_up("the bounds move in too many small steps")
    is_worth_a_sweep: Bool = s.trail.size() - first > s.lower.size() + differences.edges.size() // 4
    if is_worth_a_sweep and not _sweep(s, differences):
        return False
    return refute_cycle(s, first)


@cython.cfunc
@cython.nogil
def _sweep(s: Store, differences: Differences) -> Bool:
    """Visits the views in topological order, and back again for the edges that close cycles."""
    order, passed_in = cython.declare(IntVector), cython.declare(IntVector)
    passed_in.assign(s.lower.size(), MOST_SWEEPS)
    differences.sort_views(s, cython.address(order))
    for sweep in range(MOST_SWEEPS):
        changes: i64 = s.trail.size()
        for index in range(order.size()):
            view: i32 = order[index if sweep & 1 else order.size() - 1 - index]
            passed_in[view] = sweep
            if not _visit(s, differences, view, cython.address(passed_in)):
                return False
        if s.trail.size() == changes:
            break
    return True


@cython.cfunc
@cython.nogil
def _visit(
    s: Store, differences: Differences, view: i32, passed_in: cython.pointer[IntVector]
) -> Bool:
    """And a few views that it moves behind the sweep: two equal times have no topological order."""
    position: i64 = s.trail.size()
    end: i64 = position + MOST_LOOKS_BACK
    if not (_notify(s, view) and differences.follow(s, view)):
        return False
    while position < min(end, s.trail.size()):
        moved: i32 = s.trail[position].view
        is_behind: Bool = passed_in[0][moved] == passed_in[0][view]
        if is_behind and not (_notify(s, moved) and differences.follow(s, moved)):
            return False
        position += 1
    return True
