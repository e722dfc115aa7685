# cython: language_level=3, infer_types=True
"""Owns the memory of one search, and makes moves without the interpreter's lock."""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.invariants import IS_DEBUG
from cython.cimports.libc.string import memcpy
from cython.cimports.native_search.kernel.arrays import (
    allocate,
    bytes_of,
    data_of,
    int_rows,
    ints_of,
    long_rows,
    longs_of,
    words_of,
)
from cython.cimports.native_search.kernel.bits import Bytes, Ints, Longs, Words, i32, i64, is_raised
from cython.cimports.native_search.kernel.segments import Band, Bands, Segment, Segments
from cython.cimports.native_search.local.kernel.checks import check_assignment
from cython.cimports.native_search.local.kernel.moves import make_move, start
from cython.cimports.native_search.local.kernel.paper import mcrw_step, sdrw_step, tabu_step
from cython.cimports.native_search.local.kernel.scoring import best_move
from cython.cimports.native_search.local.kernel.state import (
    BASE_WEIGHT,
    HARD_WEIGHT,
    SCALE,
    VALUE_BITS,
    Arc,
    Arcs,
    Cells,
    Conjunction,
    Conjunctions,
    Counts,
    Edge,
    Edges,
    Lists,
    Profile,
    State,
    Tags,
    Variable,
    Variables,
    View,
    Views,
    random_below,
)
from cython.cimports.native_search.local.kernel.ulsa import walk_step

_METHODS = ("mcrw", "sdrw", "tabu", "walk")
_PADDING_COUNT = cython.declare(i32, (1 << 15) - 1)
_CHECK_INTERVAL = cython.declare(i32, 256)
"""A check costs as much as many moves, and what has gone wrong mostly stays so."""


@cython.final
@cython.cclass
class SearchLoop:
    """`fewest` counts the constraints that `best` breaks. It is -1 until there is a best."""

    fewest = cython.declare(i32, visibility="readonly")
    best = cython.declare(object, visibility="readonly")
    values = cython.declare(object, visibility="readonly")
    _s: State
    _method: i32
    _best: Ints
    _owned: list[Any]

    def __init__(
        self, layout: Any, method: str, seed: int, stop: bytearray, walk: float, tabu_size: int
    ) -> None:
        self._owned = [layout]
        self._method = _METHODS.index(method)
        self._point_at(layout)
        self._make_room(layout, tabu_size)
        s = cython.address(self._s)
        s.stop = bytes_of(self._own(np.frombuffer(stop, np.uint8)))
        s.random, s.walk, s.tabu_size, s.weighted = seed, walk, tabu_size, method == "walk"
        self._deactivate_all()
        with cython.nogil:
            start(s)
            self._remember()

    def advance(self, moves: i64) -> None:
        """Makes so many moves; fewer if nothing is broken or the stop flag is raised."""
        s = cython.address(self._s)
        with cython.nogil:
            while moves > 0 and s.broken_count and not is_raised(s.stop):
                moves -= 1
                s.moves += 1
                if self._method == 3:
                    walk_step(s)
                elif self._method == 2:
                    tabu_step(s)
                elif self._method == 1:
                    sdrw_step(s)
                else:
                    mcrw_step(s)
                if IS_DEBUG and (s.moves < _CHECK_INTERVAL or not s.moves % _CHECK_INTERVAL):
                    check_assignment(s)
                self._remember()

    def move(self, variable: i32, value: i32) -> None:
        """Gives an active variable one of its values, as a method would."""
        make_move(cython.address(self._s), variable, value)

    def propose(self, variable: i32) -> tuple[int, float]:
        """An active variable's best other value, and how many more constraints that would break."""
        move = best_move(cython.address(self._s), variable)
        return move.value, float(move.change) / (BASE_WEIGHT * SCALE)

    @property
    def broken(self) -> int | None:
        """How many constraints are broken now; None while an event lacks a legal value."""
        return None if self._s.broken_hard else self._s.broken_constraints

    @property
    def stats(self) -> dict[str, int]:
        s = cython.address(self._s)
        return {"moves": s.moves, "activations": s.activations, "deactivations": s.deactivations}

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def _remember(self) -> cython.void:
        s = cython.address(self._s)
        if (self.fewest < 0 or s.broken_constraints < self.fewest) and not s.broken_hard:
            self.fewest = s.broken_constraints
            memcpy(self._best, s.values, s.variable_count * cython.sizeof(i32))

    def _own(self, array: Any) -> Any:
        self._owned.append(array)
        return array

    @cython.cfunc
    @cython.exceptval(check=True)
    def _ints(self, count: i64) -> Ints:
        return ints_of(self._own(np.zeros(count, np.int32)))

    @cython.cfunc
    @cython.exceptval(check=True)
    def _longs(self, count: i64) -> Longs:
        return longs_of(self._own(np.zeros(count, np.int64)))

    @cython.cfunc
    @cython.exceptval(check=True)
    def _lists(self, lists: Any) -> Lists:
        return Lists(starts=ints_of(lists.starts), items=ints_of(lists.items))

    @cython.cfunc
    @cython.exceptval(check=True)
    def _profile(self, size: i64) -> Profile:
        marks = cython.cast(Words, self._longs(size // 64 + 1))
        return Profile(self._longs(size + 1), marks, 1 << 30, -1, 0)

    def _point_at(self, layout: Any) -> None:
        s = cython.address(self._s)
        s.variable_count, s.optional = len(layout.variables), layout.optional
        s.edge_count, s.conflict_count = len(layout.edges), layout.conflict_count
        s.degrees_are_even = layout.degrees_are_even
        s.variables = cython.cast(Variables, int_rows(layout.variables, cython.sizeof(Variable)))
        s.conjunctions = cython.cast(
            Conjunctions, int_rows(layout.conjunctions, cython.sizeof(Conjunction))
        )
        s.edges = cython.cast(Edges, int_rows(layout.edges, cython.sizeof(Edge)))
        s.arcs = cython.cast(Arcs, int_rows(layout.arcs, cython.sizeof(Arc)))
        s.views = cython.cast(Views, long_rows(layout.views, cython.sizeof(View)))
        s.segments = cython.cast(Segments, long_rows(layout.segments, cython.sizeof(Segment)))
        s.bands = cython.cast(Bands, long_rows(layout.bands, cython.sizeof(Band)))
        s.bits = words_of(layout.bits)
        s.cells = cython.cast(Cells, data_of(layout.cells, "int8"))
        s.scopes, s.conflicts_of = self._lists(layout.scopes), self._lists(layout.conflicts_of)
        s.rules_from, s.rules_to = self._lists(layout.rules_from), self._lists(layout.rules_to)
        s.leaders, s.members = self._lists(layout.leaders), self._lists(layout.members)

    def _make_room(self, layout: Any, tabu_size: int) -> None:
        s = cython.address(self._s)
        count, conflicts = s.variable_count, s.conflict_count
        self.values, self.best = np.zeros(count, np.int32), np.zeros(count, np.int32)
        s.values = ints_of(self.values)
        self._best = ints_of(self.best)
        s.segment_of, s.start_of = self._ints(count), self._longs(count)
        s.levels, s.weights = self._ints(conflicts), self._ints(conflicts)
        s.broken, s.place_in_broken = self._ints(conflicts), self._ints(conflicts)
        s.violations, s.changed = self._ints(layout.constraint_count), self._ints(count)
        s.counts = cython.cast(Counts, allocate(self._owned, 2 * layout.lane_count))
        s.tags = cython.cast(Tags, allocate(self._owned, 4 * layout.lane_count))
        s.clocks = cython.cast(Tags, self._ints(count))
        s.causes, s.dependents = self._ints(count), self._ints(count)
        s.retracted, s.pending = self._ints(count), self._ints(count + 1)
        s.meet, s.join = self._profile(layout.widest), self._profile(layout.widest)
        s.total = self._profile(layout.widest)
        s.moved_at, s.last_conflict_scores = self._longs(count), self._longs(count)
        s.conflicted, s.tabu = self._ints(count), self._ints(2 * tabu_size)
        s.is_conflicted = cython.cast(Bytes, self._ints(count))

    def _deactivate_all(self) -> None:
        s = cython.address(self._s)
        self.fewest, s.uncaused = -1, s.optional
        for conflict in range(s.conflict_count):
            is_hard = s.conjunctions[conflict].constraint < 0
            s.weights[conflict] = HARD_WEIGHT if is_hard else BASE_WEIGHT
        for variable in range(s.variable_count):
            own = s.variables + variable
            s.values[variable], s.causes[variable], s.moved_at[variable] = own.size, -1, -1
            for lane in range(own.width):
                s.tags[own.lanes + lane] = random_below(s, 1 << 16) << VALUE_BITS | lane
                s.counts[own.lanes + lane] = 0 if lane < own.size else _PADDING_COUNT
