"""Instances on which OR-Tools 9.15 goes wrong under its default parameters."""

import threading

import pytest

import cctcsp
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from reformulate.cp_sat.engine import CpSat
from tests.known import problem

TERA = 10**12

every_way = pytest.mark.parametrize(("workers", "presolve"), [(1, True), (1, False), (4, True)])


def optimum(workers, presolve, **document):
    result = cctcsp.solve(problem(**document), engine="cp-sat", workers=workers, presolve=presolve)
    assert result.status == "optimal"
    return result.objective


@every_way
def test_a_difference_with_a_gap_keeps_its_best_solution(workers, presolve):
    # `long` ends at -20 at best, and the point follows at -19. Started together, they end at -10.
    events = {"long": [-50, 220, 30], "point": [-40, 60, 0], "other": [-60, 220, 10]}
    constraints = [
        {"from": "long", "to": "point", "allen": ["started_by", "before"]},
        {"from": "long", "to": "other", "end_to_start": {"min": -58}},
    ]
    found = optimum(workers, presolve, events=events, constraints=constraints, minimize="makespan")
    assert found == -19


@every_way
def test_a_choice_of_relations_to_an_event_with_a_step_is_feasible(workers, presolve):
    # At their earliest starts, `a` is before `b`.
    events = {
        "a": [-150 * TERA, 600 * TERA + 1, 60 * TERA],
        "b": [30 * TERA, 360 * TERA, 118825021915486, 30 * TERA],
    }
    allen = ["before", "meets", "overlaps", "finishes", "contains", "Oi", "Mi", "Bi"]
    constraints = [{"from": "a", "to": "b", "allen": allen}]
    assert optimum(workers, presolve, events=events, constraints=constraints, minimize="cost") == 0


@every_way
def test_members_with_huge_steps_keep_their_earliest_start(workers, presolve):
    events = {
        "long": [-3 * TERA, 12 * TERA, 1569289225830, TERA],
        "point": [-3 * TERA, 16245615095632, 0, TERA],
    }
    composites = {"x": ["long", "point"]}
    found = optimum(workers, presolve, events=events, composites=composites, minimize="makespan")
    assert found == -3 * TERA


@every_way
def test_huge_and_small_steps_in_one_relation_are_feasible(workers, presolve):
    # `b` starts and ends first: at -120 and about -51, in units of 10^12, and `c` may start at 0.
    events = {
        "b": [-120 * TERA, 750 * TERA, 68864639908976, 7],
        "c": [-210 * TERA + 1, 240 * TERA, 120 * TERA + 2, 30 * TERA + 2],
    }
    allen = ["contains", "finished_by", "starts", "met_by", "meets", "before"]
    plan = problem(
        events=events, constraints=[{"from": "b", "to": "c", "allen": allen}], minimize="makespan"
    )
    assert cctcsp.solve(plan, engine="cp-sat", workers=workers, presolve=presolve).scenario


@every_way
def test_two_durations_far_apart_leave_the_other_member_feasible(workers, presolve):
    # `long` would overlap its own composite, so `x` picks the point.
    short, long = 2873812942, 5021296590
    document = {
        "events": {"long": [0, long, {"in": [short, long]}], "point": [0, 0, 0]},
        "composites": {"x": ["long", "point"]},
        "constraints": [{"disjoint": ["x", "long"]}],
    }
    result = cctcsp.solve(problem(**document), engine="cp-sat", workers=workers, presolve=presolve)
    assert result.status == "feasible"
    assert result.scenario.picks == {"x": "point"}


@pytest.mark.parametrize("presolve", [True, False])
def test_a_disjoint_over_steps_beside_a_wide_grid_loses_no_scenario(presolve):
    # `b` first: from 0 it leaves `a` 9 starts, from 7 it leaves 2. `a` first: 0 and 21 only.
    allen = ["before", "meets", "overlaps", "starts", "during", "finishes", "overlapped_by"]
    plan = problem(
        events={"a": [0, 42, 21], "b": [0, 38, 13, 7], "wide": [0, 10**7, 1, 3]},
        constraints=[{"disjoint": ["a", "b"]}, {"if": ["b"], "of": "wide", "start": 0}],
        activations=[
            {"if": [], "activate": "b"},
            {"if": [{"from": "b", "to": "a", "allen": allen}], "activate": "b"},
        ],
    )
    assert cctcsp.count(plan, engine="cp-sat", presolve=presolve).count == 12


def test_a_cycle_through_steps_in_a_wide_window_can_be_stopped():
    # The long event leaves no slack to cut, so the three push each other on for a very long time.
    wide = 10**11
    plan = problem(
        events={
            "a": [0, wide, 10, 4],
            "b": [1, wide, 10, 6],
            "c": [3, wide, 10, 5],
            "long": [0, wide, wide // 2],
        },
        constraints=[
            {"from": one, "to": other, "end_to_start": {"min": 0}}
            for one, other in ("ab", "bc", "ca", ("long", "a"))
        ],
    )
    CpSat().warm_up()
    run = Run()
    threading.Timer(0.3, run.stop, ["enough"]).start()
    with pytest.raises(Undecided, match="enough"):
        CpSat().solve(plan, run)


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("horizon", "status"), [(1000, "optimal"), (179, "infeasible")])
def test_the_load_of_identical_machines_is_added_up(workers, horizon, status):
    # One of the 4 machines gets 6 of the 21 jobs, which take 180.
    ways = {f"j{job}": [f"j{job}m{machine}" for machine in range(4)] for job in range(21)}
    plan = problem(
        horizon=horizon,
        events={way: {"duration": 30} for row in ways.values() for way in row},
        composites=ways,
        constraints=[{"disjoint": list(column)} for column in zip(*ways.values(), strict=True)],
        minimize="makespan",
    )
    run = Run(workers=workers)
    run.effort = 1  # counted work, of which a search without the LP needs far more
    assert CpSat().solve(plan, run).status == status
