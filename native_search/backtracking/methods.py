"""The complete search as a method of the scheduler."""

from collections.abc import Callable
from typing import cast

from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.scheduler import SLICE, Method, Searcher, Slice
from native_search.backtracking.worker import Worker

_EFFORT_BEFORE_SPLITTING = 10 * SLICE
"""For each value at stake. A part is searched to its end, so the weights should have settled."""


class WholeTree(Method):
    """One complete search. It is split into as many parts as there are threads."""

    def __init__(self, first: Worker, spare: Callable[[], Worker], most_parts: int, share: float):
        super().__init__(share)
        self._spare = spare
        self._most_parts = most_parts
        self._idle = [first]
        self._finished: list[Worker] = []
        self._busy: list[Worker] = []
        self._effort = 0.0
        self._may_split = False

    def acquire(self) -> Searcher | None:
        if not self._idle:
            return None
        self._busy.append(worker := self._idle.pop())
        if self._lacks_parts():
            self._split(worker)
        return worker

    def release(self, searcher: Searcher, done: Slice) -> Answer | None:
        is_exhausted = done.answer is not None
        if done.answer is not None and done.answer.status is not Status.INFEASIBLE:
            return done.answer
        self._effort += done.effort
        self._busy.remove(worker := cast(Worker, searcher))
        if not self._may_split and (stake := worker.search.values_to_refute()) is not None:
            self._may_split = self._effort >= stake * _EFFORT_BEFORE_SPLITTING
        (self._finished if is_exhausted else self._idle).append(worker)
        if is_exhausted and self._busy and not self._idle:
            self._busy[0].search.cut_short()  # only an idle part can be split
        return None if self._busy or self._idle else done.answer

    def expects_work(self) -> bool:
        return self._lacks_parts()

    def _lacks_parts(self) -> bool:
        parts = len(self._busy) + len(self._idle)
        return parts < self._most_parts and self._may_split

    def _split(self, worker: Worker) -> None:
        if not self._finished:
            self._finished.append(self._spare())
        if worker.hand_half_to(self._finished[-1]):
            self._idle.append(self._finished.pop())
