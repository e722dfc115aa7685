# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Lists the solutions as disjoint boxes, in which each variable ranges on its own.

The path is a list of assumptions. It is extended until it describes the box around a solution, and
then its last literal is flipped. So nothing is stored per solution, and a region without any is
refuted as a whole, however wide.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.boxes import Shown
from cython.cimports.native_search.lcg.kernel.containers import report_fault
from cython.cimports.native_search.lcg.kernel.propagation import propagate
from cython.cimports.native_search.lcg.kernel.search import (
    EXHAUSTED,
    PAUSED,
    SOLVED,
    Outcome,
    Search,
)
from cython.cimports.native_search.lcg.kernel.state import (
    Literal,
    at_least,
    at_most,
    buffer_of,
    holds,
    is_absent,
    opposite,
)

SHOWN = cython.declare(Shown)


@cython.cclass
class Boxes:
    def __init__(self, model: Any, search: Search) -> None:
        self.model, self.search = model, search
        self.shown.view(buffer_of(model.shown, SHOWN))

    @cython.cfunc
    @cython.nogil
    def advance(self, work: i64) -> Outcome:
        """SOLVED says that `bounds` holds a new box."""
        limit: i64 = self.search.store.work + work
        while not self.is_over:
            outcome = self.search.advance(limit - self.search.store.work)
            if outcome == PAUSED:
                return PAUSED
            if outcome == SOLVED:
                self._narrow_to_a_box()
                self._extend_path()
            self._flip()
            if outcome == SOLVED:
                return SOLVED
        return EXHAUSTED

    @cython.cfunc
    @cython.nogil
    def _narrow_to_a_box(self) -> cython.void:
        """Fixes at its lower bound each variable whose values depend on another's."""
        for index in range(self.shown.size()):
            view: i32 = self.shown[index].view
            is_free: Bool = (
                self.shown[index].may_range
                and self.search.differences.leaves_free(self.search.store, view)
                and self.search.differences.leaves_free(self.search.store, view ^ 1)
            )
            if not is_free:
                _impose(self.search, at_most(view, self.search.store.lower[view]))
        self.bounds.resize(self.search.model_views)
        for index in range(self.search.model_views):
            self.bounds[index] = self.search.store.lower[index]

    @cython.cfunc
    @cython.nogil
    def _extend_path(self) -> cython.void:
        self.search.brancher.backtrack(self.search.store, not self.path.empty())
        for index in range(2 * self.shown.size()):
            view: i32 = self.shown[index >> 1].view ^ (index & 1)
            literal = at_least(view, self.bounds[view])
            if _impose(self.search, literal):
                self.path.push_back(literal)
                self.is_flipped.push_back(False)

    @cython.cfunc
    @cython.nogil
    def _flip(self) -> cython.void:
        while not self.path.empty() and self.is_flipped.back():
            self.path.pop_back()
            self.is_flipped.pop_back()
        self.is_over = self.path.empty() or self.search.is_infeasible
        if self.is_over:
            return
        flipped = opposite(self.path.back())
        last: i64 = self.path.size() - 1
        if last and self.is_flipped[last - 1] and self.path[last - 1].view == flipped.view:
            last -= 1  # the new literal implies that one
        self.path.resize(last + 1)
        self.is_flipped.resize(last + 1)
        self.path[last], self.is_flipped[last] = flipped, True
        self.search.assume(cython.address(self.path))


@cython.cfunc
@cython.nogil
def _impose(search: Search, literal: Literal) -> Bool:
    """Decides a literal that a solution satisfies. False says that there was no need."""
    if holds(search.store, literal) or is_absent(search.store, literal.view):
        return False
    search.decide(literal)
    if not propagate(search.store, search.differences, False):
        report_fault("propagation refutes a solution")
    return True
