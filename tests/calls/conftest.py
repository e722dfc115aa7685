import pytest

from cctcsp.engines import registry
from cctcsp.plugin import Capability, Engine, register_engine


@pytest.fixture
def engine_with(monkeypatch):
    """Registers an engine with these methods for the length of the test, and gives its name."""
    monkeypatch.setattr(registry, "_registered", {})

    def register(capabilities=("complete", "optimizes", "enumerates"), solve=None, **methods):
        body = {name: staticmethod(work) for name, work in {"solve": solve, **methods}.items()}
        body["capabilities"] = frozenset(map(Capability, capabilities))
        register_engine("made-up", type("MadeUp", (Engine,), body)())
        return "made-up"

    return register
