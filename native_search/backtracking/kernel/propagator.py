# cython: language_level=3, infer_types=True
"""Follows up each change until nothing changes. Only here and in `store` do strategies differ."""

import cython
from cython.cimports.cctcsp.invariants import IS_DEBUG
from cython.cimports.native_search.backtracking.kernel.arcs import revise
from cython.cimports.native_search.backtracking.kernel.checks import check_fixpoint
from cython.cimports.native_search.backtracking.kernel.implications import examine
from cython.cimports.native_search.backtracking.kernel.limits import apply_cost_limit, apply_nogoods
from cython.cimports.native_search.backtracking.kernel.state import (
    CONSISTENT,
    DORMANT,
    FAILED,
    NONE,
    PAUSED,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import (
    activate,
    dequeue,
    enqueue,
    remove,
)
from cython.cimports.native_search.kernel.bits import i64, is_raised, lowest_bit, u64, unite_rows


@cython.cfunc
@cython.nogil
def start_at_root(s: States) -> cython.void:
    """Every strategy starts with full arc consistency on the initial variables."""
    s.cause, s.cascade = NONE, True
    for variable in range(s.variable_count):
        if s.status[variable] != DORMANT:
            s.failed |= not s.counts[variable]
            enqueue(s, variable)
        elif s.plus and not s.counts[variable]:
            enqueue(s, variable)
    # The others are examined when their variables leave the queue.
    for implication in range(s.implication_count):
        if s.implications[implication].atom == s.implications[implication].atom_end:
            examine(s, s.implications + implication)


@cython.cfunc
@cython.nogil
def propagate(s: States) -> cython.int:
    """CONSISTENT, FAILED, or PAUSED, after which another call goes on."""
    while not s.failed:
        if s.work >= s.work_limit or is_raised(s.stop_flag):
            return PAUSED
        if s.queue_length:
            _follow_up(s, dequeue(s))
            continue
        if s.cost_limit >= 0:
            apply_cost_limit(s)
        if s.nogood_count and not s.failed:
            apply_nogoods(s)
        # A stop may have cut a revision short.
        if not s.queue_length and not s.failed and not is_raised(s.stop_flag):
            if IS_DEBUG:
                check_fixpoint(s)
            s.cascade = s.maintain
            return CONSISTENT
    return FAILED


@cython.cfunc
@cython.inline
@cython.nogil
def _follow_up(s: States, variable: i64) -> cython.void:
    layout = s.variables + variable
    s.cause = variable
    if s.status[variable] == DORMANT:  # it has no values left, so nothing may activate it
        _examine_all(s, variable, layout.cause, layout.cause_end)
        return
    if s.is_behind[variable]:
        _catch_up(s, variable)
        if s.failed:
            return
    _push_bundle(s, variable)
    for arc in range(layout.loose_arc, layout.arc_end):
        if s.failed:
            return
        revise(s, s.arcs + arc)
        if s.failed:
            _blame_edge(s, s.arcs[arc].edge, variable, s.arcs[arc].target)
    _examine_all(s, variable, layout.implication, layout.trigger)


@cython.cfunc
@cython.nogil
def _catch_up(s: States, variable: i64) -> cython.void:
    """Revises a newly active variable against its active neighbours."""
    s.is_behind[variable] = False
    for index in range(s.variables[variable].arc, s.variables[variable].arc_end):
        arc = s.arcs + s.arcs[index].reverse
        if s.status[arc.source] != DORMANT:
            s.cause = arc.source
            revise(s, arc)
            if s.failed:
                _blame_edge(s, arc.edge, variable, arc.source)
                return
    s.cause = variable


@cython.cfunc
@cython.inline
@cython.nogil
def _push_bundle(s: States, variable: i64) -> cython.void:
    """Revises all dense arcs from a variable, and tests its triggers, in one pass over its rows."""
    layout = s.variables + variable
    supported, columns = s.scratch, s.columns + layout.column
    unite_rows(supported, s.rows + layout.rows, layout.width, s.bits + layout.word, layout.words)
    s.revisions += layout.loose_arc - layout.arc
    s.work += 50 + layout.width * (1 + s.counts[variable] // 8)
    for index in range(layout.width):
        column = columns + index
        lost = s.bits[column.word] & ~supported[index]
        if not lost:
            continue
        if column.variable == NONE:
            _activate_all(s, column.word, lost)
            continue
        remove(s, column.variable, column.word, lost)
        if s.failed:
            _blame_edge(s, column.edge, variable, column.variable)
            return


@cython.cfunc
@cython.nogil
def _activate_all(s: States, word: i64, variables: u64) -> cython.void:
    while variables and not s.failed:
        activate(s, word * 64 + lowest_bit(variables))
        variables &= variables - 1


@cython.cfunc
@cython.inline
@cython.nogil
def _examine_all(s: States, variable: i64, first: i64, end: i64) -> cython.void:
    for mention in range(first, end):
        if s.failed:
            return
        examine(s, s.implications + s.mentions[mention])
        if s.failed:
            s.own_weights[variable] += 1
            s.total_weights[variable] += 1


@cython.cfunc
@cython.inline
@cython.nogil
def _blame_edge(s: States, edge: i64, first: i64, second: i64) -> cython.void:
    s.edge_weights[edge] += 1
    s.total_weights[first] += 1
    s.total_weights[second] += 1
