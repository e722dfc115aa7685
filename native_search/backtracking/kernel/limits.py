# cython: language_level=3, infer_types=True
"""What the search adds to the instance: a limit on the cost, and the nogoods of its restarts.

Both are applied each time that the queue runs empty, so they need no watches.
"""

import cython
from cython.cimports.native_search.backtracking.kernel.state import (
    BY_BOUND,
    BY_NOGOOD,
    DORMANT,
    OUTSIDE,
    Decisions,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import remove_range
from cython.cimports.native_search.kernel.bits import Bool, first_bit, i64, last_bit


@cython.cfunc
@cython.nogil
def apply_cost_limit(s: States) -> cython.void:
    """Removes the values that cost more than the cheapest values of the others leave over."""
    s.cause = BY_BOUND
    s.work += 20 * s.variable_count
    slack = s.cost_limit
    for variable in range(s.variable_count):
        slack -= _least_cost(s, variable)
    if slack < 0:
        s.failed = True
        return
    for variable in range(s.variable_count):
        affordable = slack + _least_cost(s, variable)
        for index in range(s.variables[variable].segment, s.variables[variable].segment_end):
            segment = s.segments + index
            if segment.cost > affordable:
                remove_range(s, variable, segment.low, segment.low + segment.size - 1)


@cython.cfunc
@cython.nogil
def _least_cost(s: States, variable: i64) -> i64:
    if s.status[variable] == DORMANT:
        return 0
    layout = s.variables + variable
    least: i64 = 1 << 62
    for index in range(layout.segment, layout.segment_end):
        segment = s.segments + index
        high = segment.low + segment.size - 1
        if segment.cost < least and first_bit(s.bits + layout.word, segment.low, high) >= 0:
            least = segment.cost
    return least


@cython.cfunc
@cython.nogil
def record_nogoods(s: States, root: i64) -> cython.void:
    """Keeps the path: each refuted side stays refuted wherever the INSIDE steps before it hold."""
    start = s.nogood_ends[s.nogood_count - 1] if s.nogood_count else 0
    length = s.depth - root
    while length and s.path[root + length - 1].side != OUTSIDE:
        length -= 1
    for step in range(length):
        s.nogoods[start + step] = s.path[root + step]
    s.nogood_ends[s.nogood_count] = start + length
    s.nogood_count += 1


@cython.cfunc
@cython.nogil
def apply_nogoods(s: States) -> cython.void:
    s.cause = BY_NOGOOD
    start: i64 = 0
    for nogood in range(s.nogood_count):
        for index in range(start, s.nogood_ends[nogood]):
            step = s.nogoods + index
            s.work += 4
            if step.side == OUTSIDE:
                remove_range(s, step.variable, step.low, step.high)
            elif s.failed or not _holds(s, step):
                break
        start = s.nogood_ends[nogood]


@cython.cfunc
@cython.inline
@cython.nogil
def _holds(s: States, step: Decisions) -> Bool:
    if s.status[step.variable] == DORMANT or s.counts[step.variable] > step.high - step.low + 1:
        return False
    layout = s.variables + step.variable
    domain, last = s.bits + layout.word, layout.size - 1
    return first_bit(domain, 0, last) >= step.low and last_bit(domain, 0, last) <= step.high
