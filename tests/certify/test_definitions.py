from itertools import combinations, combinations_with_replacement, product

import pytest

from cctcsp import Interval, Scenario
from cctcsp.certify.definitions import allen_relation, evaluate, objective_value, overlapping_pair
from cctcsp.model import Allen, Disjoint
from tests.known import problem

INTERVALS = [Interval(*ends) for ends in combinations_with_replacement(range(5), 2)]

# The table of docs/format.md, line by line: the name, its converse, and the test.
TABLE = [
    ("equals", "equals", lambda a, b: a.start == b.start and a.end == b.end),
    ("starts", "started_by", lambda a, b: a.start == b.start and a.end < b.end),
    ("finishes", "finished_by", lambda a, b: a.end == b.end and a.start > b.start),
    ("before", "after", lambda a, b: a.end < b.start),
    ("meets", "met_by", lambda a, b: a.end == b.start),
    ("during", "contains", lambda a, b: b.start < a.start and a.end < b.end),
    ("overlaps", "overlapped_by", lambda a, b: a.start < b.start < a.end < b.end),
]


def first_line_that_fits(a, b):
    return next(
        name if fits(a, b) else converse
        for name, converse, fits in TABLE
        if fits(a, b) or fits(b, a)
    )


def test_every_order_of_four_endpoints_gets_the_relation_of_the_table():
    named = {(a, b): allen_relation(a, b) for a, b in product(INTERVALS, repeat=2)}
    assert named == {pair: first_line_that_fits(*pair) for pair in named}
    assert len(set(named.values())) == 13


def test_the_converses_are_those_of_the_table():
    for name, converse, _ in TABLE:
        assert (Allen(name).converse, Allen(converse).converse) == (converse, name)


def test_a_point_never_meets():
    along = [allen_relation(Interval(time, time), Interval(1, 3)) for time in range(5)]
    assert along == ["before", "starts", "during", "finishes", "after"]


def test_disjoint_finds_a_pair_exactly_if_one_overlaps():
    def overlap(a, b):
        return not (a.end <= b.start or b.end <= a.start)

    for three in product(INTERVALS, repeat=3):
        events = dict(zip("abc", three, strict=True))
        pair = overlapping_pair(Disjoint(("a", "b", "inactive", "c")), Scenario(events))
        assert (pair is not None) == any(overlap(*two) for two in combinations(three, 2))
        assert pair is None or overlap(*map(events.get, pair))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + p * 2", 15),
        ("(1 + p) * 2", 16),
        ("p - 2 - 3", 2),
        ("p / 2 * 2", 6),
        ("-p / 2", -4),
        ("-(p / 2)", -3),
        ("p / -2", -4),
    ],
)
def test_an_expression_rounds_down_and_binds_as_documented(text, value):
    plan = problem(parameters={"p": 7}, events={"a": [text, 99, 1]})
    assert evaluate(plan.events["a"].earliest_start, {"p": 7}) == value


@pytest.mark.parametrize(
    ("minimize", "active", "value"),
    [
        ("makespan", "ab", -2),
        ("makespan", "", 0),
        ("cost", "ab", 3),
        ("cost", "", 0),
        (None, "a", None),
    ],
)
def test_the_objective_ranges_over_the_active_events(minimize, active, value):
    window = {"earliest_start": -9, "latest_end": 9, "duration": 1}
    events = {name: {**window, "cost": cost} for name, cost in {"a": 1, "b": 2, "c": 4}.items()}
    times = {"a": Interval(-3, -2), "b": Interval(-6, -5)}
    scenario = Scenario({name: times[name] for name in active})
    assert objective_value(problem(events=events, minimize=minimize), scenario) == value
