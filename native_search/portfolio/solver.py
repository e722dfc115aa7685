"""Backtracking, with local search beside it."""

from copy import copy
from functools import cached_property

from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.engines.scheduler import SLICE, Independent, Method, Searcher, Slice
from cctcsp.errors import Undecided
from native_search.backtracking.layout import Ints, Layout
from native_search.backtracking.solver import Solver
from native_search.backtracking.tightness import counts_worth_following, mean_looseness
from native_search.backtracking.worker import SLICE_WORK, Worker

_LOOSE = 0.55
"""Where tables allow more than this share of pairs, a move seldom ruins all, and `walk` is best."""


class PortfolioSolver(Solver):
    def solve(self) -> Answer:
        if self._favours_walking:
            self._walks = Independent(self._new_walk, share=8, wait=0.001)
            self._walks.add_searcher()
        else:
            # Setting a walk up takes a tenth of a second, which a likely refutation would feel.
            wait = 3 if 0 < self.beam_share < 1 else 0.5
            self._walks = Independent(self._new_walk, share=0.04, wait=wait)
        return super().solve()

    def new_worker(self) -> Worker:
        worker = super().new_worker()
        if self.layout.tables:
            worker.shortcut = self._counts_worth_following
        return worker

    def beam_shares(self) -> tuple[float, float]:
        return (0.5, 0.5) if self._favours_walking else super().beam_shares()

    def methods(self, below: int | None, threads: int) -> list[Method]:
        methods = super().methods(below, threads)
        return [*methods, self._walks] if below is None else methods

    @cached_property
    def _counts_worth_following(self) -> Ints:
        return counts_worth_following(self.layout)

    @cached_property
    def _favours_walking(self) -> bool:
        return self.beam_share >= 1 and mean_looseness(self.layout) > _LOOSE

    def _new_walk(self, number: int) -> Searcher | None:
        try:
            return _Walk(self.layout, self.run, number)
        except Undecided:  # too wide for local search
            self.run.check()
            return None


class _Walk:
    def __init__(self, layout: Layout, run: Run, number: int) -> None:
        from native_search.local.search import Walker

        reseeded = copy(run)  # it shares the stop flag
        reseeded.seed = run.seed ^ number << 48
        self._walker = Walker(layout.network, reseeded)
        # A move scores every value of a variable against each of its neighbours.
        variables = max(1, len(layout.counts))
        mentions = (len(layout.arcs) + len(layout.mentions)) / variables
        work_per_move = 30 + (1 + mentions) * (1 + int(layout.counts.sum()) / variables / 32)
        self._moves = max(1, int(SLICE_WORK / work_per_move))

    def work_a_slice(self) -> Slice:
        scenario = self._walker.advance(self._moves)
        return Slice(SLICE, None if scenario is None else Answer(Status.FEASIBLE, scenario))
