"""For tests that start the programs as processes. The timeout is generous: it times nothing."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

TIMEOUT = 120


def wait_for(condition):
    give_up = time.monotonic() + TIMEOUT
    while not (value := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.05)
    return value


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def running(*arguments, **keywords):
    """Python with these arguments. It hears Ctrl-C even if the tests run in the background."""
    process = subprocess.Popen(
        [sys.executable, "-P", *map(str, arguments)],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        text=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **keywords},
    )
    with process:
        try:
            yield process
        finally:
            process.kill()


def program(name, *arguments):
    return running("-c", f"from cctcsp.cli.main import {name}; {name}()", *arguments)
