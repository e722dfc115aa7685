"""A whole process, timed, with the moment at which each line of its output came."""

import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from compare.bench.contenders import stopwatch

LOADING_SECONDS = 60.0
"""What a program may take, on top of the time limit, to start and to read its input."""


class Line(NamedTuple):
    moment: float
    text: str


class Finished(NamedTuple):
    """`stopped` says that the process was ended at the limit."""

    lines: list[Line]
    seconds: float
    peak_megabytes: float
    code: int
    stopped: bool

    def first(self, pattern: str) -> Line | None:
        return next((line for line in self.lines if re.match(pattern, line.text)), None)

    @property
    def ending(self) -> str:
        """In words."""
        last = f" ({self.lines[-1].text:.200})" if self.lines else ""
        return f"it exited with code {self.code}{last}"


def run_timed(
    command: Sequence[str | Path], limit: float, search_begins: str | None = None
) -> Finished:
    """The limit counts from the first line that matches `search_begins`.

    Without that pattern, the program is expected to keep to the limit by itself.
    """
    lines: list[Line] = []
    stopped = threading.Event()
    with subprocess.Popen(
        [sys.executable, "-I", "-S", stopwatch.__file__, *command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:

        def stop() -> None:
            stopped.set()
            process.terminate()

        timer = _started_timer(LOADING_SECONDS + (0 if search_begins else limit), stop)
        try:
            for text in process.stdout or ():
                if text.strip():
                    lines.append(Line(time.monotonic(), text.rstrip()))
                if search_begins and re.match(search_begins, text):
                    timer.cancel()
                    timer, search_begins = _started_timer(limit, stop), None
        finally:
            timer.cancel()
    *output, report = lines
    if not report.text.startswith(stopwatch.MARK):
        raise ChildProcessError(f"cannot run {command[0]}: {report.text}")
    seconds, megabytes, code = report.text.split()[-3:]
    return Finished(output, float(seconds), float(megabytes), int(code), stopped.is_set())


def _started_timer(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer
