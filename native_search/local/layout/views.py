"""Atoms as the kernel reads them: from the side of each of their variables."""

from array import array
from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from native_search.kernel.rows import words_for
from native_search.network.atoms import Atom, Pairing, ValueIn
from native_search.network.budget import Budget
from native_search.network.domains import Domains
from native_search.network.pairs import Band, Pairs, mirrored

_BYTES_PER_BAND = 32


class View(NamedTuple):
    """The values of `variable`, all from `low` to `high`, on which an atom is true.

    Without an `other` (-1) they are the bits at word `offset`, counted from `low`. With a `stride`
    there is such a row of bits for each value of `other`. Otherwise they are given by sorted bands
    from `other` to `variable`, of which `offset` is the first.
    """

    variable: int
    other: int
    low: int
    high: int
    offset: int
    stride: int = 0
    band_count: int = 0


class Views:
    """Collects the bits and the bands that the views point into."""

    def __init__(self, domains: Domains, budget: Budget, check: Callable[[], None]) -> None:
        self.bits = bytearray()
        self.bands = array("q")
        self._domains = domains
        self._budget = budget
        self._pairs = Pairs(domains, check)
        # A guard recurs in every pair of a `disjoint`, and a condition in many rules.
        self._built: dict[tuple[object, ...], tuple[View, ...]] = {}

    def of(self, atoms: Iterable[Atom]) -> list[View]:
        views: list[View] = []
        for atom in atoms:
            key = atom if isinstance(atom, ValueIn) else (id(atom),)
            if (found := self._built.get(key)) is None:
                found = self._built[key] = self._build(atom)
            views += found
        return views

    def of_table(self, first: int, second: int, table: NDArray[np.bool_]) -> tuple[View, ...]:
        return self._rows(second, first, table), self._rows(first, second, table.T)

    def _build(self, atom: Atom) -> tuple[View, ...]:
        if isinstance(atom, ValueIn):
            return (self._mask(atom),)
        first, second = atom.variables
        if atom.has_table:
            return self.of_table(first, second, self._pairs.table(first, second, [atom]))
        bands = self._pairs.bands(first, second, [atom], true=True)
        back = mirrored(bands)
        return self._banded(atom, second, first, bands), self._banded(atom, first, second, back)

    def _mask(self, atom: ValueIn) -> View:
        low, high = (atom.mask & -atom.mask).bit_length() - 1, atom.mask.bit_length() - 1
        words = (atom.mask >> low).to_bytes(((high - low) // 64 + 1) * 8, "little")
        return View(atom.variable, -1, low, high, self._store(words))

    def _rows(self, variable: int, other: int, table: NDArray[np.bool_]) -> View:
        height, width = table.shape
        stride = words_for(width)
        rows = np.zeros((height, stride * 8), np.uint8)
        rows[:, : -(-width // 8)] = np.packbits(table, axis=1, bitorder="little")
        return View(variable, other, 0, width - 1, self._store(rows.tobytes()), stride)

    def _banded(self, atom: Pairing, variable: int, other: int, bands: list[Band]) -> View:
        self._budget.spend_bytes(len(bands) * _BYTES_PER_BAND)
        offset = len(self.bands) // 4
        self.bands.extend(chain.from_iterable(sorted(bands)))
        values = (atom.first if atom.first.variable == variable else atom.second).values
        return View(variable, other, values[0], values[-1], offset, band_count=len(bands))

    def _store(self, words: bytes) -> int:
        self._budget.spend_bytes(len(words))
        self.bits += words
        return (len(self.bits) - len(words)) // 8
