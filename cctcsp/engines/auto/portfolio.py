"""Runs engines in turn within one run. What each finds on the way goes to that run's listener."""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from cctcsp.engines.auto.turns import Turn
from cctcsp.engines.protocol import Answer, Engine, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import EFFORT_IS_SPENT, Listener, Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario

T = TypeVar("T")

_RIVAL_SHARE = 0.08
_RIVAL_SPACING = 3
"""A rival starts afresh each time, so its turns grow: each is a share of the effort so far."""


class _Decided(Exception):
    """Ends the leader's turn, since a rival has the answer."""

    def __init__(self, engine: str, answer: Answer) -> None:
        self.engine = engine
        self.answer = answer


def first_answer(problem: Problem, run: Run, turns: Iterable[Turn]) -> Answer:
    reasons = Reasons(run)
    for turn in turns:
        if turn.engine not in reasons:
            try:
                return _solve(problem, run, turn)
            except Undecided as reason:
                reasons.add(turn.engine, reason)
    raise reasons.together()


def take_turn(run: Run, turn: Turn, work: Callable[[Engine, Run], T], relay: Listener) -> T:
    """The run's stats become those of the engine that worked last."""
    engine = get_engine(turn.engine)
    built = run.stats.get("build_seconds", run.seconds)  # reading the shape counts as building
    with run.child() as child:
        child.listener, child.effort = relay, turn.effort
        try:
            return work(engine, child)
        finally:
            own = child.stats.get("build_seconds", child.seconds)
            run.stats = {**child.stats, "engine": turn.engine, "build_seconds": built + own}


class Reasons:
    """Why engines declined. One whose effort ran out may have another turn."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._reasons: dict[str, str] = {}

    def __contains__(self, engine: str) -> bool:
        return engine in self._reasons

    def add(self, engine: str, reason: Undecided) -> None:
        """Raises `Undecided` if it is the whole run that has to stop."""
        self._run.check()
        if str(reason) != EFFORT_IS_SPENT:
            self._reasons[engine] = str(reason)

    def together(self) -> Undecided:
        return Undecided("; ".join(f"{name}: {why}" for name, why in self._reasons.items()))


def _solve(problem: Problem, run: Run, turn: Turn) -> Answer:
    """A final answer, or `Undecided`."""
    try:
        answer = take_turn(run, turn, lambda e, r: e.solve(problem, r), _Relay(problem, run, turn))
    except _Decided as decided:
        run.stats["engine"] = decided.engine
        return decided.answer
    is_open = answer.status is Status.FEASIBLE and problem.minimize is not None
    if answer.status is Status.UNKNOWN or is_open:
        if answer.scenario is not None:
            run.found(answer.scenario)
        raise Undecided(answer.reason or "it gave no reason")
    return answer


class _Relay(Listener):
    """Passes on what the engine finds, and holds it up now and then for a rival's turn."""

    def __init__(self, problem: Problem, run: Run, turn: Turn) -> None:
        self._problem = problem
        self._run = run
        self._rivals = list(turn.rivals)
        self._next_rival_at = turn.first_rival_at if turn.rivals else math.inf

    def found(self, scenario: Scenario) -> None:
        self._run.found(scenario)

    def bounded(self, bound: int) -> None:
        self._run.bounded(bound)

    def spent(self, effort: float) -> None:
        if effort < self._next_rival_at:
            return
        self._next_rival_at = effort * _RIVAL_SPACING
        self._rivals.append(rival := self._rivals.pop(0))
        try:
            answer = _solve(self._problem, self._run, Turn(rival, effort * _RIVAL_SHARE))
        except Undecided:
            return
        raise _Decided(rival, answer)
