# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Branches on the variable that was most active in conflicts, towards the best solution so far."""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32, i64, u64
from cython.cimports.native_search.lcg.kernel.containers import keyed
from cython.cimports.native_search.lcg.kernel.state import (
    DERIVED,
    NONE,
    ORDER,
    ORDER_PREFERS_HIGH,
    PREFERS_HIGH,
    Literal,
    Store,
    at_least,
    at_most,
    infinity,
    is_absent,
    is_fixed,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import undo_to
from cython.cimports.native_search.lcg.propagators.differences import Differences

NEVER_DECIDED = cython.declare(i32, -2)
LARGEST_ACTIVITY = cython.declare(cython.double, 1e100)


@cython.cclass
class Brancher:
    def __init__(self, seed: u64, decay: float) -> None:
        self.random, self.decay, self.increment = seed, decay, 1.0

    @cython.cfunc
    @cython.nogil
    def grow(self, s: Store) -> cython.void:
        """Takes in the variables that were added. The seed breaks the ties between them."""
        for variable in range(self.place.size(), s.presence.size()):
            self.random = self.random * cython.cast(u64, 6364136223846793005) + 1
            self.activity.push_back((self.random >> 40) * 1e-12 * self.increment)
            self.place.push_back(NEVER_DECIDED if s.branching[variable] == DERIVED else NONE)
            self.saved.push_back(infinity())
            self._offer(variable)

    @cython.cfunc
    @cython.nogil
    def bump(self, variable: i32) -> cython.void:
        self.activity[variable] += self.increment
        if self.place[variable] >= 0:
            self._sift_up(self.place[variable])

    @cython.cfunc
    @cython.nogil
    def age(self) -> cython.void:
        """After a conflict: makes later ones count for more."""
        self.increment /= self.decay
        if self.increment > LARGEST_ACTIVITY:
            self.increment /= LARGEST_ACTIVITY
            for variable in range(self.activity.size()):
                self.activity[variable] /= LARGEST_ACTIVITY

    @cython.cfunc
    @cython.nogil
    def backtrack(self, s: Store, level: i64) -> cython.void:
        if level >= s.levels.size():
            return
        for position in range(s.levels[level].first_change, s.trail.size()):
            variable: i32 = s.trail[position].view >> 1
            if self.place[variable] != NEVER_DECIDED:
                self.saved[variable] = s.lower[2 * variable]
                self._offer(variable)
        while not self.absent.empty() and self.absent.back().key > level:
            self._offer(self.absent.back().item)
            self.absent.pop_back()
        undo_to(s, level)

    @cython.cfunc
    @cython.nogil
    def choose(self, s: Store, differences: Differences) -> Literal:
        """A decision, or a literal on the view NONE if all are made."""
        while not self.heap.empty():
            variable: i32 = self.heap[0]
            if is_absent(s, 2 * variable):
                self.absent.push_back(keyed(s.levels.size(), 0, variable))
            elif not is_fixed(s, 2 * variable):
                return self.split(s, differences, 2 * variable)
            self._pop()
            s.work += 8
        return at_least(NONE, 0)

    @cython.cfunc
    @cython.nogil
    def split(self, s: Store, differences: Differences, view: i32) -> Literal:
        """The half of the domain that is nearer to the wanted value."""
        middle: i64 = (s.lower[view] + upper(s, view)) >> 1
        is_high: Bool = self._wanted(s, differences, view) > middle
        return at_least(view, middle + 1) if is_high else at_most(view, middle)

    @cython.cfunc
    @cython.nogil
    def _wanted(self, s: Store, differences: Differences, view: i32) -> i64:
        branching = s.branching[view >> 1]
        has_incumbent: Bool = not s.incumbent.empty()
        if branching < ORDER and view < s.incumbent.size():
            return s.incumbent[view]
        if not has_incumbent and self.saved[view >> 1] != infinity():
            return self.saved[view >> 1]
        if branching < ORDER:
            return upper(s, view) if branching == PREFERS_HIGH else s.lower[view]
        if branching == ORDER_PREFERS_HIGH and not has_incumbent:
            return 1
        times = s.incumbent.data() if has_incumbent else s.lower.data()
        return differences.violation(times, view) < differences.violation(times, view ^ 1)

    @cython.cfunc
    @cython.nogil
    def _offer(self, variable: i32) -> cython.void:
        if self.place[variable] == NONE:
            self.heap.push_back(variable)
            self._sift_up(self.heap.size() - 1)

    @cython.cfunc
    @cython.nogil
    def _sift_up(self, place: i64) -> cython.void:
        variable: i32 = self.heap[place]
        activity: cython.double = self.activity[variable]
        while place and self.activity[self.heap[(place - 1) >> 1]] < activity:
            self.heap[place] = self.heap[(place - 1) >> 1]
            self.place[self.heap[place]] = place
            place = (place - 1) >> 1
        self.heap[place], self.place[variable] = variable, place

    @cython.cfunc
    @cython.nogil
    def _pop(self) -> cython.void:
        ensure(self.place[self.heap[0]] == 0, "the heap knows its places")
        self.place[self.heap[0]] = NONE
        variable: i32 = self.heap.back()
        self.heap.pop_back()
        size: i64 = self.heap.size()
        place: i64 = 0
        while 2 * place + 1 < size:
            child: i64 = 2 * place + 1
            if child + 1 < size:
                child += self.activity[self.heap[child + 1]] > self.activity[self.heap[child]]
            if self.activity[self.heap[child]] <= self.activity[variable]:
                break
            self.heap[place] = self.heap[child]
            self.place[self.heap[place]] = place
            place = child
        if size:
            self.heap[place], self.place[variable] = variable, place
