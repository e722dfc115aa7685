# cython: language_level=3, infer_types=True
"""Which value to try first."""

import cython
from cython.cimports.native_search.backtracking.kernel.state import DORMANT, NONE, States
from cython.cimports.native_search.kernel.bits import (
    Bool,
    Words,
    f64,
    first_bit,
    has_bit,
    i64,
    lowest_bit,
    popcount,
    random_fraction,
)

NOISE = cython.declare(f64, 0.2)
"""Promises that differ by less than this share may swap places, so that restarts differ."""


@cython.cfunc
@cython.nogil
def choose_value(s: States, variable: i64) -> i64:
    layout = s.variables + variable
    domain = s.bits + layout.word
    if s.degrees:
        return _lowest_rank(s, variable, domain)
    saved = s.saved_values[variable]
    if saved != NONE and has_bit(domain, saved):
        return saved
    if layout.ordered:
        return _cheapest_then_earliest(s, variable, domain)
    return _most_promising(s, variable, domain)


@cython.cfunc
@cython.nogil
def _lowest_rank(s: States, variable: i64, domain: Words) -> i64:
    best = first_bit(domain, 0, s.variables[variable].size - 1)
    if s.rank_starts[variable] == NONE:
        return best
    ranks = s.ranks + s.rank_starts[variable]
    s.work += 2 * s.counts[variable]
    for word in range(s.variables[variable].words):
        values = domain[word]
        while values:
            value = word * 64 + lowest_bit(values)
            if ranks[value] < ranks[best]:
                best = value
            values &= values - 1
    return best


@cython.cfunc
@cython.nogil
def _cheapest_then_earliest(s: States, variable: i64, domain: Words) -> i64:
    """Ending early leaves the most room for what follows."""
    best: i64 = NONE
    best_cost: i64 = 0
    best_end: i64 = 0
    for index in range(s.variables[variable].segment, s.variables[variable].segment_end):
        segment = s.segments + index
        value = first_bit(domain, segment.low, segment.low + segment.size - 1)
        end = segment.start + (value - segment.low) * segment.step + segment.duration
        earlier: Bool = segment.cost == best_cost and end < best_end
        if value >= 0 and (best == NONE or segment.cost < best_cost or earlier):
            best, best_cost, best_end = value, segment.cost, end
    return best


@cython.cfunc
@cython.nogil
def _most_promising(s: States, variable: i64, domain: Words) -> i64:
    layout = s.variables + variable
    best: i64 = NONE
    best_promise: f64 = 0
    s.work += s.counts[variable] * (4 + 2 * layout.width)
    for word in range(layout.words):
        values = domain[word]
        while values:
            value = word * 64 + lowest_bit(values)
            noise = 1 + NOISE * random_fraction(cython.address(s.random))
            promise = _promise(s, variable, value) * noise
            if best == NONE or promise > best_promise:
                best, best_promise = value, promise
            values &= values - 1
    return best


@cython.cfunc
@cython.inline
@cython.nogil
def _promise(s: States, variable: i64, value: i64) -> f64:
    """The product of what the value leaves to each neighbour, and of the variables left dormant.

    Staying inactive counts as one more value of a dormant neighbour.
    """
    layout = s.variables + variable
    row, columns = s.rows + layout.rows + value * layout.width, s.columns + layout.column
    promise: f64 = 1
    left: i64 = 0
    for index in range(layout.width):
        neighbour = columns[index].variable
        left += popcount(row[index] & s.bits[columns[index].word])
        if index + 1 == layout.width or columns[index + 1].variable != neighbour:
            promise *= left + (neighbour == NONE or s.status[neighbour] == DORMANT)
            left = 0
    return promise
