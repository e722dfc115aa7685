"""Solving, listing and counting on one laid-out problem."""

from collections.abc import Callable
from math import prod

from cctcsp.engines.protocol import Answer
from cctcsp.engines.run import Run
from cctcsp.engines.tighten import solve_by_tightening
from cctcsp.model import Problem, Scenario
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.layout import lay_out
from native_search.backtracking.worker import Strategy, Worker
from native_search.network.network import lower


class Solver:
    def __init__(self, problem: Problem, strategy: Strategy, run: Run) -> None:
        self._problem = problem
        self._strategy = strategy
        self._run = run
        self._layout = lay_out(lower(problem, run), run)
        self._worker = Worker(self._layout, strategy, run)
        run.built()

    def solve(self) -> Answer:
        return solve_by_tightening(self._problem, self._run, self._find)

    def enumerate(self, emit: Callable[[Scenario], None]) -> None:
        self._worker.start()
        while (outcome := self._advance()) is not Outcome.TREE_ENDED:
            if outcome is Outcome.AT_SCENARIO:
                emit(self._worker.scenario())

    def count(self, add: Callable[[int], None]) -> None:
        search = self._worker.search
        search.counting = True
        self._worker.start()
        outcome = None
        while outcome is not Outcome.TREE_ENDED:
            outcome = self._advance()
            add(search.tally + (prod(search.open_sizes()) if outcome is Outcome.AT_SCENARIO else 0))
            search.tally = 0

    def _find(self, below: int | None) -> Scenario | None:
        self._worker.start(below, 0 if self._strategy.paper_order else 30, 1.5)
        while (outcome := self._advance()) is not Outcome.TREE_ENDED:
            if outcome is Outcome.AT_SCENARIO:
                self._worker.search.save_values()
                return self._worker.scenario()
        return None

    def _advance(self) -> Outcome:
        outcome = self._worker.advance()
        self._run.stats.update(self._worker.memory.stats())
        return outcome
