"""Stands between an engine and the caller: nothing that the engine says gets past unchecked."""

import threading
from collections.abc import Callable
from typing import Any, NoReturn

from cctcsp.calls.result import Best, Checked, Progress, Result
from cctcsp.certify.definitions import objective_value
from cctcsp.certify.scenario import Audit, audit
from cctcsp.engines.protocol import Answer, Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Listener, Run
from cctcsp.errors import EngineFault
from cctcsp.model import Problem, Scenario


def certified(problem: Problem, engine: str, scenario: Scenario) -> Scenario:
    """The scenario, once the checker has passed it."""
    if faults := _audit(problem, engine, scenario).faults:
        raise EngineFault(engine, faults)
    return scenario


def _audit(problem: Problem, engine: str, scenario: object) -> Audit:
    if not isinstance(scenario, Scenario):
        raise EngineFault(engine, [f"it gave {scenario!r:.60} for a scenario"])
    return audit(problem, scenario)


class Referee(Listener):
    """Keeps the best checked scenario and the best bound of one run, from any number of threads."""

    def __init__(
        self,
        problem: Problem,
        engine: str,
        run: Run,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self._problem = problem
        self._engine = engine
        self._run = run
        self._on_progress = on_progress
        self._lock = threading.RLock()
        self._scenario: Scenario | None = None
        self._objective: int | None = None
        self._bound: int | None = None
        self._nearest_miss: Best | None = None

    def found(self, scenario: Scenario) -> None:
        verdict = _audit(self._problem, self._engine, scenario)
        with self._lock:
            if not verdict.faults:
                self._keep(scenario)
            elif verdict.unsound:
                raise EngineFault(self._engine, verdict.faults)
            elif not self._nearest_miss or len(verdict.broken) < len(self._nearest_miss.broken):
                self._nearest_miss = Best(scenario, tuple(verdict.broken), verdict.quality)

    def bounded(self, bound: int) -> None:
        with self._lock:
            if self._problem.minimize and (self._bound is None or bound > self._bound):
                self._bound = int(bound)
                self._improved()

    def result(self, answer: Answer, *, interrupted: bool = False) -> Result:
        with self._lock:
            self._on_progress, notify = None, self._on_progress
            before = (self._scenario, self._bound)
            self._take(answer)
            if notify and (self._scenario, self._bound) != before:
                notify(self._progress())
            status = self._status(answer)
            settled = status in (Status.OPTIMAL, Status.INFEASIBLE) or (
                status is Status.FEASIBLE and self._problem.minimize is None
            )
            seconds = self._run.seconds
            return Result(
                status=status,
                engine=self._engine,
                seconds=round(seconds, 6),
                problem=self._problem,
                scenario=self._scenario,
                objective=self._objective,
                bound=None if status is Status.INFEASIBLE else self._bound,
                checked=Checked(scenario=self._scenario is not None),
                stats=self._stats(seconds),
                reason=None if settled else self._reason(answer, status),
                best=self._nearest_miss if status is Status.UNKNOWN else None,
                interrupted=interrupted,
            )

    def _keep(self, scenario: Scenario) -> None:
        value = objective_value(self._problem, scenario)
        if value is None or self._objective is None or value < self._objective:
            self._scenario, self._objective = scenario, value
            self._improved()

    def _improved(self) -> None:
        objective, bound = self._objective, self._bound
        if objective is not None and bound is not None and objective < bound:
            self._convict(f"its bound of {bound} lies above a scenario of {objective}")
        if self._on_progress:
            self._on_progress(self._progress())

    def _progress(self) -> Progress:
        return Progress(self._run.seconds, self._scenario, self._objective, self._bound)

    def _take(self, answer: Answer) -> None:
        self._run.stats.setdefault("build_seconds", 0.0)
        self._run.stats["search_seconds"] = self._run.seconds - self._run.stats["build_seconds"]
        if answer.status in (Status.FEASIBLE, Status.OPTIMAL):
            if answer.scenario is None:
                self._convict(f"it answered {answer.status} without a scenario")
            self._keep(certified(self._problem, self._engine, answer.scenario))
            value = objective_value(self._problem, answer.scenario)
            if answer.status == Status.OPTIMAL and value is not None:
                self.bounded(value)
        elif answer.status == Status.INFEASIBLE:
            if self._scenario is not None:
                self._convict("it answered infeasible after it had found a scenario")
            if Capability.COMPLETE not in get_engine(self._engine).capabilities:
                self._convict("it answered infeasible, but is not declared complete")
        elif answer.scenario is not None:
            self.found(answer.scenario)

    def _status(self, answer: Answer) -> Status:
        if self._scenario is None:
            return Status.INFEASIBLE if answer.status == Status.INFEASIBLE else Status.UNKNOWN
        proven = self._objective is not None and self._objective == self._bound
        return Status.OPTIMAL if proven else Status.FEASIBLE

    @staticmethod
    def _reason(answer: Answer, status: Status) -> str | None:
        return answer.reason or ("the engine gave no reason" if status is Status.UNKNOWN else None)

    def _stats(self, seconds: float) -> dict[str, Any]:
        stats = dict(self._run.stats)
        stats["check_seconds"] = max(0, seconds - stats["build_seconds"] - stats["search_seconds"])
        return {key: round(v, 6) if isinstance(v, float) else v for key, v in stats.items()}

    def _convict(self, fault: str) -> NoReturn:
        raise EngineFault(self._engine, [fault])
