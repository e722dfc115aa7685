# cython: language_level=3, infer_types=True
"""Allocates one worker's state as NumPy arrays, and lets Python look at it."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.string import memcpy
from cython.cimports.native_search.backtracking.kernel.state import (
    OPEN,
    Arc,
    Arcs,
    Atom,
    Atoms,
    Change,
    Changes,
    Column,
    Columns,
    Decision,
    Decisions,
    Doubles,
    Implication,
    Implications,
    States,
    Variable,
    Variables,
)
from cython.cimports.native_search.kernel.arrays import (
    bytes_of,
    doubles_of,
    int_rows,
    ints_of,
    long_rows,
    words_of,
)
from cython.cimports.native_search.kernel.bits import Bool, Bytes, Ints, Words, i64, u64
from cython.cimports.native_search.kernel.segments import Band, Bands, Segment, Segments

LONGEST_TRAIL = 1 << 23
MOST_RESTARTS = cython.declare(i64, 256)
MOST_NOGOOD_STEPS = cython.declare(i64, 1 << 12)

_LEARNT_OR_REACHED = (
    *("bits", "counts", "status"),
    *("nogood_ends", "edges", "own", "totals", "saved", "has_failed"),
)


@cython.cclass
class Memory:
    def __init__(self, layout: Any, maintain: bool, plus: bool, seed: u64, stop_flag: Any) -> None:
        self.arrays: dict[str, Any] = {}
        self._layout = layout
        s = cython.address(self.state)
        s.maintain, s.plus, s.random = maintain, plus, seed
        s.stop_flag = bytes_of(self._keep("stop", np.frombuffer(stop_flag, np.uint8)))
        self._share(layout)
        self._make_store(layout)
        self._make_weights(layout)

    def order_as_the_paper(self, order: Any) -> None:
        self.state.degrees = ints_of(self._keep("degrees", order.degrees))
        self.state.rank_starts = ints_of(self._keep("rank_starts", order.rank_starts))
        self.state.ranks = ints_of(self._keep("ranks", order.ranks))

    def follow_up_only_below(self, counts: Any) -> None:
        """No count may be under 1."""
        self.state.worth_following = ints_of(self._keep("worth_following", counts))

    def weigh_edges(self, weights: Any) -> None:
        s = cython.address(self.state)
        self.arrays["edges"][:] = weights
        for variable in range(s.variable_count):
            s.total_weights[variable] = s.own_weights[variable]
            for arc in range(s.variables[variable].arc, s.variables[variable].arc_end):
                s.total_weights[variable] += s.edge_weights[s.arcs[arc].edge]

    def copy_from(self, other: Memory) -> None:
        """Takes over where another search stands and what it has learnt.

        The queue and `is_behind` are left out, as the caller goes back to a fixpoint at once.
        """
        s, theirs = cython.address(self.state), cython.address(other.state)
        for name in _LEARNT_OR_REACHED:
            self.arrays[name][:] = other.arrays[name]
        s.changes, s.depth, s.nogood_count = theirs.changes, theirs.depth, theirs.nogood_count
        s.cost_limit, s.cascade = theirs.cost_limit, theirs.cascade
        memcpy(s.trail, theirs.trail, s.changes * cython.sizeof(Change))
        memcpy(s.path, theirs.path, s.depth * cython.sizeof(Decision))
        memcpy(s.nogoods, theirs.nogoods, _nogood_steps(s) * cython.sizeof(Decision))

    def stats(self) -> dict[str, int]:
        s = cython.address(self.state)
        return {"nodes": s.nodes, "failures": s.failures, "revisions": s.revisions}

    def work(self) -> int:
        return int(self.state.work)

    def path(self) -> list[dict[str, int]]:
        return [self.state.path[depth] for depth in range(self.state.depth)]

    def changes(self, first: i64) -> list[dict[str, int]]:
        return [self.state.trail[index] for index in range(first, self.state.changes)]

    def _share(self, layout: Any) -> None:
        s = cython.address(self.state)
        s.variable_count, s.implication_count = len(layout.variables), len(layout.implications)
        s.variables = cython.cast(Variables, int_rows(layout.variables, cython.sizeof(Variable)))
        s.columns = cython.cast(Columns, int_rows(layout.columns, cython.sizeof(Column)))
        s.arcs = cython.cast(Arcs, int_rows(layout.arcs, cython.sizeof(Arc)))
        s.atoms = cython.cast(Atoms, int_rows(layout.atoms, cython.sizeof(Atom)))
        s.implications = cython.cast(
            Implications, int_rows(layout.implications, cython.sizeof(Implication))
        )
        s.mentions = ints_of(layout.mentions)
        s.segments = cython.cast(Segments, long_rows(layout.segments, cython.sizeof(Segment)))
        s.bands = cython.cast(Bands, long_rows(layout.bands, cython.sizeof(Band)))
        s.rows = words_of(layout.rows)
        s.masks = words_of(layout.masks)
        s.looseness = doubles_of(layout.looseness)
        s.worth_following = ints_of(layout.counts)

    def _make_store(self, layout: Any) -> None:
        s = cython.address(self.state)
        count: i64 = s.variable_count
        s.bits = words_of(self._keep("bits", layout.bits.copy()))
        s.counts = ints_of(self._keep("counts", layout.counts.copy()))
        s.status = cython.cast(Bytes, self._new("status", count))
        for variable in range(layout.optional, count):
            s.status[variable] = OPEN
        s.is_behind = cython.cast(Bytes, self._new("is_behind", count))
        s.scratch = cython.cast(Words, self._new("scratch", 8 * layout.widest))
        s.queue_mask = (1 << len(layout.variables).bit_length()) - 1
        s.queue = cython.cast(Ints, self._new("queue", 4 * (s.queue_mask + 1)))
        s.queued = cython.cast(Bytes, self._new("queued", count))
        # A change removes a value or raises a status. Pages that stay unused cost nothing.
        s.capacity = min(int(layout.counts.sum()) + 2 * count, LONGEST_TRAIL)
        s.trail = cython.cast(Changes, self._new("trail", s.capacity * cython.sizeof(Change)))
        step = cython.sizeof(Decision)
        s.path = cython.cast(Decisions, self._new("path", (s.capacity + 1) * step))
        s.nogoods = cython.cast(Decisions, self._new("nogoods", MOST_NOGOOD_STEPS * step))
        s.nogood_ends = cython.cast(Ints, self._new("nogood_ends", 4 * MOST_RESTARTS))

    def _make_weights(self, layout: Any) -> None:
        s = cython.address(self.state)
        count: i64 = s.variable_count
        s.edge_weights = doubles_of(self._keep("edges", np.empty(len(layout.looseness))))
        s.own_weights = doubles_of(self._keep("own", layout.own_weights.copy()))
        s.total_weights = cython.cast(Doubles, self._new("totals", 8 * count))
        self.weigh_edges(1)
        s.saved_values = ints_of(self._keep("saved", np.full(count, -1, np.int32)))
        s.has_failed = cython.cast(Bytes, self._new("has_failed", count))

    def _keep(self, name: str, array: Any) -> Any:
        self.arrays[name] = array
        return array

    @cython.cfunc
    @cython.exceptval(0, check=True)
    def _new(self, name: str, size: i64) -> cython.size_t:
        data = bytes_of(self._keep(name, np.zeros(size, np.uint8)))
        return cython.cast(cython.size_t, data)

    @cython.cfunc
    @cython.nogil
    def has_room_for_nogoods(self) -> Bool:
        s = cython.address(self.state)
        return s.nogood_count < MOST_RESTARTS and _nogood_steps(s) + s.depth <= MOST_NOGOOD_STEPS


@cython.cfunc
@cython.nogil
def _nogood_steps(s: States) -> i64:
    return s.nogood_ends[s.nogood_count - 1] if s.nogood_count else 0
