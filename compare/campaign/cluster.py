"""Tasks on a dask.distributed cluster, which runs a task again if its worker dies."""

import logging
import queue
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from cctcsp.errors import InputError, Undecided
from compare.campaign.executor import Record, Work
from compare.isolation import Pool

_CONNECT_SECONDS = 10
_POLL_SECONDS = 1
_TASKS_A_THREAD = 2

# On a dask worker: the pool of each campaign, which keeps engines loaded from task to task.
_pools: dict[str, Pool] = {}
_pools_lock = threading.Lock()


class ClusterExecutor:
    def __init__(
        self, work: Work, address: str, memory_limit: float | None, warn: Callable[[str], None]
    ) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs dask: pip install 'cctcsp[cluster]'") from None
        self._dask: Any = distributed
        for name in ("distributed", "distributed.client"):  # our messages say it once
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a scheduler at {address}: {error}") from None
        self._work, self._address, self._memory_limit = work, address, memory_limit
        self._warn, self._had_workers = warn, True
        self._campaign = uuid.uuid4().hex
        self._keys: dict[Any, str] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def capacity(self) -> int:
        """Warns when the cluster is left without workers. It goes on, as some may yet join."""
        try:
            threads = int(sum(self._client.nthreads().values()))
        except Exception as error:  # dask has no one class for a lost connection
            raise Undecided(f"lost the scheduler at {self._address}: {error}") from None
        if self._had_workers and not threads:
            self._warn(f"the cluster at {self._address} has no worker; waiting for one to join")
        self._had_workers = threads > 0
        return _TASKS_A_THREAD * max(1, threads)

    def submit(self, key: str, task: object) -> None:
        remote = _RemoteTask(self._campaign, self._memory_limit, self._work, task)
        future = self._client.submit(remote.run, key=f"cctcsp-{uuid.uuid4().hex}")
        self._keys[future] = key
        future.add_done_callback(self._finished.put)

    def next_finished(self) -> tuple[str, Record]:
        future = None
        while future is None:
            try:
                future = self._finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                self.capacity()
        try:
            return self._keys.pop(future), future.result()
        except (self._dask.CancelledError, OSError):
            raise Undecided(f"lost the scheduler at {self._address}") from None
        except self._dask.KilledWorker:
            raise Undecided(f"at {self._address}, every worker that took one task died") from None

    def close(self) -> list[Record]:
        with suppress(Exception):  # the cluster may be gone
            self._client.cancel(list(self._keys))
            self._client.run(_close_pool, self._campaign, on_error="ignore")
        self._client.close()
        return []


class _RemoteTask:
    """An object of its own, as dask would look into a task that is a tuple or a dataclass."""

    def __init__(self, campaign: str, memory_limit: float | None, work: Work, task: object) -> None:
        self._campaign, self._memory_limit = campaign, memory_limit
        self._work, self._task = work, task

    def run(self) -> Record:
        with _pools_lock:
            pool = _pools.setdefault(self._campaign, Pool(self._memory_limit))
        return self._work(pool, self._task)


def _close_pool(campaign: str) -> None:
    # The closed pool stays, so that a task which starts late does not open another.
    with _pools_lock:
        pool = _pools.setdefault(campaign, Pool())
    pool.close()
