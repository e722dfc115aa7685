"""Programs and files that were made for a release keep working. Never edit `released/`."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import cctcsp
import cctcsp.plugin
from cctcsp.cli.group import command
from cctcsp.cli.shell import run_command
from compare.cli import compare_command
from tests.known import CASES, case
from tests.promises.interface import interface

RELEASES = sorted(Path(__file__).with_name("released").iterdir())
MOVIE = json.loads((CASES / "answers.json").read_text())["movie.json"]

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def unpickled(path):
    return pickle.loads(path.read_bytes())


@every_release
def test_every_name_parameter_flag_and_json_key_is_kept(release):
    promised = set((release / "interface.txt").read_text().splitlines())
    assert len(promised) > 1000
    assert sorted(promised - interface()) == []


@pytest.mark.parametrize("module", [cctcsp, cctcsp.plugin])
def test_the_public_names_are_listed_and_a_misspelt_one_is_an_attribute_error(module):
    assert set(module.__all__) <= set(dir(module))
    assert not hasattr(module, "slove")


@every_release
@pytest.mark.parametrize(
    ("instance", "answer", "other"),
    [
        ("movie.json", "movie.result.json", "movie_too_late.json"),
        ("movie_too_late.json", "movie_too_late.proof", "movie.json"),
    ],
)
def test_a_stored_answer_is_valid_for_its_own_instance_only(release, instance, answer, other):
    checks = (["check", str(CASES / name), str(release / answer)] for name in (instance, other))
    assert [run_command(command, "cctcsp", arguments) for arguments in checks] == [0, 1]


@every_release
def test_a_stored_journal_is_resumed(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cctcsp, "__version__", "0.1.0")  # a new version runs everything again
    shutil.copy(CASES / "movie.json", tmp_path)
    journal = Path(shutil.copy(release / "movie.journal", tmp_path))
    arguments = ["movie.json", "--engines", "cp-sat,sat", "--journal", journal.name]
    assert run_command(compare_command.command, "cctcsp-compare", arguments) == 0
    assert journal.read_bytes() == (release / "movie.journal").read_bytes()  # nothing ran again


@every_release
def test_pickled_answers_open_whole(release):
    movie, result, explanation, relaxation, analysis = unpickled(release / "answers.pickle")
    late = case("movie_too_late")
    assert movie == result.problem == analysis.problem == case("movie")
    assert cctcsp.count(movie).count == MOVIE["count"]
    assert isinstance(result, cctcsp.Result)
    assert result.status is cctcsp.Status.FEASIBLE
    assert cctcsp.check(movie, result.scenario) == []
    assert cctcsp.solve(late.keeping(*explanation.conflict)).status == "infeasible"
    assert len(cctcsp.check(late, relaxation.scenario)) == len(relaxation.broken) == 1
    assert analysis.to_dict()["variables"] == MOVIE["variables"]
    for answer in (result, explanation, relaxation, analysis):
        assert str(answer).startswith(f"{answer.to_dict()['status']}: ")


@every_release
def test_the_other_pickled_types_open_too(release):
    stored = unpickled(release / "more_answers.pickle")
    count, propagated, optimum, progress, miss, proof, bad_input, fault, problems = stored
    assert count.to_dict() == {"count": MOVIE["count"], "complete": True}
    assert propagated.to_dict()["status"] == "consistent"
    # The pizza ends at 170 in every scenario, and nothing ends later.
    assert optimum.to_dict()["objective"] == progress.objective == 170
    assert len(miss.to_dict()["best"]["broken"]) >= 1
    assert proof.valid
    assert (bad_input.faults, fault.faults) == (("one", "two"), ("three",))
    names = ("car", "commute", "division_rounds_down", "point_inside_disjoint", "two_conditions")
    assert problems == [case(name) for name in names]
