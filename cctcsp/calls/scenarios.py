"""`scenarios` and `count`. Both ignore the objective."""

import queue
from collections.abc import Generator
from typing import cast

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.engines.checking import certified, count_within, taken_from
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Enumerates
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import INTERRUPTED, TIME_IS_UP, Run
from cctcsp.engines.supervise import POLL_SECONDS, Task, supervise
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from cctcsp.results.result import Count

_READ_AHEAD = 64


def count(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Count:
    """Counts the scenarios.

    The keywords are those of `solve`. The engine must enumerate or count. The objective is ignored.

    Returns:
        A `Count`. After a time limit or Ctrl-C, or where the engine declines, it is not
        `complete`: its `count` is then a lower bound, and it has a `reason`.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
    """
    problem = checked_problem(problem).minimizing(None)
    if Capability.COUNTS not in get_engine(engine).capabilities:
        get_engine(engine, Capability.ENUMERATES)
    run = start_run(engine, time_limit, seed, workers, options)
    total, reason, interrupted = 0, None, False

    def add(found: int) -> None:
        nonlocal total
        total += found

    try:
        run.check()
        supervise(lambda: count_within(problem, engine, run, add), run)
    except Undecided as undecided:
        reason = str(undecided)
    except KeyboardInterrupt:
        reason, interrupted = INTERRUPTED, True
    return Count(
        count=total,
        complete=reason is None,
        engine=engine,
        seconds=run.seconds,
        reason=reason,
        interrupted=interrupted,
    )


def scenarios(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Generator[Scenario, None, None]:
    """Lists the scenarios lazily.

    The keywords are those of `solve`. The engine must enumerate. The objective is ignored.

    Returns:
        A generator that yields each scenario once, checked. Closing it stops the engine.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
        Undecided: The time ran out or the engine declined. The listing never ends early in silence.
    """
    problem = checked_problem(problem).minimizing(None)
    get_engine(engine, Capability.ENUMERATES)
    return _stream(problem, engine, start_run(engine, time_limit, seed, workers, options))


def _stream(problem: Problem, engine: str, run: Run) -> Generator[Scenario, None, None]:
    """The engine runs at most `_READ_AHEAD` scenarios ahead of the caller. None marks the end."""
    found: queue.Queue[Scenario | None] = queue.Queue(_READ_AHEAD)

    def put(scenario: Scenario | None) -> None:
        while True:
            run.check()
            try:
                return found.put(scenario, timeout=POLL_SECONDS)
            except queue.Full:
                continue

    def emit(scenario: Scenario) -> None:
        put(taken_from(engine, scenario))

    def produce() -> None:
        cast(Enumerates, engine_for(problem, engine)).enumerate(problem, run, emit)
        put(None)

    task = Task(produce, run)
    try:
        while (scenario := _next(found, task)) is not None:
            yield certified(problem, engine, scenario)
    finally:
        task.cancel("the listing was closed")


def _next(found: "queue.Queue[Scenario | None]", task: Task[None]) -> Scenario | None:
    while True:
        if task.run.stopped:
            task.cancel(TIME_IS_UP)
        over = task.done.is_set() or task.run.stopped
        try:
            return found.get(block=not over, timeout=POLL_SECONDS)
        except queue.Empty:
            if over:  # without the end mark, so this raises
                task.outcome()
