"""Workers that are kept alive between calls."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from compare.isolation.worker import Lost, Worker
from compare.trial import Failure

_CLOSING_SECONDS = 0.8


class Pool:
    """Safe from any thread. No worker outlives the pool, nor this process."""

    def __init__(self, memory_limit: float | None = None) -> None:
        """`memory_limit` is in megabytes, for each worker."""
        self._memory_limit = memory_limit
        self._idle: defaultdict[str, list[Worker]] = defaultdict(list)
        self._lent = 0
        self._closed = threading.Event()
        self._change = threading.Condition()

    @contextmanager
    def worker(self, purpose: str) -> Iterator[Worker]:
        """One that has served this purpose only, or a new one. Raises `Lost` once closed."""
        with self._change:
            if self._closed.is_set():
                raise Lost(Failure.INTERRUPTED, "interrupted")
            worker = self._take_idle(purpose) or Worker(self._memory_limit, self._closed)
            self._lent += 1
        try:
            yield worker
        finally:
            with self._change:
                if self._closed.is_set():
                    worker.close()
                else:
                    self._idle[purpose].append(worker)
                self._lent -= 1
                self._change.notify_all()

    def _take_idle(self, purpose: str) -> Worker | None:
        while self._idle[purpose]:
            worker = self._idle[purpose].pop()
            if worker.alive:
                return worker
            worker.close()
        return None

    def close(self) -> None:
        """Interrupts the busy workers, which get a moment to answer, and ends all."""
        with self._change:
            self._closed.set()
            while self._idle:
                for worker in self._idle.popitem()[1]:
                    worker.close()
            self._change.wait_for(lambda: not self._lent, _CLOSING_SECONDS)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
