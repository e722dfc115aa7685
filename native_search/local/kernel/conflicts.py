# cython: language_level=3, infer_types=True
"""Keeps the broken conflicts, and the counts of the lanes, in step with values and weights."""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import i32, i64
from cython.cimports.native_search.local.kernel.atoms import is_true
from cython.cimports.native_search.local.kernel.state import (
    HARD_WEIGHT,
    SCALE,
    VALUE_BITS,
    Cells,
    Search,
    add_to_counts,
    is_active,
    length,
    shift_counts,
)


@cython.cfunc
@cython.nogil
def assign(s: Search, variable: i32, value: i32) -> cython.void:
    """Sets one value, which may be the inactive one. What that activates is left to the caller."""
    ensure(0 <= value <= s.variables[variable].size, "the value is the variable's, or inactive")
    was = s.values[variable]
    s.values[variable] = value
    if s.variables[variable].width:
        _update_edges(s, variable, was, value)
    if length(s.conflicts_of, variable) or length(s.rules_from, variable):
        _locate(s, variable, value)
        for index in range(s.conflicts_of.starts[variable], s.conflicts_of.starts[variable + 1]):
            _update_conjunction(s, s.conflicts_of.items[index])


@cython.cfunc
@cython.nogil
def add_weight(s: Search, conflict: i32, amount: i32) -> cython.void:
    s.weights[conflict] += amount
    if conflict < s.edge_count:
        forward, backward = s.edges[conflict].forward, s.edges[conflict].backward
        _add_to_lanes(s, s.arcs[backward].to, forward, amount)
        _add_to_lanes(s, s.arcs[forward].to, backward, amount)


@cython.cfunc
@cython.nogil
def conflict_score(s: Search, variable: i32) -> i64:
    """The score of an active variable's conflicts, held well below that of a hard one."""
    weight: i64 = 0
    if s.variables[variable].width:
        weight = s.counts[s.variables[variable].lanes + s.values[variable]]
    for index in range(s.conflicts_of.starts[variable], s.conflicts_of.starts[variable + 1]):
        conflict = s.conflicts_of.items[index]
        if s.levels[conflict]:
            weight += s.weights[conflict]
    return min(weight, HARD_WEIGHT >> 16) * SCALE


@cython.cfunc
@cython.inline
@cython.nogil
def _row(s: Search, variable: i32, value: i64) -> Cells:
    return s.cells + s.variables[variable].rows + value * s.variables[variable].row_length


@cython.cfunc
@cython.inline
@cython.nogil
def _add_to_lanes(s: Search, variable: i32, arc: i32, amount: i32) -> cython.void:
    blank = _row(s, variable, s.variables[variable].size)
    add_to_counts(s.arcs + arc, s.counts, blank, _row(s, variable, s.values[variable]), amount)


@cython.cfunc
@cython.inline
@cython.nogil
def _update_edges(s: Search, variable: i32, was: i32, value: i32) -> cython.void:
    own = s.variables + variable
    s.clocks[variable] += 1
    s.tags[own.lanes + was] = s.clocks[variable] << VALUE_BITS | was
    arcs, old, new = s.arcs + own.first_arc, _row(s, variable, was), _row(s, variable, value)
    count = shift_counts(arcs, own.arc_count, s.counts, old, new, s.weights, s.values, s.changed)
    for index in range(count):
        arc = arcs + s.changed[index]
        level = new[arc.column + s.values[arc.to]]
        s.broken_constraints += level - s.levels[arc.edge]
        _set_level(s, arc.edge, level)


@cython.cfunc
@cython.inline
@cython.nogil
def _update_conjunction(s: Search, conjunction: i32) -> cython.void:
    change: i32 = is_true(s, conjunction) - s.levels[conjunction]
    if not change:
        return
    _set_level(s, conjunction, s.levels[conjunction] + change)
    constraint = s.conjunctions[conjunction].constraint
    if constraint < 0:
        s.broken_hard += change
    else:
        s.broken_constraints -= s.violations[constraint] > 0
        s.violations[constraint] += change
        s.broken_constraints += s.violations[constraint] > 0


@cython.cfunc
@cython.inline
@cython.nogil
def _set_level(s: Search, conflict: i32, level: i32) -> cython.void:
    ensure(0 <= level != s.levels[conflict], "the level is new, and not negative")
    if not s.levels[conflict]:
        s.place_in_broken[conflict] = s.broken_count
        s.broken[s.broken_count] = conflict
        s.broken_count += 1
    elif not level:
        s.broken_count -= 1
        last = s.broken[s.broken_count]
        s.broken[s.place_in_broken[conflict]] = last
        s.place_in_broken[last] = s.place_in_broken[conflict]
    s.levels[conflict] = level


@cython.cfunc
@cython.inline
@cython.nogil
def _locate(s: Search, variable: i32, value: i32) -> cython.void:
    low, high = s.variables[variable].first_segment, s.variables[variable].last_segment
    if low > high or not is_active(s, variable):
        return
    while low < high:
        middle = (low + high + 1) >> 1
        if s.segments[middle].low <= value:
            low = middle
        else:
            high = middle - 1
    segment = s.segments + low
    s.segment_of[variable] = low
    s.start_of[variable] = segment.start + (value - segment.low) * segment.step
