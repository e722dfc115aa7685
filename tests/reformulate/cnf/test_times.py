import random
import tracemalloc

import pytest

import cctcsp
from reformulate.cnf.encoding import encode
from tests.known import problem
from tests.reformulate.cnf.answers import listed, verdict


@pytest.mark.parametrize("kind", ["allowed", "forbidden"])
@pytest.mark.parametrize("rows", [0, 2, 60])
def test_sparse_and_dense_tables(kind, rows):
    rng = random.Random(rows)
    table = [[rng.randrange(-1, 8), rng.randrange(-1, 12)] for _ in range(rows)]
    events = {"a": [0, 7, 1], "b": [0, 11, 1, 2]}
    plan = problem(events=events, constraints=[{"from": "a", "to": "b", kind: table}])
    pairs = [[a, b] for a in range(7) for b in range(0, 11, 2)]
    expected = [pair for pair in pairs if (pair in table) == (kind == "allowed")]
    assert (
        sorted([s.events["a"].start, s.events["b"].start] for s in listed(plan, "sat")) == expected
    )


@pytest.mark.parametrize(
    "event",
    [
        ["p - q", "p * q + 3", 1],
        [0, 6, "p / q"],
        ["p", 9, 2, "q"],
        ["p * p - q", 7, "q - p", "p + q"],
        ["-p / 2", "4 - p", {"min": 0, "max": 2}, 3],
        [0, 3, "p - p + 1"],
        [0, 3, "6 / (p - p)"],
    ],
)
def test_expressions(event):
    parameters = {"p": {"in": [-1, 0, 3]}, "q": {"min": -1, "max": 2}}
    plan = problem(parameters=parameters, events={"a": event})
    assert listed(plan, "sat") == listed(plan, "brute")


def scaled_plan(rng):
    """Most of its numbers are multiples of 3 past an offset, so one may spoil the granularity."""

    def number(low, high):
        return 3 * rng.randint(low, high) + (rng.random() < 0.06)

    def half_line(value):
        return {rng.choice(("min", "max")): value}

    def relation():
        one, other = rng.sample("abc", 2)
        return rng.choice(
            [
                {"of": one, "start": half_line(7 + number(0, 2))},
                {"from": one, "to": other, "end_to_start": half_line(number(-2, 1))},
                {"from": one, "to": other, "start_to_start": number(-1, 1)},
                {"from": one, "to": other, "allen": rng.sample(["B", "M", "Bi", "Mi", "E"], 2)},
            ]
        )

    durations = [number(0, 1), number(1, 1), {"min": 3, "max": number(1, 2)}]
    events = {name: [7 + number(0, 1), 7 + number(2, 3), rng.choice(durations)] for name in "abc"}
    constraints = [relation() for _ in range(rng.randint(0, 2))]
    constraints += [{**relation(), "if": [relation()]}] * (rng.random() < 0.4)
    constraints += [{"disjoint": rng.sample("abc", rng.randint(2, 3))}] * (rng.random() < 0.5)
    return problem(events=events, constraints=constraints, minimize="makespan")


def test_removing_a_divisor_keeps_verdict_and_optimum():
    rng = random.Random(5)
    for _ in range(150):
        plan = scaled_plan(rng)
        assert verdict(plan, "sat") == verdict(plan, "brute"), plan.to_dict()


EARLY = {"of": "a", "start": {"max": 3}}


@pytest.mark.parametrize(
    "constraint",
    [
        {"of": "a", "start": {"min": 4}, "if": ["b"]},
        {"from": "a", "to": "b", "allen": [], "if": [EARLY]},
        {"from": "a", "to": "b", "start_to_start": {"min": 6}, "if": [EARLY]},
    ],
)
def test_a_test_on_a_start_can_spoil_the_divisor(constraint):
    # All else is a multiple of 3, but the best start of a is 4.
    plan = problem(events={"a": [0, 9, 3], "b": [0, 9, 3]}, constraints=[constraint])
    assert verdict(plan, "sat", minimize="makespan") == ("optimal", 7)


def chain(unit, offset):
    events = {name: [offset, offset + 40 * unit, 7 * unit] for name in "abc"}
    return problem(events=events, constraints=[{"disjoint": list("abc")}], minimize="makespan")


def test_neither_offset_nor_unit_costs_a_clause():
    plain, scaled = chain(1, 0), chain(10**9, 10**14)
    assert verdict(scaled, "sat") == ("optimal", 10**14 + 21 * 10**9)
    formulas = [encode(plan, lambda: None, None).formula for plan in (plain, scaled)]
    assert formulas[0].words == formulas[1].words


WIDE = {"a": [0, 10**9, 2], "b": [0, 10**9, 3]}
CROWD = {f"e{k}": [0, 5000, 2 + k % 2] for k in range(300)}
MANY_VALUES = {"min": 0, "max": 20_000}


@pytest.mark.parametrize(
    "document",
    [
        {"events": WIDE, "constraints": [{"disjoint": list(WIDE)}]},
        {"events": WIDE, "constraints": [{"from": "a", "to": "b", "allowed": [[1, 2]]}]},
        {"events": {f"e{k}": [0, 9000, 2 + k % 2] for k in range(3000)}},
        {"events": CROWD, "constraints": [{"disjoint": list(CROWD)}]},
        {"events": {"a": [0, 9, "p - q"]}, "parameters": {"p": MANY_VALUES, "q": MANY_VALUES}},
        {"events": {"a": [0, 40_000, "p"]}, "parameters": {"p": MANY_VALUES}},
        {"events": {"a": ["p", 40_000, 1, 3000]}, "parameters": {"p": MANY_VALUES}},
    ],
)
def test_a_wide_instance_is_refused_before_any_large_allocation(document):
    plan = problem(**document)
    verdict(chain(1, 0), "sat")  # loads the modules
    tracemalloc.start()
    try:
        result = cctcsp.solve(plan, engine="sat")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.status == "unknown"
    assert "too large for CNF" in result.reason
    assert peak < 30 * 2**20
