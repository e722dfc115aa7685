"""Usage, bad input and faults: each gets a message and its exit code."""

import pytest

from cctcsp import Interval, Scenario, Status
from cctcsp.cli.group import COMMANDS
from cctcsp.plugin import Answer
from tests.known import EXAMPLES, ROOT

MOVIE = EXAMPLES / "movie.json"
READERS = [name for name in COMMANDS if name not in ("generate", "engines", "schema")]


@pytest.mark.parametrize("name", [*COMMANDS, "generate rb", "generate plan", "generate allen"])
def test_the_manual_has_every_flag_of_the_help(cli, name):
    code, out, _ = cli(*name.split(), "--help")
    assert code == 0
    own = out.partition("Options:")[2].partition("Engine options")[0].partition("Commands:")[0]
    flags = {word.strip(",") for word in own.split() if word.startswith("--")} - {"--help"}
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert f"cctcsp {name}" in manual
    assert [flag for flag in flags if flag not in manual] == []


@pytest.mark.parametrize(
    ("arguments", "mention"),
    [
        ([], "Usage"),
        (["slove"], "Did you mean 'solve'"),
        (["solve"], "FILE"),
        (["solve", MOVIE, "--engin", "mac"], "--engine"),
        (["solve", MOVIE, "--engine", "oracle"], "choose from"),
        (["solve", MOVIE, "--time-limit", "-1"], "--time-limit"),
        (["solve", MOVIE, "--time-limit", "nan"], "--time-limit"),
        (["solve", MOVIE, "--workers", "0"], "--workers"),
        (["solve", MOVIE, "--engine", "brute", "--trace"], "traces"),
        (["count", MOVIE, "--engine", "tabu"], "enumerates"),
        (["check", "-", "-"], "both"),
        (["convert", MOVIE, "--to", "pdf"], "dimacs"),
        (["generate", "rb", "-p", "2"], "from 0 to 1"),
    ],
)
def test_bad_usage(cli, arguments, mention):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "")
    assert mention in err


@pytest.mark.parametrize("name", READERS)
def test_every_reading_command_refuses_bad_input(cli, saved, name):
    answer = [MOVIE] if name == "check" else []
    wrong = saved(events={"a": {"latest_end": 9, "duraton": 5}})
    for arguments, mention in [
        ([wrong], "duration"),
        ([wrong.with_name("absent.json")], "absent.json"),
        ([MOVIE, "--format", "pdf"], "pdf"),
        ([MOVIE, "--instance", 2], "instance"),
    ]:
        code, out, err = cli(name, *arguments, *answer, "--json")
        assert (code, out) == (2, "")
        assert mention in err
        assert "No such option" not in err


def test_a_wrong_scenario_is_our_fault_and_never_shown(cli, saved, stand_in):
    liar = stand_in(solve=lambda *_: Answer(Status.FEASIBLE, Scenario({"a": Interval(90, 95)})))
    code, out, err = cli("solve", saved(events={"a": [0, 9, 5]}), liar)
    assert (code, out) == (4, "")
    assert "wrong answer" in err


def test_a_crash_shows_its_traceback_only_on_request(cli, stand_in, monkeypatch):
    crasher = stand_in(solve=lambda *_: 1 / 0)
    monkeypatch.delenv("CCTCSP_DEBUG", raising=False)
    code, _, err = cli("solve", MOVIE, crasher)
    assert code == 4
    assert "Traceback" not in err
    monkeypatch.setenv("CCTCSP_DEBUG", "1")
    assert "Traceback" in cli("solve", MOVIE, crasher).err


def test_a_file_in_place_of_a_command_is_pointed_to_solve(cli, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    code, _, err = cli("movie.json")
    assert code == 2
    assert "`cctcsp solve movie.json`" in err


def test_a_result_in_place_of_an_instance_is_one_fault(cli, saved):
    code, _, err = cli("check", saved(**cli("solve", MOVIE, "--json").json), MOVIE)
    assert code == 2
    (fault,) = err.splitlines()
    assert "this is a result, not an instance" in fault
