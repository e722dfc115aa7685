import pytest

from cctcsp import Interval, Scenario
from cctcsp.plugin import Answer, Run, solve_by_tightening
from tests.known import problem

POINT = problem(events={"a": [-(10**15), 10**15, 0]}, minimize="makespan")


def ending(time):
    return Scenario({"a": Interval(time, time)})


def tightened(first, least):
    """The answer and the questions, for an engine that improves as little as it may."""
    asked = []

    def find(below):
        asked.append(below)
        if below is None:
            return ending(first)
        return ending(below - 1) if below > least else None

    return solve_by_tightening(POINT, Run(), find), asked


def test_every_small_gap_ends_at_the_optimum_and_proves_it():
    for least in range(-20, 21):
        answer, asked = tightened(20, least)
        assert answer == Answer("optimal", ending(least))
        assert least in asked


def test_the_questions_are_logarithmic_in_the_gap_and_never_rise_past_a_scenario():
    least = -(10**15) + 12345
    answer, asked = tightened(10**15, least)
    assert answer.scenario == ending(least)
    assert len(asked) <= 2 * (2 * 10**15).bit_length() + 2
    for position, below in enumerate(asked[1:], 1):
        assert below <= least or all(later < below for later in asked[position + 1 :])


def test_one_question_settles_it_without_a_scenario_or_an_objective():
    assert solve_by_tightening(POINT, Run(), {None: None}.pop) == Answer("infeasible")
    answer = solve_by_tightening(POINT.minimizing(None), Run(), {None: ending(3)}.pop)
    assert answer == Answer("feasible", ending(3))


def test_an_engine_that_ignores_the_bound_does_not_loop():
    with pytest.raises(RuntimeError, match="below 3, the engine gave 3"):
        solve_by_tightening(POINT, Run(), lambda below: ending(3))
