"""Where tasks run: the protocol, and this machine."""

import queue
import threading
import time
from collections.abc import Callable
from typing import Any, Protocol

from compare.isolation import Pool

Record = dict[str, Any]
"""What a task yields. It must survive JSON."""

Work = Callable[[Pool, Any], Record]

_LAST_RECORD_SECONDS = 0.2


class Executor(Protocol):
    def capacity(self) -> int:
        """How many tasks to have under way."""

    def submit(self, key: str, task: object) -> None: ...

    def next_finished(self) -> tuple[str, Record]:
        """Waits for any task. Raises what the work raised."""

    def close(self) -> list[Record]:
        """Stops the tasks under way, and returns what those had so far."""


class LocalExecutor:
    """A thread a task. The threads mostly wait: the work is done by the pool's processes."""

    def __init__(self, work: Work, jobs: int, memory_limit: float | None) -> None:
        self._work, self._jobs = work, jobs
        self._pool = Pool(memory_limit)
        self._finished: queue.SimpleQueue[tuple[str, Record | BaseException]] = queue.SimpleQueue()
        self._threads: dict[str, threading.Thread] = {}

    def capacity(self) -> int:
        return self._jobs

    def submit(self, key: str, task: object) -> None:
        thread = threading.Thread(target=self._run, args=(key, task), daemon=True)
        thread.start()
        self._threads[key] = thread

    def _run(self, key: str, task: object) -> None:
        try:
            self._finished.put((key, self._work(self._pool, task)))
        except BaseException as error:
            self._finished.put((key, error))

    def next_finished(self) -> tuple[str, Record]:
        key, outcome = self._finished.get()
        del self._threads[key]
        if isinstance(outcome, BaseException):
            raise outcome
        return key, outcome

    def close(self) -> list[Record]:
        self._pool.close()
        give_up = time.monotonic() + _LAST_RECORD_SECONDS
        for thread in self._threads.values():
            thread.join(max(0, give_up - time.monotonic()))
        outcomes = [self._finished.get()[1] for _ in range(self._finished.qsize())]
        return [outcome for outcome in outcomes if not isinstance(outcome, BaseException)]
