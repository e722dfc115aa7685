"""`relax`."""

import threading
from typing import NoReturn, cast

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.queries.hitting_sets import relax_by_conflicts
from cctcsp.calls.queries.oracle import Oracle
from cctcsp.certify.scenario import audit
from cctcsp.engines.checking import taken_from
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Answer, Capability, Relaxes, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Listener
from cctcsp.engines.supervise import supervise
from cctcsp.errors import EngineFault
from cctcsp.model import Problem, Scenario
from cctcsp.results.outcome import Relaxation
from cctcsp.wording.faults import unsoundness


def relax(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Relaxation:
    """Finds a scenario that breaks the fewest constraints. Windows and rules still hold.

    The keywords are those of `solve`. The objective is ignored.

    Returns:
        A `Relaxation`, with the `scenario` and the positions of the constraints `broken`, from 0.
        It is `optimal` once none can break fewer. A time limit or Ctrl-C gives the best so far.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
        KeyboardInterrupt: Ctrl-C came before anything was found.
    """
    problem = checked_problem(problem)
    oracle = Oracle(engine, start_run(engine, time_limit, seed, workers, options))
    validator = oracle.run.listener = _RelaxValidator(problem, engine)
    answer = Answer(Status.UNKNOWN)
    with oracle.until_stopped():
        answer = _search(problem.minimizing(None), oracle)
    status, scenario, broken = validator.verdict(answer)
    if status is Status.UNKNOWN:
        oracle.status_without_result()
    settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
    oracle.reason = None if settled else oracle.reason or answer.reason or "the engine stopped"
    return Relaxation(
        status=status, problem=problem, scenario=scenario, broken=broken, **oracle.record()
    )


def _search(problem: Problem, oracle: Oracle) -> Answer:
    engine, run = engine_for(problem, oracle.engine), oracle.run
    run.check()
    if oracle.can(Capability.RELAXES):
        return supervise(lambda: cast(Relaxes, engine).relax(problem, run), run)
    if oracle.can(Capability.COMPLETE):
        return relax_by_conflicts(problem, oracle)
    # A local search looks for few broken constraints as it is.
    return supervise(lambda: engine.solve(problem, run), run)


class _RelaxValidator(Listener):
    """Keeps the checked scenario that breaks the fewest, and the best bound on that number."""

    def __init__(self, problem: Problem, engine: str) -> None:
        self._problem = problem
        self._engine = engine
        self._lock = threading.RLock()
        self._scenario: Scenario | None = None
        self._broken: tuple[int, ...] = ()
        self._bound = 0

    def found(self, scenario: Scenario) -> None:
        self._keep(scenario)

    def bounded(self, bound: int) -> None:
        with self._lock:
            self._bound = max(self._bound, bound)

    def verdict(self, answer: Answer) -> tuple[Status, Scenario | None, tuple[int, ...]]:
        with self._lock:
            if answer.scenario is not None:
                count = self._keep(answer.scenario)
                self.bounded(count if answer.status == Status.OPTIMAL else 0)
            elif answer.status in (Status.FEASIBLE, Status.OPTIMAL):
                self._reject(f"it answered {answer.status} without a scenario")
            if answer.status == Status.INFEASIBLE:
                self._check_infeasible()
                return Status.INFEASIBLE, None, ()
            if self._scenario is None:
                return Status.UNKNOWN, None, ()
            count = len(self._broken)
            if count < self._bound:
                self._reject(f"its bound of {self._bound} lies above a scenario of {count}")
            status = Status.OPTIMAL if count == self._bound else Status.FEASIBLE
            return status, self._scenario, self._broken

    def _keep(self, scenario: Scenario) -> int:
        """Gives the number of constraints that it breaks."""
        scenario = taken_from(self._engine, scenario)
        verdict = audit(self._problem, scenario)
        if verdict.unsound:
            raise EngineFault(self._engine, unsoundness(self._problem, scenario, verdict.unsound))
        with self._lock:
            if self._scenario is None or len(verdict.broken) < len(self._broken):
                self._scenario, self._broken = scenario, tuple(verdict.broken)
        return len(verdict.broken)

    def _check_infeasible(self) -> None:
        if self._scenario is not None:
            self._reject("it answered infeasible after it had found a scenario")
        if Capability.COMPLETE not in get_engine(self._engine).capabilities:
            self._reject("it answered infeasible, but is not declared complete")

    def _reject(self, fault: str) -> NoReturn:
        raise EngineFault(self._engine, [fault])
