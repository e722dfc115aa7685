"""A user's file that is named like one of our packages is never run."""

import json
import os
import subprocess
import sys

import pytest

from tests.known import CASES, ROOT

MOVIE = CASES / "movie.json"
TRAP = "open('was run', 'w')"


@pytest.fixture
def python(tmp_path):
    """Runs Python in a folder of the user's, which is first on its path."""

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONSAFEPATH": ""}
        command = [sys.executable, *map(str, arguments)]
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert not (tmp_path / "was run").exists()
        return ran

    return run


def test_the_library_and_its_command_need_no_compare(python, tmp_path):
    (tmp_path / "compare.py").write_text(TRAP)
    listed = json.loads(python("-m", "cctcsp", "engines", "--json").stdout)
    assert [engine["name"] for engine in listed if "error" in engine] == []
    assert python("-m", "cctcsp", "solve", MOVIE, "--engine", "brute").returncode == 0


@pytest.mark.parametrize("file", ["{}.py", "{}/__init__.py"])
@pytest.mark.parametrize(("package", "engine"), [("reformulate", "sat"), ("native_search", "mac")])
def test_the_file_in_the_way_is_named(python, tmp_path, file, package, engine):
    (path := tmp_path / file.format(package)).parent.mkdir(exist_ok=True)
    path.write_text(TRAP)
    ran = python("-m", "cctcsp", "solve", MOVIE, "--engine", engine)
    assert ran.returncode == 2
    assert ran.stderr.startswith(f"error: {tmp_path / package}")
    assert f"hides the package {package}" in ran.stderr
    assert f"hides the package {package}" in python("-m", "cctcsp", "engines").stdout
    assert python("-m", "cctcsp", "solve", "--help").returncode == 0


def test_the_solvers_process_ignores_a_file_that_came_onto_the_path_later(python, tmp_path):
    script = f"""
import cctcsp, pathlib
from reformulate.cnf.solver import session
session.MOST_WORDS_HERE = 0
pathlib.Path("reformulate.py").write_text({TRAP!r})
print(cctcsp.solve(cctcsp.load({str(MOVIE)!r}), engine="sat").status)
"""
    assert python("-c", script).stdout == "feasible\n"
