"""Plans whose answer a person sees at once take next to no search, however they are spelled.

The limit is on counted work, so it falls at the same point on every machine.
"""

from itertools import combinations, pairwise, permutations
from random import Random

import pytest

from cctcsp.engines.run import Run
from native_search.lcg import solver
from native_search.lcg.engine import Lcg
from tests.known import case, problem
from tests.native_search.lcg.small_plans import APART

YEAR = 365 * 86_400
LENGTHS = {f"t{number}": 1 + number * 7 % 9 for number in range(18)}  # 1 to 9, twice: 90 in all


def best(plan, effort=0.1):
    """The makespan, or None if it is infeasible."""
    run = Run()
    run.effort = effort
    answer = Lcg().solve(problem(**plan, minimize="makespan"), run)
    return answer.scenario and max(end for _, end in answer.scenario.events.values())


def rigid(lengths):
    return {"events": {name: {"duration": length} for name, length in lengths.items()}}


def stretchable(lengths):
    return rigid({name: {"min": length, "max": length + 3} for name, length in lengths.items()})


def with_parameter(lengths):
    events = rigid({name: f"{length} + delay" for name, length in lengths.items()})
    return events | {"parameters": {"delay": {"min": 0, "max": 3}}}


def with_slower_way(lengths):
    ways = {name: [f"{name} slow", f"{name} fast"] for name in lengths}
    own = {way: lengths[name] + 1 - n for name in lengths for n, way in enumerate(ways[name])}
    return rigid(own) | {"composites": ways}


def each_pair(names, **test):
    return [{"from": a, "to": b, **test} for a, b in combinations(names, 2)]


tasks = pytest.mark.parametrize("tasks", [rigid, stretchable, with_parameter, with_slower_way])
machine = pytest.mark.parametrize(
    "machine",
    [
        pytest.param(lambda names: [{"disjoint": list(names)}], id="list"),
        pytest.param(lambda names: [{"disjoint": p} for p in combinations(names, 2)], id="pairs"),
        pytest.param(lambda names: each_pair(names, allen=APART), id="allen"),
    ],
)


@tasks
@pytest.mark.parametrize(
    "link", [{"end_to_start": {"min": 0, "max": 5}}, {"allen": ["meets"]}, {"allen": APART[:2]}]
)
def test_a_chain_in_any_order(tasks, link):
    names = [f"t{number}" for number in range(100)]
    constraints = [{"from": a, "to": b, **link} for a, b in pairwise(names)]
    for items in (names, constraints):
        Random(0).shuffle(items)
    plan = tasks(dict.fromkeys(names, 3)) | {"constraints": constraints}
    assert best(plan | {"horizon": YEAR}) == 300
    assert best(plan | {"horizon": 299}) is None


@tasks
@machine
def test_one_machine(tasks, machine):
    plan = tasks(LENGTHS) | {"constraints": machine(LENGTHS)}
    assert best(plan | {"horizon": YEAR}) == 90
    assert best(plan | {"horizon": 89}) is None


@machine
@pytest.mark.parametrize(("horizon", "makespan"), [(YEAR, 6 * 30), (179, None)])
def test_21_jobs_on_4_machines_take_6_rounds(machine, horizon, makespan):
    ways = {f"j{job}": [f"j{job}m{number}" for number in range(4)] for job in range(21)}
    plan = rigid({way: 30 for own in ways.values() for way in own}) | {"composites": ways}
    constraints = [each for column in zip(*ways.values(), strict=True) for each in machine(column)]
    assert best(plan | {"constraints": constraints, "horizon": horizon}) == makespan


def by_starts(a, b):
    hole = [{"max": -LENGTHS[b] - 5}, {"min": LENGTHS[a] + 5}]
    return {"start_to_start": {"in": hole}}


def by_hole(a, b):
    return {"end_to_start": {"in": [{"max": -1}, {"min": 5}]}}


def if_before(a, b):
    return {"end_to_start": {"min": 5}, "if": [{"from": a, "to": b, "allen": APART[:2]}]}


def if_first(a, b):
    return {"end_to_start": {"min": 5}, "if": [{"from": a, "to": b, "start_to_start": {"min": 0}}]}


@pytest.mark.parametrize("tasks", [rigid, stretchable, with_slower_way])
@pytest.mark.parametrize("gap", [by_starts, by_hole, if_before, if_first])
def test_a_changeover_between_any_two(tasks, gap):
    gaps = [{"from": a, "to": b, **gap(a, b)} for a, b in permutations(LENGTHS, 2)]
    plan = tasks(LENGTHS) | {"constraints": [{"disjoint": list(LENGTHS)}, *gaps], "horizon": YEAR}
    assert best(plan) == 90 + 17 * 5


def open_hours(names, days):
    hours = {"in": [{"min": 24 * day + 9, "max": 24 * day + 12} for day in range(days)]}
    plan = rigid(dict.fromkeys(names, 5))
    return plan | {
        "constraints": [{"disjoint": names}, *({"of": n, "start": hours} for n in names)]
    }


def a_member_a_day(names, days):
    ways = {name: [f"{name} on {day}" for day in range(days)] for name in names}
    events = {w: [24 * d + 9, 24 * d + 17, 5] for own in ways.values() for d, w in enumerate(own)}
    return {"events": events, "composites": ways, "constraints": [{"disjoint": names}]}


def nights_as_events(names, days):
    nights = {f"night {day}": [24 * day - 7, 24 * day + 9, 16] for day in range(days)}
    events = nights | {name: [0, 24 * days - 7, 5] for name in names}
    asleep = [{"from": name, "to": night, "allen": APART} for name in names for night in nights]
    return {"events": events, "constraints": [{"disjoint": names}, *asleep]}


@pytest.mark.parametrize("calendar", [open_hours, a_member_a_day, nights_as_events])
def test_a_day_of_8_hours_holds_one_task_of_5(calendar):
    names = [f"t{number}" for number in range(15)]
    assert best(calendar(names, 15) | {"horizon": 24 * 15}) == 24 * 14 + 9 + 5
    assert best(calendar(names, 14) | {"horizon": 24 * 15}) is None


@pytest.mark.parametrize(("reach", "makespan"), [(110, 120), (109, None)])
def test_12_tasks_of_10_start_at_least_110_apart(reach, makespan):
    names = [f"t{number}" for number in range(12)]
    close = each_pair(names, start_to_start={"min": -reach, "max": reach})
    plan = rigid(dict.fromkeys(names, 10)) | {"constraints": [{"disjoint": names}, *close]}
    assert best(plan | {"horizon": 10**15}) == makespan


@pytest.mark.parametrize(("length", "makespan"), [(90, 90), (89, None)])
def test_tasks_within_a_shift_that_may_start_at_any_time(length, makespan):
    inside = {"start_to_start": {"min": 0}, "end_to_end": {"max": 0}}
    constraints = [{"from": "shift", "to": name, **inside} for name in LENGTHS]
    plan = rigid(LENGTHS | {"shift": length}) | {"horizon": 10**15}
    assert best(plan | {"constraints": [{"disjoint": list(LENGTHS)}, *constraints]}) == makespan


def test_a_cycle_that_gains_only_by_rounding_up_does_not_creep():
    events = {"even": [0, 10**15, 0, 2], "odd": [1, 10**15, 0, 2]}
    assert best({"events": events, "constraints": each_pair(events, start_to_start=0)}) is None


@pytest.mark.parametrize(
    ("lengths", "makespan"), [((30,) * 11 + (60,) * 10, 240), ((60,) * 9, 180)]
)
def test_jobs_of_whole_half_hours_on_4_machines(lengths, makespan):
    ways = {f"j{job}": [f"j{job}m{number}" for number in range(4)] for job in range(len(lengths))}
    plan = rigid({way: n for n, own in zip(lengths, ways.values(), strict=True) for way in own})
    machines = [{"disjoint": column} for column in zip(*ways.values(), strict=True)]
    assert best(plan | {"composites": ways, "constraints": machines, "horizon": YEAR}) == makespan


def test_tasks_that_start_on_the_quarter_hour_each_take_a_quarter():
    events = {name: {"duration": length, "step": 15} for name, length in LENGTHS.items()}
    plan = {"events": events, "constraints": [{"disjoint": list(events)}], "horizon": YEAR}
    assert best(plan) == 17 * 15 + 1


def test_two_periods_meet_after_many_rounds(monkeypatch):
    monkeypatch.setattr(solver, "VERIFIES_REASONS", False)  # which is quadratic here
    events = {"a": [1, 10**12, 0, 50_000], "b": [2, 10**12, 0, 50_001]}
    # Modulo 50,001, each step of a takes 1 off, and 50,000 of them lead from 1 to 2.
    meeting = 1 + 50_000 * 50_000
    plan = {"events": events, "constraints": each_pair(events, start_to_start=0)}
    assert best(plan, effort=1) == meeting


def test_long_chains_whose_every_decision_moves_the_rest(monkeypatch):
    monkeypatch.setattr(solver, "VERIFIES_REASONS", False)
    chains = [[f"{chain}{number}" for number in range(3000)] for chain in "ab"]
    links = [{"from": a, "to": b, "allen": APART[:2]} for own in chains for a, b in pairwise(own)]
    plan = rigid(dict.fromkeys(chains[0] + chains[1], 3)) | {"horizon": YEAR}
    plan["constraints"] = [{"disjoint": list(plan["events"])}, *links]
    assert best(plan, effort=3) == 6000 * 3
    links = [{"from": a, "to": b, "end_to_start": 0} for a, b in pairwise(chains[0])]
    plan = with_slower_way(dict.fromkeys(chains[0], 3)) | {"constraints": links, "horizon": YEAR}
    assert best(plan, effort=3) == 3000 * 3


def test_the_clinics():
    run = Run()
    run.effort = 1
    week = case("clinic_week")
    active = Lcg().solve(week, run).scenario.events
    assert sum(week.events[name].cost for name in active) == 800
    assert Lcg().solve(case("clinic_overbooked"), run).status == "infeasible"
