import json
import sys
from typing import NamedTuple

import pytest

from cctcsp.cli.shell import run_command
from cctcsp.engines import registry
from compare.cli import compare_command, fuzz_command

UNRULY = (
    "Honest Shy Liar Forger Saboteur Boaster Forgetful Miscounter "
    "Raiser Crasher Sleeper Freezer Glutton Unloadable"
)


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs engines as a third party's package would, for this process and its children."""

    def install_engines(entry_points):
        site = tmp_path / "site"
        (site / "plugin-1.dist-info").mkdir(parents=True)
        (site / "plugin-1.dist-info/METADATA").write_text("Name: plugin\nVersion: 1\n")
        lines = [f"{name} = {target}" for name, target in entry_points.items()]
        (site / "plugin-1.dist-info/entry_points.txt").write_text(
            "\n".join(["[cctcsp.engines]", *lines])
        )
        monkeypatch.syspath_prepend(site)
        monkeypatch.setenv("PYTHONPATH", ":".join(sys.path))
        registry._entry_points.cache_clear()
        return site

    yield install_engines
    registry._entry_points.cache_clear()


@pytest.fixture
def unruly(install):
    install({name.lower(): f"tests.compare.unruly:{name}" for name in UNRULY.split()})


def in_this_process(command, name, capsys):
    def run(*arguments):
        code = run_command(command, name, [str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def compare(capsys):
    return in_this_process(compare_command.command, "cctcsp-compare", capsys)


@pytest.fixture
def fuzz(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return in_this_process(fuzz_command.command, "cctcsp-fuzz", capsys)
