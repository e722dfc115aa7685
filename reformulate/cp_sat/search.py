"""Takes an encoding through the stages of its search."""

import math
from collections.abc import Callable

from cctcsp.engines.run import EFFORT_IS_SPENT, TIME_IS_UP, Run
from cctcsp.model import Scenario
from reformulate.cp_sat.encoding import Encoding
from reformulate.cp_sat.solver import Outcome, Solution, Solver
from reformulate.cp_sat.tuning import stages_for


def search(
    encoding: Encoding,
    run: Run,
    presolve: bool,
    on_scenario: Callable[[Scenario], None] | None = None,
) -> Outcome:
    """The outcome holds the best solution of all stages, and a reason unless it is finished."""
    solver = Solver(encoding.model, run)
    objective = encoding.model.objective
    on_solution = None if on_scenario is None else lambda s: on_scenario(encoding.scenario(s))
    best: Solution | None = None
    for parameters in stages_for(encoding, run.workers, presolve):
        if best is not None:
            solver.start_from(best)
        outcome = solver.search(parameters, on_solution, run.bounded)
        found = outcome.solution
        if outcome.finished and (found is not None or best is None):
            return outcome
        if outcome.finished:
            raise RuntimeError("CP-SAT answered infeasible after it had found a solution")
        if found is not None and objective is not None:
            best = min(found, best or found, key=objective.value)
        if run.stopped or solver.effort >= run.effort:
            break
    return Outcome(False, best, frozenset(), _reason(run))


def _reason(run: Run) -> str:
    if run.stopped:
        return run.stop_reason or TIME_IS_UP
    return EFFORT_IS_SPENT if run.effort < math.inf else "CP-SAT gave up at its memory limit"
