import pickle

import pytest

import cctcsp
from cctcsp.engines.protocol import Capability, Conflict
from cctcsp.generate.plan import generate_plan
from tests.calls.queries.stand_ins import Scripted
from tests.known import COMPLETE, all_cases, case, problem

# Each detour must be ruled out, and only the direct drive needs the pick-up to push it late.
MOVIE_CONFLICT = Conflict(constraints=(1, 2, 3), activations=(0, 1))


def is_feasible(instance, constraints, rules):
    """On the whole instance, and by an engine that shares nothing with those under test."""
    status = cctcsp.solve(
        instance.keeping(constraints, rules).minimizing(None), engine="sat"
    ).status
    assert status != "unknown"
    return status == "feasible"


def assert_minimal(instance, conflict):
    constraints, rules = conflict
    assert not is_feasible(instance, constraints, rules)
    for dropped in constraints:
        assert is_feasible(instance, set(constraints) - {dropped}, rules)
    for dropped in rules:
        assert is_feasible(instance, constraints, set(rules) - {dropped})


def haystack(size=40):
    """Every event must start by 5, and the last constraint has e7 start at 6 or later."""
    events = {f"e{k}": [0, 10, 1] for k in range(size)}
    early = [{"of": name, "start": {"max": 5}} for name in events]
    return problem(events=events, constraints=[*early, {"of": "e7", "start": {"min": 6}}])


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
def test_every_infeasible_case_gets_a_minimal_conflict(engine):
    infeasible = [instance for _, instance, answer in all_cases() if not answer["feasible"]]
    assert len(infeasible) > 50
    for instance in infeasible:
        explanation = cctcsp.explain(instance, engine=engine, workers=1)
        assert (explanation.status, explanation.minimal) == ("infeasible", True)
        assert_minimal(instance, explanation.conflict)
        assert "What to change" in str(explanation)


@pytest.mark.parametrize("engine", COMPLETE)
def test_every_complete_engine_explains_the_movie(engine):
    explanation = cctcsp.explain(case("movie_too_late"), engine=engine)
    assert (explanation.conflict, explanation.minimal) == (MOVIE_CONFLICT, True)
    assert not {"Mike_Movie", "Pizza"} & set(explanation.variables)


def test_json_form_and_pickling():
    explanation = cctcsp.explain(case("two_constraints_one_pair"))
    assert explanation.to_dict() == {
        "status": "infeasible",
        "conflict": {"constraints": [0, 1], "activations": []},
        "minimal": True,
        "variables": ["a", "b"],
    }
    assert pickle.loads(pickle.dumps(explanation)) == explanation


def test_a_feasible_problem_has_a_scenario_and_no_conflict():
    explanation = cctcsp.explain(case("movie"))
    assert (explanation.status, explanation.conflict) == ("feasible", None)
    assert cctcsp.check(case("movie"), explanation.scenario) == []


def test_windows_that_fight_over_a_parameter_are_named_without_any_constraint():
    events = {
        "long": [0, "X", 3],
        "free": [0, "X + 9", 1],
        "short": [0, 2, "X"],
        "plain": [0, 1, 1],
    }
    explanation = cctcsp.explain(problem(parameters={"X": {"min": 0, "max": 5}}, events=events))
    assert (explanation.conflict, explanation.variables) == (((), ()), ("long", "short"))


@pytest.mark.parametrize(("horizon", "engine"), [(None, "auto"), (10**12, "auto"), (None, "mac+")])
def test_a_planted_conflict_is_found_in_a_large_plan(horizon, engine):
    plan = generate_plan(500 if engine == "auto" else 100, horizon=horizon, feasible=False)
    explanation = cctcsp.explain(plan, engine=engine)
    assert explanation.minimal
    assert explanation.variables == ("audit", "handover", "audit_filing", "audit_overtime")
    assert tuple(map(len, explanation.conflict)) == (1, 2)


def test_a_small_conflict_takes_few_solves(monkeypatch):
    engine = Scripted()
    explanation = cctcsp.explain(haystack(255), engine=engine.installed(monkeypatch))
    assert explanation.conflict == ((7, 255), ())
    assert engine.solves <= 1 + 2 * 2 * 8  # up and down 8 levels, for each of 2 items


def test_a_true_core_spares_the_search(monkeypatch):
    engine = Scripted(Capability.CORES, core=lambda *_: Conflict((3, 7, 40), ()))
    assert cctcsp.explain(haystack(), engine=engine.installed(monkeypatch)).conflict == (
        (7, 40),
        (),
    )
    assert engine.solves <= 1 + 1 + 4  # the whole, the core, and about one for each of its items


@pytest.mark.parametrize("core", [(3, 40), (), (7, 999)])
def test_a_false_core_is_not_believed(monkeypatch, core):
    engine = Scripted(Capability.CORES, core=lambda *_: Conflict(core, ()))
    explanation = cctcsp.explain(haystack(), engine=engine.installed(monkeypatch))
    assert (explanation.conflict, explanation.minimal) == (((7, 40), ()), True)


@pytest.mark.parametrize("error", [cctcsp.Undecided("tired"), KeyboardInterrupt()])
def test_cut_short_it_gives_the_conflict_so_far(monkeypatch, error):
    engine = Scripted(fails_at=12, error=error).installed(monkeypatch)
    explanation = cctcsp.explain(haystack(), engine=engine)
    assert (explanation.status, explanation.minimal) == ("infeasible", False)
    assert {7, 40} < set(explanation.conflict.constraints) < set(range(41))
    assert explanation.interrupted == isinstance(error, KeyboardInterrupt)
    assert f"Not minimal, so some of them may play no part: {explanation.reason}" in str(
        explanation
    )


def test_without_a_verdict_it_is_unknown_and_ctrl_c_passes_on(monkeypatch):
    explanation = cctcsp.explain(haystack(), time_limit=0)
    assert (explanation.status, explanation.conflict) == ("unknown", None)
    assert "time limit" in explanation.to_dict()["reason"]
    engine = Scripted(fails_at=1, error=KeyboardInterrupt()).installed(monkeypatch)
    with pytest.raises(KeyboardInterrupt):
        cctcsp.explain(haystack(), engine=engine)


def test_local_search_cannot_explain():
    with pytest.raises(cctcsp.InputError, match="complete"):
        cctcsp.explain(haystack(), engine="tabu")


def test_one_near_miss_shows_a_whole_chain_to_be_needed(monkeypatch):
    # Sixty events of 10 in a row overrun 595. The shortcuts follow from the chain.
    events = {f"e{k}": [0, 595, 10] for k in range(60)}
    links = [{"from": f"e{k}", "to": f"e{k + 1}", "allen": ["before", "meets"]} for k in range(59)]
    shortcuts = [{"from": f"e{k}", "to": f"e{k + 9}", "allen": ["before"]} for k in (3, 30)]
    engine = Scripted()
    plan = problem(events=events, constraints=[*links, *shortcuts])
    explanation = cctcsp.explain(plan, engine=engine.installed(monkeypatch))
    assert explanation.minimal
    assert explanation.conflict.constraints == tuple(range(59))
    assert engine.solves < 30
