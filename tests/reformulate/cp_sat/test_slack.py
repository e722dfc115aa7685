from itertools import combinations
from random import Random

import pytest

import cctcsp
from reformulate.cp_sat.slack import without_slack
from reformulate.null_form.build import null_form
from tests.known import problem

WIDE = 10**15


def solve(presolve=True, **document):
    return cctcsp.solve(problem(**document), engine="cp-sat", time_limit=60, presolve=presolve)


def within(one, other, distance):
    return {"from": one, "to": other, "start_to_start": {"min": -distance, "max": distance}}


@pytest.mark.parametrize("presolve", [True, False])
def test_refutes_a_crowd_in_a_wide_window(presolve):
    # Three in a row start 20 apart.
    near = [within(*pair, 15) for pair in combinations("abc", 2)]
    events = {name: [0, WIDE, 10] for name in "abc"}
    result = solve(presolve, events=events, constraints=[{"disjoint": list("abc")}, *near])
    assert result.status == "infeasible"


@pytest.mark.parametrize("presolve", [True, False])
def test_refutes_an_odd_and_even_start_in_a_wide_window(presolve):
    events = {"even": [0, WIDE, 1, 4], "odd": [1, WIDE, 1, 6]}
    result = solve(presolve, events=events, constraints=[within("even", "odd", 0)])
    assert result.status == "infeasible"


def test_waits_for_steps_to_coincide():
    events = {"a": [0, WIDE, 0, 101], "b": [1, WIDE, 0, 100]}
    result = solve(events=events, constraints=[within("a", "b", 0)], minimize="makespan")
    assert result.objective == 101
    events["b"][0] = 99
    result = solve(events=events, constraints=[within("a", "b", 0)], minimize="makespan")
    assert result.objective == 99 * 101


def test_bisects_a_wide_objective():
    # One end falls as the other rises. They cross at p = 3 * 10^14.
    result = solve(
        parameters={"p": {"min": 0, "max": 4 * 10**14}},
        events={"a": [f"{4 * 10**14} - p", WIDE, 0], "b": [0, WIDE, "p / 3"]},
        minimize="makespan",
    )
    assert (result.status, result.objective) == ("optimal", 10**14)


def sparse_plan(random):
    """Small constants, and a few anchors far apart."""

    def anchor():
        return random.choice((0, 400, 800)) + random.randrange(4)

    def relation(one, other):
        gap = random.randrange(-3, 4)
        return random.choice(
            [
                {"from": one, "to": other, "end_to_start": {"min": gap}},
                {"from": one, "to": other, "start_to_start": gap},
                {"from": one, "to": other, "allowed": [[anchor(), anchor()] for _ in range(9)]},
                {"of": one, "end": {"in": [{"max": anchor() - 400}, {"min": anchor()}]}},
            ]
        )

    return problem(
        events={
            name: [anchor() // 2, 1000, random.randrange(4), random.choice((1, 1, 2, 3))]
            for name in "abcd"
        },
        constraints=[
            *(relation(*random.sample("abcd", 2)) for _ in range(3)),
            {"disjoint": random.sample("abcd", 2)},
        ],
        activations=[{"if": [{"of": "a", "start": {"max": anchor()}}], "activate": "d"}],
        minimize="makespan",
    )


def test_keeps_the_optimum_that_the_native_search_finds():
    random, narrowed = Random(0), 0
    for _ in range(100):
        plan = sparse_plan(random)
        form = null_form(plan, lambda: None)
        narrowed += without_slack(form) != form.variables
        ours, native = (cctcsp.solve(plan, engine=name, workers=1) for name in ("cp-sat", "mac+"))
        assert (ours.status, ours.objective) == (native.status, native.objective)
    assert narrowed > 50
