import math
from itertools import product

import pytest

import cctcsp
from cctcsp.generate.plan import generate_plan, plan_with_witness
from cctcsp.model import Disjoint


@pytest.mark.parametrize("horizon", [None, 24, 1000, 50_000, 10**15])
def test_the_hidden_scenario_is_one(horizon):
    for seed, (events, inactive) in enumerate(product([1, 2, 7, 40, 300], [0, 0.5, 0.9, 1])):
        problem, witness = plan_with_witness(events, horizon, inactive, seed, True)
        assert cctcsp.check(problem, witness) == []
        assert len(problem.events) == events
        assert len(witness.events) == max(1, events - round(inactive * events))
        for event in problem.events.values():
            assert 0 <= event.earliest_start < event.earliest_start + event.duration.min
            assert event.earliest_start + event.duration.min <= event.latest_end
            assert event.latest_end <= (horizon or 43_200)


@pytest.mark.parametrize("horizon", [None, 24, 10**15])
def test_the_reader_accepts_it_without_a_warning(horizon):
    problem = generate_plan(200, horizon=horizon, feasible=False)
    again = cctcsp.Problem.from_dict(problem.to_dict())
    assert again == problem
    assert again.warnings == ()


def test_it_has_alternatives_rooms_and_nested_rules():
    problem = generate_plan(300)
    depth = dict.fromkeys(problem.initial, 0)
    for rule in problem.activations:
        depth[rule.target] = depth[rule.conditions[0].of] + 1
    assert max(depth.values()) == 3
    assert problem.composites
    assert sum(isinstance(c.relation, Disjoint) for c in problem.constraints) > 1


def test_the_earliest_starts_break_precedences_and_rooms():
    problem = generate_plan(100, inactive=0)
    starts = {name: event.earliest_start for name, event in problem.events.items()}
    ends = {name: starts[name] + event.duration.min for name, event in problem.events.items()}
    scenario = cctcsp.Scenario({name: cctcsp.Interval(starts[name], ends[name]) for name in starts})
    broken = [fault for fault in cctcsp.check(problem, scenario) if "is broken" in fault]
    assert len(broken) > 10
    assert any("room" in fault for fault in broken)


def test_a_longer_horizon_stretches_the_same_plan_without_a_common_divisor():
    short, long = generate_plan(200), generate_plan(200, horizon=43_200 * 10**6)
    assert (short.initial, short.composites) == (long.initial, long.composites)
    for name, event in short.events.items():
        assert long.events[name].earliest_start // 10**6 == event.earliest_start
    assert math.gcd(*(event.duration.min for event in long.events.values())) == 1


@pytest.mark.parametrize("horizon", [None, 24, 10**9])
def test_the_planted_conflict_is_one_room_and_two_rules(horizon):
    problem = generate_plan(30, horizon=horizon, feasible=False)
    assert len(problem.events) == 30

    def status(rules):
        return cctcsp.solve(
            problem.keeping(range(len(problem.constraints)), rules), engine="cp-sat"
        )

    rules = range(len(problem.activations))
    assert status(rules[:2]).status == "infeasible"
    assert status(rules[1:]).status == status([0, *rules[2:]]).status == "feasible"


def test_the_seed_fixes_the_plan():
    assert generate_plan(seed=1) == generate_plan(seed=1)
    assert generate_plan(seed=1).events != generate_plan(seed=2).events


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"events": 0}, "events must be"),
        ({"events": 10**9}, "events must be"),
        ({"horizon": 5}, "horizon must be"),
        ({"horizon": 10**16}, "horizon must be"),
        ({"inactive": 50}, "inactive must be"),
        ({"feasible": "no"}, "feasible must be"),
        ({"events": 4, "feasible": False}, "at least 5 events"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(cctcsp.InputError, match=message):
        generate_plan(**arguments)
