"""Propagation loses no scenario, and removes what it should."""

import json
import random
from itertools import combinations, product

import pytest

import cctcsp
from cctcsp.engines.brute import Exhaustion, allen
from cctcsp.engines.run import Run
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Allen, IntegerSet
from native_search.propagation import propagate as driver
from native_search.propagation.extent import Extent
from tests.known import all_cases, case, problem

WIDE = 10**12


def left_of(**document):
    return cctcsp.propagate(problem(**document)).outcome


def temporal_network(dice):
    """Dense in Allen relations, with points, a composite, and a variable that may stay out."""
    durations = [0, 1, 2, {"min": 0, "max": 1}, {"min": 1, "max": 2}]
    names = ["a", "b", "c", "x", "m"]
    return problem(
        events={
            name: {"latest_end": dice.randint(2, 4), "duration": dice.choice(durations)}
            for name in "abcmn"
        },
        composites={"x": ["m", "n"]},
        constraints=[
            {"from": first, "to": second, "allen": dice.sample(list(map(str, Allen)), 7)}
            for first, second in combinations(names, 2)
            if dice.random() < 0.8
        ],
        activations=[
            {
                "if": [{"from": "a", "to": "b", "allen": dice.sample(list(map(str, Allen)), 7)}],
                "activate": dice.choice("cx"),
            }
        ],
    )


def assert_nothing_lost(instance, left):
    scenarios = [scenario for scenario, _ in Exhaustion(instance, Run()).assignments()]
    assert left.consistent or not scenarios
    for name, (count, starts, ends) in left.events.items():
        used = {scenario.events[name] for scenario in scenarios if name in scenario.events}
        assert count >= len(used)
        assert all(start in starts and end in ends for start, end in used)
    for scenario in scenarios:
        assert all(scenario.interval(name) for name in left.active)
        assert all(value in left.parameters[name] for name, value in scenario.parameters.items())
        for (source, target), relations in left.relations.items():
            a, b = scenario.interval(source), scenario.interval(target)
            assert not (a and b) or allen(a, b) in relations


@pytest.mark.parametrize("as_if_wide", [False, True])
def test_no_value_or_relation_of_a_scenario_is_removed(as_if_wide, monkeypatch):
    def too_wide(*_):
        raise cctcsp.Undecided("too wide")

    if as_if_wide:
        monkeypatch.setattr(driver, "make_arcs_consistent", too_wide)
    dice, refuted = random.Random(as_if_wide), 0
    networks = [temporal_network(dice) for _ in range(60)]
    for instance in [*networks, *(instance for _, instance, _ in all_cases()[as_if_wide::2])]:
        left = driver.propagate(instance, Run())
        assert_nothing_lost(instance, left)
        refuted += not left.consistent
    assert refuted > 20


def test_the_four_cases_leave_exactly_the_supported_values():
    removed = 0
    for seed in range(6):
        instance = generate_rb(6, 0.55, composites=3, members=2, initial=1, seed=seed)
        expected = supported_values(instance)
        left = cctcsp.propagate(instance).outcome
        found = {(name, start) for name, each in left.events.items() for start in each.start}
        assert found == expected
        removed += left.consistent and len(found) < 4 * len(instance.events)
    assert removed


def supported_values(instance):
    """A value stays while every other variable has a value, of any member, that it fits."""
    forbidden = set()
    for relation, _ in instance.constraints:
        for first, second in relation.forbidden.rows.tolist():
            pair = (relation.source, first), (relation.target, second)
            forbidden |= {pair, pair[::-1]}
    members = [instance.composites.get(name, [name]) for name in instance.initial]
    domains, before = [set(product(names, range(4))) for names in members], None
    while domains != before:
        before = domains
        domains = [
            {a for a in own if all(any((a, b) not in forbidden for b in d) for d in before)}
            for own in before
        ]
    return set().union(*domains)


def test_the_movie_needs_no_search():
    left = cctcsp.propagate(case("movie")).outcome
    never = {name for name, remainder in left.events.items() if not remainder.count_of_values}
    assert never == {"Movie1", "Movie3", "John_Lisa_Store"}
    assert left.events["John_Pick_Lisa"].start == IntegerSet.single(15)
    assert "Pizza" in left.active
    assert cctcsp.propagate(case("movie_too_late")).status == "infeasible"


def test_wide_windows_and_relations_narrow_each_other():
    # b cannot end before a starts, so it follows a, and takes c with it.
    left = left_of(
        events={"a": [0, 25, 20], "b": [0, WIDE, 100], "c": [0, WIDE, 10, 7]},
        constraints=[
            {"from": "a", "to": "b", "allen": ["before", "after"]},
            {"from": "c", "to": "b", "allen": "during"},
        ],
    )
    assert left.relations["a", "b"] == {Allen.BEFORE}
    assert left.events["b"].count_of_values == (WIDE - 100) - 21 + 1
    assert left.events["c"].start.min == 28  # the first multiple of 7 after 21


def test_rules_are_followed_on_wide_windows():
    left = left_of(
        events={name: [0, WIDE, 10] for name in ("a", "sure", "unreached")} | {"void": [0, 1, 2]},
        constraints=[{"of": "a", "start": {"min": 100}}],
        activations=[
            {"if": [{"of": "a", "end": {"min": 110}}], "activate": "sure"},
            {"if": [{"of": "a", "start": {"max": 99}}], "activate": "unreached"},
            {"if": [{"of": "a", "start": {"max": 500}}], "activate": "void"},
        ],
    )
    assert left.active == {"a", "sure"}
    assert left.events["unreached"].count_of_values == 0
    assert left.events["a"].start.min == 501


def test_paths_lead_only_through_what_is_sure_to_happen():
    def a_to_c(start_that_activates_b):
        return left_of(
            events={name: [0, WIDE, 10] for name in "abc"},
            constraints=[
                {"from": "a", "to": "b", "allen": "before"},
                {"from": "b", "to": "c", "allen": "before"},
                {"from": "a", "to": "c", "allen": ["before", "after"]},
            ],
            activations=[{"if": [{"of": "a", "start": start_that_activates_b}], "activate": "b"}],
        ).relations["a", "c"]

    assert a_to_c(5) == {Allen.BEFORE, Allen.AFTER}
    assert a_to_c({"min": 0}) == {Allen.BEFORE}


@pytest.mark.parametrize(("most", "consistent"), [(19, False), (20, True)])
def test_a_cycle_of_distances_is_judged_without_creeping_across_the_windows(most, consistent):
    left = left_of(
        events={name: [0, WIDE, 1] for name in "abc"},
        constraints=[
            {"from": "a", "to": "b", "start_to_start": {"min": 10}},
            {"from": "b", "to": "c", "end_to_start": {"min": 9}},
            {"from": "c", "to": "a", "start_to_start": {"min": -most}},
        ],
    )
    assert left.consistent == consistent


def test_bounds_that_creep_towards_a_scenario_are_no_contradiction():
    # The two grids first meet at 99,999 * 100,001 + 1, a multiple of 100,000.
    left = left_of(
        events={"a": [1, WIDE, 1, 100_001], "b": [0, WIDE, 1, 100_000]},
        constraints=[{"from": "a", "to": "b", "allen": "equals"}],
    )
    assert 99_999 * 100_001 + 1 in left.events["b"].start


def test_an_extent_counts_its_intervals():
    dice = random.Random(2)
    for _ in range(200):
        sets = [IntegerSet.of(sorted(dice.choices(range(15), k=2)) for _ in "12") for _ in "123"]
        starts, ends, durations = sets
        origin, step = dice.randint(-3, 3), dice.randint(1, 4)
        pairs = product(starts, ends)
        count = sum(
            end - start in durations and (start - origin) % step == 0 for start, end in pairs
        )
        extent = Extent(*sets, origin, step)
        assert extent.size(Run().check) == extent.tightened().size(Run().check) == count


@pytest.mark.parametrize("spacing", [10, 10**7], ids=["values listed", "too wide to list"])
def test_many_allowed_starts_are_counted(spacing):
    # Each start has the durations 1 to 3, but no event may end 2 after a start.
    starts = range(0, 10_000 * spacing, spacing)
    ends = [start + duration for start in starts for duration in (1, 3)]
    instance = problem(
        events={"a": [0, starts.stop, {"min": 1, "max": 3}]},
        constraints=[{"of": "a", "start": {"in": list(starts)}, "end": {"in": ends}}],
    )
    assert cctcsp.propagate(instance).to_dict()["events"]["a"]["values"] == 20_000


def test_the_json_form():
    instance = problem(
        events={"a": [0, 4, 2], "b": [0, 4, 2]},
        constraints=[{"from": "a", "to": "b", "allen": ["meets", "before"]}],
    )
    document = json.loads(json.dumps(cctcsp.propagate(instance).to_dict()))
    del document["seconds"]
    assert document == {
        "status": "consistent",
        "active": ["a", "b"],
        "events": {
            "a": {"values": 1, "start": 0, "end": 2},
            "b": {"values": 1, "start": 2, "end": 4},
        },
        "parameters": {},
        "relations": [{"from": "a", "to": "b", "allen": ["meets"]}],
    }


def test_without_time_the_status_is_unknown():
    document = cctcsp.propagate(case("movie"), time_limit=0).to_dict()
    assert (document["status"], document["reason"]) == ("unknown", "the time limit was reached")
