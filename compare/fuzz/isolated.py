"""Examinations in a worker process, which all engines share and which outlives each case."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeVar

from cctcsp.model import Problem
from compare.fuzz.examine import examine
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.plan import Plan
from compare.isolation import Lost, Pool
from compare.isolation.engine import GRACE_SECONDS, IMPORT_SECONDS, load_engine
from compare.trial import Failure

T = TypeVar("T")

_LIMITS_A_CASE = 3
"""A case that takes longer than so many time limits is examined again, a probe at a time."""


class BrokenEngine(Exception):
    """An engine cannot even be loaded."""


class IsolatedExaminer:
    def __init__(self, pool: Pool, engines: Sequence[str]) -> None:
        self._pool, self._engines = pool, engines

    def call(self, function: Callable[..., T], *arguments: object, limit: float) -> T:
        """In a worker that has the engines loaded. `limit` is that of one question."""
        with self._pool.worker(" ".join(self._engines)) as worker:
            for engine in () if worker.calls else self._engines:
                try:
                    worker.call(load_engine, engine, seconds=IMPORT_SECONDS)
                except Lost as lost:
                    _pass_on_interruption(lost)
                    raise BrokenEngine(f"engine {engine} cannot be loaded: {lost.reason}") from None
            seconds = _LIMITS_A_CASE * limit + 2 * GRACE_SECONDS
            return worker.call(function, *arguments, seconds=seconds)

    def examine(self, problem: Problem, plan: Plan) -> Examination:
        try:
            return self.call(examine, problem, plan, limit=plan.seconds)
        except Lost as lost:
            return self.post_mortem(problem, plan, lost)

    def post_mortem(self, problem: Problem, plan: Plan, lost: Lost) -> Examination:
        """Finds the probe that cost the worker, by running each alone."""
        _pass_on_interruption(lost)
        outcome = Examination()
        if len(plan.probes) > 1:
            for probe in plan.probes:
                outcome.add(self.examine(problem, plan.only(probe)))
            outcome.tally = Counter({k: n for k, n in outcome.tally.items() if k[0] != "verdict"})
            # Runs that each keep to their limit may well outlast the allowance together.
            if outcome.findings or lost.failure is Failure.HANG:
                return outcome
        else:
            outcome.tally.update(("failed", engine) for engine in plan.engines)
        text = f"{' or '.join(plan.engines)}: {lost.reason}"
        outcome.findings.append(Finding(lost.failure, plan.engines, text, plan))
        return outcome


def _pass_on_interruption(lost: Lost) -> None:
    if lost.failure is Failure.INTERRUPTED:
        raise lost
