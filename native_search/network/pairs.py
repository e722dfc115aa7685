"""The pairs of values on which pairings are true: as bands, or as a table.

A band is a row (source segment, target segment, low, high): the pairs of their values for which
target.start - source.start lies from low to high. Its size does not depend on the windows' widths.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import Binary, IntegerSet
from native_search.network.atoms import Pairing
from native_search.network.budget import MOST_CELLS, MOST_SEGMENT_PAIRS, require
from native_search.network.domains import Domains
from native_search.network.offsets import offsets
from native_search.network.tabulate import Tabulator

Band = tuple[int, int, int, int]

_NOWHERE = IntegerSet(())


def mirrored(bands: list[Band]) -> list[Band]:
    """The same pairs, from the target's side."""
    return [(target, source, -high, -low) for source, target, low, high in bands]


class Pairs:
    """Each method takes pairings on the variables `first` and `second`, in either direction."""

    def __init__(self, domains: Domains, check: Callable[[], None]) -> None:
        self._check = check
        self._domains = domains
        self._tabulator = Tabulator(domains.segment_rows)

    def table(self, first: int, second: int, pairings: Sequence[Pairing]) -> NDArray[np.bool_]:
        """Cell [u, v] says whether any of the pairings is true."""
        shape = (self._domains.size(first), self._domains.size(second))
        require(shape[0] * shape[1], MOST_CELLS, "a table over two windows has {} cells")
        table = np.zeros(shape, np.bool_)
        for pairing in pairings:
            facing = table if pairing.first.variable == first else table.T
            rows, columns = pairing.first.values, pairing.second.values
            facing[rows.start : rows.stop, columns.start : columns.stop] |= self._block(pairing)
        return table

    def bands(
        self, first: int, second: int, pairings: Sequence[Pairing], *, true: bool
    ) -> list[Band]:
        """Where any of the pairings is true, or where none is. They must have no table."""
        union: dict[tuple[int, int], IntegerSet] = {}
        for pairing in pairings:
            forward = pairing.first.variable == first
            for source, target, holding in self._offsets(pairing):
                found = holding if pairing.holds else ~holding
                key, found = ((source, target), found) if forward else ((target, source), -found)
                union[key] = union[key] | found if key in union else found
        if not true:
            sources, targets = (self._domains.wholes[v].segments for v in (first, second))
            require(
                len(sources) * len(targets),
                MOST_SEGMENT_PAIRS,
                "two variables have {} pairs of durations",
            )
            union = {(s, t): ~union.get((s, t), _NOWHERE) for s in sources for t in targets}
        return [(*key, *band) for key, found in union.items() for band in found.ranges]

    def _offsets(self, pairing: Pairing) -> Iterator[tuple[int, int, IntegerSet]]:
        segments = self._domains.segments
        for source in pairing.first.segments:
            for target in pairing.second.segments:
                self._check()
                durations = segments[source].duration, segments[target].duration
                yield source, target, offsets(pairing.test, *durations)

    def _block(self, pairing: Pairing) -> NDArray[np.bool_]:
        first, second, test, holds = pairing
        shape = (len(first.values), len(second.values))
        if isinstance(test, Binary) and test.allen is None and not test.distances:
            block = np.ones(shape, np.bool_)
        else:
            block = np.zeros(shape, np.bool_)
            bands = [
                (s, t, *band) for s, t, found in self._offsets(pairing) for band in found.ranges
            ]
            rows = np.array(bands, np.int64)
            self._tabulator.mark_bands(
                block, first.segments.start, second.segments.start, band_rows=rows
            )
        if isinstance(test, Binary) and test.allowed is not None:
            listed = np.zeros(shape, np.bool_)
            self._tabulator.mark_rows(listed, first.segments, second.segments, test.allowed.rows, 1)
            block &= listed
        if isinstance(test, Binary) and test.forbidden is not None:
            self._tabulator.mark_rows(
                block, first.segments, second.segments, test.forbidden.rows, 0
            )
        return block if holds else ~block
