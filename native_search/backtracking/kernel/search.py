# cython: language_level=3, infer_types=True
"""The search loop, as a machine that Python runs a slice at a time."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import cython
from cython.cimports.native_search.backtracking.kernel.limits import record_nogoods
from cython.cimports.native_search.backtracking.kernel.memory import Memory
from cython.cimports.native_search.backtracking.kernel.propagator import propagate, start_at_root
from cython.cimports.native_search.backtracking.kernel.state import (
    BY_BOUND,
    CONSISTENT,
    DORMANT,
    EXHAUSTED,
    FAILED,
    FOUND,
    INSIDE_ONLY,
    NONE,
    OPEN,
    OUTSIDE,
    OVERFLOWED,
    PAUSED,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import remove_range, undo
from cython.cimports.native_search.backtracking.kernel.tree import (
    backtrack,
    branch,
    return_to_root,
    root_depth,
)
from cython.cimports.native_search.backtracking.kernel.variable_order import choose_variable
from cython.cimports.native_search.kernel.bits import Bool, f64, first_bit, floor_div, i64


class Outcome(IntEnum):
    """The first two end single steps only."""

    AT_FIXPOINT = CONSISTENT
    AT_FAILURE = FAILED
    SLICE_ENDED = PAUSED
    AT_SCENARIO = FOUND
    TREE_ENDED = EXHAUSTED
    TRAIL_FULL = OVERFLOWED


LARGEST_PRODUCT = cython.declare(f64, 2.0**32)
LARGEST_TALLY = cython.declare(i64, 1 << 62)


@cython.final
@cython.cclass
class Search:
    """One worker's search. `reset` starts it, and each `advance` goes on where the last one ended.

    With `counting`, a leaf may have open variables whose values combine freely. Their product goes
    to `tally`; only one too large for that is returned as a scenario.
    """

    memory = cython.declare(Memory, visibility="readonly")
    counting = cython.declare(Bool, visibility="public")
    single_steps = cython.declare(Bool, visibility="public")
    tally = cython.declare(i64, visibility="public")
    restarts = cython.declare(i64, visibility="readonly")
    _s: States
    _reached: cython.int  # what the last propagation ended in; PAUSED once that is acted on
    _restart_interval: f64  # failures before the next restart; 0 for never
    _growth: f64
    _failures_at_start: i64

    def __init__(self, memory: Any) -> None:
        self.memory = memory
        self._s = cython.address(self.memory.state)

    def reset(self, restart_interval: f64 = 0, growth: f64 = 1) -> None:
        """Starts afresh but for the weights and the saved values."""
        s = self._s
        undo(s, 0)
        s.depth, s.nogood_count, s.last_conflict, s.cost_limit = 0, 0, NONE, -1
        self._reached, self._restart_interval, self._growth = PAUSED, restart_interval, growth
        self._failures_at_start = s.failures
        start_at_root(s)

    def prune_dormant(self, plus: Bool) -> None:
        """Changes the strategy at the root, which is then propagated again."""
        self._s.plus, self._reached = plus, PAUSED
        start_at_root(self._s)

    def limit_cost(self, limit: i64) -> None:
        self._s.cost_limit = limit
        self._s.failed |= limit < 0

    def limit_end(self, variable: i64, latest: i64) -> None:
        """At the root, before the first `advance`. It binds a dormant variable in any strategy."""
        s = self._s
        plus, s.plus, s.cause = s.plus, True, BY_BOUND
        for index in range(s.variables[variable].segment, s.variables[variable].segment_end):
            segment = s.segments + index
            kept = max(0, floor_div(latest - segment.duration - segment.start, segment.step) + 1)
            remove_range(s, variable, segment.low + kept, segment.low + segment.size - 1)
        s.plus = plus

    def advance(self, work: i64) -> Outcome:
        self._s.work_limit = self._s.work + work
        with cython.nogil:
            outcome = self._advance()
        return Outcome(outcome)

    def cut_short(self) -> None:
        """Ends the `advance` that another thread has under way, as if its work were done."""
        self._s.work_limit = 0

    def values(self) -> list[int]:
        """Each variable's first value, or -1 if it is dormant."""
        return [_first_value(self._s, variable) for variable in range(self._s.variable_count)]

    def open_sizes(self) -> list[int]:
        s = self._s
        return [s.counts[v] for v in range(s.variable_count) if s.status[v] == OPEN]

    def values_to_refute(self) -> int | None:
        """How many values of one variable a split would oblige the search to refute.

        It is 0 once a value is refuted at the root, and None while there is nothing to split.
        """
        s = self._s
        depth = root_depth(s)
        if depth == s.depth:
            return None
        variable = s.variables + s.path[depth].variable
        return 1 if variable.ordered else 0 if depth else variable.size

    def hand_half_to(self, other: Search) -> bool:
        """Leaves the other side of the highest open step to another search, if there is one."""
        s = self._s
        depth = root_depth(s)
        if depth == s.depth:
            return False
        other.memory.copy_from(self.memory)
        other._s.depth, other._reached = depth + 1, PAUSED
        backtrack(other._s)  # now, or it could hand the same side on again, for ever
        other._restart_interval, other._growth = self._restart_interval, self._growth
        other._failures_at_start = other._s.failures - (s.failures - self._failures_at_start)
        s.path[depth].side = INSIDE_ONLY
        return True

    @cython.cfunc
    @cython.nogil
    def _advance(self) -> cython.int:
        s = self._s
        while True:
            if self._reached == CONSISTENT:
                if not self._descend():
                    self._reached = FOUND
                    if not (self.counting and self._tallied()):
                        return FOUND
                    continue
            elif self._reached != PAUSED and not backtrack(s):
                return EXHAUSTED
            self._reached = propagate(s)
            if s.overflowed:
                return OVERFLOWED
            self._learn()
            if self._reached == PAUSED or self.single_steps:
                return self._reached

    @cython.cfunc
    @cython.nogil
    def _descend(self) -> Bool:
        s = self._s
        if (
            self._restart_interval
            and s.failures - self._failures_at_start >= self._restart_interval
        ):
            self._restart()
            return True
        variable: i64 = NONE if self.counting or s.degrees else _just_refuted_at_root(s)
        if variable == NONE:
            variable = choose_variable(s, self.counting)
        if variable != NONE:
            branch(s, variable)
        return variable != NONE

    @cython.cfunc
    @cython.nogil
    def _learn(self) -> cython.void:
        s = self._s
        s.failures += self._reached == FAILED
        if self._reached == PAUSED or not s.depth or s.degrees:
            return
        step = s.path + s.depth - 1
        if step.side == OUTSIDE or not s.variables[step.variable].ordered:
            return
        if self._reached == FAILED:
            s.has_failed[step.variable] = True
            s.last_conflict = step.variable
        elif s.counts[step.variable] == 1:
            s.last_conflict = NONE

    @cython.cfunc
    @cython.nogil
    def _restart(self) -> cython.void:
        if self.memory.has_room_for_nogoods():
            record_nogoods(self._s, root_depth(self._s))
        return_to_root(self._s)
        self._restart_interval *= self._growth
        self._failures_at_start = self._s.failures
        self.restarts += 1

    @cython.cfunc
    @cython.nogil
    def _tallied(self) -> Bool:
        s = self._s
        product: f64 = 1
        for variable in range(s.variable_count):
            if s.status[variable] == OPEN:
                product *= s.counts[variable]
        if product > LARGEST_PRODUCT or self.tally > LARGEST_TALLY:
            return False
        self.tally += cython.cast(i64, product)
        return True


@cython.cfunc
@cython.nogil
def _just_refuted_at_root(s: States) -> i64:
    """The variable x if the last step is x != v at the root and x occurs in a table, or else NONE.

    That step prunes next to nothing, so refuting v pays only if the other values of x follow.
    """
    if not s.depth:
        return NONE
    step = s.path + s.depth - 1
    if step.side != OUTSIDE or s.variables[step.variable].ordered:
        return NONE
    return step.variable if s.status[step.variable] == OPEN and root_depth(s) == s.depth else NONE


@cython.cfunc
@cython.nogil
def _first_value(s: States, variable: i64) -> i64:
    if s.status[variable] == DORMANT:
        return NONE
    return first_bit(s.bits + s.variables[variable].word, 0, s.variables[variable].size - 1)
