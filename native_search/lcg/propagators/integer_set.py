# cython: language_level=3, infer_types=True
# distutils: language = c++
"""A view lies in a union of ranges. It moves the lower bound; a second one moves the upper."""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.state import (
    IMMEDIATE,
    Literal,
    Propagator,
    Range,
    RangeSpan,
    Reason,
    Store,
    at_least,
    caused_by,
    first_range_to,
    infinity,
    subscribe,
)
from cython.cimports.native_search.lcg.kernel.trail import infer

RANGE = cython.declare(Range)


@cython.final
@cython.cclass
class InRanges(Propagator):
    view: i32
    ranges: RangeSpan

    def __init__(self, *, view: i32, ranges: Any) -> None:
        self.priority, self.view = IMMEDIATE, view
        self.ranges.view(self.borrow(ranges, RANGE))

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        subscribe(s, self.number, self.view)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        index: i64 = first_range_to(self.ranges, 0, self.ranges.size(), s.lower[self.view])
        low: i64 = self.ranges[index].low if index < self.ranges.size() else infinity()
        return infer(s, at_least(self.view, low), caused_by(self.number, 0))

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        index: i64 = first_range_to(self.ranges, 0, self.ranges.size(), literal.bound)
        if index:
            reason.push_back(at_least(self.view, self.ranges[index - 1].high + 1))
