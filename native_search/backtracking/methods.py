"""The complete search as a method of a crew."""

from collections.abc import Callable
from typing import cast

from native_search.backtracking.worker import Worker
from native_search.crew import SLICE, Method, Searcher, Slice

_WORK_BEFORE_SPLITTING = 10 * SLICE
"""For each value at stake. A part is searched to its end, so the weights should have settled."""


class WholeTree(Method):
    """One complete search. It is split into as many parts as there are threads."""

    def __init__(self, first: Worker, spare: Callable[[], Worker], most_parts: int, share: float):
        super().__init__(share)
        self._spare = spare
        self._most_parts = most_parts
        self._resting = [first]
        self._finished: list[Worker] = []
        self._lent: list[Worker] = []
        self._work = 0
        self._is_ripe = False

    def lend(self) -> Searcher | None:
        if not self._resting:
            return None
        self._lent.append(worker := self._resting.pop())
        if self._lacks_parts():
            self._split(worker)
        return worker

    def take_back(self, searcher: Searcher, done: Slice) -> bool:
        self._work += done.work
        self._lent.remove(worker := cast(Worker, searcher))
        if not self._is_ripe and (stake := worker.search.values_at_stake()) is not None:
            self._is_ripe = self._work >= stake * _WORK_BEFORE_SPLITTING
        (self._finished if done.is_exhausted else self._resting).append(worker)
        if done.is_exhausted and self._lent and not self._resting:
            self._lent[0].search.cut_short()  # only a part at rest can be split
        return not (self._lent or self._resting)

    def is_worth_waiting_for(self) -> bool:
        return self._lacks_parts()

    def _lacks_parts(self) -> bool:
        parts = len(self._lent) + len(self._resting)
        return parts < self._most_parts and self._is_ripe

    def _split(self, worker: Worker) -> None:
        if not self._finished:
            self._finished.append(self._spare())
        if worker.hand_half_to(self._finished[-1]):
            self._resting.append(self._finished.pop())
