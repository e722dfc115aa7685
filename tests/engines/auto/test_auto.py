"""Which engine gets to work, and what happens when it cannot finish."""

import subprocess
import sys
from itertools import combinations

import pytest

import cctcsp
from cctcsp.engines import registry
from cctcsp.engines.auto.selection import portfolio_for
from cctcsp.engines.auto.shape import shape_of
from cctcsp.generate.allen import generate_allen
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from cctcsp.plugin import Answer, Capability, Engine
from native_search.backtracking import solver
from tests.known import case, problem

WIDE = problem(
    events={"a": [0, 10**9, 5], "b": [0, 10**9, 5]},
    constraints=[{"from": "a", "to": "b", "end_to_start": 10**9 - 11}],
)


def machine_and_table(tasks, horizon=99, **table):
    events = {f"t{number}": [0, horizon, 5] for number in range(tasks)}
    constraints = [{"disjoint": list(events)}, {"from": "t0", "to": "t1", **table}]
    return problem(events=events, constraints=constraints)


class Acting(Engine):
    capabilities = frozenset({Capability.COMPLETE, Capability.OPTIMIZES, Capability.ENUMERATES})

    def __init__(self, act):
        self.act = act

    def solve(self, problem, run):
        return self.act(run)

    def enumerate(self, problem, run, emit):
        emit(cctcsp.solve(problem, engine="brute").scenario)
        self.act(run)


@pytest.fixture
def replace(monkeypatch):
    return lambda name, act: monkeypatch.setitem(registry._registered, name, Acting(act))


def decline(run):
    raise cctcsp.Undecided("not for me")


def search_for_ever(run):
    while True:
        run.spend(0.5)


@pytest.mark.parametrize(
    ("instance", "engine"),
    [
        (generate_rb(20, 0.5), "native"),
        (generate_rb(20, 0.005), "native"),
        (generate_plan(500), "lcg"),
        (WIDE, "lcg"),
        (machine_and_table(3, forbidden=[[0, 0]]), "lcg"),
        (machine_and_table(14, allowed=[[0, 5]]), "lcg"),
        (machine_and_table(3, allowed=[[0, 5]]), "native"),
        (machine_and_table(3, horizon=10**5, allowed=[[0, 5]]), "lcg"),
    ],
)
def test_the_shape_picks_the_first_engine(instance, engine):
    assert portfolio_for(instance, shape_of(instance))[0].engine == engine


def test_a_small_plan_with_wide_windows_loads_no_solver_library():
    script = f"""
import sys, cctcsp
result = cctcsp.solve(cctcsp.Problem.from_dict({WIDE.to_dict()}))
print(result.stats["engine"], {{"ortools", "pysat"}} & set(sys.modules))
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout == "lcg set()\n"


def test_the_first_look_ends_and_the_next_engine_answers(replace):
    replace("lcg", search_for_ever)
    assert cctcsp.solve(generate_allen(8)).stats["engine"] == "sat"


def test_cp_sat_decides_a_plan_that_the_leader_cannot(replace):
    replace("lcg", search_for_ever)
    result = cctcsp.solve(case("movie"))
    assert (result.status, result.stats["engine"]) == ("feasible", "cp-sat")


def test_a_second_engine_decides_what_the_leader_cannot(replace):
    replace("native", search_for_ever)
    result = cctcsp.solve(generate_rb(12, 0.95))
    assert (result.status, result.stats["engine"]) == ("infeasible", "sat")


def test_an_engine_that_declines_hands_on(replace):
    replace("lcg", decline)
    replace("cp-sat", lambda run: Answer(cctcsp.Status.UNKNOWN, reason="nor for me"))
    assert cctcsp.solve(case("movie")).stats["engine"] == "sat"


def test_if_all_decline_each_reason_is_given(replace):
    for name in ("lcg", "cp-sat", "sat", "native"):
        replace(name, decline)
    result = cctcsp.solve(case("movie"))
    assert result.status == "unknown"
    assert (
        result.reason == "lcg: not for me; cp-sat: not for me; sat: not for me; native: not for me"
    )


def test_what_an_engine_found_before_it_gave_up_stands(replace):
    instance = problem(events={"a": [0, 9, 2]}, minimize="makespan")

    def find_one(run):
        run.found(cctcsp.Scenario({"a": cctcsp.Interval(3, 5)}))
        decline(run)

    replace("lcg", find_one)
    for name in ("cp-sat", "sat", "native"):
        replace(name, decline)
    result = cctcsp.solve(instance)
    assert (result.status, result.objective) == ("feasible", 5)


def test_wide_windows_are_counted_and_listed():
    # The two events and their gap leave one unit of slack.
    assert cctcsp.count(WIDE).count == len(list(cctcsp.scenarios(WIDE))) == 2


def test_no_engine_starts_over_on_a_listing_that_has_begun(replace):
    replace("mac+", decline)
    listing = cctcsp.scenarios(case("movie"))
    next(listing)
    with pytest.raises(cctcsp.Undecided, match="not for me"):
        next(listing)


@pytest.mark.parametrize("instance", [case("movie"), generate_rb(6, 0.5, composites=0)])
def test_counting_lowers_the_problem_once(monkeypatch, instance):
    lowered, lower = [], solver.lower
    monkeypatch.setattr(solver, "lower", lambda *args: lowered.append(args) or lower(*args))
    assert cctcsp.count(instance).complete
    assert len(lowered) == 1


def test_a_conflict_is_explained_although_the_search_for_a_core_stalls():
    # Any 13 of these tasks and their 12 gaps take 125, so a minimal conflict leaves one task out.
    apart = {"start_to_start": {"in": [{"max": -10}, {"min": 10}]}}
    events = {f"t{number}": [0, 124, 5] for number in range(14)}
    pairs = [{"from": a, "to": b, **apart} for a, b in combinations(events, 2)]
    explanation = cctcsp.explain(problem(events=events, constraints=pairs), workers=1)
    assert (explanation.minimal, len(explanation.conflict.constraints)) == (True, 13 * 12 // 2)
