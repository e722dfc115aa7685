import json
import shlex
import signal
from pathlib import Path

import pytest

import cctcsp
from tests.compare.processes import TIMEOUT, program, wait_for
from tests.known import CASES

SMALL = ("--tier", "small", "--json")
pytestmark = pytest.mark.usefixtures("unruly")


def test_a_sound_engine_passes_and_leaves_no_file(fuzz, tmp_path):
    ran = fuzz("--engines", "honest", "--cases", 70, "--jobs", 2, "--tier", "small")
    assert (ran.code, ran.err) == (0, "")
    assert ran.out.startswith("70 cases of seed 0")
    assert "rule cycle" in ran.out
    assert ran.out.endswith("agree: no engine was caught out\n")
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


def test_a_failure_becomes_a_minimal_file_and_the_command_that_replays_it(fuzz):
    ran = fuzz("--engines", "boaster", "--out", "my failures", "--max-failures", 1, *SMALL)
    (failure,) = ran.json["failures"]
    assert (ran.code, ran.json["failed_cases"], failure["engines"]) == (1, 1, ["boaster"])
    assert ran.json["cases"] == failure["case"] + 1
    assert [str(path) for path in Path("my failures").iterdir()] == [failure["file"]]
    assert len(cctcsp.load(failure["file"]).events) == failure["events"] <= 2

    name, *arguments = shlex.split(failure["replay"])
    replayed = fuzz(*arguments)
    assert (name, replayed.code) == ("cctcsp-fuzz", 1)
    assert failure["text"] in replayed.out
    assert fuzz(*arguments, "--engines", "honest").code == 0


def test_a_crash_is_laid_at_one_engine_s_door_and_shrunk(fuzz):
    ran = fuzz("--engines", "honest,crasher", "--max-failures", 1, *SMALL)
    (failure,) = ran.json["failures"]
    assert (ran.code, failure["kind"], failure["engines"]) == (1, "crash", ["crasher"])
    shrunk = cctcsp.load(failure["file"])
    assert (len(shrunk.events), shrunk.constraints, shrunk.activations) == (2, (), ())


def test_an_engine_that_ignores_its_stop_is_a_failure(fuzz):
    ran = fuzz("--replay", CASES / "movie.json", "--engines", "sleeper", "--time-limit", 0.5)
    assert ran.code == 1
    assert "sleeper, asked to solve: it did not stop at the time limit" in ran.out


def test_an_engine_that_never_decides_is_no_agreement(fuzz):
    ran = fuzz("--engines", "shy", "--cases", 5, *SMALL)
    assert (ran.code, ran.json["agree"], ran.json["engines"]["shy"]["answered"]) == (3, False, 0)


def test_an_engine_that_does_not_load_is_named(fuzz):
    ran = fuzz("--engines", "unloadable", *SMALL)
    assert (ran.code, ran.out) == (1, "")
    assert "engine unloadable cannot be loaded" in ran.err
    assert "its library is missing" in ran.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--out", CASES / "movie.json"], "it is not a folder"),
        (["--engines", "magic"], "unknown engine 'magic'"),
        (["--cases", 0], "--cases"),
        (["--replay", "nowhere.json"], "nowhere.json: no such file"),
        (["--replay", "spoilt.json"], "cannot read the probes"),
    ],
)
def test_bad_usage_is_exit_2(fuzz, arguments, words):
    Path("spoilt.json").write_text('{"events": {}, "description": "Replayed with: [1]"}')
    ran = fuzz(*arguments)
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err


def test_ctrl_c_prints_the_summary_so_far_and_the_next_run_resumes(fuzz, tmp_path):
    journal = tmp_path / "out" / "unfinished.jsonl"
    arguments = ("--engines", "honest", "--out", journal.parent, *SMALL)
    with program("fuzz", *arguments, "--cases", 10**6) as process:
        wait_for(lambda: journal.exists() and journal.read_text().endswith("\n"))
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 130
    assert json.loads(out)["failed_cases"] == 0

    ran = fuzz(*arguments, "--cases", 60)
    assert (ran.code, ran.json["cases"]) == (0, 60)
    assert "unfinished.jsonl" in ran.err
    assert not journal.exists()
