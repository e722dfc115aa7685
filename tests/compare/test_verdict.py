"""On one event with three values, whose scenarios have the makespans 1, 2 and 3."""

from dataclasses import replace

import pytest

from cctcsp import Interval, Scenario, Status
from compare.trial import Failure, Row
from compare.verdict import judge
from tests.known import problem

PROBLEM = problem(events={"a": [0, 3, 1]}, minimize="makespan")
FIRST, SECOND, THIRD = ALL = tuple(Scenario({"a": Interval(k, k + 1)}) for k in range(3))


def row(engine, status="unknown", scenario=None, bound=None, **counting):
    blank = replace(Row.unanswered(PROBLEM, engine), **counting)
    return blank.with_result(status=Status(status), scenario=scenario, bound=bound)


def counts(engine, count, complete=True):
    return row(engine, count=count, complete=complete)


def lists(engine, *listed, whole=True):
    return row(engine, listed=listed, listed_all=whole)


@pytest.mark.parametrize(
    ("rows", "disputes"),
    [
        # A majority is no evidence.
        (
            [row("x", "infeasible"), row("y", "infeasible"), row("z", "feasible", THIRD)],
            [("verdict", ("x",)), ("verdict", ("y",))],
        ),
        ([row("x", "optimal", SECOND, 2), row("y", "feasible", FIRST)], [("bound", ("x",))]),
        ([row("x", "unknown", bound=3), row("y", "feasible", SECOND)], [("bound", ("x",))]),
        ([row("x", "optimal", SECOND, 2), lists("y", *ALL)], [("bound", ("x",))]),
        ([row("x", "optimal", FIRST, 1), row("y", "feasible", THIRD, 0)], []),
        ([lists("x", FIRST, SECOND, SECOND, THIRD), lists("y", *ALL)], [("repeat", ("x",))]),
        # Equal counts, different sets.
        (
            [lists("x", FIRST, SECOND), lists("y", FIRST, THIRD)],
            [("omission", ("x",)), ("omission", ("y",))],
        ),
        ([lists("x", FIRST), row("y", "feasible", THIRD)], [("omission", ("x",))]),
        ([lists("x", FIRST, whole=False), lists("y", *ALL)], []),
        ([counts("x", 2), lists("y", *ALL)], [("count", ("x",))]),
        ([counts("x", 4, complete=False), lists("y", *ALL)], [("count", ("x",))]),
        ([counts("x", 2), counts("y", 3)], [("count", ("x", "y"))]),
        ([counts("x", 2), counts("y", 3, complete=False)], [("count", ("x", "y"))]),
        ([counts("x", 3), counts("y", 2, complete=False)], []),
        ([counts("x", 0), row("y", "feasible", FIRST)], [("count", ("x", "y"))]),
        ([counts("x", 3), row("y", "infeasible")], [("count", ("x", "y"))]),
    ],
)
def test_who_is_blamed(rows, disputes):
    assert [(each.kind, each.engines) for each in judge(rows).disputes] == disputes


def test_agreement_takes_two_engines_that_decided():
    assert judge([row("x", "infeasible"), row("y", "infeasible"), row("z")]).agree
    assert not judge([row("x", "infeasible"), row("y").failed(Failure.HANG, "late")]).agree


def test_when_counting_only_a_complete_count_decides():
    rows = [row(name, "feasible", FIRST, count=3, complete=name == "x") for name in "xy"]
    assert judge(rows).agree
    assert judge(rows, counting=True).outcome == "undecided"
