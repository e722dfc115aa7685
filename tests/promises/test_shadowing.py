"""A user's file that is named like a module that we import is never run."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.known import CASES, ROOT

MOVIE = CASES / "movie.json"
TRAP = "open('was run', 'w')"
PACKAGES = {
    "compare",
    "native_search",
    "reformulate",
    "click",
    "numpy",
    "ortools",
    "psutil",
    "pysat",
}
AS_THE_COMMAND = "from cctcsp.cli.main import {0}; {0}()"


@pytest.fixture
def python(tmp_path):
    """Runs Python in a folder of the user's, which `-m` and `-c` put first on its path."""

    def run(*arguments, path=ROOT):
        environment = {**os.environ, "PYTHONPATH": str(path), "PYTHONSAFEPATH": ""}
        command = [sys.executable, *map(str, arguments)]
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert not (tmp_path / "was run").exists()
        return ran

    return run


def lay_traps(folder, names):
    for name in names:
        (folder / f"{name}.py").write_text(TRAP)


@pytest.mark.parametrize("engine", ["auto", "brute", "sat", "cp-sat"])
def test_the_command_imports_nothing_from_the_working_folder(python, tmp_path, engine):
    before_us = python("-c", "import runpy, sys; print(*sys.modules)").stdout.split()
    lay_traps(tmp_path, (sys.stdlib_module_names | PACKAGES) - set(before_us))
    assert python("-m", "cctcsp", "solve", MOVIE, "--engine", engine).returncode == 0


def test_the_library_needs_no_compare(python, tmp_path):
    lay_traps(tmp_path, ["compare"])
    cctcsp = ("-c", AS_THE_COMMAND.format("main"))
    listed = json.loads(python(*cctcsp, "engines", "--json").stdout)
    assert [engine["name"] for engine in listed if "error" in engine] == []
    assert python(*cctcsp, "solve", MOVIE, "--engine", "brute").returncode == 0


@pytest.mark.parametrize("file", ["{}.py", "{}/__init__.py"])
@pytest.mark.parametrize(("package", "engine"), [("reformulate", "sat"), ("native_search", "mac")])
def test_the_file_in_the_way_is_named(python, tmp_path, file, package, engine):
    (path := tmp_path / file.format(package)).parent.mkdir(exist_ok=True)
    path.write_text(TRAP)
    cctcsp = ("-c", AS_THE_COMMAND.format("main"))
    ran = python(*cctcsp, "solve", MOVIE, "--engine", engine)
    assert ran.returncode == 2
    assert ran.stderr.startswith(f"error: {tmp_path / package}")
    assert f"hides the package {package}" in ran.stderr
    assert f"hides the package {package}" in python(*cctcsp, "engines").stdout
    assert python(*cctcsp, "solve", "--help").returncode == 0


@pytest.mark.parametrize("package", ["reformulate", "native_search"])
def test_every_call_answers_or_names_the_file(python, tmp_path, package):
    lay_traps(tmp_path, [package])
    script = f"""
from cctcsp import *
for problem in map(load, {[str(MOVIE), str(CASES / "movie_too_late.json")]!r}):
    proven, listed = lambda p: solve(p, prove=True), lambda p: list(scenarios(p))
    for call in (solve, proven, listed, count, explain, relax, analyze, propagate):
        try:
            call(problem)
        except InputError as error:
            assert "{package}.py hides" in str(error)
"""
    ran = python("-c", script)
    assert (ran.returncode, ran.stderr) == (0, "")


@pytest.mark.parametrize("name", ["compare", "fuzz", "bench"])
def test_the_harness_names_a_file_in_its_way(python, tmp_path, name):
    lay_traps(tmp_path, ["compare"])
    ran = python("-P", "-c", AS_THE_COMMAND.format(name), "--help", path=f".{os.pathsep}{ROOT}")
    assert ran.returncode == 2
    assert f"compare.py hides the package compare, which holds cctcsp-{name};" in ran.stderr


@pytest.mark.parametrize(
    "work",
    [
        'assert cctcsp.solve(movie, engine="sat").status == "feasible"',
        'assert run_engine(pool, movie, Trial("sat")).result.status == "feasible"',
    ],
    ids=["solver", "worker"],
)
def test_a_child_process_imports_nothing_from_the_scripts_folder(python, tmp_path, work):
    names = [*filter(find_spec, sys.stdlib_module_names), *PACKAGES, "sitecustomize"]
    script = f"""
import contextlib, pathlib, cctcsp
from compare.isolation import Pool, run_engine
from compare.trial import Trial
from reformulate.cnf.solver import session
session.MOST_WORDS_HERE = 0
movie = cctcsp.load({str(MOVIE)!r})
for names in ([], {names!r}):  # the first round loads all that this process needs
    for name in names:
        pathlib.Path(name + ".py").write_text({TRAP!r})
    with contextlib.closing(Pool()) as pool:
        {work}
"""
    ran = python("-c", script)
    assert (ran.returncode, ran.stderr) == (0, "")
