import json

import pytest

from tests.known import EXAMPLES

SCENARIO = {"events": {"a": {"start": 2, "end": 7}}}


@pytest.fixture
def plan(saved):
    return saved(events={"a": [0, 20, 5]}, minimize="makespan")


def test_a_scenario_is_valid(cli, plan, saved):
    ran = cli("check", plan, saved(**SCENARIO), "--json")
    assert (ran.code, ran.json) == (0, {"valid": True, "faults": []})


def test_what_solve_prints_is_valid(cli, saved):
    movie = EXAMPLES / "movie.json"
    result = cli("solve", movie, "--minimize", "makespan", "--json").json
    code, out, _ = cli("check", movie, saved(**result))
    assert (code, out.partition(":")[0]) == (0, "valid")
    assert "none is better is not checked" in out


def test_a_fault_is_told_in_clock_times(cli, saved):
    movie = EXAMPLES / "movie.json"
    result = cli("solve", movie, "--json").json
    result["scenario"]["events"]["Pizza"] = {"start": 160, "end": 190}
    code, out, _ = cli("check", movie, saved(**result))
    assert code == 1
    assert "ends at 10:10 pm, after its latest end 10:00 pm" in out


@pytest.mark.parametrize(
    ("claims", "fault"),
    [
        ({"objective": 5}, "makespan of 5, but it is 7"),
        ({"objective": 7, "minimize": "cost"}, "cost of 7, but it is 0"),
        ({"bound": 8}, "bound of 8 lies above"),
        ({"status": "optimal", "bound": 5}, "does not meet 7"),
        ({"status": "infeasible"}, "but holds a scenario"),
        ({"status": "infeasible", "scenario": None}, "only a proof"),
        ({"status": "unknown", "scenario": None}, "no scenario"),
    ],
)
def test_a_result_with_a_false_claim_is_not_valid(cli, plan, saved, claims, fault):
    result = saved(**{"status": "feasible", "scenario": SCENARIO, **claims})
    ran = cli("check", plan, result, "--json")
    assert (ran.code, ran.json["valid"]) == (1, False)
    assert fault in ran.json["faults"][0]


@pytest.mark.parametrize(
    "answer",
    [
        {"events": {"a": [2, 7]}},
        {"scenario": 3},
        {"status": ["feasible"], "scenario": SCENARIO},
        {"scenario": SCENARIO, "bound": "low"},
        {"scenario": SCENARIO, "minimize": "fuss"},
    ],
)
def test_an_answer_of_the_wrong_shape_is_bad_input(cli, plan, saved, answer):
    path = saved(**answer)
    code, out, err = cli("check", plan, path)
    assert (code, out) == (2, "")
    assert str(path) in err


def test_a_proof_holds_for_its_own_instance_only(cli, tmp_path):
    folder, too_late = tmp_path / "proof", EXAMPLES / "movie_too_late.json"
    solved = cli("solve", too_late, "--prove", folder, "--json")
    assert (solved.code, solved.json["checked"]["proof"]) == (1, True)
    own = cli("check", too_late, folder, "--json")
    assert (own.code, own.json["valid"]) == (0, True)
    assert cli("check", too_late, folder).out == "valid: it is proven that no scenario exists\n"
    other = cli("check", EXAMPLES / "movie.json", folder, "--json")
    assert (other.code, other.json["valid"]) == (1, False)
    hurried = cli("check", too_late, folder, "--time-limit", 0, "--json")
    assert (hurried.code, hurried.json["valid"]) == (3, False)


def test_a_proof_from_another_encoder_is_not_tied(cli, tmp_path):
    too_late = EXAMPLES / "movie_too_late.json"
    cli("solve", too_late, "--prove", tmp_path)
    result = json.loads((tmp_path / "result.json").read_text())
    result["encoder"]["version"] += 1
    (tmp_path / "result.json").write_text(json.dumps(result))
    code, out, _ = cli("check", too_late, tmp_path)
    assert code == 3
    assert "not tied to the instance" in out
