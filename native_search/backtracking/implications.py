"""Lays out the implications, their atoms, and which variable wakes which implication."""

from collections.abc import Collection

import numpy as np

from cctcsp.engines.run import Run
from native_search.backtracking.graph import FORBIDDEN, Edge, Graph
from native_search.network.atoms import Atom, ValueIn

MOST_BUNDLED_VALUES = 512
"""A variable with more tests its triggers one by one: a column costs a word for each value."""

_NONE = -1
_WEIGHT_OF_IMPLICATIONS = 0.5


class ImplicationTable:
    """`pairings` are the atoms that need arcs.

    `bundled` has each variable's triggers: the place of a mask in `masks`, and the target.
    """

    def __init__(self, graph: Graph, run: Run) -> None:
        self._graph = graph
        self._masks = bytearray()
        self._atoms: list[tuple[int, int, int]] = []
        self._watched: list[list[int]] = [[] for _ in graph.sizes]
        self._unwatched: list[list[int]] = [[] for _ in graph.sizes]
        self._causes: list[list[int]] = [[] for _ in graph.sizes]
        self.rows: list[tuple[int, int, int]] = []
        self.pairings: list[Edge] = []
        self.bundled: dict[int, list[tuple[int, int]]] = {}
        for atoms, target in graph.implications:
            run.check()
            self._add_implication(atoms, target)
        for source, masks in graph.network.triggers.items():
            run.check()
            self._add_triggers(source, masks)
        self.masks = np.frombuffer(self._masks, np.uint64)
        self.weights = [
            _WEIGHT_OF_IMPLICATIONS * len(implications) for implications in self._watched
        ]

    def atoms(self, pairing_arcs: list[int]) -> list[tuple[int, int, int]]:
        return [
            (variable, mask, _NONE if pairing == _NONE else pairing_arcs[pairing])
            for variable, mask, pairing in self._atoms
        ]

    def mentions(self) -> tuple[list[int], list[list[int]]]:
        """All mentions, and for each variable the four bounds of its three lists of them."""
        mentions: list[int] = []
        ranges = []
        for lists in zip(self._watched, self._unwatched, self._causes, strict=True):
            ranges.append([len(mentions)])
            for implications in lists:
                mentions += implications
                ranges[-1].append(len(mentions))
        return mentions, ranges

    def _add_implication(self, atoms: tuple[Atom, ...], target: int) -> None:
        first_atom, variables = len(self._atoms), set()
        for atom in atoms:
            if isinstance(atom, ValueIn):
                self._add_masks(atom.variable, [atom.mask])
                variables.add(atom.variable)
            else:
                self._atoms.append((atom.first.variable, _NONE, len(self.pairings)))
                self.pairings.append(Edge(*atom.variables, [atom]))
                variables.update(atom.variables)
        for variable in variables:
            self._watched[variable].append(len(self.rows))
        if target != FORBIDDEN:
            self._causes[target].append(len(self.rows))
        self.rows.append((first_atom, len(self._atoms), target))

    def _add_triggers(self, source: int, masks: dict[int, int]) -> None:
        if self._graph.sizes[source] > MOST_BUNDLED_VALUES:
            for target, mask in masks.items():
                self._add_implication((ValueIn(source, mask),), target)
            return
        first_atom, first_implication = len(self._atoms), len(self.rows)
        self.bundled[source] = list(
            zip(self._add_masks(source, masks.values()), masks, strict=True)
        )
        for atom, target in enumerate(masks, first_atom):
            self._causes[target].append(len(self.rows))
            self.rows.append((atom, atom + 1, target))
        self._unwatched[source] += range(first_implication, len(self.rows))

    def _add_masks(self, variable: int, masks: Collection[int]) -> range:
        """Returns the masks' places."""
        first, words = len(self._masks) // 8, (self._graph.sizes[variable] + 63) // 64
        self._graph.network.budget.spend_bytes(8 * words * len(masks))
        self._masks += b"".join([mask.to_bytes(8 * words, "little") for mask in masks])
        places = range(first, len(self._masks) // 8, words)
        self._atoms += [(variable, place, _NONE) for place in places]
        return places
