# cython: language_level=3, infer_types=True
# distutils: language = c++
"""A total is at least a sum of views with positive weights. None of them is optional.

The detail of an inference is the term whose upper bound fell, or NONE for the total.
"""

from typing import Any

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.state import (
    NONE,
    Literal,
    Propagator,
    Reason,
    Store,
    at_least,
    at_most,
    caused_by,
    lower_before,
    subscribe,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import infer
from cython.cimports.native_search.lcg.propagators.linear_sum import Term, TermSpan

TERM = cython.declare(Term)


@cython.final
@cython.cclass
class LinearSum(Propagator):
    total: i32
    terms: TermSpan

    def __init__(self, *, total: i32, terms: Any) -> None:
        self.total = total
        self.terms.view(self.borrow(terms, TERM))

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        subscribe(s, self.number, self.total ^ 1)
        for index in range(self.terms.size()):
            subscribe(s, self.number, self.terms[index].view)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        s.work += 2 * self.terms.size()
        least: i64 = 0
        for index in range(self.terms.size()):
            least += self.terms[index].weight * s.lower[self.terms[index].view]
        if not infer(s, at_least(self.total, least), caused_by(self.number, NONE)):
            return False
        slack: i64 = upper(s, self.total) - least
        for index in range(self.terms.size()):
            term = self.terms[index]
            low: i64 = s.lower[term.view]
            if (upper(s, term.view) - low) * term.weight > slack:
                narrowed = at_most(term.view, low + slack // term.weight)
                infer(s, narrowed, caused_by(self.number, index))
        return True

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        s.work += 4 * self.terms.size()
        needed: i64 = literal.bound  # of the other terms together
        if detail != NONE:
            most: i64 = -lower_before(s, self.total ^ 1, position)
            reason.push_back(at_most(self.total, most))
            needed = most + 1 - self.terms[detail].weight * (1 - literal.bound)
        excess: i64 = -needed
        for index in range(self.terms.size()):
            term = self.terms[index]
            excess += 0 if index == detail else term.weight * lower_before(s, term.view, position)
        ensure(excess >= 0, "the terms reach what was inferred")
        for index in range(self.terms.size()):
            term = self.terms[index]
            low: i64 = lower_before(s, term.view, position)
            spared: i64 = min(low - lower_before(s, term.view, 0), excess // term.weight)
            if index != detail:
                excess -= spared * term.weight
                reason.push_back(at_least(term.view, low - spared))
