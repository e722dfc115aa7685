"""Its verdicts, counts and optima are in tests/test_cases.py, with every other engine's."""

import pytest

import cctcsp
from cctcsp.engines import brute
from tests.known import all_cases, problem


def test_it_finds_the_fewest_broken_constraints_of_the_cases():
    for name, instance, answer in all_cases():
        if not answer["feasible"]:
            relaxation = cctcsp.relax(instance, engine="brute")
            fewest = len(relaxation.broken) if relaxation.scenario else None
            assert fewest == answer["fewest_broken"], name


@pytest.mark.parametrize(
    "document",
    [
        {"events": {"a": [0, 10**12, 1]}, "constraints": [{"of": "a", "start": -1}]},
        {"events": {str(number): [0, 1, 1] for number in range(5000)}},
        {"events": {"a": [0, 1, 1]}, "parameters": {"P": {"min": 0, "max": 10**9}}},
    ],
)
def test_it_gives_up_on_a_big_instance(document, monkeypatch):
    monkeypatch.setattr(brute, "_MOST_STEPS", 1000)
    result = cctcsp.solve(problem(**document), engine="brute")
    assert result.status == "unknown"
    assert "too big" in result.reason
