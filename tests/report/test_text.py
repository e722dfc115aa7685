from dataclasses import replace

import pytest

from cctcsp import Interval, Scenario, Status
from cctcsp.report.terminal import printable, table, wrapped
from cctcsp.results.result import Best
from tests.known import problem
from tests.report.plans import evening, one_after_another, result_of


def words_of(answer):
    return [" ".join(line.split()) for line in str(answer).splitlines() if line]


def test_the_timeline_tells_times_picks_and_causes():
    # The 105 minutes from 6:15 to 8:00 take 30 columns: soup ends at 8.6, the walk starts at 21.4.
    assert words_of(evening()) == [
        "feasible: a scenario exists",
        "By reasoning in 250 ms; the scenario is checked.",
        "Timeline",
        f"6:15 pm to 6:45 pm {'#' * 8}{'.' * 22} soup",
        f"7:30 pm to 8:00 pm {'.' * 21}{'#' * 9} walk",
        "Picks",
        "dinner picked soup",
        "Consequences",
        'walk activated by rule "early", as dinner ends at 7:00 pm or earlier',
        "Inactive",
        "taxi activations[1] fires only if dinner ends at 7:01 pm or later, "
        "but dinner (soup) runs from 6:15 pm to 6:45 pm",
        "tip activations[2] needs taxi, which does not happen",
    ]


def test_a_parameter_is_shown_and_can_silence_a_rule():
    plan = problem(
        parameters={"rain": {"min": 0, "max": 1}},
        events={"umbrella": [0, 5, 0]},
        activations=[{"if": [{"of": "rain", "value": 1}], "activate": "umbrella"}],
    )
    lines = words_of(result_of(plan, {}, parameters={"rain": 0}))
    assert lines[2:5] == ["No event happens.", "Parameters", "rain = 0"]
    assert lines[-1].endswith("only if rain is 1, but it is 0")


def test_a_near_miss_names_what_it_breaks():
    result = one_after_another("ab", constraints=[{"disjoint": ["a", "b"], "name": "room"}])
    clash = Scenario({"a": Interval(0, 10), "b": Interval(5, 15)})
    miss = replace(
        result, status=Status.UNKNOWN, scenario=None, reason="tired", best=Best(clash, (0,), 0.0)
    )
    assert str(miss).startswith("unknown: tired")
    assert 'constraint "room" (a and b do not overlap) is broken' in str(miss)


def test_a_problem_prints_in_its_own_terms():
    lines = words_of(evening().problem)
    assert lines[0] == "Evening: 5 events, 1 composite, 3 rules"
    assert "walk lasts 30m, between 7:00 pm and 8:00 pm" in lines
    assert "dinner picks soup or roast" in lines


def test_a_large_problem_prints_briefly():
    lines = words_of(one_after_another([f"e{k}" for k in range(1000)]).problem)
    assert len(lines) < 50
    assert lines[-1] == "... and 960 more"


@pytest.mark.parametrize("name", ["a\x1b[2Jb", "a\nfeasible", "a\u202eb", "a\x9bb"])
def test_a_name_cannot_steer_the_terminal(name):
    result = one_after_another([name])
    for answer in (result, result.problem):
        assert name not in str(answer)
        assert printable(name) in str(answer)


def test_columns_align_under_wide_and_combining_letters():
    rows = [("会議", 1), ("e\u0301", 22), ("abc", 3)]
    assert table(rows, right=[1]) == ["会議   1", "e\u0301     22", "abc    3"]


def test_a_wrapped_row_keeps_its_column():
    assert wrapped("  taxi  is not needed here", 20) == ["  taxi  is not", "        needed here"]
