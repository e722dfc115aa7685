"""Many runs on one thread, while the calling thread watches the clock.

The library gives each run a thread of its own. On tiny instances that is a quarter of the cost.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cctcsp.engines.run import INTERRUPTED, TIME_IS_UP, Run
from cctcsp.engines.supervise import POLL_SECONDS, Task

_GRACE_SECONDS = 3.0


class Watchdog:
    def __init__(self) -> None:
        self._whole = Run()
        self._current: tuple[Run, float] | None = None

    @property
    def abandoned(self) -> bool:
        """Nobody waits for the work any more, so it should end."""
        return self._whole.stopped

    @contextmanager
    def over(self, run: Run, seconds: float) -> Iterator[None]:
        """On the work's thread. Within the block, the run is stopped after so long."""
        self._current = (run, time.monotonic() + seconds)
        try:
            with self._whole.on_stop(lambda: run.stop(INTERRUPTED)):
                yield
        finally:
            self._current = None

    def keep(self, work: Callable[[], None]) -> bool:
        """Does the work. False says that a run ignored its stop, and was left behind."""
        task = Task(work, self._whole)
        try:
            while not task.done.wait(POLL_SECONDS):
                if (current := self._current) and time.monotonic() > current[1]:
                    run, deadline = current
                    run.stop(TIME_IS_UP)
                    if time.monotonic() > deadline + _GRACE_SECONDS:
                        self._whole.stop(TIME_IS_UP)
                        return False
        except BaseException:
            task.cancel(INTERRUPTED)
            raise
        task.outcome()
        return True
