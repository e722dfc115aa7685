"""Few times, far apart and on no common grid."""

import pytest

import cctcsp
from reformulate.cnf.encoding import solving_form
from reformulate.cnf.times.sparse import sparsest_variables
from tests.known import problem
from tests.reformulate.cnf.answers import listed, verdict

FAR = 10**9

PLANS = {
    "ends under a makespan": {"events": {"a": [0, 0, 0], "b": [-7, 211640212, 0, 13163241]}},
    "a step from a parameter": {
        "parameters": {"p": {"min": 0, "max": 2}},
        "events": {"e": ["p", 6 * FAR, "5 - 3 * p", f"{FAR + 21} + 7 / p"]},
    },
    "members with their own steps": {
        "events": {"a": [3, 4 * FAR, 2, FAR + 1], "b": [-9, 3 * FAR, 5, FAR]},
        "composites": {"x": ["a", "b"]},
        "constraints": [{"of": "x", "start": {"min": 4}}],
    },
    "an event that may stay inactive": {
        "events": {"a": [-3 * FAR, FAR, 1, FAR + 3], "b": [5, 3 * FAR, 7, FAR - 1]},
        "activations": [{"if": [{"of": "a", "start": {"max": -FAR}}], "activate": "b"}],
    },
}


@pytest.mark.parametrize("name", PLANS)
def test_they_are_listed_and_optimised_with_a_proof(name):
    plan = problem(**PLANS[name], minimize="makespan")
    assert listed(plan, "sat") == listed(plan, "brute") != set()
    assert verdict(plan, "sat", prove=True) == verdict(plan, "brute")
    assert cctcsp.solve(plan, engine="sat", prove=True).reason is None


def test_listing_gives_up_early_on_many_settings():
    values = {"min": 1, "max": 400}
    event = [0, 10**12, 1, f"{FAR} * (300 + p + q)"]
    plan = problem(parameters={"p": values, "q": values}, events={"e": event})
    form, checks = solving_form(plan, lambda: None), []
    assert (
        sparsest_variables(plan, form, form.variables, lambda: checks.append(1)) == form.variables
    )
    assert 0 < len(checks) <= 10_000  # of 160,000 settings
