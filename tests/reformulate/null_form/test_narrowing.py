"""Narrowed windows must keep what the events state."""

import pytest

import cctcsp
from tests.known import problem


@pytest.mark.parametrize("engine", ["cp-sat", "sat"])
def test_a_window_narrowed_to_one_duration_keeps_its_latest_end(engine):
    # To contain `b` = (3, 4), `a` must last 3 or more, so 4. Only a = (1, 5) fits.
    plan = problem(
        events={"a": [1, 5, {"in": [1, 2, 4]}], "b": [3, 4, 1]},
        constraints=[{"from": "a", "to": "b", "allen": ["contains"]}],
    )
    assert [s.events["a"] for s in cctcsp.scenarios(plan, engine=engine)] == [(1, 5)]
