"""`relax`."""

import threading
from dataclasses import dataclass
from typing import Any, NoReturn, cast

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.inquiry.oracle import Oracle, Outcome
from cctcsp.calls.inquiry.repairs import relax_by_conflicts
from cctcsp.certify.scenario import audit
from cctcsp.engines.protocol import Answer, Capability, Relaxes, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Listener
from cctcsp.engines.supervise import supervise
from cctcsp.errors import EngineFault
from cctcsp.model import Problem, Scenario


@dataclass(frozen=True, repr=False, kw_only=True)
class Relaxation(Outcome):
    """`scenario` is right but for the constraints at the positions in `broken`.

    The status is `optimal` once none can break fewer, `feasible` before, and `infeasible` if the
    windows and rules alone leave no scenario.
    """

    scenario: Scenario | None = None
    broken: tuple[int, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        scenario, clock = self.scenario, self.problem.clock
        parts = {"scenario": scenario and scenario.to_dict(), "broken": list(self.broken)}
        shown = {"clock_times": scenario.clock_times(clock)} if scenario and clock else {}
        return self._document(parts | shown)

    def __repr__(self) -> str:
        broken = f", broken={self.broken}" if self.scenario else ""
        return f"<Relaxation: {self.status}{broken}>"

    def __str__(self) -> str:
        from cctcsp.report.text import relaxation_lines

        return "\n".join(relaxation_lines(self))

    def _repr_html_(self) -> str:
        from cctcsp.report.html.page import relaxation_fragment

        return relaxation_fragment(self)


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

    It ignores the objective. A time limit or Ctrl-C gives the best so far.
    """
    problem = checked_problem(problem)
    oracle = Oracle(engine, start_run(engine, time_limit, seed, workers, options))
    keeper = oracle.run.listener = _Keeper(problem, engine)
    answer = Answer(Status.UNKNOWN)
    with oracle.until_stopped():
        answer = _search(problem.minimizing(None), oracle)
    status, scenario, broken = keeper.verdict(answer)
    if status is Status.UNKNOWN:
        oracle.empty_handed()
    settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
    oracle.reason = None if settled else oracle.reason or answer.reason or "the engine stopped"
    return Relaxation(
        status=status, problem=problem, scenario=scenario, broken=broken, **oracle.record()
    )


def _search(problem: Problem, oracle: Oracle) -> Answer:
    engine, run = get_engine(oracle.engine), oracle.run
    run.check()
    if oracle.can(Capability.RELAXES):
        return supervise(lambda: cast(Relaxes, engine).relax(problem, run), run)
    if oracle.can(Capability.COMPLETE):
        return relax_by_conflicts(problem, oracle)
    # A local search looks for few broken constraints as it is.
    return supervise(lambda: engine.solve(problem, run), run)


class _Keeper(Listener):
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
                self._convict(f"it answered {answer.status} without a scenario")
            if answer.status == Status.INFEASIBLE:
                self._doubt_infeasible()
                return Status.INFEASIBLE, None, ()
            if self._scenario is None:
                return Status.UNKNOWN, None, ()
            count = len(self._broken)
            if count < self._bound:
                self._convict(f"its bound of {self._bound} lies above a scenario of {count}")
            status = Status.OPTIMAL if count == self._bound else Status.FEASIBLE
            return status, self._scenario, self._broken

    def _keep(self, scenario: Scenario) -> int:
        """Gives the number of constraints that it breaks."""
        if not isinstance(scenario, Scenario):
            self._convict(f"it gave {scenario!r:.60} for a scenario")
        verdict = audit(self._problem, scenario)
        if verdict.unsound:
            raise EngineFault(self._engine, verdict.unsound)
        with self._lock:
            if self._scenario is None or len(verdict.broken) < len(self._broken):
                self._scenario, self._broken = scenario, tuple(verdict.broken)
        return len(verdict.broken)

    def _doubt_infeasible(self) -> None:
        if self._scenario is not None:
            self._convict("it answered infeasible after it had found a scenario")
        if Capability.COMPLETE not in get_engine(self._engine).capabilities:
            self._convict("it answered infeasible, but is not declared complete")

    def _convict(self, fault: str) -> NoReturn:
        raise EngineFault(self._engine, [fault])
