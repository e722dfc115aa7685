"""Allen's relations as bits of a label, and their tables, derived from the definitions."""

from collections.abc import Iterable
from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import UNBOUNDED, Allen
from native_search.network.offsets import allen_offsets

_BITS = {relation: 1 << index for index, relation in enumerate(Allen)}
ANY = sum(_BITS.values())

# The six endpoints of three intervals can take every order among six times.
_INTERVALS = np.array(list(combinations_with_replacement(range(6), 2)))


def label_of(relations: Iterable[Allen]) -> int:
    return sum(_BITS[relation] for relation in relations)


@cache
def relations_in(label: int) -> frozenset[Allen]:
    return frozenset(relation for relation, bit in _BITS.items() if label & bit)


@cache
def converse(label: int) -> int:
    return label_of(relation.converse for relation in relations_in(label))


@cache
def composition(*, points: bool) -> NDArray[np.int32]:
    """Cell [r, s] is the label of A to C, given A r B and B s C, where B is no point.

    Without `points` neither are A and C, and this is Allen's table. With them it is wider: a point
    that finishes B, which meets C, starts C.
    """
    proper = np.flatnonzero(_INTERVALS[:, 0] < _INTERVALS[:, 1])
    outer = np.arange(len(_INTERVALS)) if points else proper
    a, b, c = np.meshgrid(outer, proper, outer)
    relation = _relations()
    table = np.zeros((len(Allen), len(Allen)), np.int32)
    np.bitwise_or.at(table, (relation[a, b], relation[b, c]), 1 << relation[a, c])
    return table


@cache
def endpoint_gaps() -> NDArray[np.int64]:
    """For each relation, the least and the most of B's endpoint minus A's, which define it.

    The four gaps are start to start, start to end, end to start and end to end.
    """
    gaps = np.zeros((len(Allen), 4, 2), np.int64)
    for index in range(len(Allen)):
        a, b = (_INTERVALS[side] for side in np.nonzero(_relations() == index))
        for gap, (source, target) in enumerate(product(range(2), repeat=2)):
            signs = np.sign(b[:, target] - a[:, source])
            low, high = signs.min(), signs.max()
            gaps[index, gap] = -UNBOUNDED if low < 0 else low, UNBOUNDED if high > 0 else high
    return gaps


@cache
def _relations() -> NDArray[np.int32]:
    """The number of the relation between each two of the sample intervals."""
    intervals, numbers = _INTERVALS.tolist(), {name: k for k, name in enumerate(Allen)}

    def between(a: list[int], b: list[int]) -> int:
        ranges = allen_offsets(a[1] - a[0], b[1] - b[0])
        return next(numbers[r] for r, (low, high) in ranges.items() if low <= b[0] - a[0] <= high)

    return np.array([[between(a, b) for b in intervals] for a in intervals], np.int32)
