# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Finds positive cycles, around which bounds would creep across a whole window.

It follows the reasons back from the latest change. If `x ≥ v` leads to `x ≥ v + k` with k above 0,
by inferences that all stay valid under a shift by k, then no value of x is large enough. That
covers cycles of differences, and cycles that gain only by rounding up to steps.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.state import (
    CYCLE,
    Literal,
    LiteralVector,
    Propagator,
    Reason,
    Store,
    at_least,
    caused_by,
    infinity,
    position_of,
    true_literal,
)
from cython.cimports.native_search.lcg.kernel.trail import infer_stored
from cython.cimports.native_search.lcg.kernel.verification import explain_change


@cython.cfunc
@cython.nogil
def refute_cycle(s: Store, first: i64) -> Bool:
    """Looks among the changes from `first` on, by Brent's method. False says conflict."""
    position: i64 = s.trail.size() - 1
    while position >= first and not _period_of(s, position):
        position -= 1
    if position < first:
        return True
    anchor = literal = at_least(s.trail[position].view, s.trail[position].new)
    conditions, reason = cython.declare(LiteralVector), cython.declare(LiteralVector)
    period: i64 = 1
    steps: i64 = 0
    while position >= first and _period_of(s, position):
        period = _common_multiple(period, _period_of(s, position))
        reason.clear()
        explain_change(s, literal, position, cython.address(reason))
        literal = reason[0]
        for index in range(1, reason.size()):
            conditions.push_back(reason[index])
        gain: i64 = anchor.bound - literal.bound
        if literal.view == anchor.view and gain > 0 and gain % period == 0:
            return _make_absent(s, anchor, cython.address(conditions))
        steps += 1
        if not steps & (steps - 1):
            anchor, period = literal, 1
            conditions.clear()
        position = position_of(s, literal)
    return True


@cython.cfunc
@cython.nogil
def _period_of(s: Store, position: i64) -> i64:
    cause = s.trail[position].cause
    if cause.owner < 0:
        return 0
    return cython.cast(Propagator, s.slots[cause.owner].propagator).period(s, cause.detail)


@cython.cfunc
@cython.nogil
def _common_multiple(first: i64, second: i64) -> i64:
    """The least one, or infinity, which divides no gain."""
    divisor, rest = first, second
    while rest:
        divisor, rest = rest, divisor % rest
    factor: i64 = first // divisor
    return factor * second if factor < infinity() // second else infinity()


@cython.cfunc
@cython.nogil
def _make_absent(s: Store, anchor: Literal, conditions: Reason) -> Bool:
    first: i64 = s.stored.size()
    for index in range(conditions.size()):
        s.stored.push_back(conditions[0][index])
    absent = true_literal(s.presence[anchor.view >> 1] ^ 1)
    return infer_stored(s, absent, first, caused_by(CYCLE, 0))
