"""The incremental evaluator, held against the checker, which works everything out afresh."""

import random

import pytest

from cctcsp.certify.scenario import audit
from cctcsp.engines.run import Run
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from native_search.local.search import LocalSearch, Walker
from native_search.network.network import lower
from tests.known import LOCAL, all_cases, problem


def started(instance, method="mcrw", seed=0):
    """The search, and the places of the instance's names."""
    run = Run(seed=seed)
    network = lower(instance, run)
    return LocalSearch(network, run, method, walk=0.3, tabu_size=3), network.domains


def agrees_with_checker(instance, search):
    if (assignment := search.current()) is None:
        return False
    verdict = audit(instance, assignment)
    assert verdict.unsound == []
    assert search.loop.broken == len(verdict.broken)
    return True


@pytest.mark.parametrize("method", LOCAL)
def test_any_move_leaves_the_least_active_set_and_the_true_count(method):
    dice, compared = random.Random(1), 0
    larger = [generate_rb(12, 0.7, composites=2, initial=0.3, activity=0.03), generate_plan(40)]
    for instance in [*larger * 10, *(instance for _, instance, _ in all_cases())]:
        search, domains = started(instance, method, dice.randrange(100))
        for _ in range(5):
            variable = dice.randrange(len(domains.names))
            if search.loop.values[variable] < domains.size(variable):
                search.loop.move(variable, dice.randrange(domains.size(variable)))
            compared += agrees_with_checker(instance, search)
            search.advance(2)
        compared += agrees_with_checker(instance, search)
    assert compared > 1000


def test_without_rules_and_parameters_the_proposed_move_is_a_best_one():
    tried = 0
    tables = generate_rb(8, 0.6, composites=2, initial=1)
    for instance in [tables, *(instance for _, instance, _ in all_cases())]:
        instance = instance.keeping(range(len(instance.constraints)), [])
        search, domains = started(instance)
        loop = search.loop
        if instance.parameters or loop.broken is None:
            continue
        for variable in range(domains.optional, len(domains)):
            current, before = loop.values[variable], loop.broken
            proposed, change = loop.propose(variable)
            outcomes = {}
            for value in set(range(domains.size(variable))) - {current}:
                loop.move(variable, value)
                outcomes[value] = loop.broken
            if outcomes:
                assert outcomes[proposed] == min(outcomes.values()) == before + round(change)
                tried += 1
    assert tried > 200


def test_a_cycle_falls_with_its_only_outside_cause():
    instance = problem(
        events={"a": [0, 2, 1], "b": [0, 1, 1], "c": [0, 1, 1]},
        initial=["a"],
        activations=[
            {"if": [{"of": "a", "start": 0}], "activate": "b"},
            {"if": ["b"], "activate": "c"},
            {"if": ["c"], "activate": "b"},
        ],
    )
    search, domains = started(instance)
    for start, active in [(0, {"a", "b", "c"}), (1, {"a"}), (0, {"a", "b", "c"})]:
        search.loop.move(domains.places["a"].variable, start)
        assert set(search.current().events) == active


def test_of_equally_good_moves_one_that_deactivates_nothing_is_taken():
    instance = problem(
        events={"a": [0, 50, 1], "b": [0, 1, 1]},
        constraints=[{"of": "a", "start": {"min": 1}}],
        activations=[{"if": [{"of": "a", "start": {"in": [0, 37]}}], "activate": "b"}],
    )
    for seed in range(5):
        search, domains = started(instance, seed=seed)
        a = domains.places["a"].variable
        search.loop.move(a, 0)
        assert search.loop.propose(a) == (37, -1)


def test_an_event_follows_its_parameters():
    instance = problem(
        parameters={"p": {"min": 0, "max": 9}, "q": {"min": 0, "max": 9}},
        events={"a": {"earliest_start": "10*p+q", "latest_end": "10*p+q+1", "duration": 1}},
    )
    search, domains = started(instance)
    search.loop.move(domains.places["p"].variable, 4)
    search.loop.move(domains.places["q"].variable, 2)
    assert search.current().events["a"] == (42, 43)


def test_the_path_does_not_depend_on_how_moves_are_portioned():
    run = Run(seed=3)
    network = lower(generate_rb(20, 0.8), run)
    at_once, in_portions = Walker(network, run), Walker(network, run)
    assert at_once.advance(700) is None
    for _ in range(100):
        in_portions.advance(7)
    assert at_once.current() == in_portions.current()
    assert at_once.stats == in_portions.stats


def test_counts_do_not_overflow_under_thousands_of_tables_on_one_variable():
    # Every start of `hub` but 2 breaks all 2,400 constraints, whose weights exceed 16 bits.
    spokes = [f"s{k}" for k in range(12)]
    instance = problem(
        events={"hub": [0, 4, 1], **{spoke: [0, 1, 1] for spoke in spokes}},
        constraints=[{"from": "hub", "to": s, "allowed": [[2, 0]]} for s in spokes * 200],
    )
    search, domains = started(instance, "walk")
    hub = domains.places["hub"].variable
    search.loop.move(hub, 0)
    assert search.loop.broken == 2400
    assert search.loop.propose(hub) == (2, -2400)
