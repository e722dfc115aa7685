# cython: language_level=3, infer_types=True
"""Path consistency on a matrix of Allen labels, each of which holds while both ends are active."""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.arrays import bytes_of, int_rows, ints_of
from cython.cimports.native_search.kernel.bits import (
    Bool,
    Bytes,
    Ints,
    i32,
    i64,
    is_raised,
    lowest_bit,
)

from native_search.propagation.algebra import composition

# A label is composed by halves: its 7 low bits and its 6 high bits each index a table.
_LOW_BITS = cython.declare(i32, 7)
_HALF = cython.declare(i32, 1 << 7)
_RELATIONS = cython.declare(i32, 13)
_ANY = cython.declare(i32, (1 << 13) - 1)


def close_paths(labels: Any, stop_flag: bytearray, *, pending: Any, sure: Any, proper: Any) -> bool:
    """Narrows `labels` (int32) in place. False if two variables that are `sure` lose all relations.

    `pending` (bool) marks the pairs to start from, and is used up. Paths lead only through a
    variable that is `sure` to be active and `proper`: it cannot be a point.
    """
    closure = _Closure(labels, pending, sure, proper, np.frombuffer(stop_flag, np.uint8))
    return closure.run()


@cython.final
@cython.cclass
class _Closure:
    _owned: object
    _size: i64
    _labels: Ints
    _pending: Bytes
    _sure: Bytes
    _proper: Bytes
    _stop: Bytes
    _tables: Ints  # Allen's, then the one for points
    _halves: Ints  # one label composed with every half, by each of the two tables
    _converses: Ints

    def __init__(self, labels: Any, pending: Any, sure: Any, proper: Any, stop: Any) -> None:
        tables = np.stack([composition(points=False), composition(points=True)])
        scratch = np.zeros(6 * _HALF, np.int32)
        self._owned = (labels, pending, sure, proper, stop, tables, scratch)
        self._size = len(labels)
        self._labels = cython.cast(Ints, int_rows(labels, self._size * cython.sizeof(i32)))
        self._pending = bytes_of(pending)
        self._sure = bytes_of(sure)
        self._proper = bytes_of(proper)
        self._stop = bytes_of(stop)
        self._tables = ints_of(tables)
        self._halves = ints_of(scratch)
        self._converses = self._halves + 4 * _HALF
        for relation in range(_RELATIONS):
            self._converses[_place_of(relation)] = 1 << (_RELATIONS - 1 - relation)
        _fill_unions(self._converses)

    def run(self) -> bool:
        with cython.nogil:
            consistent = self._sweep_until_stable()
        return bool(consistent)

    @cython.cfunc
    @cython.nogil
    def _sweep_until_stable(self) -> Bool:
        size = self._size
        busy: Bool = True
        while busy:
            busy = False
            for pair in range(size * size):
                if not self._pending[pair]:
                    continue
                if is_raised(self._stop):
                    return True
                self._pending[pair], busy = False, True
                if not self._extend(pair // size, pair % size):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def _extend(self, first: i64, middle: i64) -> Bool:
        """Narrows the labels from `first` by those from `middle`."""
        size = self._size
        own, onward = self._labels + first * size, self._labels + middle * size
        if not own[middle] and self._sure[first] and self._sure[middle]:
            return False
        if first == middle or own[middle] == _ANY:
            return True
        if not self._sure[middle] or not self._proper[middle]:
            return True
        ensure(onward[first] == _look_up(self._converses, own[middle]), "labels come in converses")
        self._compose_with_halves(own[middle])
        for last in range(size):
            with_points: i32 = not (self._proper[first] and self._proper[last])
            label = own[last] & _look_up(self._halves + with_points * 2 * _HALF, onward[last])
            if label != own[last] and last != first and last != middle:
                own[last] = label
                self._labels[last * size + first] = _look_up(self._converses, label)
                self._pending[first * size + last] = self._pending[last * size + first] = True
                if not label and self._sure[first] and self._sure[last]:
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def _compose_with_halves(self, label: i32) -> cython.void:
        for kind in range(2):
            table = self._tables + kind * _RELATIONS * _RELATIONS
            halves = self._halves + kind * 2 * _HALF
            for second in range(_RELATIONS):
                composed: i32 = 0
                rest = label
                while rest:
                    composed |= table[lowest_bit(rest) * _RELATIONS + second]
                    rest &= rest - 1
                halves[_place_of(second)] = composed
            _fill_unions(halves)


@cython.cfunc
@cython.inline
@cython.nogil
def _place_of(relation: i32) -> i32:
    return 1 << relation if relation < _LOW_BITS else _HALF + (1 << (relation - _LOW_BITS))


@cython.cfunc
@cython.inline
@cython.nogil
def _fill_unions(halves: Ints) -> cython.void:
    """From the entries of single relations."""
    for relation in range(_RELATIONS):
        half = halves if relation < _LOW_BITS else halves + _HALF
        single: i32 = _place_of(relation) % _HALF
        for rest in range(1, single):
            half[single + rest] = half[single] | half[rest]


@cython.cfunc
@cython.inline
@cython.nogil
def _look_up(halves: Ints, label: i32) -> i32:
    return halves[label & (_HALF - 1)] | halves[_HALF + (label >> _LOW_BITS)]
