"""`solve`."""

import os
from collections.abc import Callable

from cctcsp.calls.arguments import check_callback, checked_problem, start_run
from cctcsp.calls.validator import Validator
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Answer, Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import INTERRUPTED, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import InputError, Undecided
from cctcsp.model import Objective, Problem
from cctcsp.results.result import Progress, Result


def solve(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    prove: bool | str | os.PathLike[str] = False,
    minimize: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    trace: Callable[[str], None] | None = None,
    **options: object,
) -> Result:
    """Finds a scenario, the best one if the problem has an objective, or that there is none.

    `prove` asks for a checked proof of `infeasible` or `optimal`; a path keeps it in that folder.
    `minimize` overrides the problem's objective. `on_progress` hears of each better scenario or
    bound, and `trace` of each step of a native search. Both may be called from another thread, and
    what they raise passes on. `options` are the engine's own, such as `ordering="paper"`.

    Ctrl-C returns the best assignment so far, with `interrupted` set. If there is none, the
    `KeyboardInterrupt` passes on.
    """
    problem = checked_problem(problem)
    if minimize is not None:
        if minimize not in tuple(Objective):
            raise InputError(f"minimize must be {' or '.join(Objective)}, not {minimize!r}")
        problem = problem.minimizing(Objective(minimize))
    check_callback("on_progress", on_progress)
    check_callback("trace", trace)
    get_engine(engine, Capability.TRACES if trace else None)
    run = start_run(engine, time_limit, seed, workers, options, trace)
    if prove is False or prove is None:
        return solve_within(problem, engine, run, on_progress)
    from cctcsp.calls.prove import solve_and_prove

    return solve_and_prove(problem, engine, run, on_progress, None if prove is True else prove)


def solve_within(
    problem: Problem,
    engine: str,
    run: Run,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`solve` on a given run, such as the child run of a call that solves many times."""
    validator = run.listener = Validator(problem, engine, run, on_progress)
    try:
        return validator.result(_answer(problem, engine, run))
    except KeyboardInterrupt:  # also from `on_progress`, which may first hear of the final answer
        result = validator.result(Answer(Status.UNKNOWN, reason=INTERRUPTED), interrupted=True)
        if result.scenario is None and result.best is None:
            raise
        return result


def _answer(problem: Problem, engine: str, run: Run) -> Answer:
    try:
        run.check()
        chosen = engine_for(problem, engine)
        return supervise(lambda: chosen.solve(problem, run), run)
    except Undecided as reason:
        return Answer(Status.UNKNOWN, reason=str(reason))
