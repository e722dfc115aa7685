"""A graph as the flat arrays of `kernel/state.pxd`. Workers share them, and none changes them."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from native_search.backtracking.arcs import ArcTable, TableEdge
from native_search.backtracking.graph import Graph
from native_search.backtracking.implications import ImplicationTable
from native_search.backtracking.structs import Arc, Atom, Column, Implication, Variable
from native_search.kernel.rows import array_of, columns_of, words_for
from native_search.network.network import Network

Ints = NDArray[np.int32]
Words = NDArray[np.uint64]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """`bits` starts with the set of dormant variables, then a word of zeros, then the domains."""

    network: Network
    tables: list[TableEdge]
    optional: int
    widest: int
    variables: Ints
    columns: Ints
    arcs: Ints
    atoms: Ints
    implications: Ints
    mentions: Ints
    segments: NDArray[np.int64]
    bands: NDArray[np.int64]
    rows: Words
    masks: Words
    bits: Words
    counts: Ints
    looseness: NDArray[np.float64]
    own_weights: NDArray[np.float64]

    @property
    def each_variable(self) -> Any:
        """A `Variable` whose fields are arrays over all variables."""
        return columns_of(Variable, self.variables)

    @property
    def each_arc(self) -> Any:
        return columns_of(Arc, self.arcs)

    def supports(self, number: int) -> NDArray[np.uint8]:
        """A dense arc, unpacked: a row for each value of its source."""
        arc = Arc(*self.arcs[number].tolist())
        height, width = map(self.network.domains.size, (arc.source, arc.target))
        starts = arc.rows + arc.stride * np.arange(height)
        words = self.rows[starts[:, None] + np.arange(words_for(width))]
        return np.unpackbits(words.view(np.uint8), axis=1, count=width, bitorder="little")


def lay_out(network: Network, run: Run) -> Layout:
    """Raises `Undecided` if the tables would be too large."""
    graph = Graph(network, run)
    optional = network.domains.optional
    zero_word = words_for(optional)
    words = [words_for(size) for size in graph.sizes]
    first_words = list(accumulate(words, initial=zero_word + 1))
    implications = ImplicationTable(graph, run)
    arcs = ArcTable(graph, implications, first_words, run)
    mentions, mention_ranges = implications.mentions()
    variables = [
        Variable(
            word=first_words[v],
            words=words[v],
            size=len(whole.values),
            **arcs.ranges[v],
            **mention_ranges[v],
            segment=whole.segments.start,
            segment_end=whole.segments.stop,
            ordered=v not in arcs.tabled,
        )
        for v, whole in enumerate(network.domains.wholes)
    ]
    return Layout(
        network=network,
        tables=arcs.tables,
        optional=optional,
        widest=max([1, *words, *(variable.width for variable in variables)]),
        variables=array_of(Variable, variables),
        columns=array_of(Column, arcs.columns),
        arcs=array_of(Arc, arcs.arcs),
        atoms=array_of(Atom, implications.atoms(arcs.atom_arcs)),
        implications=array_of(Implication, implications.rows),
        mentions=np.array(mentions, np.int32),
        segments=network.domains.segment_rows,
        bands=np.array(arcs.bands, np.int64),
        rows=arcs.rows,
        masks=implications.masks,
        bits=_words([(1 << optional) - 1, *graph.values], [zero_word + 1, *words]),
        counts=np.array([values.bit_count() for values in graph.values], np.int32),
        looseness=np.array(arcs.looseness, np.float64),
        own_weights=np.array(implications.weights, np.float64),
    )


def _words(masks: list[int], lengths: list[int]) -> Words:
    parts = (mask.to_bytes(8 * n, "little") for mask, n in zip(masks, lengths, strict=True))
    return np.frombuffer(b"".join(parts), np.uint64)
