import json
import shutil
import subprocess

import dratify
import pytest
from pysat.solvers import Solver

import cctcsp
from cctcsp.calls import prove
from cctcsp.calls.prove import check_proof
from cctcsp.engines import registry
from cctcsp.generate.allen import generate_allen
from cctcsp.generate.rb import generate_rb
from cctcsp.plugin import Answer, Capability, Engine
from tests.known import all_cases, case, problem, public_data

FILES = ["formula.cnf", "proof.drat", "result.json"]


def queue(room=9, **more):
    """Five events of length 1, one at a time. Propagation alone does not see that they need 5."""
    events = {name: [0, room, 1] for name in "abcde"}
    return problem(events=events, constraints=[{"disjoint": list(events)}], **more)


def proven(plan, folder, engine="sat", **more):
    result = cctcsp.solve(plan, engine=engine, prove=folder, **more)
    assert result.checked.proof, result.reason
    return result


def edit_result(folder, **changes):
    path = folder / "result.json"
    path.write_text(json.dumps({**json.loads(path.read_text()), **changes}))


@pytest.fixture
def optimum(tmp_path):
    proven(queue(minimize="makespan"), tmp_path / "optimum")
    return tmp_path / "optimum"


@pytest.fixture
def stand_in(monkeypatch):
    def register(answer):
        class StandIn(Engine):
            capabilities = frozenset({Capability.COMPLETE, Capability.OPTIMIZES})

            def solve(self, problem, run):
                return answer

        monkeypatch.setitem(registry._registered, "stand-in", StandIn())
        return "stand-in"

    return register


def test_every_infeasible_case_and_every_optimum_gets_a_checked_proof(tmp_path):
    provable = [(n, p, a) for n, p, a in all_cases() if not a["feasible"] or "optimum" in a]
    assert len(provable) > 50
    for name, plan, answer in provable:
        assert proven(plan, tmp_path).objective == answer.get("optimum"), name
        assert check_proof(plan, tmp_path).valid, name


@pytest.mark.parametrize(("name", "makespan"), [("ft06", 55), ("la02", 655)])
def test_the_optimum_of_a_job_shop(name, makespan):
    assert proven(cctcsp.load(public_data("jobshop") / name), True, "cp-sat").objective == makespan


def test_a_random_instance_beyond_the_threshold():
    assert proven(generate_rb(50, 0.7, seed=1), True).status == "infeasible"


def test_a_qualitative_network(tmp_path):
    network = generate_allen(12, 11, label_size=4, seed=1)
    assert proven(network, tmp_path).status == "infeasible"
    assert check_proof(network, tmp_path).valid


def test_the_folder_holds_the_three_files_and_the_result(tmp_path):
    result = proven(queue(4), folder := tmp_path / "new" / "proof", "brute")
    assert sorted(path.name for path in tmp_path.rglob("*")) == sorted(["new", "proof", *FILES])
    assert json.loads((folder / "result.json").read_text()).items() >= result.to_dict().items()


def test_other_programs_accept_the_files(optimum):
    formula = dratify.parse_dimacs((optimum / "formula.cnf").read_text())
    lines = Solver._proof_bin2text(bytearray((optimum / "proof.drat").read_bytes()))
    assert dratify.check_proof(formula, "\n".join(lines)).ok


def test_accepts_the_proof_of_another_solver(optimum):
    if not shutil.which("cadical"):
        pytest.skip("cadical is not installed")
    command = ["cadical", "-q", "--no-binary", "formula.cnf", "proof.drat"]
    assert subprocess.run(command, cwd=optimum, capture_output=True).returncode == 20
    assert check_proof(queue(minimize="makespan"), optimum).valid


def test_an_objective_given_to_solve_is_remembered(tmp_path):
    proven(queue(), tmp_path, minimize="makespan")
    check = check_proof(queue(minimize="cost"), tmp_path)
    assert (check.valid, check.claim) == (True, "the least makespan is 5")


def test_line_ends_and_comments_of_the_formula_do_not_matter(optimum):
    path = optimum / "formula.cnf"
    path.write_bytes(b"c a note\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert check_proof(queue(), optimum).valid


def test_rejects_the_proof_of_another_instance(tmp_path):
    proven(queue(4), tmp_path)
    for other in (queue(5), case("movie_too_late")):
        check = check_proof(other, tmp_path)
        assert (check.valid, check.tied) == (False, True)
        assert "not the formula of this instance" in check.faults[0]


@pytest.mark.parametrize("name", ["formula.cnf", "proof.drat"])
@pytest.mark.parametrize("kept", [0, 0.3])
def test_rejects_an_empty_or_truncated_file(optimum, name, kept):
    data = (optimum / name).read_bytes()
    (optimum / name).write_bytes(data[: int(kept * len(data))])
    assert name in check_proof(queue(), optimum).faults[0]


def starting_at(*starts):
    times = [{"start": start, "end": start + 1} for start in starts]
    return {"events": dict(zip("abcde", times, strict=True))}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"objective": 4}, "objective is 4, but its makespan is 5"),
        ({"bound": None}, "bound is None"),
        ({"scenario": None}, "lacks a scenario"),
        ({"scenario": starting_at(0, 0, 1, 2, 4)}, "constraint"),
        ({"scenario": starting_at(0, 1, 2, 3, 5), "objective": 6, "bound": 6}, "not the formula"),
        ({"status": "infeasible"}, "holds a scenario"),
        ({"status": "infeasible", "scenario": None}, "not the formula"),
        ({"status": "feasible"}, "only infeasible or optimal"),
    ],
)
def test_rejects_a_result_that_claims_something_else(optimum, changes, fault):
    edit_result(optimum, **changes)
    check = check_proof(queue(), optimum)
    assert not check.valid
    assert fault in check.faults[0]


@pytest.mark.parametrize(
    "changes", [{"status": []}, {"minimize": 3}, {"encoder": None}, {"scenario": {"events": 1}}]
)
def test_a_misshapen_result_is_bad_input(optimum, changes):
    edit_result(optimum, **changes)
    with pytest.raises(cctcsp.InputError, match=r"result\.json: "):
        check_proof(queue(), optimum)


@pytest.mark.parametrize("name", FILES)
def test_a_missing_file_is_bad_input(optimum, name):
    (optimum / name).unlink()
    with pytest.raises(cctcsp.InputError, match=f"no file {name}"):
        check_proof(queue(), optimum)


def test_another_encoder_is_checked_against_its_own_formula(optimum):
    edit_result(optimum, encoder={"engine": "sat", "version": 0})
    check = check_proof(queue(), optimum)
    assert (check.valid, check.tied, check.faults) == (False, False, ())
    assert "not tied to the instance" in check.to_dict()["reason"]
    (optimum / "proof.drat").write_bytes(b"")
    assert check_proof(queue(), optimum).faults


def test_a_check_obeys_its_time_limit(optimum):
    with pytest.raises(cctcsp.Undecided, match="time limit"):
        check_proof(queue(), optimum, time_limit=0)


def test_a_scenario_needs_no_proof(tmp_path):
    result = cctcsp.solve(queue(), engine="sat", prove=tmp_path / "proof")
    assert (result.status, result.checked) == ("feasible", (True, False))
    assert "no proof was made" in result.reason
    assert not list(tmp_path.iterdir())


def test_the_verdict_stands_if_the_formula_is_too_large(tmp_path, stand_in):
    events = {"a": [0, 10**9, 2], "b": [0, 10**9, 3]}
    clash = [{"from": "a", "to": "b", "allen": ["E"]}, {"disjoint": ["a", "b"]}]
    engine = stand_in(Answer(cctcsp.Status.INFEASIBLE))
    result = cctcsp.solve(problem(events=events, constraints=clash), engine=engine, prove=tmp_path)
    assert (result.status, result.checked.proof) == ("infeasible", False)
    assert "too large for CNF" in result.reason
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("obstacle", "reason"),
    [
        (cctcsp.Undecided("the time limit was reached"), "time limit"),
        (KeyboardInterrupt(), "interrupted"),
        (OSError(28, "No space left on device"), "No space"),
        (None, "the checker rejected"),
    ],
)
def test_an_unchecked_proof_leaves_the_earlier_one_alone(optimum, monkeypatch, obstacle, reason):
    def failing(*_):
        if obstacle:
            raise obstacle
        return "lemma 1 does not follow"

    before = {path: path.read_bytes() for path in optimum.iterdir()}
    monkeypatch.setattr(prove, "refutation_fault", failing)
    result = cctcsp.solve(queue(4), engine="sat", prove=optimum)
    assert (result.status, result.checked.proof) == ("infeasible", False)
    assert reason in result.reason
    assert result.interrupted == (reason == "interrupted")
    assert {path: path.read_bytes() for path in optimum.iterdir()} == before


@pytest.mark.parametrize("folder", ["file", "file/below", "taken"])
def test_a_folder_that_cannot_be_written_is_refused_before_the_search(tmp_path, stand_in, folder):
    (tmp_path / "file").touch()
    (tmp_path / "taken" / "proof.drat").mkdir(parents=True)
    with pytest.raises(cctcsp.InputError, match="cannot write a proof"):
        cctcsp.solve(queue(4), engine=stand_in(None), prove=tmp_path / folder)


@pytest.mark.parametrize("folder", ["", 1, b"proof"])
def test_prove_takes_a_boolean_or_a_path(folder):
    with pytest.raises(cctcsp.InputError, match="prove must be"):
        cctcsp.solve(queue(4), engine="sat", prove=folder)


def test_a_false_infeasible_is_refuted(stand_in):
    with pytest.raises(cctcsp.EngineFault, match=r"stand-in .* there is a scenario"):
        cctcsp.solve(queue(), engine=stand_in(Answer(cctcsp.Status.INFEASIBLE)), prove=True)


def test_a_false_optimum_is_refuted(stand_in):
    six = Answer(cctcsp.Status.OPTIMAL, cctcsp.Scenario.from_dict(starting_at(0, 1, 2, 3, 5)))
    with pytest.raises(cctcsp.EngineFault, match=r"stand-in .* a makespan of 5"):
        cctcsp.solve(queue(minimize="makespan"), engine=stand_in(six), prove=True)
