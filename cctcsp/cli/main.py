"""Entry points. They tune the process and hear Ctrl-C before anything heavy loads."""

import gc
import os
import sys
from importlib import import_module
from typing import NoReturn


def start(module: str, name: str) -> NoReturn:
    """Runs the `command` of that module as the whole process."""
    # Nothing here multiplies matrices, and starting NumPy's threads costs more than a small solve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from cctcsp.cli.shell import run_program

        run_program(import_module(module).command, name)
    except KeyboardInterrupt:  # before the shell could take it
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collections of Python's teardown


def main() -> NoReturn:
    gc.disable()  # until the instance is read: see `reading.py`
    start("cctcsp.cli.group", "cctcsp")
