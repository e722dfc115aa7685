"""Lays out the clauses, their atoms, and which variable wakes which clause."""

from typing import NamedTuple

import numpy as np

from cctcsp.engines.run import Run
from native_search.backtracking.graph import FORBIDDEN, Edge, Graph
from native_search.network.atoms import Among, Atom

MOST_BUNDLED_VALUES = 512
"""A variable with more tests its triggers one by one: a column costs a word for each value."""

_NONE = -1
_WEIGHT_OF_CLAUSES = 0.5


class Trigger(NamedTuple):
    mask: int  # its place in `masks`
    target: int


class ClauseTable:
    """`pairings` are the atoms that need arcs, and `bundled` each variable's triggers."""

    def __init__(self, graph: Graph, run: Run) -> None:
        self._graph = graph
        self._masks = bytearray()
        self._atoms: list[tuple[int, int, int]] = []
        self._watched: list[list[int]] = [[] for _ in graph.sizes]
        self._unwatched: list[list[int]] = [[] for _ in graph.sizes]
        self._causes: list[list[int]] = [[] for _ in graph.sizes]
        self.rows: list[tuple[int, int, int]] = []
        self.pairings: list[Edge] = []
        self.bundled: dict[int, list[Trigger]] = {}
        for atoms, target in graph.clauses:
            run.check()
            self._add_clause(atoms, target)
        for source, masks in graph.network.triggers.items():
            run.check()
            self._add_triggers(source, masks)
        self.masks = np.frombuffer(self._masks, np.uint64)
        self.weights = [_WEIGHT_OF_CLAUSES * len(clauses) for clauses in self._watched]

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
            for clauses in lists:
                mentions += clauses
                ranges[-1].append(len(mentions))
        return mentions, ranges

    def _add_clause(self, atoms: tuple[Atom, ...], target: int) -> None:
        first_atom, variables = len(self._atoms), set()
        for atom in atoms:
            if isinstance(atom, Among):
                self._add_among(*atom)
                variables.add(atom.variable)
            else:
                self._atoms.append((atom.first.variable, _NONE, len(self.pairings)))
                self.pairings.append(Edge(*atom.variables, [atom]))
                variables.update(atom.variables)
        for variable in variables:
            self._watched[variable].append(len(self.rows))
        self._close_clause(first_atom, target)

    def _add_triggers(self, source: int, masks: dict[int, int]) -> None:
        if self._graph.sizes[source] > MOST_BUNDLED_VALUES:
            for target, mask in masks.items():
                self._add_clause((Among(source, mask),), target)
            return
        triggers = self.bundled[source] = []
        for target, mask in masks.items():
            triggers.append(Trigger(self._add_among(source, mask), target))
            self._unwatched[source].append(len(self.rows))
            self._close_clause(len(self._atoms) - 1, target)

    def _add_among(self, variable: int, mask: int) -> int:
        place, length = len(self._masks) // 8, (self._graph.sizes[variable] + 63) // 64 * 8
        self._graph.network.budget.spend_bytes(length)
        self._masks += mask.to_bytes(length, "little")
        self._atoms.append((variable, place, _NONE))
        return place

    def _close_clause(self, first_atom: int, target: int) -> None:
        if target != FORBIDDEN:
            self._causes[target].append(len(self.rows))
        self.rows.append((first_atom, len(self._atoms), target))
