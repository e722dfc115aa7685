"""Shares threads between methods of search, a slice of work at a time.

Work is counted, not timed, so with one thread the same slices run in the same order every time.
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from cctcsp.engines.run import Run
from cctcsp.model import Scenario

WORK_PER_SECOND = 500_000_000
"""Roughly. It turns the kernels' count of work into a run's effort."""

SLICE = WORK_PER_SECOND // 1000

_WORK_ALONE = 2 * SLICE
"""Most searches end before more threads would pay for their start."""


class Slice(NamedTuple):
    work: int
    scenario: Scenario | None = None
    is_exhausted: bool = False


class Searcher(Protocol):
    def work_a_slice(self) -> Slice:
        """Mostly without the GIL. Raises `Undecided` once the run has to stop."""


class Method(ABC):
    """Lends out searchers. The crew calls it from one thread at a time."""

    def __init__(self, share: float, wait: float = 0) -> None:
        """Its first turn comes when the others have worked for about `wait` seconds."""
        self.share = share
        self.due = self.first_due = wait * WORK_PER_SECOND

    @abstractmethod
    def lend(self) -> Searcher | None:
        """None if it has nothing to do for another thread."""

    @abstractmethod
    def take_back(self, searcher: Searcher, done: Slice) -> bool:
        """Returns whether it has now shown that there is no scenario."""

    def is_worth_waiting_for(self) -> bool:
        """Whether a searcher that is lent out will soon bring back work for another thread."""
        return False


class Crew:
    """One search. Some method must be complete, and so never be out of work before the end."""

    def __init__(self, methods: Sequence[Method], run: Run, threads: int) -> None:
        self._methods = methods
        self._run = run
        self._threads = threads
        self._turn = threading.Condition()
        self._work = 0
        self._is_over = False
        self._scenario: Scenario | None = None
        self._error: BaseException | None = None

    def find(self) -> Scenario | None:
        """The first scenario that any method finds, or None if there is none."""
        while not self._is_over and self._work < _WORK_ALONE:
            self._take_a_turn(1)
        others = [] if self._is_over else list(self._start_others())
        self._work_on()
        for thread in others:
            thread.join()
        if self._error is not None:
            raise self._error
        return self._scenario

    def _start_others(self) -> Iterator[threading.Thread]:
        for _ in range(self._threads - 1):
            thread = threading.Thread(target=self._work_on, name="cctcsp", daemon=True)
            try:
                thread.start()
            except RuntimeError:  # the system has no more threads, and fewer will do
                return
            yield thread

    def _work_on(self) -> None:
        try:
            while not self._is_over:
                self._take_a_turn(self._threads)
        except BaseException as error:
            with self._turn:
                if not self._is_over:
                    self._is_over, self._error = True, error
                self._turn.notify_all()

    def _take_a_turn(self, threads: int) -> None:
        with self._turn:
            while not self._is_over and (loan := self._borrow()) is None:
                self._turn.wait()
            if self._is_over or loan is None:
                return
        method, searcher = loan
        done = searcher.work_a_slice()
        with self._turn:
            self._turn.notify_all()
            if self._is_over:
                return
            self._work += done.work
            method.due += (done.work - SLICE) / method.share
            self._scenario = done.scenario
            self._is_over = done.scenario is not None or method.take_back(searcher, done)
            if not self._is_over:
                # Under the lock, so that all threads rest if `auto` gives another engine a turn.
                self._run.spend(done.work / WORK_PER_SECOND / threads)

    def _borrow(self) -> tuple[Method, Searcher] | None:
        for method in sorted(self._methods, key=lambda method: method.due):
            if method.first_due > self._work:
                continue
            if (searcher := method.lend()) is not None:
                # Paid in advance, or every thread would take the same turn.
                method.due += SLICE / method.share
                return method, searcher
            if method.is_worth_waiting_for():
                break
        return None


class Copies(Method):
    """A method whose searchers work apart, each from a seed of its own."""

    def __init__(self, share: float, wait: float = 0) -> None:
        super().__init__(share, wait)
        self._resting: list[Searcher] = []

    @abstractmethod
    def hire(self) -> Searcher | None: ...

    def prepare(self) -> None:
        """Hires the first searcher ahead of the search."""
        if (searcher := self.hire()) is not None:
            self._resting.append(searcher)

    def lend(self) -> Searcher | None:
        return self._resting.pop() if self._resting else self.hire()

    def take_back(self, searcher: Searcher, done: Slice) -> bool:
        self._resting.append(searcher)
        return done.is_exhausted
