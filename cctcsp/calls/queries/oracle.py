"""One engine, asked many times within one time limit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from cctcsp.calls.propagate import propagate_within
from cctcsp.calls.solve import solve_within
from cctcsp.engines.checking import certified
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Conflict, Cores, Enumerates, Propagation, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import INTERRUPTED, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario


class Oracle:
    def __init__(self, engine: str, run: Run) -> None:
        self.engine = engine
        self.run = run
        self.reason: str | None = None
        self.interrupted = False

    def can(self, capability: Capability) -> bool:
        return capability in get_engine(self.engine).capabilities

    def scenario(self, problem: Problem) -> Scenario | None:
        """A checked scenario, or None if there is none. Raises `Undecided`."""
        with self.run.child() as run:
            result = solve_within(problem.minimizing(None), self.engine, run)
        if result.interrupted:
            raise KeyboardInterrupt
        if result.status is Status.UNKNOWN:
            raise Undecided(result.reason)
        return result.scenario

    def core(self, problem: Problem) -> Conflict | Scenario:
        """The engine's word, which for a conflict is not yet verified."""
        problem = problem.minimizing(None)
        engine = cast(Cores, engine_for(problem, self.engine))
        with self.run.child() as run:
            run.check()
            found = supervise(lambda: engine.core(problem, run), run)
        return found if isinstance(found, Conflict) else certified(problem, self.engine, found)

    def propagation(self, problem: Problem) -> Propagation:
        with self.run.child() as run:
            return propagate_within(problem, run)

    def each_scenario(self, problem: Problem, see: Callable[[Scenario], None]) -> None:
        """Shows all of them, checked, or raises `Undecided`."""
        engine = cast(Enumerates, engine_for(problem, self.engine))

        def emit(scenario: Scenario) -> None:
            see(certified(problem, self.engine, scenario))

        with self.run.child() as run:
            supervise(lambda: engine.enumerate(problem, run, emit), run)
            run.check()  # an engine that answers a stop by returning has not shown them all

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """A limit or Ctrl-C ends the block, and is noted for the outcome."""
        try:
            yield
        except Undecided as reason:
            self.reason = str(reason)
        except KeyboardInterrupt:
            self.reason, self.interrupted = INTERRUPTED, True

    def status_without_result(self) -> Status:
        """The status of a call that has nothing to show. Then Ctrl-C passes on, as in `solve`."""
        if self.interrupted:
            raise KeyboardInterrupt
        return Status.UNKNOWN

    def record(self) -> dict[str, Any]:
        """The fields of an `Outcome` that tell how the run went."""
        return {
            "engine": self.engine,
            "seconds": round(self.run.seconds, 6),
            "reason": self.reason,
            "interrupted": self.interrupted,
        }
