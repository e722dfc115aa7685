"""Lays out the implications, their atoms, and which variable wakes which implication."""

from collections.abc import Collection
from itertools import accumulate, chain

import numpy as np

from cctcsp.engines.run import Run
from native_search.backtracking import structs
from native_search.backtracking.graph import FORBIDDEN, Edge, Graph
from native_search.kernel.rows import words_for
from native_search.network.atoms import Atom, ValueIn

MOST_BUNDLED_VALUES = 512
"""A variable with more tests its triggers one by one: a column costs a word for each value."""

_WEIGHT_OF_IMPLICATIONS = 0.5
_MENTION_FIELDS = ("implication", "trigger", "cause", "cause_end")


class ImplicationTable:
    """`pairings` are the atoms that need arcs.

    `bundled` has each variable's triggers: the place of a mask in `masks`, and the target.
    """

    def __init__(self, graph: Graph, run: Run) -> None:
        self._graph = graph
        self._masks = bytearray()
        self._atoms: list[structs.Atom] = []
        self._watched: list[list[int]] = [[] for _ in graph.sizes]
        self._unwatched: list[list[int]] = [[] for _ in graph.sizes]
        self._causes: list[list[int]] = [[] for _ in graph.sizes]
        self.rows: list[structs.Implication] = []
        self.pairings: list[Edge] = []
        self.bundled: dict[int, list[tuple[int, int]]] = {}
        for atoms, target in graph.implications:
            run.check()
            self._add_implication(atoms, target)
        for source, masks in graph.network.triggers.items():
            run.check()
            self._add_triggers(source, masks)
        self.masks = np.frombuffer(self._masks, np.uint64)
        self.weights = [_WEIGHT_OF_IMPLICATIONS * len(each) for each in self._watched]

    def atoms(self, pairing_arcs: list[int]) -> list[structs.Atom]:
        """Until the arcs are numbered, an atom's `arc` is its place in `pairings`."""
        return [
            a if a.arc == structs.NONE else a._replace(arc=pairing_arcs[a.arc]) for a in self._atoms
        ]

    def mentions(self) -> tuple[list[int], list[dict[str, int]]]:
        """All mentions, and for each variable the fields that bound its three lists of them."""
        mentions: list[int] = []
        ranges = []
        for lists in zip(self._watched, self._unwatched, self._causes, strict=True):
            bounds = accumulate(map(len, lists), initial=len(mentions))
            ranges.append(dict(zip(_MENTION_FIELDS, bounds, strict=True)))
            mentions += chain(*lists)
        return mentions, ranges

    def _add_implication(self, atoms: tuple[Atom, ...], target: int) -> None:
        first_atom, variables = len(self._atoms), set()
        for atom in atoms:
            if isinstance(atom, ValueIn):
                self._add_masks(atom.variable, [atom.mask])
                variables.add(atom.variable)
            else:
                self._atoms.append(structs.Atom(atom.first.variable, arc=len(self.pairings)))
                self.pairings.append(Edge(*atom.variables, [atom]))
                variables.update(atom.variables)
        for variable in variables:
            self._watched[variable].append(len(self.rows))
        if target != FORBIDDEN:
            self._causes[target].append(len(self.rows))
        self.rows.append(structs.Implication(first_atom, len(self._atoms), target))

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
            self.rows.append(structs.Implication(atom, atom + 1, target))
        self._unwatched[source] += range(first_implication, len(self.rows))

    def _add_masks(self, variable: int, masks: Collection[int]) -> range:
        """Returns the masks' places."""
        first, words = len(self._masks) // 8, words_for(self._graph.sizes[variable])
        self._graph.network.budget.spend_bytes(8 * words * len(masks))
        self._masks += b"".join([mask.to_bytes(8 * words, "little") for mask in masks])
        places = range(first, len(self._masks) // 8, words)
        self._atoms += [structs.Atom(variable, place) for place in places]
        return places
