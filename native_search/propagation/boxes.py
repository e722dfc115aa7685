# cython: language_level=3, infer_types=True
"""Windows rule out relations, and relations narrow windows, at a cost that ignores their width.

Under one Allen relation, the four endpoints of a pair and the origin of time are a simple temporal
network. Shortest paths say whether the relation is possible, and what bounds it leaves.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.arrays import bytes_of, ints_of, long_rows, longs_of
from cython.cimports.native_search.kernel.bits import (
    Bool,
    Bytes,
    Longs,
    ceil_div,
    floor_div,
    i64,
    is_raised,
)
from cython.cimports.native_search.propagation.boxes import (
    FIRST_START,
    ORIGIN,
    RELATIONS,
    SECOND_START,
    TIMES,
    Bounds,
    Box,
    BoxRows,
    Distances,
    Gaps,
    Matrix,
    Pair,
    Pairs,
)

from native_search.propagation.algebra import endpoint_gaps

_FAR = cython.declare(i64, 1 << 61)
_ANY = cython.declare(i64, (1 << 13) - 1)


@cython.final
@cython.cclass
class Boxes:
    """Works in place on `rows`, which has a `Box` for each variable."""

    _owned: object
    _boxes: BoxRows
    _sure: Bytes
    _stop: Bytes
    _definitions: Gaps
    _times: Any
    _narrowed_at: Longs
    _clock: i64

    def __init__(self, *, rows: Any, sure: Any, stop_flag: bytearray) -> None:
        stop, definitions = np.frombuffer(stop_flag, np.uint8), endpoint_gaps()
        self._times = np.zeros(len(rows), np.int64)
        self._owned = (rows, sure, stop, definitions)
        self._boxes = cython.cast(BoxRows, long_rows(rows, cython.sizeof(Box)))
        self._sure = bytes_of(sure)
        self._stop = bytes_of(stop)
        self._definitions = cython.cast(Gaps, long_rows(definitions, cython.sizeof(Bounds)))
        self._narrowed_at = longs_of(self._times)

    def label(self, first: i64, second: i64) -> int:
        """The relations that the two windows allow."""
        return int(self._allowed(first, second))

    def labels(self, variables: list[int]) -> Any:
        """The matrix of `label`, with 0 on the diagonal."""
        numbers, matrix = np.array(variables, np.int32), np.zeros((len(variables),) * 2, np.int32)
        chosen = ints_of(numbers)
        cells = ints_of(matrix)
        size: i64 = len(variables)
        with cython.nogil:
            for cell in range(size * size):
                row, column = cell // size, cell % size
                if row < column and not is_raised(self._stop):
                    cells[cell] = self._allowed(chosen[row], chosen[column])
                    cells[column * size + row] = _converse(cells[cell])
        return matrix

    def narrow(self, pair_rows: Any, most_revisions: i64) -> Any:
        """Narrows the boxes and these `Pair`s until they are stable, and then returns None.

        If the revisions run out first, it returns a mask of the variables that were still moving.
        """
        pairs = cython.cast(Pairs, long_rows(pair_rows, cython.sizeof(Pair)))
        count: i64 = len(pair_rows)
        times = np.full(count, -1, np.int64)
        revised_at = longs_of(times)
        give_up: i64 = self._clock + most_revisions
        began: i64 = self._clock
        before: i64 = -1
        with cython.nogil:
            while before < self._clock < give_up and not is_raised(self._stop):
                before = self._clock
                give_up -= count // 32  # looking at pairs is not free either
                # There and back, as bounds travel both ways along a chain.
                for turn in range(2 * count):
                    index = min(turn, 2 * count - 1 - turn)
                    pair = pairs + index
                    latest = max(self._narrowed_at[pair.first], self._narrowed_at[pair.second])
                    if revised_at[index] <= latest and not is_raised(self._stop):
                        self._clock += 1
                        revised_at[index] = self._clock
                        self._revise(pair)
        return None if before == self._clock else self._times > (began + self._clock) // 2

    @cython.cfunc
    @cython.nogil
    def _allowed(self, first: i64, second: i64) -> i64:
        hull = cython.declare(Distances)
        return self._possible(first, second, _ANY, cython.NULL, cython.address(hull))

    @cython.cfunc
    @cython.nogil
    def _revise(self, pair: Pairs) -> cython.void:
        """A variable is narrowed only by one that is sure to be active."""
        hull = cython.declare(Distances)
        left = cython.address(hull)
        pair.label = self._possible(pair.first, pair.second, pair.label, pair.gaps, left)
        for gap in range(4):
            _clip(pair.gaps + gap, left, FIRST_START + gap // 2, SECOND_START + gap % 2)
        if self._sure[pair.second] and _shrink(self._boxes + pair.first, left, FIRST_START):
            self._narrowed_at[pair.first] = self._clock
        if self._sure[pair.first] and _shrink(self._boxes + pair.second, left, SECOND_START):
            self._narrowed_at[pair.second] = self._clock

    @cython.cfunc
    @cython.nogil
    def _possible(self, first: i64, second: i64, label: i64, gaps: Gaps, hull: Matrix) -> i64:
        """What is left of the label. `hull` gets the widest distances under those relations."""
        base, trial = cython.declare(Distances), cython.declare(Distances)
        _fill(hull, -_FAR)
        _fill(cython.address(base), _FAR)
        _add_box(cython.address(base), self._boxes + first, FIRST_START)
        _add_box(cython.address(base), self._boxes + second, SECOND_START)
        if gaps:
            _add_gaps(cython.address(base), gaps)
        if not _close(cython.address(base)):
            return 0
        ensure(0 <= label <= _ANY, "a label is a set of the 13 relations")
        kept: i64 = 0
        for relation in range(RELATIONS):
            if label >> relation & 1:
                trial = base
                fits = _add_gaps(cython.address(trial), self._definitions + 4 * relation)
                if fits and _close(cython.address(trial)):
                    kept |= 1 << relation
                    _widen(hull, cython.address(trial))
        return kept


@cython.cfunc
@cython.nogil
def _converse(label: i64) -> i64:
    mirrored: i64 = 0
    for relation in range(RELATIONS):
        mirrored = mirrored << 1 | label >> relation & 1
    return mirrored


@cython.cfunc
@cython.nogil
def _fill(matrix: Matrix, distance: i64) -> cython.void:
    for i in range(TIMES):
        for j in range(TIMES):
            matrix.most[i][j] = 0 if i == j else distance


@cython.cfunc
@cython.nogil
def _widen(hull: Matrix, matrix: Matrix) -> cython.void:
    for i in range(TIMES):
        for j in range(TIMES):
            hull.most[i][j] = max(hull.most[i][j], matrix.most[i][j])


@cython.cfunc
@cython.inline
@cython.nogil
def _bound(matrix: Matrix, earlier: i64, later: i64, bounds: Bounds) -> Bool:
    """False if that alone is a contradiction."""
    matrix.most[earlier][later] = min(matrix.most[earlier][later], bounds.high)
    matrix.most[later][earlier] = min(matrix.most[later][earlier], -bounds.low)
    return matrix.most[earlier][later] + matrix.most[later][earlier] >= 0


@cython.cfunc
@cython.nogil
def _add_box(matrix: Matrix, box: BoxRows, start: i64) -> cython.void:
    _bound(matrix, ORIGIN, start, box.start)
    _bound(matrix, ORIGIN, start + 1, box.end)
    _bound(matrix, start, start + 1, box.duration)


@cython.cfunc
@cython.nogil
def _add_gaps(matrix: Matrix, gaps: Gaps) -> Bool:
    for gap in range(4):
        if not _bound(matrix, FIRST_START + gap // 2, SECOND_START + gap % 2, gaps[gap]):
            return False
    return True


@cython.cfunc
@cython.nogil
def _close(matrix: Matrix) -> Bool:
    """Floyd and Warshall. It stops at the first negative cycle, before any sum can overflow."""
    for via in range(TIMES):
        for i in range(TIMES):
            if matrix.most[i][via] + matrix.most[via][i] < 0:
                return False
        for i in range(TIMES):
            for j in range(TIMES):
                detour = matrix.most[i][via] + matrix.most[via][j]
                matrix.most[i][j] = min(matrix.most[i][j], detour)
    return True


@cython.cfunc
@cython.nogil
def _shrink(box: BoxRows, hull: Matrix, start: i64) -> Bool:
    """Whether the box got smaller."""
    if box.start.low > box.start.high:
        return False
    changed = _clip(cython.address(box.start), hull, ORIGIN, start)
    changed |= _clip(cython.address(box.end), hull, ORIGIN, start + 1)
    changed |= _clip(cython.address(box.duration), hull, start, start + 1)
    box.start.low = box.origin + ceil_div(box.start.low - box.origin, box.step) * box.step
    box.start.high = box.origin + floor_div(box.start.high - box.origin, box.step) * box.step
    return changed


@cython.cfunc
@cython.inline
@cython.nogil
def _clip(bounds: Gaps, hull: Matrix, earlier: i64, later: i64) -> Bool:
    low, high = -hull.most[later][earlier], hull.most[earlier][later]
    changed: Bool = low > bounds.low or high < bounds.high
    bounds.low, bounds.high = max(bounds.low, low), min(bounds.high, high)
    return changed
