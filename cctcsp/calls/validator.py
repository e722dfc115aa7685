"""Stands between an engine and the caller: nothing that the engine says gets past unchecked."""

import threading
from collections.abc import Callable
from typing import Any, NoReturn

from cctcsp.certify.definitions import objective_value
from cctcsp.certify.scenario import audit
from cctcsp.engines.checking import certified, taken_from
from cctcsp.engines.protocol import Answer, Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Incumbent, Listener, Run
from cctcsp.errors import EngineFault, Undecided
from cctcsp.model import Problem, Scenario
from cctcsp.results.result import Best, Checked, Progress, Result
from cctcsp.wording.faults import faults_of

_MAY_NOT_BE_BEST = "the engine did not prove that no scenario is better"


class Validator(Listener):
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
        self._fault: EngineFault | Undecided | None = None

    @property
    def incumbent(self) -> Incumbent:
        with self._lock:
            return Incumbent(self._scenario, self._objective, self._bound)

    def found(self, scenario: Scenario) -> None:
        scenario = taken_from(self._engine, scenario)
        verdict = audit(self._problem, scenario)
        with self._lock:
            if verdict.is_scenario:
                self._keep(scenario)
            elif verdict.unsound:
                self._reject(*faults_of(self._problem, scenario))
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
            if self._fault is not None:  # the engine, or a solver's callback, has swallowed it
                raise self._fault
            answered = self._run.seconds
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
                stats=self._stats(answered, seconds),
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
            self._reject(f"its bound of {bound} lies above a scenario of {objective}")
        try:
            if self._on_progress:
                self._on_progress(self._progress())
        except Undecided as raised:  # the caller's own, which must not pass for the engine's
            self._fault = raised
            raise

    def _progress(self) -> Progress:
        return Progress(self._run.seconds, self._scenario, self._objective, self._bound)

    def _take(self, answer: Answer) -> None:
        if not isinstance(answer, Answer) or answer.status not in tuple(Status):
            self._reject(f"it gave {answer!r:.60} for an answer")
        if answer.status in (Status.FEASIBLE, Status.OPTIMAL):
            if answer.scenario is None:
                self._reject(f"it answered {answer.status} without a scenario")
            self._keep(certified(self._problem, self._engine, answer.scenario))
            value = objective_value(self._problem, answer.scenario)
            if answer.status == Status.OPTIMAL and value is not None:
                self._require(Capability.OPTIMIZES, answer)
                self.bounded(value)
        elif answer.status == Status.INFEASIBLE:
            if self._scenario is not None:
                self._reject("it answered infeasible after it had found a scenario")
            self._require(Capability.COMPLETE, answer)
        elif answer.scenario is not None:
            self.found(answer.scenario)

    def _require(self, capability: Capability, answer: Answer) -> None:
        if capability not in get_engine(self._engine).capabilities:
            self._reject(f"it answered {answer.status}, but does not declare '{capability}'")

    def _status(self, answer: Answer) -> Status:
        if self._scenario is None:
            return Status.INFEASIBLE if answer.status == Status.INFEASIBLE else Status.UNKNOWN
        return Status.OPTIMAL if self.incumbent.is_optimal else Status.FEASIBLE

    @staticmethod
    def _reason(answer: Answer, status: Status) -> str:
        if answer.reason:
            return answer.reason
        return "the engine gave no reason" if status is Status.UNKNOWN else _MAY_NOT_BE_BEST

    def _stats(self, answered: float, checked: float) -> dict[str, Any]:
        stats = dict(self._run.stats)  # once: an engine that was left behind may still change them
        stats["search_seconds"] = max(0.0, answered - stats.setdefault("build_seconds", 0.0))
        stats["check_seconds"] = checked - answered
        return {key: round(v, 6) if isinstance(v, float) else v for key, v in stats.items()}

    def _reject(self, *faults: str) -> NoReturn:
        self._fault = EngineFault(self._engine, faults)
        raise self._fault
