"""Solving, listing and counting on one laid-out problem."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from math import prod

from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.engines.scheduler import Method, schedule
from cctcsp.engines.tighten import solve_by_tightening
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from native_search.backtracking.beams import Beams
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.layout import Layout, lay_out
from native_search.backtracking.methods import WholeTree
from native_search.backtracking.tightness import constrainedness, core_weights, looks_random
from native_search.backtracking.worker import Strategy, Worker
from native_search.network.network import lower

_TREE_RESTARTS = (30, 1.3)
"""The failures before the first restart, and the factor by which each later one waits longer."""

_MANY_TABLES = 20


class Solver:
    def __init__(self, problem: Problem, strategy: Strategy, run: Run) -> None:
        self.problem = problem
        self.run = run
        self.layout = _layout(problem, run)
        self._strategy = strategy
        self._workers: list[Worker] = []
        self._retired: Counter[str] = Counter()
        self._has_many_tables = len(self.layout.tables) >= _MANY_TABLES and not strategy.paper_order
        self._first_weights = core_weights(self.layout) if self._has_many_tables else None
        self._lead = self.new_worker()

    def solve(self) -> Answer:
        self._beam_shares = self.beam_shares()
        self.run.built()
        try:
            return solve_by_tightening(self.problem, self.run, self._find)
        finally:
            self._retire_all_but_the_lead()
            self._retired.update(self._lead.memory.stats())
            self.run.stats.update(self._retired)

    def enumerate(self, emit: Callable[[Scenario], None]) -> None:
        self.run.built()
        self._lead.start()
        while (outcome := self._lead.advance()) is not Outcome.TREE_ENDED:
            if outcome is Outcome.AT_SCENARIO:
                emit(self._lead.scenario())

    def count(self, add: Callable[[int], None]) -> None:
        self.run.built()
        search = self._lead.search
        search.counting = True
        self._lead.start()
        outcome = None
        while outcome is not Outcome.TREE_ENDED:
            outcome = self._lead.advance()
            add(search.tally + (prod(search.open_sizes()) if outcome is Outcome.AT_SCENARIO else 0))
            search.tally = 0

    def new_worker(self) -> Worker:
        worker = Worker(self.layout, self._strategy, self.run, len(self._workers))
        if self._first_weights is not None:
            worker.memory.weigh_edges(self._first_weights)
        self._workers.append(worker)
        return worker

    @cached_property
    def beam_share(self) -> float:
        """The share of time, beside 1 for the whole tree, that an incomplete search deserves."""
        if not self._has_many_tables:
            return 0
        kappa = constrainedness(self.layout)
        return 4 if kappa < 0.97 else 1 if kappa < 1.03 else 0.05

    def beam_shares(self) -> tuple[float, float]:
        """At first, and in a long search. A high share lasts only if the tables look random."""
        is_lasting = self.beam_share <= 1 or looks_random(self.layout)
        return self.beam_share, self.beam_share if is_lasting else 1

    def methods(self, below: int | None, threads: int) -> list[Method]:
        self._lead.start(below, *(() if self._strategy.paper_order else _TREE_RESTARTS))
        methods: list[Method] = [WholeTree(self._lead, self.new_worker, threads, share=1)]
        if self.beam_share:
            shares = self._beam_shares
            methods.append(Beams(self.layout, lambda: self._started_worker(below), shares))
        return methods

    def _started_worker(self, below: int | None) -> Worker:
        worker = self.new_worker()
        worker.start(below)
        return worker

    def _find(self, below: int | None) -> Scenario | None:
        if self.run.trace is not None:
            from native_search.backtracking.trace import find_traced

            return find_traced(self._lead, below, self.run.trace)
        self._retire_all_but_the_lead()
        threads = 1 if self._strategy.paper_order else self.run.workers
        answer = schedule(self.methods(below, threads), self.run, threads)
        if answer.status is Status.OPTIMAL:
            raise Undecided("another engine of the portfolio has closed the gap")
        return answer.scenario

    def _retire_all_but_the_lead(self) -> None:
        while len(self._workers) > 1:
            self._retired.update(self._workers.pop().memory.stats())


def _layout(problem: Problem, run: Run) -> Layout:
    """`auto` looks for one scenario before it counts or lists, and both searches use this."""
    layout: Layout | None = run.cache.get(__name__)
    if layout is None or layout.network.domains.problem is not problem:
        layout = run.cache[__name__] = lay_out(lower(problem, run), run)
    return layout
