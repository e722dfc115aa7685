"""Ways to ask the `sat` engine, and `brute` to compare it with."""

import re

from pysat.formula import CNF
from pysat.solvers import Solver

import cctcsp
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Run


def listed(problem, engine):
    scenarios = list(cctcsp.scenarios(problem, engine=engine))
    assert len(set(scenarios)) == len(scenarios)
    return set(scenarios)


def verdict(problem, engine, **options):
    result = cctcsp.solve(problem, engine=engine, **options)
    return result.status, result.objective


def exported(problem, path):
    get_engine("sat").export(problem, Run(), path)
    return path


def models(path):
    clauses = CNF(from_file=str(path)).clauses
    last = int(re.search(r"^p cnf (\d+)", path.read_text(), re.MULTILINE)[1])
    # The solver knows no variable above those in the clauses.
    with Solver(name="minisat22", bootstrap_with=[*clauses, [last, -last]]) as solver:
        return [set(model) for model in solver.enum_models()]
