"""Engines work on a thread while the caller's thread watches the clock and hears Ctrl-C.

That needs no signal handler, and keeps PySAT, which installs its own, off the main thread.
"""

import atexit
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

from cctcsp.engines.run import INTERRUPTED, TIME_IS_UP, Run
from cctcsp.errors import Undecided

T = TypeVar("T")

POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.7
"""How long a stopped engine may take to return before its thread is left behind."""

_unfinished: "set[Task[object]]" = set()


class Task(Generic[T]):
    """`work` on a thread of its own, started at once."""

    def __init__(self, work: Callable[[], T], run: Run) -> None:
        self.run = run
        self.done = threading.Event()
        self._value: list[T] = []
        self._error: BaseException | None = None
        _unfinished.add(self)  # type: ignore[arg-type]
        self._thread = threading.Thread(target=self._work, args=(work,), name="cctcsp", daemon=True)
        try:
            self._thread.start()
        except KeyboardInterrupt:  # `start` waits for the thread, which may be at work by now
            self.cancel(INTERRUPTED)
            raise

    def _work(self, work: Callable[[], T]) -> None:
        try:
            self._value.append(work())
        except MemoryError:
            self._error = Undecided("out of memory")
        except BaseException as error:
            self._error = error
        finally:
            _unfinished.discard(self)
            self.done.set()

    def cancel(self, reason: str) -> None:
        """Stops the run, and gives the work a moment to return."""
        give_up = time.monotonic() + _GRACE_SECONDS
        while not self.done.is_set() and time.monotonic() < give_up:
            self.run.stop(reason)
            self.done.wait(POLL_SECONDS / 5)
        self._join_if_done()

    def outcome(self) -> T:
        """The work's value or exception; `Undecided` if it has not returned."""
        if self._error is not None:
            raise self._error
        if not self._value:
            raise Undecided(self.run.stop_reason or TIME_IS_UP)
        return self._value[0]

    def wait(self) -> T:
        """The outcome, within the run's time limit. Ctrl-C stops the work, then passes on."""
        try:
            while not self.done.wait(min(POLL_SECONDS, self.run.seconds_left)):
                if self.run.stopped:
                    self.cancel(TIME_IS_UP)
                    break
            self._join_if_done()
        except BaseException:
            self.cancel(INTERRUPTED)
            raise
        return self.outcome()

    def _join_if_done(self) -> None:
        # The collector may close a listing on any thread, and at exit the thread may be frozen.
        if self.done.is_set() and self._thread is not threading.current_thread():
            self._thread.join(_GRACE_SECONDS)


def supervise(work: Callable[[], T], run: Run) -> T:
    return Task(work, run).wait()


@atexit.register
def _cancel_unfinished() -> None:
    # A solver that calls back into a dying interpreter aborts the process.
    for task in tuple(_unfinished):
        if task.run.stop_reason is None:
            with suppress(KeyboardInterrupt):
                task.cancel("the program is ending")
