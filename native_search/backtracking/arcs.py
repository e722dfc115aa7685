"""Lays out the arcs: two for each edge, and two for each pairing in an implication.

The dense arcs from one variable form its bundle. There a value's supports in all neighbours lie
side by side, so that one pass of vector instructions over the domain revises them all.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cctcsp.engines.run import Run
from native_search.backtracking.graph import Edge, Graph
from native_search.backtracking.implications import ImplicationTable
from native_search.backtracking.kernel.packing import Packer
from native_search.backtracking.structs import Arc, Column, Trigger
from native_search.kernel.aligned import CACHE_LINE, aligned_zeros
from native_search.kernel.rows import array_of, words_for
from native_search.network.pairs import Band, mirrored

_VECTOR_WORDS = 4
_ONES = 2**64 - 1
_BYTES_PER_BAND = 160


class TableEdge(NamedTuple):
    first: int
    second: int
    looseness: float
    arc: int


@dataclass(slots=True)
class _Arc:
    source: int
    target: int
    edge: int
    dense: bool
    index: int = 0
    rows: int = 0
    stride: int = 0
    bands: tuple[int, int] = (0, 0)


class ArcTable:
    """`ranges` has each variable's fields from `rows` to `arc_end`."""

    def __init__(
        self, graph: Graph, implications: ImplicationTable, first_words: list[int], run: Run
    ) -> None:
        self._graph = graph
        self._implications = implications
        self._first_words = first_words
        self._row_words = 0
        self._ordered: list[_Arc] = []
        self._triggers: list[Trigger] = []
        self._trigger_columns: list[slice] = []
        self.ranges: list[dict[str, int]] = []
        self.columns: list[Column] = []
        self.bands: list[Band] = []
        edges = [*graph.edges, *implications.pairings]
        self.tabled = {v for edge in edges if edge.has_table for v in (edge.first, edge.second)}
        pairs = [self._both_ways(number, edge) for number, edge in enumerate(edges)]
        self._place(pairs, run)
        self.rows = aligned_zeros(self._row_words, np.uint64)
        self._packer = Packer(self.rows)
        self.looseness = []
        for edge, pair in zip(edges, pairs, strict=True):
            run.check()
            self.looseness.append(self._fill(edge, *pair))
        self.tables = [
            TableEdge(edge.first, edge.second, looseness, forward.index)
            for edge, looseness, (forward, _) in zip(
                graph.edges, self.looseness, pairs, strict=False
            )
            if edge.has_table and edge.link is None
        ]
        self._fill_triggers()
        self.atom_arcs = [forward.index for forward, _ in pairs[len(graph.edges) :]]
        reverse = {a.index: b.index for pair in pairs for a, b in (pair, pair[::-1])}
        self.arcs = [
            Arc(a.source, a.target, a.edge, reverse[a.index], a.rows, a.stride, *a.bands)
            for a in self._ordered
        ]

    def _both_ways(self, number: int, edge: Edge) -> tuple[_Arc, _Arc]:
        first, second = edge.first, edge.second
        dense = self._graph.is_dense(edge)
        return _Arc(first, second, number, dense), _Arc(second, first, number, dense)

    def _place(self, pairs: list[tuple[_Arc, _Arc]], run: Run) -> None:
        """Numbers the arcs and finds room for all rows, before any is allocated."""
        edge_count = len(self._graph.edges)
        outgoing: list[list[_Arc]] = [[] for _ in self._graph.sizes]
        for pair in pairs[:edge_count]:
            for arc in pair:
                outgoing[arc.source].append(arc)
        for variable, arcs in enumerate(outgoing):
            run.check()
            dense, first = [arc for arc in arcs if arc.dense], len(self._ordered)
            self._ordered += dense + [arc for arc in arcs if not arc.dense]
            bundle = self._place_bundle(variable, dense)
            bounds = {"arc": first, "loose_arc": first + len(dense), "arc_end": len(self._ordered)}
            self.ranges.append(bundle | bounds)
        for pair in pairs[edge_count:]:
            self._ordered += pair
            for arc in pair:
                if arc.dense:
                    arc.stride = words_for(self._graph.sizes[arc.target])
                    arc.rows = self._reserve(self._graph.sizes[arc.source] * arc.stride)
        for index, arc in enumerate(self._ordered):
            arc.index = index

    def _place_bundle(self, variable: int, arcs: list[_Arc]) -> dict[str, int]:
        size, triggers = self._graph.sizes[variable], self._implications.bundled.get(variable, ())
        trigger_words = sorted({target // 64 for _, target in triggers})
        words = [range(*self._first_words[arc.target : arc.target + 2]) for arc in arcs]
        used = sum(map(len, words)) + len(trigger_words)
        width = used + -used % _VECTOR_WORDS
        rows, first = self._reserve(size * width), len(self.columns)
        for arc, target_words in zip(arcs, words, strict=True):
            arc.rows, arc.stride = rows + len(self.columns) - first, width
            self.columns += [Column(word, arc.target, arc.edge) for word in target_words]
        places = {}
        for word in trigger_words:
            places[word] = rows + len(self.columns) - first
            self._trigger_columns.append(slice(places[word], rows + size * width, width))
            self.columns.append(Column(word))
        self._triggers += [Trigger(mask, size, places[t // 64], width, t) for mask, t in triggers]
        self.columns += [Column(self._first_words[0] - 1)] * (width - used)
        return {"rows": rows, "width": width, "column": first}

    def _reserve(self, words: int) -> int:
        words += -words % (CACHE_LINE // 8)
        self._graph.network.budget.spend_bytes(8 * words)
        self._row_words += words
        return self._row_words - words

    def _fill(self, edge: Edge, forward: _Arc, back: _Arc) -> float:
        """Returns the share of the pairs that a dense edge allows, kept above 0."""
        if forward.dense:
            conflicts = self._graph.conflicts(edge)
            places = forward.rows, forward.stride, back.rows, back.stride
            supports: int = self._packer.pack_supports(conflicts, *places)
            return max(1, supports) / max(1, conflicts.size)
        bands = self._graph.supports(edge)
        forward.bands = self._add_bands(bands)
        back.bands = self._add_bands(mirrored(bands))
        return 1

    def _add_bands(self, bands: list[Band]) -> tuple[int, int]:
        self._graph.network.budget.spend_bytes(_BYTES_PER_BAND * len(bands))
        self.bands += bands
        return len(self.bands) - len(bands), len(self.bands)

    def _fill_triggers(self) -> None:
        for column in self._trigger_columns:
            self.rows[column] = _ONES
        self._packer.pack_triggers(
            masks=self._implications.masks, triggers=array_of(Trigger, self._triggers)
        )
