"""The entry point of the `cctcsp` command. It tunes the process before anything heavy loads."""

import gc
import os
import sys
from typing import NoReturn


def main() -> NoReturn:
    # Nothing here multiplies matrices, and starting NumPy's threads costs more than a small solve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # until the instance is read: see `reading.py`
    try:
        from cctcsp.cli.group import command
        from cctcsp.cli.shell import run_program

        run_program(command, "cctcsp")
    except KeyboardInterrupt:  # before the shell could take it
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collections of Python's teardown
