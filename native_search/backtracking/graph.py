"""A network sorted by how it is propagated: into domains, edges and implications."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from native_search.network.atoms import Pairing, ValueIn
from native_search.network.network import Implication, Network
from native_search.network.pairs import Band, Pairs

SMALL_TABLE_CELLS = 64 * 64
CELLS_PER_SEGMENT_PAIR = 256
"""A table is faster than bands up to this size for each pair of segments, or while it is small."""

FORBIDDEN = -1
"""The target of an implication whose atoms must never all be true."""


class Edge(NamedTuple):
    """The pairs of values of two variables that are ruled out: a link's, or the pairings'."""

    first: int
    second: int
    pairings: list[Pairing]
    link: NDArray[np.bool_] | None = None

    @property
    def has_table(self) -> bool:
        return self.link is not None or any(pairing.has_table for pairing in self.pairings)


class Graph:
    """Unguarded constraints on one variable are in `values`, those on a pair merged in an edge."""

    def __init__(self, network: Network, run: Run) -> None:
        self.network = network
        self.sizes = [len(whole.values) for whole in network.domains.wholes]
        self.values = [(1 << size) - 1 for size in self.sizes]
        self.implications = list(network.rules)
        self._pairs = Pairs(network.domains, run.check)
        pairings: defaultdict[tuple[int, int], list[Pairing]] = defaultdict(list)
        for violations in network.violations:
            run.check()
            for atoms in violations:
                atom = atoms[0]
                if len(atoms) > 1:
                    self.implications.append(Implication(atoms, FORBIDDEN))
                elif isinstance(atom, ValueIn):
                    self.values[atom.variable] &= ~atom.mask
                else:
                    first, second = sorted(atom.variables)
                    pairings[first, second].append(atom)
        self.edges = [Edge(*pair, found) for pair, found in pairings.items()]
        self.edges += [Edge(first, second, [], table) for first, second, table in network.links]

    def is_dense(self, edge: Edge) -> bool:
        """Whether the edge is held as a table. The others are held as bands."""
        wholes = self.network.domains.wholes
        segment_pairs = len(wholes[edge.first].segments) * len(wholes[edge.second].segments)
        cells = self.sizes[edge.first] * self.sizes[edge.second]
        limit = max(SMALL_TABLE_CELLS, CELLS_PER_SEGMENT_PAIR * segment_pairs)
        return edge.has_table or 0 < cells <= limit

    def conflicts(self, edge: Edge) -> NDArray[np.bool_]:
        if edge.link is not None:
            return edge.link
        return self._pairs.table(edge.first, edge.second, edge.pairings)

    def supports(self, edge: Edge) -> list[Band]:
        return self._pairs.bands(edge.first, edge.second, edge.pairings, true=False)
