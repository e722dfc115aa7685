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

    Args:
        problem: From `load`, `Problem.from_dict` or `Model.build`.
        engine: A name from `cctcsp engines`.
        time_limit: Seconds for the whole call; None for no limit.
        seed: With `workers=1`, the same seed repeats a run exactly.
        workers: Threads; None for one a core, up to 8.
        prove: Asks for a checked proof of `infeasible` or `optimal`. A path also keeps the proof
            in that folder.
        minimize: "makespan" or "cost", instead of the problem's objective.
        on_progress: Is called with a `Progress` at each better scenario or bound, maybe from
            another thread. What it raises passes on, and `KeyboardInterrupt` acts as Ctrl-C.
        trace: Is called likewise with a line of text for each step of a native search.
        **options: The engine's own, such as `ordering="paper"`.

    Returns:
        A `Result`, with a `status` and any checked `scenario`. After a time limit or Ctrl-C it
        holds the best so far. Where the engine cannot decide, it is `unknown`, with a `reason`.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
        KeyboardInterrupt: Ctrl-C came before anything was found.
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
