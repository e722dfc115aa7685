"""Backtracking, with local search beside it."""

from copy import copy
from functools import cached_property

from cctcsp.engines.protocol import Answer
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from native_search.backtracking.layout import Ints, Layout
from native_search.backtracking.solver import Solver
from native_search.backtracking.tightness import counts_worth_following, mean_looseness
from native_search.backtracking.worker import Worker
from native_search.crew import SLICE, Copies, Method, Searcher, Slice

_LOOSE = 0.55
"""Where tables allow more than this share of pairs, a move seldom ruins all, and `walk` is best."""


class PortfolioSolver(Solver):
    def solve(self) -> Answer:
        if self._favours_walking:
            self._walks = Walks(self.layout, self.run, share=8, wait=0.001)
            self._walks.prepare()
        else:
            # Setting a walk up takes a tenth of a second, which a likely refutation would feel.
            wait = 3 if 0 < self.hope < 1 else 0.5
            self._walks = Walks(self.layout, self.run, share=0.04, wait=wait)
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
        return self.hope >= 1 and mean_looseness(self.layout) > _LOOSE


class Walks(Copies):
    def __init__(self, layout: Layout, run: Run, share: float, wait: float) -> None:
        super().__init__(share, wait)
        self._layout = layout
        self._run = run
        self._hired = 0
        self._is_too_wide = False

    def hire(self) -> Searcher | None:
        if not self._is_too_wide:
            self._hired += 1
            try:
                return _Walk(self._layout, self._run, self._hired - 1)
            except Undecided:
                self._run.check()
                self._is_too_wide = True
        return None


class _Walk:
    def __init__(self, layout: Layout, run: Run, number: int) -> None:
        from native_search.local.search import Walker

        self._run = run
        reseeded = copy(run)  # it shares the stop flag
        reseeded.seed = run.seed ^ number << 48
        self._walker = Walker(layout.network, reseeded)
        # A move scores every value of a variable against each of its neighbours.
        variables = max(1, len(layout.counts))
        mentions = (len(layout.arcs) + len(layout.mentions)) / variables
        work_per_move = 30 + (1 + mentions) * (1 + int(layout.counts.sum()) / variables / 32)
        self._moves = max(1, int(SLICE / work_per_move))

    def work_a_slice(self) -> Slice:
        self._run.check()
        return Slice(SLICE, self._walker.advance(self._moves))
