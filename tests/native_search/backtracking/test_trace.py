"""The search told step by step."""

import pytest

import cctcsp
from tests.known import BACKTRACKING, all_cases, case


def told(instance, **settings):
    lines = []
    result = cctcsp.solve(instance, trace=lines.append, **settings)
    return result, [line.strip() for line in lines]


@pytest.mark.parametrize("engine", [*BACKTRACKING, "auto"])
def test_movie1_goes_first(engine):
    _, lines = told(case("movie"), engine=engine)
    assert lines[:2] == ["Before any choice:", "Ruled out: Movie1, because of Mike_Movie."]


def test_forward_checking_follows_example_3_of_the_paper():
    _, lines = told(case("movie"), engine="fc", ordering="paper")
    tries = [line for line in lines if line.startswith("Try John_Pick_Lisa")]
    assert tries == [f"Try John_Pick_Lisa starting at {start}." for start in range(16)]
    assert lines.count("That fails: John_Lisa_Store is needed, and has no value.") == 15
    after = lines[lines.index(tries[-1]) :]
    assert "John_Lisa_Movie becomes active, because of John_Pick_Lisa." in after
    assert "Ruled out: Movie3, because of John_Lisa_Movie." in after


def test_mac_plus_rules_out_the_starts_that_lead_to_the_store_without_trying_them():
    _, lines = told(case("movie"), engine="mac+")
    starts = "John_Pick_Lisa starting between 0 and 14"
    assert f"Ruled out: {starts}, as John_Lisa_Store cannot happen." in lines
    assert not any(line.startswith("That fails") for line in lines)


@pytest.mark.parametrize("engine", ["mac+", "fc"])
def test_every_case_can_be_told(engine):
    for name, instance, answer in all_cases():
        result, lines = told(instance, engine=engine)
        assert (result.scenario is not None) == answer["feasible"], name
        assert result.objective == answer.get("optimum"), name
        assert any(line.endswith("a scenario.") for line in lines) == answer["feasible"], name
