"""The four local searches, as a caller sees them."""

import pytest

import cctcsp
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import INTERRUPTED, Listener, Run
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from native_search.local.search import LocalSearch
from native_search.network.network import lower
from tests.known import LOCAL, all_cases, case, problem, public_data

each_engine = pytest.mark.parametrize("engine", LOCAL)


@each_engine
def test_every_small_case_with_a_scenario_gets_one(engine):
    for name, instance, answer in all_cases():
        if answer["count"]:
            assert cctcsp.solve(instance, engine=engine).status == "feasible", name


@each_engine
def test_the_nearest_miss_comes_back(engine):
    result = cctcsp.solve(case("movie_too_late"), engine=engine)
    assert (result.status, result.reason) == ("unknown", "no scenario within 10,000 moves")
    assert result.stats["moves"] == 10_000
    assert len(result.best.broken) == 1


@each_engine
def test_a_disjoint_counts_as_one_constraint(engine):
    # Three overlaps in one entry are better than two other entries.
    instance = problem(
        events={name: [0, 3, 1] for name in "abc"},
        constraints=[{"disjoint": ["a", "b", "c"]}, *({"of": n, "start": 0} for n in "abc" * 2)],
    )
    assert cctcsp.solve(instance, engine=engine).best.broken == (0,)


@each_engine
def test_a_seed_gives_one_run(engine):
    instance = generate_rb(20, 0.8)
    first, again, other = (
        cctcsp.solve(instance, engine=engine, seed=seed, max_moves=200).best for seed in (1, 1, 2)
    )
    assert first == again != other


@each_engine
def test_a_window_too_wide_is_declined(engine):
    result = cctcsp.solve(problem(events={"a": [0, 10**12, 1]}), engine=engine)
    assert result.status == "unknown"
    assert "too wide" in result.reason


@each_engine
def test_there_is_no_best_if_no_parameter_value_gives_an_event_a_value(engine):
    instance = problem(
        parameters={"p": {"min": 0, "max": 1}},
        events={"a": [0, "p", 1], "b": [0, "1-p", 1]},
    )
    result = cctcsp.solve(instance, engine=engine)
    assert (result.status, result.best) == ("unknown", None)


def test_an_initial_event_without_a_value_is_named():
    result = cctcsp.solve(problem(events={"lunch": [0, 1, 2]}), engine="mcrw", time_limit=600)
    assert result.status == "unknown"
    assert result.reason.startswith("lunch has no value")


def test_with_a_time_limit_it_runs_until_stopped_and_then_reports_its_best():
    class StopsLate(dict):
        def update(self, stats):
            super().update(stats)
            if stats["moves"] > 20_000:
                run.stop(INTERRUPTED)

    heard = []
    run = Run(time_limit=600)
    run.stats, run.listener = StopsLate(), Listener()
    run.listener.found = heard.append
    answer = get_engine("mcrw").solve(case("movie_too_late"), run)
    assert (answer.status, answer.reason) == ("unknown", INTERRUPTED)
    assert heard[-1] == answer.scenario


def path_of(instance, method, moves, **settings):
    run = Run()
    search = LocalSearch(lower(instance, run), run, method, **settings)
    for _ in range(moves):
        search.advance(1)
        yield search.current().events


def infeasible_event(**more):
    """All ten starts of `a` are equally bad."""
    events = {"a": [0, 10, 1], **more.pop("events", {})}
    return problem(events=events, constraints=[{"of": "a", "start": 99}], **more)


def test_tabu_repeats_no_recent_move():
    starts = [events["a"].start for events in path_of(infeasible_event(), "tabu", 60, tabu_size=9)]
    assert all(len(set(starts[k : k + 10])) == 10 for k in range(50))


def test_the_tabu_list_is_reset_when_the_active_variables_change():
    rule = {"if": [{"of": "a", "start": {"max": 4}}], "activate": "b"}
    instance = infeasible_event(events={"b": [0, 1, 1]}, activations=[rule])
    starts = [events["a"].start for events in path_of(instance, "tabu", 60, tabu_size=9)]
    assert any(len(set(starts[k : k + 10])) < 10 for k in range(50))


def test_at_a_local_minimum_mcrw_stays_and_sdrw_moves_on():
    instance = problem(
        events={"a": [0, 5, 1]}, constraints=[{"of": "a", "start": 99}, {"of": "a", "start": 3}]
    )
    assert {events["a"].start for events in path_of(instance, "mcrw", 9, walk=0)} == {3}
    assert len({events["a"].start for events in path_of(instance, "sdrw", 9, walk=0)}) > 1
    assert len({events["a"].start for events in path_of(instance, "mcrw", 50, walk=1)}) == 5


def test_quality_on_the_papers_family():
    instance = generate_rb(140, 0.6)
    for engine in LOCAL:
        result = cctcsp.solve(instance, engine=engine)
        assert result.scenario or result.best.quality >= 0.95


def test_walk_solves_a_plan():
    assert cctcsp.solve(generate_plan(300), engine="walk").status == "feasible"


def test_walk_ends_a_conflict_that_takes_two_moves():
    # Only a = 0 and b = 9 will do. Both are drawn to the starts 4 and 5, where neither can help.
    middle = {"min": 4, "max": 5}
    instance = problem(
        events={"a": [0, 10, 1], "b": [0, 10, 1]},
        constraints=[
            {"from": "a", "to": "b", "start_to_start": 9},
            {"of": "a", "start": middle, "if": [{"of": "b", "start": middle}]},
            {"of": "b", "start": middle, "if": [{"of": "a", "start": middle}]},
        ],
    )
    for seed in range(20):
        assert cctcsp.solve(instance, engine="walk", seed=seed).status == "feasible"


def test_walk_solves_a_public_forced_instance():
    instance = cctcsp.load(public_data("frb/frb30-15-1.csp"))
    assert cctcsp.solve(instance, engine="walk", max_moves=2_000_000).status == "feasible"
