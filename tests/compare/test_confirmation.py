import pytest

from compare.confirmation import is_confirmed
from tests.known import CASES

LATE = CASES / "movie_too_late.json"


def run(engine, status, objective=None, bound=None, count=None, proof=False, **stats):
    counted = {} if count is None else {"count": count, "complete": True}
    answer = {"engine": engine, "status": status, "objective": objective, "bound": bound}
    return answer | counted | {"checked": {"proof": proof}, "stats": stats}


def auto(chosen, *answer, **others):
    return run("auto", *answer, **others) | {"stats": {"engine": chosen}}


def confirmed(*runs, dispute=None):
    return is_confirmed({"runs": list(runs), "disputes": [{"kind": dispute}] if dispute else []})


@pytest.mark.parametrize(
    ("engines", "expected"),
    [
        (["cp-sat"], False),
        (["cp-sat", "sat"], False),
        (["mac+", "mac", "fc+", "fc", "native"], False),
        (["theirs", "theirs"], False),
        (["mac+", "sat"], True),
        (["lcg", "mac+"], True),
        (["lcg", "cp-sat"], True),
        (["brute", "fc"], True),
        (["theirs", "another"], True),
    ],
)
def test_a_claim_needs_two_lowerings(engines, expected):
    # A local search's scenario of the same value says nothing of a better one, or of a count.
    bystander = run("mcrw", "feasible", 5)
    assert confirmed(*(run(engine, "infeasible") for engine in engines)) is expected
    assert confirmed(bystander, *(run(engine, "optimal", 5, 5) for engine in engines)) is expected
    assert confirmed(bystander, *(run(e, "feasible", count=3) for e in engines)) is expected


def test_a_scenario_or_a_proof_is_enough_and_silence_is_not():
    assert confirmed(run("mcrw", "feasible"), run("sat", "unknown"))
    assert confirmed(run("sat", "infeasible", proof=True))
    assert not confirmed(run("sat", "optimal", 5, 5, count=3, proof=True))
    assert not confirmed(run("mac+", "unknown"), run("sat", "unknown"))


def test_a_bound_confirms_an_optimum_only_if_it_meets_it():
    assert confirmed(run("lcg", "optimal", 5, 5), run("cp-sat", "feasible", 6, 5))
    assert not confirmed(run("lcg", "optimal", 5, 5), run("cp-sat", "feasible", 5, 4))


def test_auto_counts_as_the_engine_that_answered():
    assert not confirmed(auto("cp-sat", "infeasible"), run("sat", "infeasible"))
    assert confirmed(auto("native", "infeasible"), run("sat", "infeasible"))
    counted = auto("cp-sat", "feasible", count=3)  # by whichever engine took the instance
    assert not confirmed(counted, run("mac+", "feasible", count=3))
    assert confirmed(counted, run("brute", "feasible", count=3))


def test_a_contradiction_spoils_it_and_a_crash_does_not():
    both = run("mac+", "infeasible"), run("sat", "infeasible")
    assert not confirmed(*both, run("walk", "feasible"), dispute="verdict")
    assert confirmed(*both, run("walk", "unknown"), dispute="crash")


def test_the_reports_say_when_a_claim_rests_on_one_lowering(compare, tmp_path):
    ran = compare(LATE, "--engines", "mac+,fc", "--html", page := tmp_path / "page.html")
    assert ran.code == 0
    for text in (ran.out, page.read_text()):
        assert "not confirmed: infeasibility rests on one engine" in text
        assert "mac+, fc share a lowering" in text
    assert "rests on the word of fc alone" in compare(LATE, "--engines", "fc").out
    assert "not confirmed" not in compare(LATE, "--engines", "fc,sat").out
    assert compare(LATE, "--engines", "fc,sat", "--json").json["confirmed"] is True
    assert compare(LATE, "--engines", "mac+,fc", "--json").json["confirmed"] is False
