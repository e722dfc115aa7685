"""Deciding, optimising and listing, as calls to a solver."""

from collections.abc import Callable
from contextlib import closing

from cctcsp.engines.protocol import Answer
from cctcsp.engines.run import Run
from cctcsp.engines.tighten import solve_by_tightening
from cctcsp.model import Objective, Problem, Scenario
from reformulate.cnf.encoding import OrderEncoding, TimeEncoding, encode
from reformulate.cnf.solver.backend import Settings
from reformulate.cnf.solver.session import MOST_WORDS_HERE, Session
from reformulate.null_form.build import Purpose


def find_one(
    encoding: TimeEncoding | OrderEncoding, settings: Settings, run: Run
) -> Scenario | None:
    with closing(Session(encoding.formula, settings, run)) as session:
        model = session.solve([])
    return None if model is None else encoding.scenario(model)


def solve(problem: Problem, settings: Settings, run: Run) -> Answer:
    if problem.minimize is None:
        return solve_by_tightening(
            problem, run, lambda _: find_one(encode(problem, run.check, None), settings, run)
        )
    with closing(_Descent(problem, settings, run)) as descent:
        return solve_by_tightening(problem, run, descent.find)


def list_all(
    problem: Problem, settings: Settings, run: Run, emit: Callable[[Scenario], None]
) -> None:
    encoding = TimeEncoding(problem, run.check, Purpose.LIST)
    with closing(Session(encoding.formula, settings, run)) as session:
        while model := session.solve([]):
            emit(encoding.scenario(model))
            encoding.exclude(model)


class _Descent:
    """Bounds are assumptions, so the solver keeps what it has learnt from one to the next."""

    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        self._problem, self._settings, self._run = problem, settings, run
        self._encoding = TimeEncoding(problem, run.check, Purpose.SOLVE)
        self._session = Session(self._encoding.formula, settings, run)
        self._best: Scenario | None = None

    def find(self, below: int | None) -> Scenario | None:
        if self._best and self._problem.minimize is Objective.MAKESPAN:
            self._shrink(max((end for _, end in self._best.events.values()), default=0))
        assumptions = [] if below is None else self._encoding.objective_below(below)
        model = self._session.solve(assumptions)
        if model is None:
            return None
        self._best = self._encoding.scenario(model)
        return self._best

    def close(self) -> None:
        self._session.close()

    def _shrink(self, makespan: int) -> None:
        """Starts afresh once half of the horizon is out of the question, if that saves much."""
        encoding = self._encoding
        assert encoding.form.makespan is not None
        ladder = encoding.ladders[encoding.form.makespan]
        if (
            len(encoding.formula.words) > MOST_WORDS_HERE
            and ladder.rank(makespan) < ladder.size / 2
        ):
            self._session.close()
            self._encoding = TimeEncoding(self._problem, self._run.check, Purpose.SOLVE, makespan)
            self._session = Session(self._encoding.formula, self._settings, self._run)
