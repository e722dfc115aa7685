"""The commands other than `solve` and `check`. Their library calls have tests of their own."""

import json

import pytest

import cctcsp
from cctcsp import Interval, Scenario, Undecided
from cctcsp.plugin import Capability
from tests.known import CASES, EXAMPLES

MOVIE = EXAMPLES / "movie.json"
TOO_LATE = EXAMPLES / "movie_too_late.json"
KNOWN = json.loads((CASES / "answers.json").read_text())


def test_count(cli):
    assert cli("count", MOVIE) == (0, "6 scenarios\n", "")
    assert cli("count", MOVIE, "--json").json == {"count": 6, "complete": True}
    assert cli("count", TOO_LATE) == (1, "0 scenarios\n", "")


def test_a_count_may_have_thousands_of_digits(cli, stand_in):
    engine = stand_in(
        Capability.ENUMERATES, Capability.COUNTS, count=lambda _, __, add: add(10**5000)
    )
    assert "1" + "0" * 5000 in cli("count", MOVIE, engine, "--json").out


def test_what_was_cut_short_says_so(cli, saved, stand_in):
    def one_and_tired(_, __, emit):
        emit(Scenario({"a": Interval(0, 5)}))
        raise Undecided("tired")

    plan = saved(events={"a": [0, 20, 5]})
    engine = stand_in(Capability.ENUMERATES, enumerate=one_and_tired)
    counted = cli("count", plan, engine, "--json")
    assert (counted.code, counted.json["count"], counted.json["complete"]) == (3, 1, False)
    assert cli("count", plan, engine).out.startswith("at least 1 scenario;")
    code, out, err = cli("enumerate", plan, engine)
    assert (code, out) == (3, "a 0 to 5\n")
    assert "incomplete" in err
    assert cli("enumerate", plan, engine, "--limit", 2).code == 0


def test_enumerate(cli):
    lines = cli("enumerate", MOVIE, "--json").out.splitlines()
    starts = [json.loads(line)["events"]["Mike_Movie"]["start"] for line in lines]
    assert sorted(starts) == [15, 16, 17, 18, 19, 20]
    code, out, _ = cli("enumerate", MOVIE, "--limit", 2)
    assert (code, out.count("\n"), out.count("9:20 pm to 9:50 pm")) == (0, 2, 2)
    assert cli("enumerate", TOO_LATE)[:2] == (1, "")


def test_explain_exits_0_with_either_answer(cli, tmp_path):
    ran = cli("explain", TOO_LATE, "--json", "--html", tmp_path / "why.html")
    assert (ran.code, ran.json["status"], ran.json["minimal"]) == (0, "infeasible", True)
    assert ran.json["conflict"].keys() == {"constraints", "activations"}
    assert "in the conflict" in (tmp_path / "why.html").read_text(encoding="utf-8")
    assert " pm" in cli("explain", TOO_LATE).out
    code, out, _ = cli("explain", MOVIE)
    assert (code, out.partition(":")[0]) == (0, "feasible")


def test_relax(cli, saved, tmp_path):
    ran = cli("relax", TOO_LATE, "--json", "--html", tmp_path / "near.html")
    assert (ran.code, ran.json["status"], len(ran.json["broken"])) == (0, "optimal", 1)
    assert "Broken constraints" in (tmp_path / "near.html").read_text(encoding="utf-8")
    assert "is broken" in cli("relax", TOO_LATE).out
    assert cli("relax", saved(events={"a": [0, 3, 5]})).code == 1


def test_analyze(cli):
    ran = cli("analyze", MOVIE, "--json")
    assert (ran.code, ran.json["variables"]) == (0, KNOWN["movie.json"]["variables"])
    assert "starts between 7:15 pm and 7:20 pm" in cli("analyze", MOVIE).out
    assert cli("analyze", TOO_LATE).code == 1


def test_propagate(cli, saved):
    def plan(latest_end):
        return saved(
            clock={"origin": "9:00", "unit": "hour"},
            events={"a": [0, latest_end, 2], "b": [0, latest_end, 2]},
            constraints=[{"from": "a", "to": "b", "allen": ["before", "meets"]}],
        )

    code, out, _ = cli("propagate", plan(5))
    assert code == 0
    assert "starts between 11:00 and 12:00" in out
    assert "before, meets" in out
    assert cli("propagate", plan(3)).code == 1


@pytest.mark.parametrize("name", ["count", "enumerate", "explain", "relax", "analyze", "propagate"])
def test_no_time_is_exit_3(cli, name):
    assert cli(name, MOVIE, "--time-limit", 0).code == 3


def test_convert_to_json_keeps_the_instance(cli, tmp_path):
    assert cli("convert", MOVIE, "--to", "json", "-o", tmp_path / "again.json") == (0, "", "")
    assert cctcsp.load(tmp_path / "again.json") == cctcsp.load(MOVIE)


@pytest.mark.parametrize(
    ("to", "mark"), [("dimacs", "p cnf "), ("cp-sat", "variables"), ("xcsp3", "<instance")]
)
def test_convert_prints_other_formats(cli, saved, to, mark):
    code, out, _ = cli("convert", saved(events={"a": [0, 9, 2], "b": [0, 9, 2]}), "--to", to)
    assert code == 0
    assert mark in out


def test_generate_takes_the_letters_of_the_paper(cli):
    arguments = ("generate", "rb", "-n", 10, "-p", 0.25, "--alpha", 0.6, "-N", 2, "-D", 3, "-I", 1)
    made = cli(*arguments, "--seed", 1).json
    assert len(made["events"]) == 10 + 2 * 3
    assert len(made["constraints"][0]["forbidden"]) == 4  # a quarter of 4 x 4, as 10^0.6 is 3.98
    assert not made.get("activations")
    assert cli(*arguments, "--seed", 1).json == made != cli(*arguments, "--seed", 2).json


@pytest.mark.parametrize(("flags", "code"), [([], 0), (["--infeasible"], 1)])
def test_a_generated_plan_is_feasible_unless_asked(cli, tmp_path, flags, code):
    path = tmp_path / "plan.json"
    assert cli("generate", "plan", "-n", 12, "--horizon", 100, "-o", path, *flags).code == 0
    assert cli("solve", path).code == code


def test_generate_allen(cli):
    assert len(cli("generate", "allen", "-n", 8, "--degree", 3).json["constraints"]) == 8 * 3 / 2


def test_engines_says_what_each_can_do(cli):
    engines = {engine["name"]: engine for engine in cli("engines", "--json").json}
    assert "complete" in engines["mac+"]["capabilities"]
    assert "complete" not in engines["tabu"]["capabilities"]
    assert "--tabu-size" in cli("engines").out


def test_schema(cli):
    assert "events" in cli("schema").json["properties"]
