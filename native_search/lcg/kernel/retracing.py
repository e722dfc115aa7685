# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Shortens a long trail, by going back to the root and deciding the present bounds directly.

On a chain each decision may move all later tasks, so the trail grows quadratically. In a scattered
order, the same bounds take O(n log n) changes. They are decisions like any other, so nothing here
bears on correctness.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.containers import KeyedVector, keyed
from cython.cimports.native_search.lcg.kernel.state import (
    NONE,
    Literal,
    Store,
    at_least,
    holds,
    is_absent,
    is_refuted,
)

LEAST_LONG_TRAIL = cython.declare(i64, 1 << 20)
CHANGES_PER_VIEW = cython.declare(i64, 8)
SCATTER = cython.declare(i64, 663608943)  # 2^30 over the golden ratio


@cython.cclass
class Retracer:
    @cython.cfunc
    @cython.nogil
    def is_due(self, s: Store) -> Bool:
        length: i64 = s.trail.size() - CHANGES_PER_VIEW * s.lower.size()
        is_long: Bool = length > LEAST_LONG_TRAIL and s.trail.size() > 2 * self.longest_retraced
        return is_long and s.levels.size() > 2 and self.left.empty()

    @cython.cfunc
    @cython.nogil
    def record(self, s: Store) -> cython.void:
        order = cython.declare(KeyedVector)
        for view in range(s.lower.size()):
            if s.latest[view] != NONE and not is_absent(s, view):
                order.push_back(keyed(view * SCATTER % (1 << 30), 0, view))
        order.sort()
        s.work += 32 * order.size()
        for index in range(order.size()):
            self.left.push_back(at_least(order[index].item, s.lower[order[index].item]))

    @cython.cfunc
    @cython.nogil
    def choose(self, s: Store) -> Literal:
        """A decision, or a literal on the view NONE."""
        while not self.left.empty():
            literal = self.left.back()
            self.left.pop_back()
            # If retracing leaves the trail long, doing it again must wait.
            self.longest_retraced = max(self.longest_retraced, s.trail.size())
            if not (holds(s, literal) or is_refuted(s, literal) or is_absent(s, literal.view)):
                return literal
        return at_least(NONE, 0)
