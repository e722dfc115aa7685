import gzip
import json
import shutil
import signal

import pytest

from compare.isolation import engine
from tests.compare.processes import TIMEOUT, is_gone, program, wait_for
from tests.known import CASES

MOVIE = CASES / "movie.json"
pytestmark = pytest.mark.usefixtures("unruly")


@pytest.fixture
def job(tmp_path):
    """One event of length 2 that starts at 0, 1, 2 or 3: makespans from 2 to 5."""
    path = tmp_path / "job.json"
    path.write_text('{"events": {"a": [0, 5, 2]}, "minimize": "makespan"}')
    return path


def by_engine(line):
    return {run["engine"]: run for run in line["runs"]}


def test_the_five_default_engines_agree_on_the_movie_and_on_its_late_twin(compare):
    ran = compare(MOVIE, CASES / "movie_too_late.json", "--json")
    assert ran.code == 0
    movie, late = ran.lines
    assert (movie["file"], movie["agree"], late["agree"]) == (str(MOVIE), True, True)
    assert list(by_engine(movie)) == ["mac+", "mcrw", "cp-sat", "sat", "lcg"]
    assert by_engine(movie)["sat"]["checked"]["scenario"]
    statuses = [run["status"] for run in late["runs"]]
    assert statuses == ["infeasible", "unknown", "infeasible", "infeasible", "infeasible"]
    assert late["fastest"] in ("mac+", "cp-sat", "sat", "lcg")
    assert by_engine(movie)["cp-sat"]["stats"]["import_seconds"] > 0
    assert by_engine(late)["cp-sat"]["stats"]["import_seconds"] == 0  # its worker was kept


def test_a_checked_scenario_refutes_a_liar_by_name(compare):
    ran = compare(MOVIE, "--engines", "liar,honest")
    assert ran.code == 1
    assert "liar is wrong: it says infeasible, but honest has a checked scenario" in ran.out
    assert "chatter" not in ran.out + ran.err


@pytest.mark.parametrize(
    ("name", "failure", "words"),
    [
        ("forger", "wrong", "after its latest end"),
        ("saboteur", "wrong", "after its latest end"),
        ("raiser", "crash", "ZeroDivisionError: no luck"),
        ("crasher", "crash", "Segmentation fault"),
        ("unloadable", "crash", "its library is missing"),
    ],
)
def test_a_bad_scenario_or_a_crash_is_one_row_and_exit_1(compare, name, failure, words):
    ran = compare(MOVIE, "--engines", f"{name},brute", "--json")
    bad, good = ran.json["runs"]
    assert (ran.code, ran.json["agree"], good["status"]) == (1, False, "feasible")
    assert (bad["failure"], bad["status"], bad["scenario"]) == (failure, "unknown", None)
    assert words in bad["reason"]
    assert [dispute["engines"] for dispute in ran.json["disputes"]] == [[name]]


def test_an_engine_that_crashed_runs_again_on_the_next_file(compare, job):
    ran = compare(MOVIE, job, "--engines", "crasher,brute", "--json")
    assert [line["agree"] for line in ran.lines] == [False, True]


@pytest.mark.parametrize("name", ["sleeper", "freezer"])
def test_a_hang_is_one_row_and_leaves_no_process(compare, name, tmp_path, monkeypatch):
    (pids := tmp_path / "pids").mkdir()
    monkeypatch.setenv("UNRULY_PIDS", str(pids))
    monkeypatch.setattr(engine, "GRACE_SECONDS", 1.5)
    ran = compare(MOVIE, "--engines", name, "--time-limit", 0.5, "--json")
    assert (ran.code, ran.json["runs"][0]["failure"]) == (3, "hang")
    assert wait_for(lambda: all(is_gone(int(path.name)) for path in pids.iterdir()))


def test_a_memory_blow_up_is_one_row_and_the_others_still_agree(compare):
    ran = compare(MOVIE, "--engines", "glutton,brute,honest", "--memory-limit", 200)
    assert ran.code == 0
    assert "it went past the memory limit of 200 MB" in ran.out
    assert "agree: 2 of 3 engines found a scenario" in ran.out


def test_unknown_is_never_agreement(compare):
    ran = compare(MOVIE, "--engines", "shy,brute", "--json")
    assert (ran.code, ran.json["agree"], ran.json["outcome"]) == (3, False, "undecided")


def test_a_better_scenario_refutes_a_false_optimum(compare, job):
    ran = compare(job, "--engines", "boaster,brute")
    assert ran.code == 1
    assert "boaster is wrong: its optimum is 5, but brute has a checked scenario of 2" in ran.out


def test_counting_prints_a_scenario_that_one_engine_lacks(compare, job):
    ran = compare(job, "--engines", "forgetful,brute", "--count")
    assert ran.code == 1
    assert "forgetful is wrong: it lacks 1 scenario" in ran.out
    assert '{"a": {"start": 0, "end": 2}}' in ran.out


def test_counting_catches_a_counter_that_differs_from_the_listings(compare, job):
    ran = compare(job, "--engines", "brute,miscounter", "--count", "--json")
    assert [run["count"] for run in ran.json["runs"]] == [4, 5]
    assert (ran.code, ran.json["disputes"][0]["engines"]) == (1, ["miscounter"])


def test_a_set_too_large_to_list_is_still_counted(compare, tmp_path):
    path = tmp_path / "wide.json"
    path.write_text('{"events": {"a": [0, 80, 1], "b": [0, 70, 1]}}')
    ran = compare(path, "--engines", "mac+,fc,mcrw", "--count")
    assert ran.code == 0
    assert "agree: 2 of 3 engines count 5,600" in ran.out


def test_when_counting_a_verdict_alone_does_not_decide(compare, job):
    ran = compare(job, "--engines", "mcrw", "--count")
    assert ran.code == 3
    assert "undecided: no engine finished counting" in ran.out


def test_a_folder_goes_on_past_a_bad_file_and_skips_what_is_no_instance(compare, tmp_path):
    (folder := tmp_path / "folder" / "below").mkdir(parents=True)
    for name in ("answers.json", "movie.json"):
        shutil.copy(CASES / name, folder)
    (folder / "README.md").write_text("Some words.")
    for name in ("README.md", "answers.json"):
        (folder / f"{name}.gz").write_bytes(gzip.compress((folder / name).read_bytes()))
    (folder / "bad.json").write_text('{"evnts": {}, "constraints": []}')
    ran = compare(folder.parent, "--engines", "brute,honest", "--json", "--jobs", 2)
    assert (ran.code, [line["file"] for line in ran.lines]) == (2, [str(folder / "movie.json")])
    assert "answers.json: skipped" in ran.err
    assert "answers.json.gz: skipped" in ran.err
    assert "README" not in ran.err
    assert "evnts" in ran.err


def test_each_network_of_a_file_is_a_line(compare, tmp_path):
    path = tmp_path / "two.csp"
    path.write_text("1 #fine\n0 1 ( < )\n.\n2 #cycle\n0 1 ( < )\n1 2 ( < )\n0 2 ( > )\n.\n")
    ran = compare(path, "--engines", "brute,honest", "--json")
    verdicts = [(line["instance"], line["runs"][0]["status"]) for line in ran.lines]
    assert (ran.code, verdicts) == (0, [(1, "feasible"), (2, "infeasible")])


def test_an_option_goes_to_the_engines_that_declare_it(compare, job):
    ran = compare(job, "--engines", "brute,honest", "--colour", "blue", "--json")
    assert (ran.code, ran.json["runs"][1]["stats"]["colour"]) == (0, "blue")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere.json"], "nowhere.json: no such file"),
        ([MOVIE, "--engines", "brute,magic"], "unknown engine 'magic'"),
        ([MOVIE, "--engines", ","], "names no engine"),
        ([MOVIE, "--engines", "brute", "--colour", "red"], "none of brute takes --colour"),
        ([MOVIE, "--engines", "honest", "--colour", "pink"], "must be one of red, blue"),
        ([MOVIE, "--html", MOVIE], "it is the input"),
        ([MOVIE, "--journal", MOVIE], "it is the input"),
        ([MOVIE, "--jobs", 2, "--scheduler", "tcp://127.0.0.1:1"], "not both"),
    ],
)
def test_bad_usage_is_exit_2_and_one_message(compare, arguments, words):
    ran = compare(*arguments)
    assert (ran.code, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert words in ran.err


def test_a_journal_answers_only_for_files_that_have_not_changed(compare, job, tmp_path):
    arguments = (MOVIE, job, "--engines", "honest", "--json", "--journal", tmp_path / "journal")
    first = compare(*arguments).lines
    job.write_text('{"events": {"a": [0, 1, 2]}}')
    second = compare(*arguments).lines
    assert second[0] == first[0]  # down to the process that ran it
    assert second[1]["runs"][0]["status"] == "infeasible"


def test_the_page_names_the_culprit_and_keeps_text_as_text(compare, tmp_path):
    path = tmp_path / "<b>.json"
    shutil.copy(MOVIE, path)
    ran = compare(path, "--engines", "liar,brute", "--html", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert ran.code == 1
    assert "liar is wrong" in page
    assert "Pizza" in page
    assert "&lt;b&gt;.json" in page
    assert "<b>.json" not in page


@pytest.mark.parametrize(
    ("name", "how"),
    [("sleeper", signal.SIGINT), ("freezer", signal.SIGINT), ("sleeper", signal.SIGKILL)],
)
def test_no_process_outlives_the_program(name, how, tmp_path, monkeypatch):
    (folder := tmp_path / "pids").mkdir()
    monkeypatch.setenv("UNRULY_PIDS", str(folder))
    with program("compare", MOVIE, "--engines", f"brute,{name}", "--json") as process:
        wait_for(lambda: len(list(folder.iterdir())) == (2 if name == "sleeper" else 1))
        process.send_signal(how)
        out, err = process.communicate(timeout=TIMEOUT)
    assert wait_for(lambda: all(is_gone(int(path.name)) for path in folder.iterdir()))
    if how == signal.SIGINT:
        assert (process.returncode, err) == (130, "interrupted\n")
        assert [run["status"] for run in json.loads(out)["runs"]] == ["feasible", "unknown"]
