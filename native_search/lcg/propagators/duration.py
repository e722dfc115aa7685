# cython: language_level=3, infer_types=True
# distutils: language = c++
"""end = start + duration, where the duration is a variable. All three are present together.

It never narrows the duration, which follows from the parameters. So each of its four inferences is
a difference, and cycle detection sees through it. The detail says which one.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.state import (
    IMMEDIATE,
    Literal,
    Propagator,
    Reason,
    Store,
    at_least,
    caused_by,
    lower_before,
    subscribe,
)
from cython.cimports.native_search.lcg.kernel.trail import infer


@cython.final
@cython.cclass
class Duration(Propagator):
    start: i32
    end: i32
    duration: i32

    def __init__(self, *, start: i32, end: i32, duration: i32) -> None:
        self.priority, self.start, self.end, self.duration = IMMEDIATE, start, end, duration

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for side in range(2):
            subscribe(s, self.number, self.start ^ side)
            subscribe(s, self.number, self.end ^ side)
            subscribe(s, self.number, self.duration ^ side)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        for detail in range(4):
            target: i32 = (self.start if detail & 2 else self.end) ^ (detail & 1)
            bound: i64 = s.lower[self._source(detail)] + s.lower[self._lag(detail)]
            if not infer(s, at_least(target, bound), caused_by(self.number, detail)):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        lag: i64 = lower_before(s, self._lag(detail), position)
        reason.push_back(at_least(self._source(detail), literal.bound - lag))
        reason.push_back(at_least(self._lag(detail), lag))

    @cython.cfunc
    @cython.nogil
    def period(self, s: Store, detail: i32) -> i64:
        return 1

    @cython.cfunc
    @cython.nogil
    def _source(self, detail: i32) -> i32:
        return (self.end if detail & 2 else self.start) ^ (detail & 1)

    @cython.cfunc
    @cython.nogil
    def _lag(self, detail: i32) -> i32:
        return self.duration ^ (detail & 1) ^ (detail >> 1)
