# cython: language_level=3, infer_types=True
# distutils: language = c++
"""A start lies a whole number of steps from an origin. It waits until both of those are fixed."""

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
    is_fixed,
    round_up,
    subscribe,
)
from cython.cimports.native_search.lcg.kernel.trail import infer


@cython.final
@cython.cclass
class OnSteps(Propagator):
    start: i32
    origin: i32
    step: i32

    def __init__(self, *, start: i32, origin: i32, step: i32) -> None:
        """All three are views, and the step is at least 1."""
        self.priority, self.start, self.origin, self.step = IMMEDIATE, start, origin, step

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for side in range(2):
            subscribe(s, self.number, self.start ^ side)
            if not is_fixed(s, self.origin):
                subscribe(s, self.number, self.origin ^ side)
            if not is_fixed(s, self.step):
                subscribe(s, self.number, self.step ^ side)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        if not (is_fixed(s, self.origin) and is_fixed(s, self.step)):
            return True
        for side in range(2):
            view: i32 = self.start ^ side
            rounded: i64 = round_up(s.lower[view], s.lower[self.origin ^ side], s.lower[self.step])
            if not infer(s, at_least(view, rounded), caused_by(self.number, side)):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        step: i64 = s.lower[self.step]
        rounded: i64 = round_up(literal.bound, s.lower[self.origin ^ detail], step)
        reason.push_back(at_least(literal.view, rounded - step + 1))
        for side in range(2):
            reason.push_back(at_least(self.origin ^ side, s.lower[self.origin ^ side]))
            reason.push_back(at_least(self.step ^ side, s.lower[self.step ^ side]))

    @cython.cfunc
    @cython.nogil
    def period(self, s: Store, detail: i32) -> i64:
        return s.lower[self.step]
