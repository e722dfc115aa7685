# cython: language_level=3, infer_types=True
"""Beam search: at each level, only the states that are believed to hold the most scenarios go on.

A level of a wide beam would not fit in memory, so the search runs depth first, and each level has
a floor that admits about `width` states. It can find a scenario, and never shows that none exists.
"""

from __future__ import annotations

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.libc.math import INFINITY, log
from cython.cimports.libc.string import memcpy
from cython.cimports.native_search.backtracking.kernel.beam import Frame, Frames, Level, Levels
from cython.cimports.native_search.backtracking.kernel.beliefs import (
    Beliefs,
    BeliefStates,
    Estimate,
    forget,
    gather,
    lane_of,
    sweep,
)
from cython.cimports.native_search.backtracking.kernel.memory import Memory
from cython.cimports.native_search.backtracking.kernel.propagator import propagate
from cython.cimports.native_search.backtracking.kernel.state import (
    CONSISTENT,
    EXHAUSTED,
    FOUND,
    INSIDE_ONLY,
    NONE,
    OVERFLOWED,
    PAUSED,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import undo
from cython.cimports.native_search.backtracking.kernel.tree import backtrack, branch, take_step
from cython.cimports.native_search.backtracking.kernel.variable_order import choose_variable
from cython.cimports.native_search.kernel.arrays import allocate
from cython.cimports.native_search.kernel.bits import Bool, Floats, f64, i64

MOST_FRAME_BYTES = 1 << 25
WORK_OF_A_PASS = cython.declare(i64, 20_000)
FIRST_SWEEPS = cython.declare(i64, 3)

TRUST = cython.declare(f64, 0.6)
MOST_SURPRISE = cython.declare(f64, 1.5)
"""A state's score moves this share of the way from what its parent expected to its own estimate.
The beam selects for errors upwards, so those are cut off."""

SURENESS_BONUS = cython.declare(f64, 0.01)
"""Of two states with as many scenarios, the one that is surer of them has less left to guess."""

FIRST_MARGIN = cython.declare(f64, 4)
LEAST_RISE = cython.declare(f64, 0.1)

PROBE_FAILURES = cython.declare(i64, 20)
LAST_PROBE_FAILURES = cython.declare(i64, 200)
PROBE_SPACING = cython.declare(i64, 16)
WORTHWHILE_PROBING = cython.declare(f64, 0.2)
"""Where a smaller share of the probes refute their state, only a sample is probed."""


@cython.final
@cython.cclass
class Beam:
    """One worker's beam. `widen` starts a pass, and each `advance` goes on where the last ended.

    Before its beliefs are renewed, a state may be probed by a short backtracking search. That finds
    the scenarios, and weeds out dead states.
    """

    log_scenarios = cython.declare(f64, visibility="readonly")  # as believed at the root
    _owners: list[object]
    _s: States
    _b: BeliefStates
    _message_bytes: i64
    _levels: Levels
    _frames: Frames
    _frame_count: i64
    _most_frames: i64
    _width: i64
    _root_changes: i64

    # The state at hand.
    _level: i64
    _changes: i64
    _expected: f64  # its parent's estimate of its score
    _rank: f64
    _is_last_child: Bool

    _is_probing: Bool
    _is_last_probe: Bool
    _probe_until: i64  # a count of failures

    def __init__(self, memory: Memory, beliefs: Beliefs) -> None:
        """The search must have been reset, and not advanced."""
        self._owners = [memory, beliefs]
        self._s, self._b = cython.address(memory.state), cython.address(beliefs.state)
        self._message_bytes = beliefs.graph.message_bytes
        self._root_changes = NONE
        count = self._b.node_count + 1
        self._levels = cython.cast(Levels, allocate(self._owners, count * cython.sizeof(Level)))
        for level in range(count):
            self._levels[level].floor = -INFINITY
        self._most_frames = max(1, min(count, MOST_FRAME_BYTES // self._message_bytes))
        self._frames = cython.cast(
            Frames, allocate(self._owners, self._most_frames * cython.sizeof(Frame))
        )
        size: i64 = self._message_bytes + 4 * 64 * beliefs.most_words
        room = allocate(self._owners, self._most_frames * size)
        for index in range(self._most_frames):
            self._frames[index].messages = room + index * size
            self._frames[index].shares = cython.cast(
                Floats, room + index * size + self._message_bytes
            )

    def widen(self, width: i64, drop: f64) -> None:
        """Lowers the floors of the last pass by `drop`. They rise again if that admits too many."""
        for level in range(self._b.node_count + 1):
            self._levels[level].floor -= drop
            self._levels[level].admitted = 0
        self._width, self._frame_count, self._level = width, 0, 0
        self._is_probing = False
        if self._root_changes != NONE:
            self._return_to(0, self._root_changes)

    def advance(self, work: i64) -> int:
        """An `Outcome`. After any but the end of a slice, the pass is over."""
        self._s.work_limit = self._s.work + work
        with cython.nogil:
            outcome = self._advance()
        return int(outcome)

    @cython.cfunc
    @cython.nogil
    def _advance(self) -> cython.int:
        s = self._s
        while True:
            reached = propagate(s)
            if s.overflowed:
                return OVERFLOWED
            if reached == PAUSED:
                return PAUSED
            if reached != CONSISTENT:
                self._after_failure()
            elif not self._is_probing:
                self._arrive()
            elif (variable := choose_variable(s, False)) != NONE:
                branch(s, variable)
            else:
                return FOUND
            if not self._is_probing and not self._try_next_child():
                s.work += WORK_OF_A_PASS
                return EXHAUSTED

    @cython.cfunc
    @cython.nogil
    def _arrive(self) -> cython.void:
        """At a state that has survived propagation."""
        ensure(self._level <= self._b.node_count, "each level decides another variable")
        level = self._levels + self._level
        self._changes = self._s.changes
        if not self._level:
            self._root_changes = self._changes
        level.arrivals += 1
        if level.refuted > WORTHWHILE_PROBING * level.probes or level.arrivals % PROBE_SPACING == 0:
            level.probes += 1
            self._start_probe(False)
        else:
            self._admit()

    @cython.cfunc
    @cython.nogil
    def _start_probe(self, is_last: Bool) -> cython.void:
        self._is_probing, self._is_last_probe = True, is_last
        self._probe_until = self._s.failures + (LAST_PROBE_FAILURES if is_last else PROBE_FAILURES)

    @cython.cfunc
    @cython.nogil
    def _after_failure(self) -> cython.void:
        self._s.failures += 1
        if not backtrack(self._s):
            self._levels[self._level].refuted += self._is_probing and not self._is_last_probe
            self._is_probing = False
        elif self._s.failures >= self._probe_until:
            self._is_probing = False
            if not self._is_last_probe:
                self._return_to(self._level, self._changes)
                self._admit()

    @cython.cfunc
    @cython.nogil
    def _admit(self) -> cython.void:
        """Gives the state at hand a frame, or a last probe if beliefs have no more to say."""
        _count_in(self._levels + self._level, self._rank, self._width)
        estimate = self._renew_beliefs()
        if estimate.variable == NONE:
            self._start_probe(True)
            return
        ensure(self._frame_count < self._most_frames, "a frame is free")
        frame = self._frames + self._frame_count
        self._frame_count += 1
        frame.level, frame.changes, frame.variable = self._level, self._changes, estimate.variable
        surprise = min(estimate.log_count - self._expected, MOST_SURPRISE)
        frame.score = self._expected + TRUST * surprise if self._level else estimate.log_count
        self.log_scenarios = self.log_scenarios if self._level else frame.score
        frame.rank = frame.score + SURENESS_BONUS * estimate.log_sureness
        total = gather(self._b, self._s, frame.variable)
        for value in range(self._s.variables[frame.variable].size):
            frame.shares[value] = self._b.beliefs[lane_of(value)] / total

    @cython.cfunc
    @cython.nogil
    def _renew_beliefs(self) -> Estimate:
        """In the next free frame. A last child takes its parent's, and so copies nothing."""
        s, b = self._s, self._b
        if not self._level:
            b.messages = self._frames[0].messages
            forget(b, s)
            for _ in range(FIRST_SWEEPS):
                sweep(b, s, b.nodes[0])
            return sweep(b, s, b.nodes[0])
        parent = self._frames + self._frame_count - 1
        self._frame_count -= self._is_last_child or self._frame_count == self._most_frames
        b.messages = self._frames[self._frame_count].messages
        if b.messages != parent.messages:
            memcpy(b.messages, parent.messages, self._message_bytes)
            s.work += self._message_bytes // 64
        return sweep(b, s, parent.variable)

    @cython.cfunc
    @cython.nogil
    def _try_next_child(self) -> Bool:
        while self._frame_count:
            frame = self._frames + self._frame_count - 1
            value = self._next_value(frame)
            if value != NONE:
                self._step_into(frame, value)
                return True
            self._frame_count -= 1
        return False

    @cython.cfunc
    @cython.nogil
    def _next_value(self, frame: Frames) -> i64:
        """The likeliest that is untried, if it beats the floor."""
        size = self._s.variables[frame.variable].size
        self._s.work += size
        best: i64 = 0
        for value in range(size):
            best = value if frame.shares[value] > frame.shares[best] else best
        share, floor = frame.shares[best], self._levels[frame.level + 1].floor
        return best if share and frame.rank + log(share) > floor else NONE

    @cython.cfunc
    @cython.nogil
    def _step_into(self, frame: Frames, value: i64) -> cython.void:
        log_share = log(frame.shares[value])
        frame.shares[value] = 0
        self._level, self._is_last_child = frame.level + 1, self._next_value(frame) == NONE
        self._expected, self._rank = frame.score + log_share, frame.rank + log_share
        self._return_to(frame.level, frame.changes)
        self._s.nodes += 1
        take_step(self._s, frame.variable, value, value, INSIDE_ONLY)

    @cython.cfunc
    @cython.nogil
    def _return_to(self, level: i64, changes: i64) -> cython.void:
        self._s.work += 20 + 2 * (self._s.changes - changes)
        undo(self._s, changes)
        self._s.depth = level


@cython.cfunc
@cython.nogil
def _count_in(level: Levels, rank: f64, width: i64) -> cython.void:
    """In a full level the floor follows the rank of the best `width` states so far.

    If ranks thin out exponentially, then dropping the worst state raises that by their mean excess
    over `width`. The excess of the new state is a fair sample of that mean.
    """
    if level.floor == -INFINITY:
        level.floor = rank - FIRST_MARGIN
    level.admitted += 1
    if level.admitted >= width:
        level.floor += max(rank - level.floor, LEAST_RISE) / width
