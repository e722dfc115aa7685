"""A solver for plans with choices and consequences, whose answers are checked.

The names in `__all__`, here and in `cctcsp.plugin`, are the public interface. The rest is internal.
"""

from importlib import import_module

# Not imported: under `python -m cctcsp`, a `typing.py` of the user's is still first on the path.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from cctcsp.builder.model import Model
    from cctcsp.calls.analyze import analyze
    from cctcsp.calls.check import check
    from cctcsp.calls.explain import explain
    from cctcsp.calls.propagate import propagate
    from cctcsp.calls.relax import relax
    from cctcsp.calls.scenarios import count, scenarios
    from cctcsp.calls.solve import solve
    from cctcsp.engines.protocol import Status
    from cctcsp.errors import EngineFault, InputError, Undecided
    from cctcsp.formats.load import load, load_all
    from cctcsp.model import Interval, Problem, Scenario
    from cctcsp.results.result import Progress, Result

__version__ = "0.1.0"

__all__ = [
    "EngineFault",
    "InputError",
    "Interval",
    "Model",
    "Problem",
    "Progress",
    "Result",
    "Scenario",
    "Status",
    "Undecided",
    "analyze",
    "check",
    "count",
    "explain",
    "load",
    "load_all",
    "propagate",
    "relax",
    "scenarios",
    "solve",
]

# Loaded on first use: on a small instance, imports are most of a command's time.
_HOMES = {
    "EngineFault": "errors",
    "InputError": "errors",
    "Interval": "model",
    "Model": "builder.model",
    "Problem": "model",
    "Progress": "results.result",
    "Result": "results.result",
    "Scenario": "model",
    "Status": "engines.protocol",
    "Undecided": "errors",
    "analyze": "calls.analyze",
    "check": "calls.check",
    "count": "calls.scenarios",
    "explain": "calls.explain",
    "load": "formats.load",
    "load_all": "formats.load",
    "propagate": "calls.propagate",
    "relax": "calls.relax",
    "scenarios": "calls.scenarios",
    "solve": "calls.solve",
}

if not TYPE_CHECKING:  # or type checkers would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'cctcsp' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"cctcsp.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
