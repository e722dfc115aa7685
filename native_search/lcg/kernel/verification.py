# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Fetches reasons for their use, and in the debug build verifies each one.

A reason passes if its literals held before the inference, and if its constraint infers the same
again from the bounds of the root and those literals alone.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.containers import LongVector, report_fault
from cython.cimports.native_search.lcg.kernel.state import (
    NOGOOD,
    STORED,
    TRUE,
    Cause,
    Literal,
    Propagator,
    Reason,
    Store,
    holds,
    is_absent,
    is_refuted,
    lower_before,
    opposite,
    position_of,
    true_literal,
)
from cython.cimports.native_search.lcg.kernel.trail import explain, infer

MOST_REPLAYS = cython.declare(i64, 100)


@cython.cfunc
@cython.nogil
def explain_change(s: Store, literal: Literal, position: i64, reason: Reason) -> cython.void:
    """Adds the reason for a literal that the change at that position made hold."""
    first: i64 = reason.size()
    cause = s.trail[position].cause
    explain(s, literal, cause, position, reason)
    if s.verifies:
        origin = s.reasons[cause.detail].origin if cause.owner == STORED else cause
        _verify(s, literal, origin, position, reason, first)


@cython.cfunc
@cython.nogil
def verify_conflict(s: Store) -> cython.void:
    never = true_literal(TRUE ^ 1)
    _verify(s, never, s.conflict_origin, s.trail.size(), cython.address(s.conflict), 0)


@cython.cfunc
@cython.nogil
def _verify(
    s: Store, literal: Literal, origin: Cause, position: i64, reason: Reason, first: i64
) -> cython.void:
    bounds = cython.declare(LongVector)
    for view in range(s.lower.size()):
        bounds.push_back(lower_before(s, view, 0) if s.levels.size() else s.lower[view])
    for index in range(first, reason.size()):
        premise = reason[0][index]
        if not holds(s, premise) or position_of(s, premise) >= position:
            report_fault("a reason has a literal that did not hold before its inference")
        bounds[premise.view] = max(bounds[premise.view], premise.bound)
    # An assumption needs no reason, and a cycle's links were verified one by one.
    if s.levels.empty() or (origin.owner < 0 and origin.owner != NOGOOD):
        return
    stored, reasons, work = s.stored.size(), s.reasons.size(), s.work
    s.lower.swap(bounds)
    s.is_replaying = True
    follows: Bool = _follows(s, literal, origin)
    s.is_replaying = False
    s.lower.swap(bounds)
    s.stored.resize(stored)
    s.reasons.resize(reasons)
    s.work = work
    if not follows:
        report_fault("a reason does not imply its inference")


@cython.cfunc
@cython.nogil
def _follows(s: Store, literal: Literal, origin: Cause) -> Bool:
    for _ in range(MOST_REPLAYS):
        if not _replay(s, origin) or holds(s, literal) or is_absent(s, literal.view):
            return True
    return False


@cython.cfunc
@cython.nogil
def _replay(s: Store, origin: Cause) -> Bool:
    if origin.owner >= 0:
        return cython.cast(Propagator, s.slots[origin.owner].propagator).replay(s, origin.detail)
    nogood = s.nogoods[origin.detail]
    for index in range(nogood.first + 1, nogood.first + nogood.size):
        if not holds(s, s.nogood_literals[index]):
            return True
    refuted = s.nogood_literals[nogood.first]
    is_present = true_literal(s.presence[refuted.view >> 1])
    return not is_refuted(s, is_present) and (
        infer(s, is_present, origin) and infer(s, opposite(refuted), origin)
    )
