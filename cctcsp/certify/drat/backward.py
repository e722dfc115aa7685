# cython: language_level=3
"""Backward checking (Heule, Hunt and Wetzler), on the arrays of `store`.

The steps are replayed unchecked until unit propagation finds a conflict. The clauses behind it are
the *core*. The steps are then undone, last first, and each lemma in the core must follow from the
clauses before it, which adds those that it used to the core. Propagation tries core clauses first,
to keep the core small.

Nothing grows while this runs. A literal has room for as many watches as it has occurrences; those
of core clauses fill that room from the left, the others from the right.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.invariants import ensure

STATE = cython.declare(cython.int, -1)
PIVOT = cython.declare(cython.int, -2)
PRESENT = cython.declare(cython.int, 1)
CORE = cython.declare(cython.int, 2)
NO_CLAUSE = cython.declare(cython.int, 0)


@cython.final
@cython.cclass
class Checker:
    arena: cython.int[::1]
    steps: cython.int[::1]
    stop_flag: cython.uchar[::1]
    watches: cython.int[::1]  # pairs: a clause, and a literal of it whose truth spares the visit
    # The watches of literal l are first[2l + core], ..., up to but without beyond[2l + core].
    first: cython.longlong[::1]
    beyond: cython.longlong[::1]
    value: cython.short[::1]  # by literal: 1 true, -1 false, 0 open
    reason: cython.int[::1]  # by variable
    position: cython.int[::1]  # by variable: its place on the trail
    explained: cython.short[::1]  # by variable: whether all that implied it is in the core
    trail: cython.int[::1]
    height: cython.int
    height_before: cython.int[::1]  # by step
    pending: cython.int[::1]  # the stack of `_explain`
    resume: cython.longlong  # where `_visit` left off

    def __init__(self, store: Any, stop_flag: bytearray) -> None:
        steps = np.asarray(store.steps)[: store.step_count]
        occurrences = np.asarray(store.occurrences)
        self.arena, self.steps, self.stop_flag = store.arena, steps, stop_flag
        right = 2 * np.cumsum(occurrences, dtype=np.int64)
        left = right - 2 * occurrences.astype(np.int64)
        self.watches = np.empty(right[len(right) - 1], np.int32)
        edges = np.column_stack((right - 2, left)).ravel()
        self.first, self.beyond = edges, edges.copy()
        literals = len(occurrences)
        self.value, self.explained = (np.zeros(literals, np.int16) for _ in range(2))
        self.reason, self.position, self.trail, self.pending = (
            np.zeros(literals, np.int32) for _ in range(4)
        )
        self.height_before = np.zeros(len(steps), np.int32)
        self.height = 0

    def replay(self) -> int:
        """The step that brings a conflict, or -1. Meaningless once the stop flag is up."""
        step: cython.int = -1
        last: cython.int = len(self.steps) - 1
        conflict: cython.int = NO_CLAUSE
        with cython.nogil:
            while step < last and not conflict and not self.stop_flag[0]:
                step += 1
                self.height_before[step] = self.height
                if self.steps[step] > 0:
                    conflict = self._add(self.steps[step])
                elif self._is_reason(-self.steps[step]):
                    # As in drat-trim, the deletion is ignored. Keeping a clause is always sound.
                    self.steps[step] = NO_CLAUSE
                else:
                    self._detach(-self.steps[step])
            self._explain(conflict)
        return step if conflict else -1

    def unwind(self, step: cython.int, first_lemma: cython.int) -> int:
        """Undoes `step` and those before it. Returns one that is not justified, or else -1."""
        with cython.nogil:
            while step >= first_lemma and not self.stop_flag[0]:
                clause: cython.int = self.steps[step]
                if clause < 0:
                    self._attach(-clause)
                elif clause > 0:
                    self._detach(clause)
                    self._backtrack(self.height_before[step])
                    if self.arena[clause + STATE] & CORE and not self._is_redundant(step):
                        break
                step -= 1
        return step if step >= first_lemma else -1

    @cython.cfunc
    @cython.nogil
    def _add(self, clause: cython.int) -> cython.int:
        """Adds the clause and what it implies. Returns a conflict, if one arises."""
        self.arena[clause + STATE] = 0
        self._attach(clause)
        size: cython.int = self.arena[clause]
        if size == 0 or self.value[self.arena[clause + 1]] < 0:
            return clause
        if self.value[self.arena[clause + 1]] > 0:
            return NO_CLAUSE
        if size > 1 and self.value[self.arena[clause + 2]] >= 0:
            return NO_CLAUSE
        self._assign(self.arena[clause + 1], clause)
        return self._propagate(self.height - 1)

    @cython.cfunc
    @cython.nogil
    def _is_reason(self, clause: cython.int) -> cython.bint:
        literal: cython.int = self.arena[clause + 1]  # an implied literal stands first
        return self.value[literal] > 0 and self.reason[literal >> 1] == clause

    @cython.cfunc
    @cython.nogil
    def _is_redundant(self, step: cython.int) -> cython.bint:
        """By unit propagation (RUP), or else by resolution on its first literal (RAT)."""
        height: cython.int = self.height
        redundant: cython.bint = self._refutes(self.steps[step], 0) or self._resolvents_follow(step)
        self._backtrack(height)
        return redundant

    @cython.cfunc
    @cython.nogil
    def _resolvents_follow(self, step: cython.int) -> cython.bint:
        """The lemma's literals are false already. Solvers rarely need this, so it has no index."""
        lemma: cython.int = self.steps[step]
        if self.arena[lemma] == 0:
            return False
        opposite: cython.int = self.arena[lemma + PIVOT] ^ 1
        height: cython.int = self.height
        earlier: cython.int
        for earlier in range(step):
            clause: cython.int = self.steps[earlier]
            if (
                clause > 0
                and self.arena[clause + STATE] & PRESENT
                and self._holds(clause, opposite)
            ):
                if self.stop_flag[0] or not self._refutes(clause, opposite):
                    return False
                self._backtrack(height)
        return True

    @cython.cfunc
    @cython.nogil
    def _holds(self, clause: cython.int, literal: cython.int) -> cython.bint:
        at: cython.int = clause + self.arena[clause]
        while at > clause and self.arena[at] != literal:
            at -= 1
        return at > clause

    @cython.cfunc
    @cython.nogil
    def _refutes(self, clause: cython.int, spared: cython.int) -> cython.bint:
        """Whether making the literals false, but for `spared`, propagates to a conflict."""
        height: cython.int = self.height
        at: cython.int
        for at in range(clause + 1, clause + 1 + self.arena[clause]):
            literal: cython.int = self.arena[at]
            if literal == spared:
                continue
            if self.value[literal] > 0:
                self._explain(self.reason[literal >> 1])
                return True
            if self.value[literal] == 0:
                self._assign(literal ^ 1, NO_CLAUSE)
        conflict: cython.int = self._propagate(height)
        self._explain(conflict)
        return conflict != NO_CLAUSE

    @cython.cfunc
    @cython.nogil
    def _explain(self, clause: cython.int) -> cython.void:
        """Adds to the core the clause and all that gave its literals their values."""
        self.pending[0] = clause
        waiting: cython.int = clause != NO_CLAUSE
        at: cython.int
        while waiting:
            waiting -= 1
            clause = self.pending[waiting]
            if not self.arena[clause + STATE] & CORE:
                self._join_core(clause)
            for at in range(clause + 1, clause + 1 + self.arena[clause]):
                variable: cython.int = self.arena[at] >> 1
                if not self.explained[variable] and self.reason[variable]:
                    self.explained[variable] = True
                    self.pending[waiting] = self.reason[variable]
                    waiting += 1

    @cython.cfunc
    @cython.nogil
    def _join_core(self, clause: cython.int) -> cython.void:
        self._detach(clause)
        self.arena[clause + STATE] = PRESENT | CORE
        self._watch_first_two(clause)

    @cython.cfunc
    @cython.nogil
    def _propagate(self, start: cython.int) -> cython.int:
        """Propagates the trail from `start` on. Returns a conflict, if one arises."""
        core_done: cython.int = start
        rest_done: cython.int = start
        rest_at: cython.longlong = 0
        within_list: cython.bint = False
        conflict: cython.int = NO_CLAUSE
        literal: cython.int
        while not conflict and rest_done < self.height:
            if core_done < self.height:
                literal = self.trail[core_done] ^ 1
                conflict = self._visit(literal, True, self.first[_list_of(literal, True)])
                core_done += 1
                continue
            literal = self.trail[rest_done] ^ 1
            if not within_list:
                rest_at = self.first[_list_of(literal, False)]
            conflict = self._visit(literal, False, rest_at)
            rest_at = self.resume
            within_list = rest_at != self.beyond[_list_of(literal, False)]
            rest_done += not within_list
        return conflict

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _visit(self, literal: cython.int, core: cython.bint, at: cython.longlong) -> cython.int:
        """Visits the clauses that watch a literal now false. Returns a conflict, if one arises.

        Outside the core it stops at the first implied literal, to give the core another turn.
        """
        watching: cython.longlong = _list_of(literal, core)
        stride: cython.int = 2 if core else -2
        while at != self.beyond[watching]:
            if self.value[self.watches[at + 1]] > 0:
                at += stride
                continue
            clause: cython.int = self.watches[at]
            other: cython.int = self.arena[clause + 1] ^ self.arena[clause + 2] ^ literal
            if self.value[other] > 0:
                self.watches[at + 1] = other
                at += stride
                continue
            self.arena[clause + 1], self.arena[clause + 2] = other, literal
            if self._watch_another(clause, core):
                self._drop_watch(watching, at, stride)
                continue
            if self.value[other] < 0:
                return clause
            self._assign(other, clause)
            at += stride
            if not core:
                break
        self.resume = at
        return NO_CLAUSE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _watch_another(self, clause: cython.int, core: cython.bint) -> cython.bint:
        """Puts a literal that is not false in second place, if the rest of the clause has one."""
        at: cython.int
        for at in range(clause + 3, clause + 1 + self.arena[clause]):
            literal: cython.int = self.arena[at]
            if self.value[literal] >= 0:
                self.arena[at], self.arena[clause + 2] = self.arena[clause + 2], literal
                self._watch(literal, core, clause, self.arena[clause + 1])
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def _attach(self, clause: cython.int) -> cython.void:
        """Watches literals that are not false, or else those that backtracking will free first."""
        self.arena[clause + STATE] |= PRESENT
        end: cython.int = clause + 1 + self.arena[clause]
        place: cython.int
        at: cython.int
        for place in range(clause + 1, min(clause + 3, end)):
            for at in range(place + 1, end):
                if self._false_since(self.arena[at]) > self._false_since(self.arena[place]):
                    self.arena[at], self.arena[place] = self.arena[place], self.arena[at]
        self._watch_first_two(clause)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _false_since(self, literal: cython.int) -> cython.int:
        return self.position[literal >> 1] if self.value[literal] < 0 else self.height

    @cython.cfunc
    @cython.nogil
    def _watch_first_two(self, clause: cython.int) -> cython.void:
        core: cython.bint = self.arena[clause + STATE] & CORE != 0
        if self.arena[clause] > 1:
            self._watch(self.arena[clause + 1], core, clause, self.arena[clause + 2])
            self._watch(self.arena[clause + 2], core, clause, self.arena[clause + 1])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _watch(
        self, literal: cython.int, core: cython.bint, clause: cython.int, blocker: cython.int
    ) -> cython.void:
        watching: cython.longlong = _list_of(literal, core)
        ensure(self.beyond[2 * literal + 1] <= self.beyond[2 * literal], "a watch has room")
        at: cython.longlong = self.beyond[watching]
        self.watches[at], self.watches[at + 1] = clause, blocker
        self.beyond[watching] = at + (2 if core else -2)

    @cython.cfunc
    @cython.nogil
    def _detach(self, clause: cython.int) -> cython.void:
        self.arena[clause + STATE] &= ~PRESENT
        if self.arena[clause] < 2:
            return
        core: cython.bint = self.arena[clause + STATE] & CORE != 0
        stride: cython.int = 2 if core else -2
        place: cython.int
        for place in range(clause + 1, clause + 3):
            watching: cython.longlong = _list_of(self.arena[place], core)
            at: cython.longlong = self.beyond[watching] - stride
            while self.watches[at] != clause:
                at -= stride
            self._drop_watch(watching, at, stride)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _drop_watch(
        self, watching: cython.longlong, at: cython.longlong, stride: cython.int
    ) -> cython.void:
        last: cython.longlong = self.beyond[watching] - stride
        self.watches[at], self.watches[at + 1] = self.watches[last], self.watches[last + 1]
        self.beyond[watching] = last

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _assign(self, literal: cython.int, reason: cython.int) -> cython.void:
        ensure(not self.value[literal], "only an open literal is assigned")
        self.value[literal], self.value[literal ^ 1] = 1, -1
        self.reason[literal >> 1], self.position[literal >> 1] = reason, self.height
        self.trail[self.height] = literal
        self.height += 1

    @cython.cfunc
    @cython.nogil
    def _backtrack(self, height: cython.int) -> cython.void:
        while self.height > height:
            self.height -= 1
            literal: cython.int = self.trail[self.height]
            self.value[literal] = self.value[literal ^ 1] = 0
            self.explained[literal >> 1] = False


@cython.cfunc
@cython.inline
@cython.nogil
def _list_of(literal: cython.longlong, core: cython.bint) -> cython.longlong:
    return 2 * literal + core
