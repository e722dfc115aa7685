"""Drives the kernel's workers: to solve, to list boxes, and to find a core."""

import threading
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cctcsp.engines.protocol import Answer, Conflict, Status
from cctcsp.engines.run import Run
from cctcsp.engines.scheduler import SLICE, Independent, Slice, schedule
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from native_search.lcg.kernel.search import Outcome  # type: ignore[attr-defined]
from native_search.lcg.kernel.worker import Worker, is_debug_build
from native_search.lcg.lowering.lower import Lowered, lower
from native_search.lcg.lowering.model import NONE, Model
from native_search.lcg.lowering.reading import Reader

VERIFIES_REASONS = is_debug_build()

_WORK_PER_EFFORT = 2e8
_SLICE_WORK = int(SLICE * _WORK_PER_EFFORT)

_WORK_PER_REPORTED_VIEW = 2_000
"""Checking a scenario takes about a quarter of this, so reports leave most time to the search."""

_MOST_COPIED_BYTES = 200_000_000
"""Each worker has its own copy of the model, so a large model gets fewer of them."""


def solve(problem: Problem, run: Run) -> Answer:
    search = _Search(lower(problem, run.check), run)
    with _giving_up(run):
        try:
            return schedule([Independent(search.new_searcher)], run, run.workers)
        finally:
            search.finish()


def list_boxes(problem: Problem, run: Run) -> Iterator[tuple[Reader, Sequence[int]]]:
    """Disjoint sets of scenarios, which together hold them all."""
    model, reader, _, _ = lower(problem.minimizing(None), run.check)
    reader.show_variables()
    with _giving_up(run):
        worker = _new_worker(model, run)
        while (outcome := worker.advance_listing(_SLICE_WORK)) != Outcome.EXHAUSTED:
            run.check()
            if outcome == Outcome.SOLVED:
                yield reader, worker.box()
    run.stats.update(worker.stats())


def find_core(problem: Problem, run: Run) -> Conflict | Scenario:
    model, reader, constraints, rules = lower(problem.minimizing(None), run.check, True)
    with _giving_up(run):
        worker = _new_worker(model, run)
        worker.assume(array("q", constraints + rules))
        while (outcome := worker.advance(_SLICE_WORK)) == Outcome.PAUSED:
            run.check()
            run.spend(SLICE)
    if outcome == Outcome.SOLVED:
        return reader.scenario(worker.solution())
    core = set(worker.core())
    return Conflict(
        tuple(number for number, selector in enumerate(constraints) if selector in core),
        tuple(number for number, selector in enumerate(rules) if selector in core),
    )


def _new_worker(model: Model, run: Run, number: int = 0) -> Worker:
    seed = (run.seed + number * 0x9E3779B97F4A7C15) % 2**64
    worker = Worker(model, seed, run.stop_flag, VERIFIES_REASONS)
    run.built()
    return worker


@contextmanager
def _giving_up(run: Run) -> Iterator[None]:
    try:
        yield
    except OverflowError as error:  # how the kernel leaves, also when it sees the stop flag
        run.check()
        raise Undecided(str(error)) from None


class _Search:
    """Workers differ in their seeds, and share the best solution."""

    def __init__(self, lowered: Lowered, run: Run) -> None:
        self.model, self._reader, self._run = lowered.model, lowered.reader, run
        self.best: Sequence[int] | None = None
        self._reported: Sequence[int] | None = None
        self._work_until_report = 0
        self._workers: list[Worker] = []
        self._lock = threading.Lock()

    def new_searcher(self, number: int) -> "_Searcher | None":
        size = 40 * (len(self.model.differences) + len(self.model.variables))
        if number * size > _MOST_COPIED_BYTES:
            return None
        self._workers.append(_new_worker(self.model, self._run, number))
        return _Searcher(self, self._workers[-1])

    def offer(self, solution: Sequence[int]) -> None:
        with self._lock:
            if self.best is None or self.is_better(solution, self.best):
                self.best = solution

    def take_incumbent(self) -> None:
        """Another engine of a portfolio may have found a better scenario."""
        scenario, objective, _ = self._run.incumbent
        if scenario is None or objective is None:
            return
        with self._lock:
            value = objective - self.model.objective_offset
            if self.best is None or value < self.best[self.model.objective]:
                self.best = self._reported = self._reader.solution(scenario, objective)

    def is_better(self, solution: Sequence[int], other: Sequence[int]) -> bool:
        objective = self.model.objective
        return objective != NONE and solution[objective] < other[objective]

    def progress(self, work: int, bound: int) -> None:
        """After a slice of a search with an objective."""
        with self._lock:
            self._work_until_report -= work
            if self._work_until_report <= 0:
                self._report()
            if self.best is not None:
                bound = min(bound, self.best[self.model.objective])
            if bound >= self.model.bounds(self.model.objective)[0]:
                self._run.bounded(bound + self.model.objective_offset)

    def answer(self) -> Answer:
        """Once a worker has a solution and no objective, or has nothing left to search."""
        if self.best is None:
            return Answer(Status.INFEASIBLE)
        status = Status.FEASIBLE if self.model.objective == NONE else Status.OPTIMAL
        self._reported = self.best
        return Answer(status, self._reader.scenario(self.best))

    def finish(self) -> None:
        """Also when the search was cut short."""
        totals: Counter[str] = Counter()
        for worker in self._workers:
            totals.update(worker.stats())
        self._run.stats.update(totals)
        self._report()

    def _report(self) -> None:
        if self.best is not None and self.best is not self._reported:
            self._reported = self.best
            self._work_until_report = _WORK_PER_REPORTED_VIEW * self.model.views
            self._run.found(self._reader.scenario(self.best))


class _Searcher:
    def __init__(self, search: _Search, worker: Worker) -> None:
        self._search, self._worker = search, worker
        self._own_best: Sequence[int] | None = None

    def work_a_slice(self) -> Slice:
        search, worker = self._search, self._worker
        self._adopt_a_better_solution()
        work, solutions = worker.work, worker.solutions
        try:
            outcome = worker.advance(_SLICE_WORK)
        finally:
            if worker.solutions > solutions:
                self._own_best = worker.solution()
                search.offer(self._own_best)
        work = worker.work - work
        if outcome != Outcome.PAUSED:
            return Slice(work / _WORK_PER_EFFORT, search.answer())
        if search.model.objective != NONE:
            search.progress(work, worker.bound)
        return Slice(work / _WORK_PER_EFFORT)

    def _adopt_a_better_solution(self) -> None:
        if self._search.model.objective == NONE:
            return
        self._search.take_incumbent()
        if (best := self._search.best) is None:
            return
        if self._own_best is None or self._search.is_better(best, self._own_best):
            self._own_best = best
            self._worker.adopt(best)
