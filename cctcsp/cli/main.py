"""Entry points. They tune the process and hear Ctrl-C before anything heavy loads."""

import gc
import os
import sys
from importlib import import_module
from typing import NoReturn

from cctcsp.errors import InputError


def _start(module: str, name: str) -> NoReturn:
    """Runs the `command` of that module as the whole process."""
    # Nothing here multiplies matrices, and starting NumPy's threads costs more than a small solve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from cctcsp.cli.shell import run_program
        from cctcsp.engines.packages import refuse_if_shadowed

        refuse_if_shadowed(module, name)
        run_program(import_module(module).command, name)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:  # before the shell could take it
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collections of Python's teardown


def main() -> NoReturn:
    gc.disable()  # until the instance is read: see `reading.py`
    _start("cctcsp.cli.group", "cctcsp")


# These start here, since an entry point inside `compare` would run a user's `compare.py`.
def compare() -> NoReturn:
    _start("compare.cli.compare_command", "cctcsp-compare")


def fuzz() -> NoReturn:
    _start("compare.cli.fuzz_command", "cctcsp-fuzz")


def bench() -> NoReturn:
    _start("compare.bench.command", "cctcsp-bench")
