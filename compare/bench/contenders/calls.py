"""Library calls, timed in a worker that has the problem in memory and its libraries loaded."""

import time
from dataclasses import dataclass
from pathlib import Path

from cctcsp.calls.scenarios import count
from cctcsp.engines.protocol import Status
from cctcsp.engines.registry import get_engine
from cctcsp.formats.load import load
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement, of_result
from compare.trial import Trial, attempt

# `auto` loads these only once it needs them, which would put the imports on some instance's bill.
_UNDER_AUTO = ("mac+", "lcg", "walk", "sat", "cp-sat")


@dataclass(frozen=True)
class Solve:
    """With `by_moves`, a local search ends after its default number of moves, if time allows."""

    name: str
    engine: str
    workers: int = 1
    options: tuple[tuple[str, object], ...] = ()
    by_moves: bool = False

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        problem = instance.problem()
        _warm_up(self.engine)
        trial = Trial(
            self.engine,
            time_limit=None if self.by_moves else limit,
            timeout=limit,
            workers=self.workers,
            options=dict(self.options),
        )
        return of_result(problem, attempt(problem, trial).to_dict())


def engines(*names: str, workers: int = 1) -> list[Solve]:
    return [Solve(name, name, workers) for name in names]


@dataclass(frozen=True)
class Count:
    name: str
    workers: int = 1

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        problem = instance.problem()
        _warm_up("auto")
        counted = count(problem, time_limit=limit, workers=self.workers)
        if counted.interrupted:
            raise KeyboardInterrupt
        without_any = Status.INFEASIBLE if counted.complete else Status.UNKNOWN
        return Measurement(
            status=(Status.FEASIBLE if counted.count else without_any).value,
            decided=counted.complete,
            seconds=counted.seconds,
            count=counted.count,
            reason=counted.reason,
        )


@dataclass(frozen=True)
class Read:
    name: str

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        path = instance.file(scratch)
        load(path)  # the readers are imported on first use
        started = time.monotonic()
        load(path)
        return Measurement(decided=True, seconds=time.monotonic() - started)


def _warm_up(engine: str) -> None:
    for name in (engine, *(_UNDER_AUTO if engine == "auto" else ())):
        get_engine(name).warm_up()
