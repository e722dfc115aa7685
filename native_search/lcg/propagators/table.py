# cython: language_level=3, infer_types=True
# distutils: language = c++
"""While `on` holds, two starts form a listed pair, or form none.

One propagator raises the lower bound of one view, so a table takes four. It acts only once the
guard says that the other variable is present.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.state import (
    Literal,
    Literals,
    Propagator,
    Reason,
    Store,
    add_true,
    at_least,
    at_most,
    caused_by,
    infinity,
    is_absent,
    is_fixed,
    is_true,
    lower_before,
    subscribe,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import infer
from cython.cimports.native_search.lcg.propagators.table import Pair, PairSpan

PAIR = cython.declare(Pair)


@cython.final
@cython.cclass
class Table(Propagator):
    view: i32
    other: i32
    on: i32
    guard: i32
    is_allowed: Bool
    pairs: PairSpan

    def __init__(
        self, *, view: i32, other: i32, on: i32, guard: i32, is_allowed: Bool, pairs: Any
    ) -> None:
        """The pairs are sorted, and none repeats."""
        self.view, self.other, self.on, self.guard = view, other, on, guard
        self.is_allowed = is_allowed
        self.pairs.view(self.borrow(pairs, PAIR))

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        subscribe(s, self.number, self.view)
        subscribe(s, self.number, self.other)
        subscribe(s, self.number, self.other ^ 1)
        subscribe(s, self.number, self.on)
        subscribe(s, self.number, self.guard)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        if not self._binds(s):
            return True
        value: i64 = s.lower[self.view]
        low, high = s.lower[self.other], upper(s, self.other)
        if self.is_allowed:
            value = self._first_supported(s, value, low, high)
        else:
            value += self._find(value, high + 1) - self._find(value, low) == high + 1 - low
        return infer(s, at_least(self.view, value), caused_by(self.number, 0))

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        value: i64 = lower_before(s, self.view, position)
        low: i64 = lower_before(s, self.other, position)
        high: i64 = -lower_before(s, self.other ^ 1, position)
        add_true(reason, self.on)
        add_true(reason, self.guard)
        if self.is_allowed:
            # Each bound is weakened until it only just excludes the rows that were passed over.
            first: i64 = self._find(value, -infinity())
            value = self.pairs[first - 1].own + 1 if first else -infinity()
            below, above = -infinity(), infinity()
            for row in range(first, self._find(literal.bound, -infinity())):
                if self.pairs[row].other < low:
                    below = max(below, self.pairs[row].other + 1)
                else:
                    above = min(above, self.pairs[row].other - 1)
            low, high = below, above
        reason.push_back(at_least(self.view, value))
        reason.push_back(at_least(self.other, low))
        reason.push_back(at_most(self.other, high))

    @cython.cfunc
    @cython.nogil
    def accepts(self, s: Store, decision: Literals) -> Bool:
        """A start is only ever fixed at a value of the table, so wide windows cost nothing."""
        if self.view & 1 or is_fixed(s, self.view) or not self._binds(s):
            return True
        value, other = s.lower[self.view], s.lower[self.other]
        is_listed: Bool = self._find(value, other) < self._find(value, other + 1)
        decision[0] = at_most(self.view, value)
        return is_listed == self.is_allowed

    @cython.cfunc
    @cython.nogil
    def _binds(self, s: Store) -> Bool:
        return is_true(s, self.on) and is_true(s, self.guard) and not is_absent(s, self.view)

    @cython.cfunc
    @cython.nogil
    def _first_supported(self, s: Store, value: i64, low: i64, high: i64) -> i64:
        for row in range(self._find(value, low), self.pairs.size()):
            s.work += 1
            pair = self.pairs[row]
            if low <= pair.other <= high or pair.own > upper(s, self.view):
                return pair.own
        return infinity()

    @cython.cfunc
    @cython.nogil
    def _find(self, own: i64, other: i64) -> i64:
        """The first row that does not come before this pair."""
        first: i64 = 0
        end: i64 = self.pairs.size()
        while first < end:
            middle: i64 = (first + end) >> 1
            pair = self.pairs[middle]
            if pair.own < own or (pair.own == own and pair.other < other):
                first = middle + 1
            else:
                end = middle
        return first
