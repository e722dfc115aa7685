"""Optimising by tightening a bound, for engines that have nothing better."""

from collections.abc import Callable
from typing import cast

from cctcsp.certify.definitions import objective_value
from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.model import Problem, Scenario


def solve_by_tightening(
    problem: Problem, run: Run, find: Callable[[int | None], Scenario | None]
) -> Answer:
    """A complete engine's `solve`, with or without an objective.

    `find(below)` gives a scenario whose objective is under `below`, any scenario for None, or None
    if there is none. `below` may rise again after a None, and never after a scenario.

    The stride doubles with each success, and the first failure starts a bisection. So the number
    of calls is logarithmic in the gap, and the early ones, which improve the scenario, are easy.
    """
    best = find(None)
    if best is None:
        return Answer(Status.INFEASIBLE)
    if problem.minimize is None:
        return Answer(Status.FEASIBLE, best)
    value = _report(problem, run, best)
    bound: int | None = None
    stride = 1
    while bound is None or bound < value:
        run.check()
        below = value - stride + 1 if bound is None else (bound + value) // 2 + 1
        better = find(below)
        if better is None:
            bound = below
            run.bounded(bound)
            continue
        best, stride = better, stride * 2
        value = _report(problem, run, best)
        if value >= below:
            raise RuntimeError(f"asked for an objective below {below}, the engine gave {value}")
    return Answer(Status.OPTIMAL, best)


def _report(problem: Problem, run: Run, scenario: Scenario) -> int:
    """Its objective. The checker sees it first, since a malformed scenario has none."""
    run.found(scenario)
    return cast(int, objective_value(problem, scenario))
