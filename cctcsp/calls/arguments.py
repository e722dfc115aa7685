"""The arguments that every searching call takes."""

import math
import os
from collections.abc import Callable, Mapping

from cctcsp.engines.options import checked_number, checked_options
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Run
from cctcsp.errors import InputError
from cctcsp.model import Problem

_MOST_DEFAULT_WORKERS = 8


def default_workers() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_WORKERS)


def checked_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected a Problem, not {type(problem).__name__}; "
            "get one from cctcsp.load, Problem.from_dict or Model.build"
        )
    return problem


def check_callback(name: str, callback: object) -> None:
    if callback is not None and not callable(callback):
        raise InputError(f"{name} must be a function of one argument, not {callback!r:.40}")


def start_run(
    engine: str,
    time_limit: float | None,
    seed: int,
    workers: int | None,
    options: Mapping[str, object],
    trace: Callable[[str], None] | None = None,
) -> Run:
    """Validates the arguments and starts the clock. An option that is None was left out."""
    chosen = get_engine(engine)
    given = {name: value for name, value in options.items() if value is not None}
    if time_limit is not None:
        time_limit = checked_number("time_limit", time_limit, float, (0, math.inf))
    if workers is None:
        workers = default_workers()
    return Run(
        time_limit=time_limit,
        seed=int(checked_number("seed", seed, int, (0, 2**63 - 1))),
        workers=int(checked_number("workers", workers, int, (1, 1024))),
        options=checked_options(engine, chosen.options(), given) if given else {},
        trace=trace,
    )
