"""One run of an engine: its settings, its stop signal, and the line back to the caller."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from cctcsp.errors import Undecided

if TYPE_CHECKING:
    from cctcsp.engines.options import Option
    from cctcsp.model import Scenario

TIME_IS_UP = "the time limit was reached"
EFFORT_IS_SPENT = "its share of the effort was spent"
INTERRUPTED = "interrupted"


class Incumbent(NamedTuple):
    """The best checked scenario of a run, its objective, and the best bound."""

    scenario: Scenario | None = None
    objective: int | None = None
    bound: int | None = None

    @property
    def is_optimal(self) -> bool:
        return self.objective is not None and self.objective == self.bound


class Listener:
    """Hears what an engine reports on the way. This one ignores it."""

    @property
    def incumbent(self) -> Incumbent:
        return Incumbent()

    def found(self, scenario: Scenario) -> None: ...

    def bounded(self, bound: int) -> None: ...

    def spent(self, effort: float) -> None: ...


class Run:
    """Engines call `check` in Python loops, poll `stop_flag` in kernels, or use `on_stop`.

    The flag and the callbacks are driven by the thread that waits for the engine (`supervise`).
    `stats` goes into the result, also when the run is cut short.

    `effort` is a limit that falls at the same point of the search on every machine, in units of
    about a second. A portfolio sets it to share time between engines and still repeat exactly.
    `cache` holds what one engine of a portfolio has built and the next may use again.
    """

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        seed: int = 0,
        workers: int = 1,
        options: Mapping[str, object] | None = None,
        trace: Callable[[str], None] | None = None,
    ) -> None:
        self.started = time.monotonic()
        self.deadline = math.inf if time_limit is None else self.started + time_limit
        self.effort = math.inf
        self.seed = seed
        self.workers = workers
        self.options = options or {}
        self.trace = trace
        self.listener = Listener()
        self.stats: dict[str, Any] = {}
        self.stop_flag = bytearray(1)
        self.stop_reason: str | None = None
        self.spent = 0.0
        self.cache: dict[str, Any] = {}
        self._stop_callbacks: list[Callable[[], None]] = []
        self._lock = threading.RLock()

    def option(self, option: Option) -> Any:
        """The caller's value, or else the option's default."""
        return self.options.get(option.name, option.default)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def seconds_left(self) -> float:
        """Infinite without a time limit."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def stopped(self) -> bool:
        """Whether the time is up, or the run was told to stop."""
        return self.stop_reason is not None or time.monotonic() >= self.deadline

    @property
    def incumbent(self) -> Incumbent:
        """It includes what other engines of a portfolio found. Empty if the caller keeps none."""
        return self.listener.incumbent

    def check(self) -> None:
        """Raises `Undecided` once the run has to stop."""
        if self.stopped:
            raise Undecided(self.stop_reason or TIME_IS_UP)

    def spend(self, effort: float) -> None:
        """Reports search done, from any thread. Raises `Undecided` once `effort` is used up.

        In a portfolio, the call waits while another engine has its time slice.
        """
        with self._lock:
            self.spent += effort
        if self.spent >= self.effort:
            raise Undecided(EFFORT_IS_SPENT)
        self.listener.spent(self.spent)

    def built(self) -> None:
        """Marks the end of building and the start of the search."""
        self.stats.setdefault("build_seconds", self.seconds)

    def found(self, scenario: Scenario) -> None:
        """Reports the best assignment so far, which stands if the run is cut short."""
        self.listener.found(scenario)

    def bounded(self, bound: int) -> None:
        """Reports that no scenario has an objective below `bound`."""
        self.listener.bounded(bound)

    def stop(self, reason: str) -> None:
        """Safe from any thread. Each call runs the callbacks again, as a solver may miss one."""
        with self._lock:
            self.stop_reason = self.stop_reason or reason
            self.stop_flag[0] = 1
            for callback in tuple(self._stop_callbacks):
                callback()

    @contextmanager
    def on_stop(self, callback: Callable[[], None]) -> Iterator[None]:
        """Within the block, `stop` calls `callback`, from another thread and maybe repeatedly."""
        with self._lock:
            self._stop_callbacks.append(callback)
            if self.stop_reason is not None:
                callback()
        try:
            yield
        finally:
            with self._lock:
                self._stop_callbacks.remove(callback)

    @contextmanager
    def child(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        options: Mapping[str, object] | None = None,
    ) -> Iterator[Run]:
        """A run for a part of the work, which stops when this one does.

        It has stats of its own and no listener. A limit of its own needs its own `supervise`.
        """
        child = Run(
            time_limit=time_limit,
            seed=self.seed,
            workers=workers or self.workers,
            options={**self.options, **(options or {})},
            trace=self.trace,
        )
        child.deadline = min(child.deadline, self.deadline)
        with self.on_stop(lambda: child.stop(self.stop_reason or TIME_IS_UP)):
            yield child
