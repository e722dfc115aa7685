# cython: language_level=3, infer_types=True
"""Moves down and up the tree. The path is an array, so its depth is no limit."""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.backtracking.kernel.state import (
    BY_DECISION,
    INSIDE,
    NONE,
    OPEN,
    OUTSIDE,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import (
    enqueue,
    keep_range,
    remove_range,
    undo,
)
from cython.cimports.native_search.backtracking.kernel.value_order import choose_value
from cython.cimports.native_search.kernel.bits import Bool, first_bit, i64, last_bit

SPLIT_ABOVE = cython.declare(i64, 8)


@cython.cfunc
@cython.nogil
def branch(s: States, variable: i64) -> cython.void:
    """Tries one value. After a failure, a wide window is halved: its next value would fail too."""
    if s.counts[variable] == 1:  # FC has yet to follow it up
        enqueue(s, variable)
        return
    layout = s.variables + variable
    low = high = choose_value(s, variable)
    if s.has_failed[variable] and s.counts[variable] > SPLIT_ABOVE:
        first = first_bit(s.bits + layout.word, 0, layout.size - 1)
        last = last_bit(s.bits + layout.word, 0, layout.size - 1)
        middle = (first + last) // 2
        low, high = (first, middle) if low <= middle else (middle + 1, last)
    s.nodes += 1
    take_step(s, variable, low, high, INSIDE)


@cython.cfunc
@cython.nogil
def take_step(s: States, variable: i64, low: i64, high: i64, side: cython.int) -> cython.void:
    ensure(s.status[variable] == OPEN, "a decision is on an open variable")
    ensure(0 <= low <= high < s.variables[variable].size, "a decision is on its variable's values")
    ensure(s.depth <= s.capacity, "the path is no longer than the trail")
    step = s.path + s.depth
    step.variable, step.low, step.high, step.side = variable, low, high, side
    step.changes_before = s.changes
    s.depth += 1
    s.cause = BY_DECISION
    if side == OUTSIDE:
        remove_range(s, variable, low, high)
    else:
        keep_range(s, variable, low, high)
        enqueue(s, variable)


@cython.cfunc
@cython.nogil
def backtrack(s: States) -> Bool:
    """Turns to the other side of the last step that has one. False if none has."""
    depth = s.depth - 1
    while depth >= 0 and s.path[depth].side != INSIDE:
        depth -= 1
    if depth < 0:
        return False
    s.depth = depth
    step = s.path + s.depth
    s.work += 20 + 2 * (s.changes - step.changes_before)
    undo(s, step.changes_before)
    take_step(s, step.variable, step.low, step.high, OUTSIDE)
    return True


@cython.cfunc
@cython.nogil
def return_to_root(s: States) -> cython.void:
    """What has been refuted outright stays so."""
    depth = root_depth(s)
    if depth < s.depth:
        undo(s, s.path[depth].changes_before)
    s.depth, s.last_conflict = depth, NONE


@cython.cfunc
@cython.nogil
def root_depth(s: States) -> i64:
    """The number of steps before the first that could be taken back."""
    depth: i64 = 0
    while depth < s.depth and s.path[depth].side != INSIDE:
        depth += 1
    return depth
