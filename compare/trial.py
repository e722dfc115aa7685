"""One engine's attempt at one instance, as a row. Whatever the engine raises ends up in the row."""

import threading
import time
import traceback
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property, partial
from pathlib import Path
from typing import Any, cast

from cctcsp.calls.arguments import start_run
from cctcsp.calls.scenarios import count
from cctcsp.calls.solve import solve_within
from cctcsp.engines.checking import certified
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Enumerates, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import TIME_IS_UP, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import EngineFault, Undecided
from cctcsp.model import Problem, Scenario
from cctcsp.results.result import Result

DEFAULT_TIMEOUT = 60.0
MOST_LISTED = 5000
"""Sets of scenarios are compared up to this size. Beyond it, only their counts are."""

_MOST_FAULTS_TOLD = 3


class Failure(StrEnum):
    WRONG = "wrong"  # a checker refuted the answer
    CRASH = "crash"
    HANG = "hang"
    MEMORY = "memory"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Trial:
    """An engine and its settings.

    A local search uses up any `time_limit`. Without one it ends by itself, and an engine that
    does not is stopped after `timeout` seconds.
    """

    engine: str
    time_limit: float | None = None
    seed: int = 0
    workers: int | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    timeout: float = DEFAULT_TIMEOUT

    @property
    def seconds(self) -> float:
        return self.timeout if self.time_limit is None else self.time_limit

    def start(self) -> Run:
        """The caller must stop it after `seconds`, as a local search may be told of no limit."""
        capabilities = get_engine(self.engine).capabilities
        is_local = capabilities.isdisjoint((Capability.COMPLETE, Capability.ENUMERATES))
        limit = self.time_limit if is_local else self.seconds
        return start_run(self.engine, limit, self.seed, self.workers, self.options)

    @property
    def keywords(self) -> dict[str, Any]:
        """For the library calls."""
        settings = {"time_limit": self.seconds, "seed": self.seed, "workers": self.workers}
        return {"engine": self.engine, **settings, **self.options}


@dataclass(frozen=True)
class Row:
    """`count` is a lower bound unless `complete`; `listed` are all the scenarios if `listed_all`.

    With a `failure`, `result.reason` tells what happened.
    """

    result: Result
    failure: Failure | None = None
    count: int | None = None
    complete: bool = False
    listed: tuple[Scenario, ...] = ()
    listed_all: bool = False

    @staticmethod
    def unanswered(problem: Problem, engine: str, reason: str | None = None) -> "Row":
        unknown = Status.UNKNOWN
        return Row(Result(status=unknown, engine=engine, seconds=0, problem=problem, reason=reason))

    @property
    def engine(self) -> str:
        return self.result.engine

    @cached_property
    def distinct(self) -> frozenset[Scenario]:
        return frozenset(self.listed)

    def with_result(self, **changes: Any) -> "Row":
        return replace(self, result=replace(self.result, **changes))

    def with_stats(self, **stats: object) -> "Row":
        return self.with_result(stats={**self.result.stats, **stats})

    def failed(self, failure: Failure, reason: str) -> "Row":
        return replace(self.with_result(reason=reason), failure=failure)

    def to_dict(self) -> dict[str, Any]:
        document = self.result.to_dict()
        if self.count is not None:
            document |= {"count": self.count, "complete": self.complete}
        return document | ({"failure": self.failure.value} if self.failure else {})


def _solved(problem: Problem, trial: Trial) -> Row:
    run = trial.start()
    with _stopped_after(trial.seconds, run):
        return Row(solve_within(problem, trial.engine, run))


@contextmanager
def _stopped_after(seconds: float, run: Run) -> Iterator[None]:
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), run.stop, [TIME_IS_UP])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


class _Enough(Exception):
    """Ends a listing that has grown too long to compare."""


def with_listing(row: Row, run: Run, most: int, passed: Container[Scenario] = ()) -> Row:
    """Lists on this thread, up to one more than `most`. Those in `passed` need no check."""
    problem = row.result.problem.minimizing(None)
    found: list[Scenario] = []

    def emit(scenario: Scenario) -> None:
        run.check()
        # The first is always checked: equality would not tell NumPy's integers from Python's.
        is_known = found and isinstance(scenario, Scenario) and scenario in passed
        found.append(scenario if is_known else certified(problem, row.engine, scenario))
        if len(found) > most:
            raise _Enough

    try:
        cast(Enumerates, engine_for(problem, row.engine)).enumerate(problem, run, emit)
        run.check()  # an engine may return on a stop, with its listing unfinished
    except _Enough:
        return replace(row, listed=tuple(found))
    except Undecided as undecided:
        return replace(row.with_result(reason=str(undecided)), listed=tuple(found))
    return replace(row, listed=tuple(found), listed_all=True)


def _with_count(row: Row, trial: Trial) -> Row:
    counted = count(row.result.problem, **trial.keywords)
    if counted.interrupted:
        raise KeyboardInterrupt
    row = row.with_result(reason=counted.reason or row.result.reason)
    row = row.with_stats(count_seconds=round(counted.seconds, 6))
    at_least = counted.count if counted.complete else max(counted.count, len(row.listed))
    return replace(row, count=at_least, complete=counted.complete)


def attempt(problem: Problem, trial: Trial, counting: bool = False) -> Row:
    """Solves. If `counting`, and the engine can, it then lists and counts, under a fresh limit."""
    row, started = Row.unanswered(problem, trial.engine), time.monotonic()
    try:
        row = _solved(problem, trial)
        capabilities = get_engine(trial.engine).capabilities
        if counting and Capability.ENUMERATES in capabilities and not row.result.interrupted:
            row = _listed_and_counted(row, trial, Capability.COUNTS in capabilities)
    except (Exception, SystemExit) as error:
        return row.failed(*diagnosis(error)).with_result(seconds=time.monotonic() - started)
    return row


def _listed_and_counted(row: Row, trial: Trial, has_own_counter: bool) -> Row:
    """A counter goes first, as it tells cheaply whether a listing would be short enough."""
    deadline = time.monotonic() + trial.seconds

    def rest() -> Trial:
        return replace(trial, time_limit=max(0, deadline - time.monotonic()))

    if has_own_counter:
        row = _with_count(row, trial)
        is_short = row.complete and (row.count or 0) <= MOST_LISTED
        return _with_short_listing(row, rest()) if is_short else row
    started = time.monotonic()
    row = _with_short_listing(row, trial)
    if len(row.listed) > MOST_LISTED:
        return _with_count(row, rest())
    row = row.with_stats(count_seconds=round(time.monotonic() - started, 6))
    return replace(row, count=len(row.listed), complete=row.listed_all)


def _with_short_listing(row: Row, trial: Trial) -> Row:
    run = trial.start()
    try:
        return supervise(partial(with_listing, row, run, MOST_LISTED), run)
    except Undecided as undecided:
        return row.with_result(reason=str(undecided))


def diagnosis(error: BaseException) -> tuple[Failure, str]:
    if isinstance(error, EngineFault):
        return Failure.WRONG, "; ".join(error.faults[:_MOST_FAULTS_TOLD])
    if isinstance(error, MemoryError):
        return Failure.MEMORY, "out of memory"
    place = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{Path(place.filename).name}, line {place.lineno}"
    return Failure.CRASH, f"{type(error).__name__}: {error} ({where})"
