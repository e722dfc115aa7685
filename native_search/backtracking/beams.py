"""Beam searches as a method of the scheduler. Each pass is wider than the last."""

import random
from collections.abc import Callable
from functools import cached_property

import numpy as np

from cctcsp.engines.protocol import Answer
from cctcsp.engines.scheduler import Independent, Searcher, Slice
from native_search.backtracking.belief_graph import BeliefGraph, belief_graph
from native_search.backtracking.kernel.beam import Beam
from native_search.backtracking.kernel.beliefs import Beliefs
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.layout import Layout
from native_search.backtracking.worker import Worker

_EFFORT_BEFORE_STARTING = 0.002
_EFFORT_AT_FIRST_SHARE = 0.5

_WIDEST = 1 << 40
_GROWTH = 3
_DROP = 0.4
"""Each pass is so many times wider than the last, and starts with floors so much lower."""

_VARIETY = 0.5
"""The log of the widest ratio by which noise changes a variable's importance, from beam to beam."""


class Beams(Independent):
    """They find scenarios far sooner than the whole tree, which is slow to undo a first mistake."""

    def __init__(
        self, layout: Layout, start: Callable[[], Worker], shares: tuple[float, float]
    ) -> None:
        """The second share holds once the whole tree has had half a second."""
        super().__init__(self._new_searcher, shares[0], wait=_EFFORT_BEFORE_STARTING)
        self._later_share = shares[1]
        self._layout = layout
        self._start = start

    def _new_searcher(self, _: int) -> Searcher | None:
        if self._graph is None:
            return None
        return _BeamSearcher(self._start(), self._graph)

    def release(self, searcher: Searcher, done: Slice) -> Answer | None:
        if self.due > _EFFORT_AT_FIRST_SHARE:
            self.share = self._later_share
        return super().release(searcher, done)

    @cached_property
    def _graph(self) -> BeliefGraph | None:
        return belief_graph(self._layout)


class _BeamSearcher:
    def __init__(self, worker: Worker, graph: BeliefGraph) -> None:
        self._worker = worker
        self._graph = graph
        self._width = 1
        self._beliefs = Beliefs(graph, words=worker.layout.each_variable.words)
        self._beam = Beam(worker.memory, self._beliefs)
        self._chance = random.Random(worker.seed)
        self._is_under_way = False

    def work_a_slice(self) -> Slice:
        if not self._is_under_way:
            self._start_a_beam()
        return self._worker.work_a_slice(self._advance)

    def _advance(self, work: int) -> Outcome:
        outcome = Outcome(self._beam.advance(work))
        self._is_under_way = outcome is Outcome.SLICE_ENDED
        return Outcome.SLICE_ENDED if outcome is Outcome.TREE_ENDED else outcome

    def _start_a_beam(self) -> None:
        noise = np.array([self._chance.random() for _ in self._graph.nodes])
        nodes = self._graph.nodes
        self._beliefs.importance[nodes] = self._graph.loads[nodes] * np.exp(_VARIETY * noise)
        self._beam.widen(self._width, _DROP)
        self._width = min(self._width * _GROWTH, _WIDEST)
