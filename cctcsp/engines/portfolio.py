"""Several engines on one problem, as methods of the scheduler.

One engine leads. It works on a thread of its own, and between its time slices it waits in
`run.spend` with its state intact. The others cannot be paused, so each slice starts them afresh.
"""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Incumbent, Listener, Run
from cctcsp.engines.scheduler import Independent, Method, Slice, schedule
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario

_LEADER_SLICE = 0.1
_LEAST_SLICE = 0.01
_GROWTH = 3
"""Each slice of an engine that starts afresh is so many times longer than its last."""


class Entry(NamedTuple):
    """An engine's place in a portfolio. It leads once all before it have declined or finished.

    Until then it gets `share` times the leader's effort, from when that has reached `wait`.
    As the leader it finishes at `limit`; with a limit, it has the time to itself.
    """

    engine: str
    share: float = 0
    wait: float = 0
    limit: float = math.inf


def solve_in_portfolio(problem: Problem, run: Run, entries: Sequence[Entry]) -> Answer:
    """A final answer, or `unknown` with each engine's reason.

    All scenarios and bounds go to the run's listener. Its stats become those of the last leader,
    with `engine` naming the one that answered.
    """
    declined: dict[str, str] = {}
    for place, entry in enumerate(entries):
        if entry.engine in declined:
            continue
        others = [e for e in entries[place + 1 :] if e.share and e.engine not in declined]
        built = run.stats.get("build_seconds", run.seconds)  # choosing counts as building
        with _attempt(problem, run, entry.engine, entry.limit) as leader:
            secondary = [_Restarting(problem, run, other) for other in others]
            try:
                shares_time = secondary and entry.limit == math.inf
                answer = _lead(leader, secondary, run) if shares_time else leader.solve()
            finally:
                engine = next((s.entry for s in secondary if s.has_answered), entry).engine
                built += leader.run.stats.get("build_seconds", leader.run.seconds)
                run.stats = {**leader.run.stats, "engine": engine, "build_seconds": built}
        if answer.status is not Status.UNKNOWN:
            return answer
        run.check()
        if leader.run.spent < entry.limit:
            declined[entry.engine] = answer.reason or "it gave no reason"
    return Answer(Status.UNKNOWN, reason="; ".join(map(": ".join, declined.items())))


class _Attempt(Listener):
    """One call of an engine, on a child run. It passes on what the engine reports."""

    def __init__(self, problem: Problem, parent: Run, engine: str, run: Run) -> None:
        self._problem = problem
        self._parent = parent
        self._engine = engine
        self.run = run
        self.on_spent: Callable[[], None] = lambda: None

    def solve(self) -> Answer:
        """A final answer, or `unknown`."""
        try:
            answer = engine_for(self._problem, self._engine).solve(self._problem, self.run)
        except Undecided as reason:
            answer = Answer(Status.UNKNOWN, reason=str(reason))
        is_open = answer.status is Status.FEASIBLE and self._problem.minimize is not None
        if answer.status is not Status.UNKNOWN and not is_open:
            return answer
        if answer.scenario is not None:
            self._parent.found(answer.scenario)
        if (best := self.incumbent).is_optimal:
            return Answer(Status.OPTIMAL, best.scenario)
        return Answer(Status.UNKNOWN, reason=answer.reason)

    @property
    def incumbent(self) -> Incumbent:
        return self._parent.incumbent

    def found(self, scenario: Scenario) -> None:
        self._parent.found(scenario)
        self._stop_if_optimal()

    def bounded(self, bound: int) -> None:
        self._parent.bounded(bound)
        self._stop_if_optimal()

    def spent(self, effort: float) -> None:
        self.on_spent()

    def _stop_if_optimal(self) -> None:
        if self.incumbent.is_optimal:
            self.run.stop("the best scenario has met the bound")


@contextmanager
def _attempt(problem: Problem, parent: Run, engine: str, effort: float) -> Iterator[_Attempt]:
    with parent.child() as run:
        attempt = _Attempt(problem, parent, engine, run)
        run.listener, run.effort, run.cache = attempt, effort, parent.cache
        try:
            yield attempt
        finally:
            run.listener = Listener()  # without the cycle, the cache goes with the parent


class _Restarting:
    def __init__(self, problem: Problem, run: Run, entry: Entry) -> None:
        self._problem = problem
        self._run = run
        self._effort = max(_LEAST_SLICE, (_GROWTH - 1) * entry.share * entry.wait)
        self.entry = entry
        self.has_answered = False

    def method(self) -> Method:
        return Independent(lambda _: self, self.entry.share, self.entry.wait)

    def work_a_slice(self) -> Slice:
        effort, self._effort = self._effort, self._effort * _GROWTH
        with _attempt(self._problem, self._run, self.entry.engine, effort) as attempt:
            answer = attempt.solve()
        self.has_answered = answer.status is not Status.UNKNOWN
        return Slice(effort, answer if self.has_answered else None)


class _Pausing:
    def __init__(self, attempt: _Attempt) -> None:
        self._run = attempt.run
        self._changed = threading.Condition()
        self._allowed, self._charged = _LEADER_SLICE, 0.0
        self._outcome: Answer | BaseException | None = None
        self.thread = threading.Thread(target=self._work, args=[attempt], name="cctcsp")
        self.thread.daemon = True

    def work_a_slice(self) -> Slice:
        with self._changed:
            self._allowed = self._charged + _LEADER_SLICE
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._outcome is not None or self._is_paused())
            if isinstance(self._outcome, BaseException):
                raise self._outcome
            before, self._charged = self._charged, self._run.spent
            return Slice(self._charged - before, self._outcome)

    def pause_if_due(self) -> None:
        """Each of the engine's threads comes here after a slice of its own."""
        if self._is_paused():
            with self._changed:
                self._changed.notify_all()
                self._changed.wait_for(lambda: not self._is_paused())
            self._run.check()

    def wake(self) -> None:
        with self._changed:
            self._changed.notify_all()

    def _is_paused(self) -> bool:
        return self._run.spent >= self._allowed and self._run.stop_reason is None

    def _work(self, attempt: _Attempt) -> None:
        try:
            self._outcome = attempt.solve()
        except BaseException as error:
            self._outcome = error
        self.wake()


def _lead(attempt: _Attempt, secondary: Sequence[_Restarting], run: Run) -> Answer:
    leader = _Pausing(attempt)
    attempt.on_spent = leader.pause_if_due
    with attempt.run.on_stop(leader.wake):
        leader.thread.start()
        try:
            return schedule([Independent(lambda _: leader), *(s.method() for s in secondary)], run)
        finally:
            attempt.run.stop("another engine has answered")
            leader.thread.join()
