"""Deciding, optimising and listing, as calls to a solver."""

from collections.abc import Callable
from contextlib import closing

from cctcsp.engines.protocol import Answer
from cctcsp.engines.run import Run
from cctcsp.engines.tighten import solve_by_tightening
from cctcsp.model import Problem, Scenario
from reformulate.cnf.descent import Descent
from reformulate.cnf.encoding import OrderEncoding, TimeEncoding, encode, encode_exactly
from reformulate.cnf.solver.backend import Settings
from reformulate.cnf.solver.session import Session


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
    with closing(Descent(problem, settings, run)) as descent:
        return solve_by_tightening(problem, run, descent.find)


def list_all(
    problem: Problem, settings: Settings, run: Run, emit: Callable[[Scenario], None]
) -> None:
    encoding = encode_exactly(problem, run.check)
    with closing(Session(encoding.formula, settings, run)) as session:
        while model := session.solve([]):
            emit(encoding.scenario(model))
            encoding.exclude(model)
