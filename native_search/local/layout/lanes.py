"""Plain tables between narrow variables, laid out for vector instructions.

All such constraints on one pair merge into an edge, whose cells count how many of them break. Each
value has one row of cells, which runs through all its variable's edges.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from native_search.kernel.aligned import aligned_zeros
from native_search.network.atoms import Pairing
from native_search.network.budget import Budget
from native_search.network.network import Network
from native_search.network.pairs import Pairs

# What the bit fields and the 8-bit and 16-bit integers of kernel/lanes.h have room for.
_BLOCK = 32
_MOST_VALUES = (1 << 10) - 1
_MOST_PER_PAIR = 127
_MOST_COUNT = 32_000
_MOST_PER_VARIABLE = _MOST_COUNT // 32


class Edge(NamedTuple):
    """Its two arcs, and the weight up to which no count overflows."""

    forward: int
    backward: int
    most_weight: int


class Arc(NamedTuple):
    """An edge seen from one end. Its cells start at `column` of that end's rows."""

    to: int
    edge: int
    lanes: int
    width: int
    column: int


class Variable(NamedTuple):
    """Where its segments, counts, arcs and rows lie. `width` is 0 if it has no edge.

    A variable without a value gets one, which breaks a hard conflict.
    """

    size: int
    first_segment: int
    last_segment: int
    lanes: int
    width: int
    first_arc: int
    arc_count: int
    rows: int
    row_length: int


class Lanes:
    """`taken` has the positions of the constraints that the edges stand for."""

    def __init__(self, network: Network, run: Run, budget: Budget) -> None:
        self._domains = network.domains
        self.taken: set[int] = set()
        groups = self._group(network)
        self.scopes = list(groups)
        self.variables: list[Variable] = []
        self.arcs: list[Arc] = []
        self.lane_count = 0
        self._arc_of: dict[tuple[int, int], int] = {}
        cell_count = self._place()
        budget.spend_bytes(cell_count)
        self.cells = aligned_zeros(cell_count, np.int8)
        load = self._fill(groups, run)
        self.edges = [
            Edge(self._arc_of[a, b], self._arc_of[b, a], _MOST_COUNT // max(1, load[a], load[b]))
            for a, b in groups
        ]

    def _group(self, network: Network) -> dict[tuple[int, int], list[Pairing]]:
        groups: defaultdict[tuple[int, int], list[Pairing]] = defaultdict(list)
        tables: Counter[int] = Counter()
        for position, violations in enumerate(network.violations):
            atom = violations[0][0] if len(violations) == 1 and len(violations[0]) == 1 else None
            if not isinstance(atom, Pairing) or not atom.has_table:
                continue
            a, b = sorted(atom.variables)
            if (
                max(self._domains.size(a), self._domains.size(b)) <= _MOST_VALUES
                and max(tables[a], tables[b]) < _MOST_PER_VARIABLE
                and len(groups[a, b]) < _MOST_PER_PAIR
            ):
                groups[a, b].append(atom)
                tables[a] += 1
                tables[b] += 1
                self.taken.add(position)
        return groups

    def _place(self) -> int:
        """Makes the variables and the arcs, and returns the number of cells."""
        neighbours: list[list[tuple[int, int]]] = [[] for _ in range(len(self._domains))]
        for edge, (a, b) in enumerate(self.scopes):
            neighbours[a].append((b, edge))
            neighbours[b].append((a, edge))
        # One more lane, and one more row, stand for being inactive. Their cells stay 0.
        spans = []
        for variable, around in enumerate(neighbours):
            width = (self._domains.size(variable) // _BLOCK + 1) * _BLOCK if around else 0
            spans.append((self.lane_count, width))
            self.lane_count += width
        cell_count = 0
        for variable, around in enumerate(neighbours):
            first_arc, column = len(self.arcs), 0
            for other, edge in around:
                self._arc_of[variable, other] = len(self.arcs)
                self.arcs.append(Arc(other, edge, *spans[other], column))
                column += spans[other][1]
            whole = self._domains.wholes[variable]
            own = max(1, len(whole.values)), whole.segments.start, whole.segments.stop - 1
            arcs = first_arc, len(around)
            self.variables.append(Variable(*own, *spans[variable], *arcs, cell_count, column))
            cell_count += column * (self._domains.size(variable) + 1)
        return cell_count

    def _fill(self, groups: dict[tuple[int, int], list[Pairing]], run: Run) -> Counter[int]:
        """Writes the cells, and returns the most constraints that a value of each can break."""
        pairs = Pairs(self._domains, run.check)
        load: Counter[int] = Counter()
        for (a, b), pairings in groups.items():
            run.check()
            cells = pairs.table(a, b, pairings[:1]).view(np.int8)
            for pairing in pairings[1:]:
                cells += pairs.table(a, b, [pairing])
            most = 1 if len(pairings) == 1 else int(cells.max())
            load[a] += most
            load[b] += most
            self._write(a, b, cells)
            self._write(b, a, cells.T)
        return load

    def _write(self, variable: int, other: int, cells: NDArray[np.int8]) -> None:
        own, column = self.variables[variable], self.arcs[self._arc_of[variable, other]].column
        height, width = cells.shape
        rows = self.cells[own.rows : own.rows + height * own.row_length]
        rows.reshape(height, -1)[:, column : column + width] = cells
