# cython: language_level=3, infer_types=True
"""Belief propagation over the tables: an estimate of how many scenarios each value leads to.

It only orders the search, so its errors cost time and never an answer. Each column of a bundle
carries a message of 64 numbers: how much of the source's weight supports each target value.
"""

import cython
from cython.cimports.libc.math import log, pow
from cython.cimports.native_search.backtracking.kernel.state import (
    NONE,
    OPEN,
    SETTLED,
    Arcs,
    States,
)
from cython.cimports.native_search.kernel.bits import (
    Floats,
    add_weighted_rows,
    f32,
    f64,
    i64,
    lowest_bit,
    random_fraction,
    truth,
)

TEMPERATURE = cython.declare(f64, 0.2)
"""At 0 the likeliest value is always taken; at 1 each is drawn as often as it is believed in."""

LEAST_MESSAGE = cython.declare(f32, 1e-3)
"""Beside a mean of 1. It keeps a division safe, and a wrong belief revisable."""


@cython.cfunc
@cython.nogil
def forget_beliefs(s: States) -> cython.void:
    last = s.variables + s.variable_count - 1
    for index in range(64 * (last.column + last.width)):
        s.messages[index] = 1


@cython.cfunc
@cython.nogil
def update_beliefs(s: States) -> i64:
    """One sweep. Returns the open variable that is surest for its weight, or NONE."""
    best: i64 = NONE
    best_score: f64 = 0
    for variable in range(s.variable_count):
        if not _takes_part(s, variable):
            continue
        count = _gather(s, variable)
        score: f64 = _sureness(s.beliefs, count) * _send_messages(s, variable, count)
        if s.status[variable] == OPEN and score > best_score:
            best, best_score = variable, score
    return best


@cython.cfunc
@cython.nogil
def likeliest_value(s: States, variable: i64) -> i64:
    best: i64 = 0
    best_score: f64 = 0
    for k in range(_gather(s, variable)):
        exponential: f64 = -log(random_fraction(cython.address(s.random)) + 1e-12)
        score: f64 = s.beliefs[k] * pow(exponential, -TEMPERATURE)
        if score > best_score:
            best, best_score = k, score
    return s.values[best]


@cython.cfunc
@cython.inline
@cython.nogil
def _takes_part(s: States, variable: i64) -> truth:
    """A dormant variable is taken to become active, which errs on the safe side."""
    layout = s.variables + variable
    has_tables: truth = layout.arc < layout.loose_arc
    return s.status[variable] != SETTLED and s.counts[variable] > 0 and has_tables


@cython.cfunc
@cython.inline
@cython.nogil
def _message(s: States, arc: Arcs) -> Floats:
    source = s.variables + arc.source
    return s.messages + 64 * (source.column + arc.rows - source.rows)


@cython.cfunc
@cython.nogil
def _gather(s: States, variable: i64) -> i64:
    """Lists the domain in `values`, and in `beliefs` the product of the messages to each value."""
    layout, values, beliefs = s.variables + variable, s.values, s.beliefs
    count: i64 = 0
    for word in range(layout.words):
        bits = s.bits[layout.word + word]
        while bits:
            values[count], beliefs[count] = word * 64 + lowest_bit(bits), 1
            count += 1
            bits &= bits - 1
    for index in range(layout.arc, layout.loose_arc):
        if _takes_part(s, s.arcs[index].target):
            message = _message(s, s.arcs + s.arcs[index].reverse)
            for k in range(count):
                beliefs[k] *= message[values[k]]
    return count


@cython.cfunc
@cython.nogil
def _sureness(beliefs: Floats, count: i64) -> f64:
    """The chance that two draws give the same value."""
    total: f64 = 1e-30
    squares: f64 = 0
    for k in range(count):
        belief: f64 = beliefs[k]
        total += belief
        squares += belief * belief
    return squares / (total * total)


@cython.cfunc
@cython.nogil
def _send_messages(s: States, variable: i64, count: i64) -> f64:
    """Follows `_gather`. Returns the weight of the edges that it sent messages on."""
    layout, values, shares = s.variables + variable, s.values, s.shares
    weight: f64 = 0
    for index in range(layout.arc, layout.loose_arc):
        arc = s.arcs + index
        if not _takes_part(s, arc.target):
            continue
        answer, message = _message(s, s.arcs + arc.reverse), _message(s, arc)
        total: f32 = 1e-30
        for k in range(count):  # what the neighbour said is not told back to it
            shares[k] = s.beliefs[k] / answer[values[k]]
            total += shares[k]
        scale: f32 = 1 / (total * s.looseness[arc.edge])
        for word in range(s.variables[arc.target].words):
            rows, sums = s.rows + arc.rows + word, message + 64 * word
            add_weighted_rows(sums, rows, arc.stride, values, shares, count, scale, LEAST_MESSAGE)
            s.work += 20 + 2 * count
        weight += s.edge_weights[arc.edge]
    return weight
