import json
from typing import NamedTuple

import pytest

from cctcsp.cli.group import command
from cctcsp.cli.shell import run_command
from cctcsp.engines import registry
from cctcsp.plugin import Capability, Engine


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs `cctcsp` in this process."""

    def run(*arguments):
        code = run_command(command, "cctcsp", [str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def saved(tmp_path):
    """Writes a document to a new file."""

    def save(**document):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.json"
        path.write_text(json.dumps(document))
        return path

    return save


@pytest.fixture
def stand_in(monkeypatch):
    """Registers an engine made of the given methods, and gives the flag that selects it."""

    def register(*capabilities, options=(), solve=None, **methods):
        parts = {name: staticmethod(method) for name, method in {"solve": solve, **methods}.items()}
        parts["capabilities"] = frozenset({Capability.COMPLETE, *capabilities})
        parts["options"] = lambda _: options
        monkeypatch.setitem(registry._registered, "stand-in", type("StandIn", (Engine,), parts)())
        return "--engine=stand-in"

    return register
