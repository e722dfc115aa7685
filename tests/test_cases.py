"""Every engine against the answers in `cases/`."""

from itertools import islice

import pytest

import cctcsp
from cctcsp.engines.protocol import Capability
from cctcsp.engines.registry import get_engine
from tests.known import COMPLETE, LOCAL, all_cases, case

# Listing costs a call of the checker for each scenario. Larger sets are counted only.
MOST_LISTED = 250


def expected_verdict(answer):
    if "optimum" in answer:
        return "optimal", answer["optimum"], answer["optimum"]
    return "feasible" if answer["feasible"] else "infeasible", None, None


@pytest.mark.parametrize("engine", [*COMPLETE, "native"])
def test_every_verdict_and_optimum(engine):
    for name, problem, answer in all_cases():
        result = cctcsp.solve(problem, engine=engine, workers=1)
        assert (result.status, result.objective, result.bound) == expected_verdict(answer), name
        assert result.checked.scenario == answer["feasible"], name


@pytest.mark.parametrize("engine", COMPLETE)
def test_every_count(engine):
    for name, problem, answer in all_cases():
        counted = cctcsp.count(problem, engine=engine, workers=1)
        assert (counted.count, counted.complete) == (answer["count"], True), name


@pytest.mark.parametrize("engine", COMPLETE)
def test_a_listing_has_each_scenario_once(engine):
    # Each listed scenario has passed the checker, so the right number of distinct ones is the set.
    for name, problem, answer in all_cases():
        if answer["count"] <= MOST_LISTED:
            stream = cctcsp.scenarios(problem, engine=engine, workers=1)
            listed = list(islice(stream, MOST_LISTED + 1))
            assert len(listed) == len(set(listed)) == answer["count"], name


@pytest.mark.parametrize("engine", LOCAL)
def test_a_local_search_is_never_wrong_and_seldom_silent(engine):
    assert Capability.COMPLETE not in get_engine(engine).capabilities
    feasible = found = 0
    for name, problem, answer in all_cases():
        result = cctcsp.solve(problem, engine=engine, workers=1, max_moves=1000)
        assert result.status in ("unknown", "feasible", "optimal"), name
        if result.scenario is not None:
            assert answer["feasible"], name
            assert cctcsp.check(problem, result.scenario) == [], name
            if "optimum" in answer:
                assert result.objective >= answer["optimum"], name
                assert result.bound is None or result.bound <= answer["optimum"], name
        feasible += answer["feasible"]
        found += result.scenario is not None
    assert found >= 0.9 * feasible


@pytest.mark.parametrize("engine", COMPLETE)
def test_the_movie_has_the_scenario_of_the_paper(engine):
    listed = list(cctcsp.scenarios(case("movie"), engine=engine))
    assert len(listed) == 6
    for scenario in listed:
        assert scenario.picks == {"Watch_Movie": "Movie2"}
        assert scenario.events["John_Pick_Lisa"] == (15, 30)
        assert scenario.events["Pizza"] == (140, 170)
        assert "John_Lisa_Store" not in scenario.events
