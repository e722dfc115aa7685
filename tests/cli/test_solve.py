import io
import json

import pytest

from cctcsp import Interval, Scenario, Status
from cctcsp.plugin import Answer, Capability, Option
from tests.known import CASES, EXAMPLES

MOVIE = EXAMPLES / "movie.json"
TOO_LATE = EXAMPLES / "movie_too_late.json"


def at(start):
    return Scenario({"a": Interval(start, start + 5)})


def test_the_movie_is_told_in_clock_times(cli):
    code, out, err = cli("solve", MOVIE)
    assert (code, err) == (0, "")
    assert out.startswith("feasible")
    assert "7:15 pm  to  7:30 pm" in out
    assert "\x1b" not in out


def test_json_keeps_the_integers(cli):
    result = cli("solve", MOVIE, "--json").json
    assert result["status"] == "feasible"
    assert result["scenario"]["events"]["Pizza"] == {"start": 140, "end": 170}
    assert result["checked"] == {"scenario": True, "proof": False}
    assert result["stats"].keys() >= {"build_seconds", "search_seconds"}


def test_infeasible_points_to_explain_with_the_same_source(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my plan").write_bytes(TOO_LATE.read_bytes())
    code, out, _ = cli("solve", "my plan", "--format", "json")
    assert code == 1
    assert "cctcsp explain 'my plan' --format=json" in out


def test_a_dash_reads_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(MOVIE.read_bytes())))
    assert cli("solve", "-", "--json").json["status"] == "feasible"


def test_no_time_leaves_it_undecided(cli):
    ran = cli("solve", MOVIE, "--time-limit", 0, "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown")
    assert "time limit" in ran.json["reason"]


def test_minimize_replaces_the_objective_of_the_file(cli, saved):
    plan = saved(
        events={
            "slow": {"latest_end": 9, "duration": 9, "cost": 1},
            "fast": {"latest_end": 9, "duration": 2, "cost": 7},
        },
        composites={"way": ["slow", "fast"]},
        minimize="cost",
    )
    cheapest = cli("solve", plan, "--json").json
    soonest = cli("solve", plan, "--minimize", "makespan", "--json").json
    assert (cheapest["status"], cheapest["objective"]) == ("optimal", 1)
    assert (soonest["status"], soonest["objective"]) == ("optimal", 2)


def test_improvements_are_shown_on_request_and_not_in_a_pipe(cli, saved, stand_in):
    def improve(_, run):
        run.found(at(10))
        run.bounded(4)
        run.found(at(3))
        return Answer(Status.OPTIMAL, at(0))

    plan = saved(events={"a": [0, 20, 5]}, minimize="makespan")
    engine = stand_in(Capability.OPTIMIZES, solve=improve)
    assert cli("solve", plan, engine).err == ""
    ran = cli("solve", plan, engine, "--progress", "--json")
    told = [line.partition(" s  ")[2] for line in ran.err.splitlines()]
    assert told[0] == "makespan 15"
    assert told[-2:] == ["makespan 8, bound 4", "makespan 5"]
    assert ran.json["objective"] == 5


def test_declared_options_become_typed_flags(cli, saved, stand_in):
    heard = {}

    def listen(_, run):
        heard.update(run.options)
        return Answer(Status.FEASIBLE, at(0))

    options = [
        Option("lucky_number", int, 1, "Luck.", (1,), (1, 9)),
        Option("daring", bool, True, "Dare.", (True, False)),
    ]
    arguments = ("solve", saved(events={"a": [0, 5, 5]}), stand_in(solve=listen, options=options))
    assert cli(*arguments, "--lucky-number", 7, "--no-daring").code == 0
    assert heard == {"lucky_number": 7, "daring": False}
    for wrong in ("10", "seven", "1.5"):
        refused = cli(*arguments, "--lucky-number", wrong)
        assert refused.code == 2
        assert "from 1 to 9" in refused.err


def test_an_option_of_another_engine_is_refused(cli):
    code, _, err = cli("solve", MOVIE, "--engine", "brute", "--tabu-size", 3)
    assert code == 2
    assert "brute has no option" in err


def test_the_trace_leaves_json_alone_on_standard_output(cli):
    ran = cli("solve", CASES / "movie.json", "--trace", "--json")
    assert ran.json["status"] == "feasible"
    assert "Movie1" in ran.err


def test_files_are_written_beside_the_answer(cli, tmp_path):
    page, sheet = tmp_path / "plan.html", tmp_path / "plan.csv"
    assert cli("solve", MOVIE, "--html", page, "--csv", sheet, "--json").json["scenario"]
    assert "9:20 pm" in page.read_text(encoding="utf-8")
    assert "9:20 pm" in sheet.read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        (["--html", "missing/plan.html"], "no folder"),
        (["--csv", "."], "is a folder"),
        (["--html", "0.json"], "is the input"),
        (["--html", "both", "--csv", "./both"], "two outputs"),
        (["--csv", ""], "name of a file"),
        (["--html", "pages/"], "name of a file"),
        (["--prove", "proof", "--html", "proof"], "named for the proof"),
        (["--prove", ".", "--csv", "result.json"], "named for the proof"),
    ],
)
def test_a_bad_output_is_refused_before_the_search(
    cli, saved, tmp_path, monkeypatch, outputs, cause
):
    monkeypatch.chdir(tmp_path)
    plan = saved(events={"a": [0, 5, 5]})
    code, out, err = cli("solve", plan, *outputs)
    assert (code, out) == (2, "")
    assert cause in err
    assert list(tmp_path.iterdir()) == [plan]
    assert json.loads(plan.read_text()) == {"events": {"a": [0, 5, 5]}}


def test_warnings_go_to_standard_error(cli, saved):
    ran = cli("solve", saved(events={"a": [0, 5, 5], "lost": [0, 5, 5]}, initial=["a"]), "--json")
    assert ran.json["status"] == "feasible"
    assert ran.err.startswith("warning:")
    assert "lost" in ran.err


def test_a_proof_never_replaces_the_input(cli, tmp_path):
    plan = tmp_path / "result.json"
    plan.write_bytes(TOO_LATE.read_bytes())
    code, _, err = cli("solve", plan, "--prove", tmp_path)
    assert (code, plan.read_bytes()) == (2, TOO_LATE.read_bytes())
    assert "it is the input" in err
