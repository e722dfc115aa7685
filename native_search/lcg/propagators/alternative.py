# cython: language_level=3, infer_types=True
# distutils: language = c++
"""An endpoint of a composite lies within the hull of the members that it can still pick.

The detail of an inference is 0 for the lower bound and 1 for the upper.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.state import (
    REDUNDANT,
    Literal,
    Propagator,
    Reason,
    Store,
    add_true,
    at_least,
    at_most,
    caused_by,
    infinity,
    is_true,
    lower_before,
    subscribe,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import infer
from cython.cimports.native_search.lcg.propagators.alternative import Source, SourceSpan

SOURCE = cython.declare(Source)


@cython.final
@cython.cclass
class Alternative(Propagator):
    target: i32
    sources: SourceSpan

    def __init__(self, *, target: i32, sources: Any) -> None:
        self.priority, self.target = REDUNDANT, target
        self.sources.view(self.borrow(sources, SOURCE))

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for index in range(self.sources.size()):
            subscribe(s, self.number, self.sources[index].view)
            subscribe(s, self.number, self.sources[index].view ^ 1)
            subscribe(s, self.number, self.sources[index].picked ^ 1)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        s.work += 2 * self.sources.size()
        low, high = infinity(), -infinity()
        for index in range(self.sources.size()):
            source = self.sources[index]
            if not is_true(s, source.picked ^ 1):
                low = min(low, s.lower[source.view] + source.offset)
                high = max(high, upper(s, source.view) + source.offset)
        return infer(s, at_least(self.target, low), caused_by(self.number, 0)) and infer(
            s, at_most(self.target, high), caused_by(self.number, 1)
        )

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        for index in range(self.sources.size()):
            source = self.sources[index]
            needed: i64 = literal.bound + (source.offset if detail else -source.offset)
            if lower_before(s, source.view ^ detail, position) >= needed:
                reason.push_back(at_least(source.view ^ detail, needed))
            else:
                add_true(reason, source.picked ^ 1)
