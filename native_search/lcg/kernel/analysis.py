# cython: language_level=3, infer_types=True
# distutils: language = c++
"""From a conflict to a nogood, at the first unique implication point; or to a core."""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.analysis import Kept
from cython.cimports.native_search.lcg.kernel.branching import Brancher
from cython.cimports.native_search.lcg.kernel.state import (
    DECISION,
    DERIVED,
    NOGOOD,
    NONE,
    Literal,
    Store,
    at_least,
    holds,
    infinity,
    position_of,
)
from cython.cimports.native_search.lcg.kernel.verification import explain_change, verify_conflict

DEEPEST_MINIMIZATION = cython.declare(i32, 6)
NOGOOD_DECAY = cython.declare(cython.double, 0.999)
LARGEST_ACTIVITY = cython.declare(cython.double, 1e100)


@cython.cclass
class Analyzer:
    def __init__(self, brancher: Brancher) -> None:
        self.brancher, self.increment = brancher, 1

    @cython.cfunc
    @cython.nogil
    def conflict_level(self, s: Store) -> i64:
        """It may lie before the last decision, since redundant propagators may run late."""
        if s.levels.empty():
            return 0
        if s.verifies:
            verify_conflict(s)
        latest: i64 = NONE
        for index in range(s.conflict.size()):
            latest = max(latest, position_of(s, s.conflict[index]))
        return 0 if latest == NONE else s.trail[latest].level

    @cython.cfunc
    @cython.nogil
    def analyze(self, s: Store, level: i64) -> cython.void:
        """Sets `backjump_level`, `glue` and `nogood`, whose first literal alone has that level."""
        position: i64 = self._begin(s, level)
        while not (self.marks[position].is_needed and self.open == 1):
            if self.marks[position].is_needed:
                self._resolve(s, position)
            position -= 1
        self.nogood.push_back(self._take(s, position))
        self._keep_strongest(s)
        self._minimize(s)
        self._bump_reasons(s)
        self.brancher.age()
        self._age_nogoods(s)

    @cython.cfunc
    @cython.nogil
    def trace_to_assumptions(self, s: Store) -> cython.void:
        """For a conflict of the first level: sets `nogood` to the assumptions that cause it."""
        position: i64 = self._begin(s, 1)
        while self.open:
            if self.marks[position].is_needed and s.trail[position].cause.owner == DECISION:
                self.nogood.push_back(self._take(s, position))
            elif self.marks[position].is_needed:
                self._resolve(s, position)
            position -= 1

    @cython.cfunc
    @cython.nogil
    def _begin(self, s: Store, level: i64) -> i64:
        """Marks the conflict's literals, and gives the last position of the level."""
        self.conflicts += 1
        unkept = cython.declare(Kept)
        unkept.bound, unkept.position = -infinity(), NONE
        self.kept.resize(s.lower.size(), unkept)
        self.bumped_in.resize(s.presence.size())
        self.marks.resize(max(self.marks.size(), s.trail.size()))
        self.nogood.clear()
        self.earlier.clear()
        self.level_start, self.open = s.levels[level - 1].first_change, 0
        for index in range(s.conflict.size()):
            self._need(s, s.conflict[index])
        return (s.levels[level].first_change if level < s.levels.size() else s.trail.size()) - 1

    @cython.cfunc
    @cython.nogil
    def _need(self, s: Store, literal: Literal) -> cython.void:
        ensure(holds(s, literal), "the literals of a reason hold")
        position: i64 = position_of(s, literal)
        if position == NONE:
            return
        mark = cython.address(self.marks[position])
        if mark.is_needed:
            mark.needed = max(mark.needed, literal.bound)
            return
        mark.is_needed, mark.needed = True, literal.bound
        self._bump(s, literal.view)
        if position >= self.level_start:
            self.open += 1
        else:
            self.earlier.push_back(position)

    @cython.cfunc
    @cython.nogil
    def _bump(self, s: Store, view: i32) -> cython.void:
        variable: i32 = view >> 1
        if s.branching[variable] != DERIVED and self.bumped_in[variable] != self.conflicts:
            self.bumped_in[variable] = self.conflicts
            self.brancher.bump(variable)

    @cython.cfunc
    @cython.nogil
    def _take(self, s: Store, position: i64) -> Literal:
        self.marks[position].is_needed = False
        self.open -= position >= self.level_start
        return at_least(s.trail[position].view, self.marks[position].needed)

    @cython.cfunc
    @cython.nogil
    def _resolve(self, s: Store, position: i64) -> cython.void:
        cause = s.trail[position].cause
        ensure(cause.owner != DECISION, "a decision is the first change of its level")
        if cause.owner == NOGOOD:
            s.nogoods[cause.detail].activity += self.increment
        self.reason.clear()
        explain_change(s, self._take(s, position), position, cython.address(self.reason))
        s.work += 8 + 4 * self.reason.size()
        for index in range(self.reason.size()):
            self._need(s, self.reason[index])

    @cython.cfunc
    @cython.nogil
    def _keep_strongest(self, s: Store) -> cython.void:
        """Of the needed literals on one view, only the last belongs in the nogood."""
        first = self.nogood[0]
        self.kept[first.view].bound, self.kept[first.view].position = first.bound, NONE
        self.earlier.sort()
        for index in range(self.earlier.size()):
            literal = self._take(s, self.earlier[index])
            if literal.view != first.view:
                self.kept[literal.view].bound = literal.bound
                self.kept[literal.view].position = self.earlier[index]

    @cython.cfunc
    @cython.nogil
    def _minimize(self, s: Store) -> cython.void:
        """Adds the kept literals that do not follow from kept ones before them on the trail."""
        self.backjump_level, self.glue = 0, 1
        self.reason.clear()
        for index in range(self.earlier.size()):
            position: i64 = self.earlier[index]
            view: i32 = s.trail[position].view
            literal = at_least(view, self.kept[view].bound)
            if self.kept[view].position != position:
                continue
            if not self._is_implied(s, literal, position, position, 0):
                self.nogood.push_back(literal)
                self.glue += s.trail[position].level != self.backjump_level
                self.backjump_level = s.trail[position].level
        for index in range(self.earlier.size()):
            self.kept[s.trail[self.earlier[index]].view].bound = -infinity()
        self.kept[self.nogood[0].view].bound = -infinity()
        for index in range(self.touched.size()):
            self.marks[self.touched[index]].is_touched = False
        self.touched.clear()

    @cython.cfunc
    @cython.nogil
    def _is_implied(
        self, s: Store, literal: Literal, position: i64, origin: i64, depth: i32
    ) -> Bool:
        """Whether its reason follows from the kept literals before `origin`."""
        if s.trail[position].cause.owner == DECISION or depth > DEEPEST_MINIMIZATION:
            return False
        first: i64 = self.reason.size()
        explain_change(s, literal, position, cython.address(self.reason))
        end: i64 = self.reason.size()
        s.work += 8 + end - first
        index: i64 = first
        while index < end and self._is_covered(s, self.reason[index], origin, depth):
            index += 1
        self.reason.resize(first)
        return index == end

    @cython.cfunc
    @cython.nogil
    def _is_covered(self, s: Store, literal: Literal, origin: i64, depth: i32) -> Bool:
        kept = self.kept[literal.view]
        if kept.bound >= literal.bound and kept.position < origin:
            return True
        position: i64 = position_of(s, literal)
        if position == NONE:
            return True
        mark = cython.address(self.marks[position])
        if not mark.is_touched:
            mark.is_touched, mark.is_essential, mark.implied = True, False, -infinity()
            self.touched.push_back(position)
        if mark.implied >= literal.bound:
            return True
        if not mark.is_essential and self._is_implied(s, literal, position, origin, depth + 1):
            mark.implied = literal.bound
            return True
        mark.is_essential = True
        return False

    @cython.cfunc
    @cython.nogil
    def _bump_reasons(self, s: Store) -> cython.void:
        """A time bound is never branched on, so the orders just behind it get the credit."""
        self.reason.clear()
        for index in range(1, self.nogood.size()):
            position: i64 = position_of(s, self.nogood[index])
            if s.trail[position].cause.owner != DECISION:
                explain_change(s, self.nogood[index], position, cython.address(self.reason))
        s.work += self.reason.size()
        for index in range(self.reason.size()):
            self._bump(s, self.reason[index].view)

    @cython.cfunc
    @cython.nogil
    def _age_nogoods(self, s: Store) -> cython.void:
        self.increment /= NOGOOD_DECAY
        if self.increment > LARGEST_ACTIVITY:
            self.increment /= LARGEST_ACTIVITY
            for number in range(s.nogoods.size()):
                s.nogoods[number].activity /= LARGEST_ACTIVITY
