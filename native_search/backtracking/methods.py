"""The two ways in which backtracking joins a crew."""

from collections.abc import Callable
from typing import cast

from native_search.backtracking.worker import Worker
from native_search.crew import SLICE, WORK_PER_SECOND, Copies, Method, Searcher, Slice

_WORK_BEFORE_SPLITTING = 20 * SLICE
"""A part that is split off is searched to its end, so the weights should have settled first."""

_SECONDS_BEFORE_DIVING = 0.002
_SECONDS_OF_HOPE = 0.5
"""Once the whole tree has had so long, dives get no more time than it does."""


class WholeTree(Method):
    """One complete search. It is split into as many parts as there are threads."""

    def __init__(self, first: Worker, spare: Callable[[], Worker], most_parts: int, share: float):
        super().__init__(share)
        self._spare = spare
        self._most_parts = most_parts
        self._resting = [first]
        self._finished: list[Worker] = []
        self._parts = 1
        self._work = 0

    def lend(self) -> Searcher | None:
        if not self._resting:
            return None
        worker = self._resting.pop()
        if self._parts < self._most_parts and self._work >= _WORK_BEFORE_SPLITTING:
            self._split(worker)
        return worker

    def take_back(self, searcher: Searcher, done: Slice) -> bool:
        self._work += done.work
        (self._finished if done.is_exhausted else self._resting).append(cast(Worker, searcher))
        self._parts -= done.is_exhausted
        return not self._parts

    def _split(self, worker: Worker) -> None:
        if not self._finished:
            self._finished.append(self._spare())
        if worker.hand_half_to(self._finished[-1]):
            self._resting.append(self._finished.pop())
            self._parts += 1


class Dives(Copies):
    """Short searches from the root, led by beliefs. They find scenarios far sooner than the whole
    tree does, whose first mistakes take long to undo."""

    def __init__(self, start: Callable[[], Worker], share: float) -> None:
        super().__init__(share, wait=_SECONDS_BEFORE_DIVING)
        self._start = start

    def hire(self) -> Searcher:
        return self._start()

    def take_back(self, searcher: Searcher, done: Slice) -> bool:
        if self.due > _SECONDS_OF_HOPE * WORK_PER_SECOND:
            self.share = min(self.share, 1)
        return super().take_back(searcher, done)
