# cython: language_level=3, infer_types=True
"""Which variable to branch on."""

import cython
from cython.cimports.native_search.backtracking.kernel.implications import is_idle
from cython.cimports.native_search.backtracking.kernel.state import (
    DORMANT,
    NONE,
    OPEN,
    SETTLED,
    States,
)
from cython.cimports.native_search.kernel.bits import Bool, f64, i64

COUNTS_AS = cython.declare(f64[3])
"""A neighbour's edge, by its status. A dormant one may stay so, and cannot fail before it wakes."""
COUNTS_AS[DORMANT], COUNTS_AS[OPEN], COUNTS_AS[SETTLED] = 0.2, 1, 0


@cython.cfunc
@cython.nogil
def choose_variable(s: States, skip_free: Bool) -> i64:
    """An open variable, or NONE. A free one can take any of its values, whatever the others do."""
    s.work += 2 * s.variable_count
    if s.degrees:
        return _highest_degree(s, skip_free)
    if s.last_conflict != NONE and s.status[s.last_conflict] == OPEN:
        return s.last_conflict
    return _heaviest_for_its_size(s, skip_free)


@cython.cfunc
@cython.nogil
def _highest_degree(s: States, skip_free: Bool) -> i64:
    best: i64 = NONE
    for variable in range(s.variable_count):
        higher: Bool = best == NONE or s.degrees[variable] > s.degrees[best]
        if higher and s.status[variable] == OPEN and not (skip_free and _is_free(s, variable)):
            best = variable
    return best


@cython.cfunc
@cython.nogil
def _heaviest_for_its_size(s: States, skip_free: Bool) -> i64:
    """The highest weighted degree for each value left."""
    best: i64 = NONE
    best_score: f64 = -1
    for variable in range(s.variable_count):
        count = s.counts[variable]
        if (s.total_weights[variable] <= best_score * count) | (s.status[variable] != OPEN):
            continue
        weight = _weighted_degree(s, variable)
        if weight > best_score * count and not (skip_free and _is_free(s, variable)):
            best, best_score = variable, weight / count
    return best


@cython.cfunc
@cython.inline
@cython.nogil
def _weighted_degree(s: States, variable: i64) -> f64:
    weight: f64 = s.own_weights[variable]
    for index in range(s.variables[variable].arc, s.variables[variable].arc_end):
        arc = s.arcs + index
        weight += s.edge_weights[arc.edge] * COUNTS_AS[s.status[arc.target]]
    s.work += s.variables[variable].arc_end - s.variables[variable].arc
    return weight


@cython.cfunc
@cython.nogil
def _is_free(s: States, variable: i64) -> Bool:
    """For as long as nothing more is activated."""
    layout = s.variables + variable
    for index in range(layout.arc, layout.arc_end):
        if s.status[s.arcs[index].target] == OPEN:
            return False
    for mention in range(layout.implication, layout.cause):
        if not is_idle(s, s.implications + s.mentions[mention]):
            return False
    return True
