"""Shares threads and effort between methods of search, a time slice at a time.

It is stride scheduling. Effort is counted, not timed, so with one thread the same slices run in
the same order every time.
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol

from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run

SLICE = 0.001
"""The usual effort of a time slice."""

_EFFORT_ALONE = 2 * SLICE
"""Most searches end before more threads would pay for their start."""


class Slice(NamedTuple):
    """What a time slice took, and the searcher's answer if it has finished."""

    effort: float
    answer: Answer | None = None


class Searcher(Protocol):
    def work_a_slice(self) -> Slice:
        """Mostly without the GIL. It may call `run.found` and `run.bounded`, and go on."""


class Method(ABC):
    """A source of searchers. The scheduler calls it from one thread at a time."""

    def __init__(self, share: float = 1, wait: float = 0) -> None:
        """It gets effort in proportion to `share`, once the others have spent `wait`."""
        self.share = share
        self.due = self.wait = wait

    @abstractmethod
    def acquire(self) -> Searcher | None:
        """A searcher for one slice, or None if it has no work for another thread."""

    def release(self, searcher: Searcher, done: Slice) -> Answer | None:
        """Takes the searcher back. An answer ends the whole search."""
        return done.answer

    def expects_work(self) -> bool:
        """Whether an acquired searcher will soon bring back work for another thread."""
        return False


class Independent(Method):
    """Searchers that work apart, made as threads ask for them. The first to answer decides."""

    def __init__(
        self, make: Callable[[int], Searcher | None], share: float = 1, wait: float = 0
    ) -> None:
        """`make` gets the numbers 0, 1, and so on, until it returns None."""
        super().__init__(share, wait)
        self._make = make
        self._made: int | None = 0
        self._idle: list[Searcher] = []

    def add_searcher(self) -> None:
        if self._made is None or (searcher := self._make(self._made)) is None:
            self._made = None
        else:
            self._made += 1
            self._idle.append(searcher)

    def acquire(self) -> Searcher | None:
        if not self._idle:
            self.add_searcher()
        return self._idle.pop() if self._idle else None

    def release(self, searcher: Searcher, done: Slice) -> Answer | None:
        self._idle.append(searcher)
        return done.answer


def schedule(methods: Sequence[Method], run: Run, threads: int = 1) -> Answer:
    """The first answer of any method, or `optimal` once `run.incumbent` has met its bound.

    Some method must have work until then. Each slice is charged to `run.spend`. What a searcher
    raises passes on, and so does a stop. No thread outlives the call.
    """
    return _Scheduler(methods, run).search(threads)


class _Scheduler:
    def __init__(self, methods: Sequence[Method], run: Run) -> None:
        self._methods = methods
        self._run = run
        self._changed = threading.Condition()
        self._effort = 0.0
        self._busy = 0
        self._outcome: Answer | BaseException | None = None

    def search(self, threads: int) -> Answer:
        while self._outcome is None and self._effort < _EFFORT_ALONE:
            self._run_a_slice(1)
        others = [] if self._outcome is not None else list(self._start_others(threads))
        self._work(1 + len(others))
        for thread in others:
            thread.join()
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome

    def _start_others(self, threads: int) -> Iterator[threading.Thread]:
        for _ in range(threads - 1):
            thread = threading.Thread(target=self._work, args=[threads], name="cctcsp", daemon=True)
            try:
                thread.start()
            except RuntimeError:  # the system has no more threads, and fewer will do
                return
            yield thread

    def _work(self, threads: int) -> None:
        try:
            while self._outcome is None:
                self._run_a_slice(threads)
        except BaseException as error:
            with self._changed:
                self._outcome = error if self._outcome is None else self._outcome
                self._changed.notify_all()

    def _run_a_slice(self, threads: int) -> None:
        self._run.check()
        with self._changed:
            while self._outcome is None and (acquired := self._acquire()) is None:
                assert self._busy, "no method has work"
                self._changed.wait()
            if self._outcome is not None or acquired is None:
                return
            self._busy += 1
        method, searcher = acquired
        done = searcher.work_a_slice()
        with self._changed:
            self._busy -= 1
            self._changed.notify_all()
            if self._outcome is not None:
                return
            self._effort += done.effort
            method.due += (done.effort - SLICE) / method.share
            self._outcome = method.release(searcher, done)
            if self._outcome is None and (best := self._run.incumbent).is_optimal:
                self._outcome = Answer(Status.OPTIMAL, best.scenario)
        if self._outcome is None:
            self._run.spend(done.effort / threads)

    def _acquire(self) -> tuple[Method, Searcher] | None:
        for method in sorted(self._methods, key=lambda method: method.due):
            if method.wait > self._effort:
                continue
            if (searcher := method.acquire()) is not None:
                # Charged in advance, or every thread would pick the same method.
                method.due += SLICE / method.share
                return method, searcher
            if method.expects_work():
                break
        return None
