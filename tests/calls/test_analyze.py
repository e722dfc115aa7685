import pickle
import random

import pytest

import cctcsp
from cctcsp.engines.protocol import Capability
from cctcsp.engines.registry import get_engine
from tests.calls.queries.stand_ins import Scripted
from tests.known import COMPLETE, all_cases, case, problem


def chain(length, horizon):
    events = {f"e{k}": [0, horizon, 10] for k in range(length)}
    order = [
        {"from": f"e{k - 1}", "to": f"e{k}", "end_to_start": {"min": 0}} for k in range(1, length)
    ]
    return problem(events=events, constraints=order)


def assert_analyses(cases, engine):
    assert cases
    for name, instance, answer in cases:
        status = "feasible" if answer["feasible"] else "infeasible"
        expected = {"status": status, "variables": answer.get("variables", {})}
        assert cctcsp.analyze(instance, engine=engine, workers=1).to_dict() == expected, name


def test_every_case_gets_its_variables():
    assert_analyses(all_cases(), "auto")


@pytest.mark.parametrize("engine", COMPLETE)
def test_every_complete_engine_finds_causes_through_cycles_and_picks(engine):
    wanted = ("cycle", "two_conditions", "makespan", "division", "far_from_zero")
    assert_analyses([entry for entry in all_cases() if entry[0].startswith(wanted)], engine)


def test_a_cycle_does_not_lend_a_variable_times_that_its_true_cause_forbids():
    # Only `a` at 0 starts the cycle, and `b` then follows `a` at once. Were `b` and `c` taken to
    # cause each other, `b` could start as late as 6.
    instance = problem(
        events={"a": [0, 6, 1], "b": [0, 9, 1], "c": [0, 9, 1]},
        constraints=[{"from": "a", "to": "b", "end_to_start": 0}],
        activations=[
            {"if": [{"of": "a", "start": 0}], "activate": "b"},
            {"if": ["b"], "activate": "c"},
            {"if": ["c"], "activate": "b"},
        ],
    )
    assert cctcsp.analyze(instance).variables["b"] == ("sometimes", (1, 1), (2, 2))


def test_names_like_the_hidden_ones_do_no_harm():
    rule = {"if": [{"of": "need#0", "start": 3}], "activate": "need##0.0"}
    instance = problem(events={"need#0": [0, 9, 1], "need##0.0": [2, 5, 1]}, activations=[rule])
    assert cctcsp.analyze(instance).variables["need##0.0"] == ("sometimes", (2, 4), (3, 5))


def test_wide_windows():
    variables = cctcsp.analyze(chain(3, 10**14)).variables
    assert [variables[f"e{k}"].start for k in range(3)] == [
        (0, 10**14 - 30),
        (10, 10**14 - 20),
        (20, 10**14 - 10),
    ]


def test_propagation_spares_a_chain_every_bisection(monkeypatch):
    engine = Scripted()
    analysis = cctcsp.analyze(chain(20, 1024), engine=engine.installed(monkeypatch))
    assert analysis.variables["e5"] == ("always", (50, 874), (60, 884))
    assert engine.solves <= 1 + 20  # the first at its latest, and each at its earliest


def shifts(count):
    """One room. Each hundred has jobs of 30 and 40, and the first may run into the next."""
    events = {}
    for k in range(count):
        events[f"a{k}"] = [100 * k, 100 * k + 120, 30]
        events[f"b{k}"] = [100 * k + 5, 100 * k + 60, 40]
    return problem(events=events, constraints=[{"disjoint": list(events)}])


def test_a_large_plan_is_solved_whole_only_once(monkeypatch):
    sizes = []

    def solve(plan, run):
        sizes.append(len(plan.events))
        return get_engine("mac+").solve(plan, run)

    engine = Scripted(solve=solve).installed(monkeypatch)
    variables = cctcsp.analyze(shifts(12), engine=engine).variables
    # No `a` fits before its `b`. At its latest it ends just as the next `b` has to start.
    for k in range(12):
        assert variables[f"a{k}"].start == (100 * k + 45, 100 * k + 90)
        assert variables[f"b{k}"].start == (100 * k + 5, 100 * k + 20)
    assert sizes[0] == 24
    assert max(sizes[1:]) <= 12


@pytest.mark.parametrize("seed", range(12))
def test_jobs_that_share_rooms_get_the_bounds_of_all_their_scenarios(seed):
    rng = random.Random(seed)
    events = {f"e{k}": [3 * k, 3 * k + rng.randint(3, 6), rng.randint(2, 3)] for k in range(7)}
    late = {"if": [{"of": "e2", "start": {"min": 7}}], "activate": "extra"}
    plan = problem(
        events={**events, "extra": [8, 16, rng.randint(0, 2)]},
        composites={"either": ["e4", "e5"]},
        constraints=[{"disjoint": ["e0", "e1", "e2", "e3", "either", "e6", "extra"]}],
        activations=[late],
    )
    listed = list(cctcsp.scenarios(plan, engine="brute"))
    variables = cctcsp.analyze(plan).variables
    assert len(variables) == len(plan.variables)
    for name, extent in variables.items():
        starts = [at.start for scenario in listed if (at := scenario.interval(name))]
        assert extent.start == ((min(starts), max(starts)) if starts else None)
        assert (extent.active == "always") == (len(starts) == len(listed))


def test_an_engine_that_cannot_take_the_hidden_variables_lists_the_plan(monkeypatch):
    listing = get_engine("mac+").enumerate
    tired = cctcsp.Undecided("tired")
    engine = Scripted(Capability.ENUMERATES, fails_at=2, error=tired, enumerate=listing)
    variables = cctcsp.analyze(chain(2, 23), engine=engine.installed(monkeypatch)).variables
    assert variables["e1"] == ("always", (10, 13), (20, 23))


def test_a_shared_room_narrows_what_each_job_allows_alone():
    # The meeting holds the room from 3 to 8. Alone, `work` could start up to 6 and cause `extra`.
    instance = problem(
        events={"meeting": [3, 8, 5], "work": [0, 8, 2], "extra": [0, 9, 1], "note": [0, 9, 1]},
        constraints=[{"disjoint": ["meeting", "work"]}],
        activations=[
            {"if": [{"of": "work", "start": {"min": 2}}], "activate": "extra"},
            {"if": [{"of": "work", "start": {"max": 1}}], "activate": "note"},
        ],
    )
    variables = cctcsp.analyze(instance).variables
    assert variables["work"] == ("always", (0, 1), (2, 3))
    assert (variables["extra"].active, variables["note"].active) == ("never", "always")


@pytest.mark.parametrize("error", [cctcsp.Undecided("tired"), KeyboardInterrupt()])
def test_cut_short_it_gives_only_what_is_settled(monkeypatch, error):
    engine = Scripted(fails_at=10, error=error).installed(monkeypatch)
    analysis = cctcsp.analyze(
        problem(events={f"e{k}": [k, 99, 1] for k in range(20)}), engine=engine
    )
    assert analysis.status == "unknown"
    assert 0 < len(analysis.variables) < 20
    for name, extent in analysis.variables.items():
        assert extent.start == (int(name[1:]), 98)


def test_it_pickles_and_prints():
    analysis = cctcsp.analyze(case("commute"))
    assert pickle.loads(pickle.dumps(analysis)) == analysis
    assert "never" in str(analysis)
