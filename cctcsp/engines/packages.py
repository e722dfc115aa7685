"""Keeps a user's files, such as `compare.py` or `resource.py`, from being run as our imports."""

import os
import sys
from importlib.util import find_spec

from cctcsp.errors import InputError

_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_ENGINE_PACKAGES = ("native_search", "reformulate")


def refuse_if_shadowed(module: str, needed_by: str) -> None:
    """Raises `InputError` if Python would take a user's file for the package of our `module`."""
    package = module.partition(".")[0]
    if package in (*_ENGINE_PACKAGES, "compare") and (spec := find_spec(package)):
        found = next(iter(spec.submodule_search_locations or ()), spec.origin or package)
        if os.path.realpath(found) != os.path.realpath(os.path.join(_ROOT, package)):
            raise InputError(
                f"{found} hides the package {package}, which holds {needed_by}; "
                "rename it, or move it out of Python's path"
            )


def python_running(module: str) -> list[str]:
    """The command line of a child process that calls `main` of our `module`.

    The child can import what this process can, but a script's folder comes last on its path.
    `PYTHONPATH` would put that first, even before the modules that start the interpreter.
    """
    packages = ", ".join(("cctcsp", *_ENGINE_PACKAGES, module.partition(".")[0]))
    path = list(map(os.path.abspath, sys.path))
    program = (
        f"import sys; sys.path.insert(0, {_ROOT!a}); import {packages}; del sys.path[0]; "
        f"sys.path += [folder for folder in {path!a} if folder not in sys.path]; "
        f"from {module} import main; main()"
    )
    return [sys.executable, "-P", "-c", program]
