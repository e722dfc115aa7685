"""Whether the installed OR-Tools fits. `solver` calls an internal module, which changes."""

from importlib import import_module

from cctcsp.errors import Undecided

SERIES = "9.15"
_NAMES = ("CpModelProto", "SatParameters", "SolutionCallback", "SolveWrapper")


def require_ortools() -> None:
    """Loads it, or raises `Undecided`."""
    try:
        version = import_module("ortools").__version__
        if version.startswith(f"{SERIES}."):
            for name in _NAMES:
                getattr(import_module("ortools.sat.python.cp_model_helper"), name)
            return
        cause = f"{version} is installed"
    except (ImportError, AttributeError, OSError) as error:
        cause = f"it does not load ({error})"
    raise Undecided(f"it needs OR-Tools {SERIES}, but {cause}: pip install 'ortools=={SERIES}.*'")
