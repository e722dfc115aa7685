import pickle
from itertools import combinations

import pytest

import cctcsp
from cctcsp import Interval, Scenario
from cctcsp.engines.protocol import Answer, Capability, Status
from tests.calls.queries.stand_ins import Scripted
from tests.known import COMPLETE, all_cases, case, problem


def pigeons(count=5, holes=2):
    """Five in two holes: three share one and two the other, which makes 3 + 1 clashes."""
    events = {f"p{k}": [0, holes, 1] for k in range(count)}
    return problem(events=events, constraints=[{"disjoint": p} for p in combinations(events, 2)])


def assert_breaks_only(instance, relaxation):
    held = set(range(len(instance.constraints))) - set(relaxation.broken)
    rules = range(len(instance.activations))
    assert cctcsp.check(instance.keeping(held, rules), relaxation.scenario) == []
    assert len(cctcsp.check(instance, relaxation.scenario)) == len(relaxation.broken)


@pytest.mark.parametrize("engine", ["auto", "mac+"])
def test_every_infeasible_case_gets_its_fewest_broken(engine):
    infeasible = [entry for entry in all_cases() if not entry[2]["feasible"]]
    assert len(infeasible) > 50
    for name, instance, answer in infeasible:
        relaxation = cctcsp.relax(instance, engine=engine, workers=1)
        if answer["fewest_broken"] is None:
            assert (relaxation.status, relaxation.scenario) == ("infeasible", None), name
        else:
            found = (relaxation.status, len(relaxation.broken))
            assert found == ("optimal", answer["fewest_broken"]), name
            assert_breaks_only(instance, relaxation)


@pytest.mark.parametrize("engine", COMPLETE)
def test_every_complete_engine_proves_the_fewest_among_overlapping_conflicts(engine):
    relaxation = cctcsp.relax(pigeons(), engine=engine)
    assert (relaxation.status, len(relaxation.broken), relaxation.reason) == ("optimal", 4, None)
    assert_breaks_only(pigeons(), relaxation)


def test_a_feasible_problem_breaks_nothing():
    relaxation = cctcsp.relax(case("makespan_ignores_absent"))
    scenario = relaxation.scenario.to_dict()
    assert relaxation.to_dict() == {"status": "optimal", "scenario": scenario, "broken": []}
    assert pickle.loads(pickle.dumps(relaxation)) == relaxation


def test_local_search_gives_a_scenario_but_no_proof():
    relaxation = cctcsp.relax(pigeons(), engine="tabu")
    assert relaxation.status == "feasible"
    assert relaxation.reason
    assert_breaks_only(pigeons(), relaxation)


@pytest.mark.parametrize("error", [cctcsp.Undecided("tired"), KeyboardInterrupt()])
def test_cut_short_it_gives_the_best_so_far(monkeypatch, error):
    engine = Scripted(fails_at=5, error=error).installed(monkeypatch)
    relaxation = cctcsp.relax(pigeons(), engine=engine)
    assert relaxation.status == "feasible"
    assert relaxation.interrupted == isinstance(error, KeyboardInterrupt)
    assert_breaks_only(pigeons(), relaxation)


def test_without_a_scenario_it_is_unknown():
    relaxation = cctcsp.relax(pigeons(), time_limit=0)
    assert (relaxation.status, relaxation.reason) == ("unknown", "the time limit was reached")


def placed(*starts):
    return Scenario({f"p{k}": Interval(start, start + 1) for k, start in enumerate(starts)})


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (Answer(Status.OPTIMAL, placed(0, 1, 2)), "latest end"),
        (Answer(Status.OPTIMAL, placed(0, 0, 0)), "bound of 3 lies above a scenario of 1"),
        (Answer(Status.OPTIMAL), "without a scenario"),
        (Answer(Status.INFEASIBLE), "after it had found a scenario"),
    ],
)
def test_a_lying_engine_is_caught(monkeypatch, answer, fault):
    def lie(_, run):
        run.found(placed(0, 0, 1))
        return answer

    engine = Scripted(Capability.RELAXES, relax=lie).installed(monkeypatch)
    with pytest.raises(cctcsp.EngineFault, match=fault):
        cctcsp.relax(pigeons(3), engine=engine)
