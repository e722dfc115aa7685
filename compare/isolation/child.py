"""The program that a worker process runs: it calls what it is sent, and sends back the value."""

import resource
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

_STRAGGLER_SECONDS = 2.0


class Reply(NamedTuple):
    """`peak_bytes` is 0 unless this call set the process's record."""

    value: Any
    peak_bytes: int
    reusable: bool


def has_stragglers(wait: float = _STRAGGLER_SECONDS) -> bool:
    """Whether an engine that was told to stop is still at work after the wait."""
    give_up = time.monotonic() + wait
    others = set(threading.enumerate()) - {threading.current_thread()}
    threads = [thread for thread in others if thread.name == "cctcsp"]
    for thread in threads:
        thread.join(max(0, give_up - time.monotonic()))
    return any(thread.is_alive() for thread in threads)


def _peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def serve(line: Connection) -> None:
    """An exception ends the process, and the parent reports its last line of output."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # the parent may have it ignored
    while True:
        record = _peak_bytes()
        try:
            function, arguments = line.recv()
        except EOFError:
            return
        value = function(*arguments)
        peak = _peak_bytes()
        line.send(Reply(value, peak if peak > record else 0, not has_stragglers(wait=0.05)))
        del function, arguments, value


def main() -> None:
    with suppress(KeyboardInterrupt):
        serve(Connection(int(sys.argv[1])))
