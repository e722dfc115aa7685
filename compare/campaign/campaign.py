"""Hands out tasks, and sees that each one's record arrives exactly once."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from compare.campaign.cluster import ClusterExecutor
from compare.campaign.executor import Executor, LocalExecutor, Record, Work
from compare.campaign.journal import Journal
from compare.isolation import Pool

Task = TypeVar("Task")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C. `unfinished` are the records of the tasks that it cut short; no journal has them."""

    def __init__(self, unfinished: list[Record]) -> None:
        super().__init__()
        self.unfinished = unfinished


@dataclass
class Campaign:
    """`memory_limit` is in megabytes a process. `resumed` counts records from the journal."""

    jobs: int = 1
    scheduler: str | None = None
    journal: Path | None = None
    memory_limit: float | None = None
    resumed: int = 0
    warn: Callable[[str], None] = warnings.warn

    def run(
        self,
        work: Callable[[Pool, Task], Record],
        tasks: Iterable[tuple[str, Task]],
        on_record: Callable[[Record], None],
    ) -> None:
        """Calls `on_record` on this thread, once for each (key, task), as they finish.

        A key that the journal holds is not run again, so it must name all that the record depends
        on. `work` leaves what is heavy or may crash to the pool, and must pickle, as must a task.
        A task is drawn only once there is room for it: with one job, nothing runs beside an engine.
        """
        with ExitStack() as stack:
            journal = stack.enter_context(closing(Journal(self.journal))) if self.journal else None
            executor = self._executor(work)
            try:
                self._dispatch(executor, journal, tasks, on_record)
            except KeyboardInterrupt:
                raise Interrupted(executor.close()) from None
            except BaseException:
                executor.close()
                raise
            executor.close()

    def _executor(self, work: Work) -> Executor:
        if self.scheduler is None:
            return LocalExecutor(work, self.jobs, self.memory_limit)
        return ClusterExecutor(work, self.scheduler, self.memory_limit, self.warn)

    def _dispatch(
        self,
        executor: Executor,
        journal: Journal | None,
        tasks: Iterable[tuple[str, object]],
        on_record: Callable[[Record], None],
    ) -> None:
        under_way: set[str] = set()

        def collect() -> None:
            key, record = executor.next_finished()
            under_way.remove(key)
            if journal:
                journal.append(key, record)
            on_record(record)

        for key, task in tasks:
            if journal and key in journal.records:
                self.resumed += 1
                on_record(journal.records[key])
                continue
            while key in under_way:  # the same task twice
                collect()
            executor.submit(key, task)
            under_way.add(key)
            while len(under_way) >= executor.capacity():
                collect()
        while under_way:
            collect()
