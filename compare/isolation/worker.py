"""A process that calls functions for us, under limits of time and memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from typing import TypeVar, cast

import psutil

from cctcsp.engines.packages import python_running
from compare.isolation.child import Reply
from compare.trial import Failure

T = TypeVar("T")

MEGABYTE = 2**20
_POLL_SECONDS = 0.1
_LAST_WORD_SECONDS = 0.4
"""How long an interrupted worker has to send the best that it found."""

_MOST_IDLE_BYTES = 400 * MEGABYTE
_LAST_OUTPUT_BYTES = 300

# The guard leads the worker's process group, and reads from a pipe that only we hold. However we
# die, the pipe closes and the guard kills the group, with whatever an engine started. A thread in
# the worker could not do that while a solver holds the interpreter's lock.
_GUARD = ["/bin/sh", "-c", "read line; kill -s KILL 0"]


class Lost(Exception):
    """The worker died or was killed before it answered."""

    def __init__(self, failure: Failure, reason: str) -> None:
        super().__init__(failure, reason)
        self.failure, self.reason = failure, reason


class Worker:
    """Its output goes to a scratch file, so an engine that prints cannot spoil a report."""

    def __init__(self, memory_limit: float | None, interrupted: threading.Event) -> None:
        """`memory_limit` is in megabytes, for the process and its children together."""
        self.calls = 0
        self.peak_bytes = 0
        """Of the latest call."""
        self._memory_limit, self._interrupted = memory_limit, interrupted
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 - `close` does
        self._guard = subprocess.Popen(
            _GUARD, stdin=subprocess.PIPE, stdout=self._output, stderr=self._output, process_group=0
        )
        self._line, far_end = Pipe()
        with far_end:
            self._process = subprocess.Popen(
                [*python_running("compare.isolation.child"), str(far_end.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._output,
                pass_fds=[far_end.fileno()],
                process_group=self._guard.pid,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ},  # NumPy's threads only cost time
            )
        self._meter = psutil.Process(self._process.pid)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, function: Callable[..., T], *arguments: object, seconds: float) -> T:
        """The function's value, or `Lost`. The function, arguments and value must pickle."""
        self.calls += 1
        self.peak_bytes = 0
        try:
            reply = self._exchange((function, arguments), seconds)
        except BaseException:
            self.close()
            raise
        resident = self._resident_bytes([self._meter])
        self.peak_bytes = max(self.peak_bytes, reply.peak_bytes, resident)
        # An engine left running would take a core from the next, and memory kept would be charged
        # to it.
        if not reply.reusable or resident > _MOST_IDLE_BYTES or self._interrupted.is_set():
            self.close()
        return cast(T, reply.value)

    def close(self) -> None:
        if self._guard.returncode is None:  # or else its number may be another's by now
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
            self._process.kill()  # even if an engine took it out of the group
            self._process.wait()
            self._guard.communicate()
            self._line.close()
            self._output.close()

    def _exchange(self, request: object, seconds: float) -> Reply:
        try:
            self._output.truncate(0)
            self._output.seek(0)
            self._line.send(request)
            self._await_reply(seconds)
            return cast(Reply, self._line.recv())
        except (EOFError, ConnectionError):
            raise self._cause_of_death() from None

    def _await_reply(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not self._line.poll(_POLL_SECONDS):
            if not self.alive and not self._line.poll():  # a child of its own holds the line open
                raise EOFError
            if self._interrupted.is_set():
                self._process.send_signal(signal.SIGINT)
                if not self._line.poll(_LAST_WORD_SECONDS):
                    raise Lost(Failure.INTERRUPTED, "interrupted")
            elif time.monotonic() > deadline:
                raise Lost(Failure.HANG, f"it did not stop, and was killed after {seconds:.3g} s")
            else:
                self._watch_memory()

    def _watch_memory(self) -> None:
        with suppress(psutil.Error):
            family = [self._meter, *self._meter.children(recursive=True)]
            self.peak_bytes = max(self.peak_bytes, self._resident_bytes(family))
        if self._memory_limit is not None and self.peak_bytes > self._memory_limit * MEGABYTE:
            raise Lost(
                Failure.MEMORY, f"it went past the memory limit of {self._memory_limit:g} MB"
            )

    @staticmethod
    def _resident_bytes(processes: list[psutil.Process]) -> int:
        total = 0
        for process in processes:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def _cause_of_death(self) -> Lost:
        if self._interrupted.is_set():
            return Lost(Failure.INTERRUPTED, "interrupted")
        try:
            code = self._process.wait(timeout=2)
            how = f"exited with code {code}" if code >= 0 else f"died: {signal.strsignal(-code)}"
        except subprocess.TimeoutExpired:
            how = "stopped answering"
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - _LAST_OUTPUT_BYTES))
        lines = self._output.read().decode(errors="replace").strip().splitlines()
        return Lost(Failure.CRASH, f"its process {how}" + (f" ({lines[-1]})" if lines else ""))
