"""A `Backend` in a child process."""

import os
import pickle
import subprocess
import tempfile
from array import array
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, cast

from cctcsp.engines.packages import python_running
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from reformulate.cnf.solver.backend import Outcome, Settings


class BackendProcess:
    """The child lasts no longer than the thread that made it."""

    def __init__(self, settings: Settings, run: Run) -> None:
        self._run = run
        self._cleanup = ExitStack()
        try:
            self._messages = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            # Unlike multiprocessing, this needs no `__main__` guard in the caller's script.
            self._child = subprocess.Popen(
                [*python_running("reformulate.cnf.solver.child"), str(os.getpid())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._messages,
                start_new_session=True,  # Ctrl-C is for the parent to hear
            )
        except OSError as error:
            self._cleanup.close()
            raise Undecided(f"the SAT solver's process did not start: {error}") from None
        self._requests = cast(IO[bytes], self._child.stdin)
        self._replies = cast(IO[bytes], self._child.stdout)
        self._cleanup.enter_context(run.on_stop(self._child.kill))
        pickle.dump(settings, self._requests)  # buffered, so it cannot fail yet

    def add(self, batch: "array[int]") -> None:
        with self._talking():
            pickle.dump(batch, self._requests)

    def solve(self, assumptions: list[int], conflicts: int | None) -> Outcome:
        with self._talking():
            pickle.dump((assumptions, conflicts), self._requests)
            self._requests.flush()
            return cast(Outcome, pickle.load(self._replies))

    def close(self) -> None:
        with self._cleanup:
            self._child.kill()
            self._child.wait()
            self._replies.close()
            with suppress(OSError):
                self._requests.close()

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError, pickle.UnpicklingError):
            self._run.check()
            raise Undecided(f"the SAT solver's process ended: {self._cause_of_death()}") from None

    def _cause_of_death(self) -> str:
        code = self._child.wait()
        self._messages.seek(0)
        lines = self._messages.read().decode(errors="replace").strip().splitlines()
        if lines:
            return lines[-1].strip()
        return f"signal {-code}, perhaps for lack of memory" if code < 0 else f"exit code {code}"
