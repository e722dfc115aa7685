import json
import re
import shutil
import subprocess

import pytest

import cctcsp
from tests.known import all_cases, case, problem
from tests.reformulate.cnf.answers import exported, models

ENTRY = re.compile(r'^c (active|start|end|value) (".*") (?:(-?\d+) )?(-?\d+)$', re.MULTILINE)


def scenario_of(plan, text, true):
    """Reads a model by the file's comments alone, as docs/cnf.md tells a user to."""
    found = {}
    for kind, name, number, literal in ENTRY.findall(text):
        if int(literal) in true:
            found.setdefault((kind, json.loads(name)), number and int(number))
    active = [name for name in plan.events if ("active", name) in found]
    return {
        "events": {n: {"start": found["start", n], "end": found["end", n]} for n in active},
        "picks": {plan.owner[name]: name for name in active if name in plan.owner},
        "parameters": {name: found["value", name] for name in plan.parameters},
    }


def test_the_models_are_the_scenarios(tmp_path):
    small = [(n, plan, a["count"]) for n, plan, a in all_cases() if a["count"] <= 40][:120]
    for name, plan, count in small:
        path = exported(plan, tmp_path / "out.cnf")
        scenarios = [scenario_of(plan, path.read_text(), true) for true in models(path)]
        assert len(scenarios) == len({json.dumps(s) for s in scenarios}) == count, name
        assert not any(cctcsp.check(plan, scenario) for scenario in scenarios), name


def test_a_composite_of_many_members_picks_one(tmp_path):
    members = [f"m{k}" for k in range(20)]
    plan = problem(events=dict.fromkeys(members, (0, 1, 1)), composites={"x": members})
    assert len(models(exported(plan, tmp_path / "out.cnf"))) == 20


def cadical(path):
    if not shutil.which("cadical"):
        pytest.skip("cadical is not installed")
    return subprocess.run(["cadical", "-q", "--strict", path], capture_output=True, text=True)


@pytest.mark.parametrize(
    "plan",
    [
        lambda: case("movie"),
        lambda: case("commute"),
        lambda: problem(events={'é 1 0\np cnf "': [3, 9, 2]}),
    ],
)
def test_the_model_of_cadical_is_a_scenario(tmp_path, plan):
    path = exported(plan(), tmp_path / "out.cnf")
    done = cadical(path)
    assert done.returncode == 10
    true = {int(word) for word in re.findall(r"-?\d+", done.stdout)}
    assert cctcsp.check(plan(), scenario_of(plan(), path.read_text(), true)) == []


def test_cadical_refutes_an_infeasible_instance(tmp_path):
    assert cadical(exported(case("movie_too_late"), tmp_path / "out.cnf")).returncode == 20
