"""Every call that reaches its time limit has ended its threads and processes when it returns."""

import threading
from contextlib import suppress
from functools import cache, partial

import psutil
import pytest

import cctcsp
from cctcsp.engines import supervise
from cctcsp.engines.registry import get_engine
from cctcsp.plugin import Capability
from tests.known import COMPLETE, LOCAL, problem

ENGINES = list(dict.fromkeys([*COMPLETE, *LOCAL, "native"]))
SECONDS = 0.1

CALLS = {
    "solve": (cctcsp.solve, None),
    "prove": (lambda plan, **given: cctcsp.solve(plan, prove=True, **given), Capability.COMPLETE),
    "count": (cctcsp.count, Capability.ENUMERATES),
    "scenarios": (lambda plan, **given: [*cctcsp.scenarios(plan, **given)], Capability.ENUMERATES),
    "explain": (cctcsp.explain, Capability.COMPLETE),
    "relax": (cctcsp.relax, Capability.COMPLETE),
    "analyze": (cctcsp.analyze, Capability.COMPLETE),
}


@cache
def hard_to_search():
    """Six colours for Mycielski's graph that needs seven."""
    size, edges = 2, [(0, 1)]
    for _ in range(5):
        shadows = [pair for a, b in edges for pair in ((a, size + b), (b, size + a))]
        edges += shadows + [(size + a, 2 * size) for a in range(size)]
        size = 2 * size + 1
    return problem(
        events={f"e{a}": [0, 6, 1] for a in range(size)},
        constraints=[{"disjoint": [f"e{a}", f"e{b}"]} for a, b in edges],
    )


@cache
def hard_to_build():
    """Many allowed starts and ends in a wide window, and many durations."""
    starts, ends = ({"in": list(range(0, 10**9, step))} for step in (200_000, 200_003))
    return problem(
        events={"a": [0, 10**9, {"in": list(range(1, 10**6, 100))}]},
        constraints=[{"of": "a", "start": starts, "end": ends}],
    )


@cache
def long_expression():
    """Its value is needed for each of 62,500 combinations."""
    values = {"min": 1, "max": 250}
    duration = "+".join(1000 * ["p*q"])
    return problem(parameters={"p": values, "q": values}, events={"a": [0, 10**8, duration]})


@pytest.fixture(params=[hard_to_search, hard_to_build, long_expression])
def plan(request):
    return request.param()


@pytest.fixture(autouse=True)
def long_grace(monkeypatch):
    # A busy machine may need long to stop. Work that never looks at the stop needs longer still.
    monkeypatch.setattr(supervise, "_GRACE_SECONDS", 20)


def left_behind(call):
    def at_work():
        return {*threading.enumerate(), *psutil.Process().children(recursive=True)}

    before = at_work()
    with suppress(cctcsp.Undecided):
        call()
    return at_work() - before


@pytest.mark.parametrize(
    ("name", "engine"),
    [
        (name, engine)
        for name, (_, needs) in CALLS.items()
        for engine in ENGINES
        if needs is None or needs in get_engine(engine).capabilities
    ],
)
def test_a_call_with_an_engine(plan, name, engine):
    call, _ = CALLS[name]
    assert not left_behind(lambda: call(plan, engine=engine, workers=2, time_limit=SECONDS))


def test_propagate(plan):
    assert not left_behind(lambda: cctcsp.propagate(plan, time_limit=1))


@pytest.mark.parametrize(
    "call",
    [cctcsp.propagate, *(partial(c, engine="cp-sat") for c in (cctcsp.explain, cctcsp.count))],
    ids=["one long revision", "cp-sat with assumptions", "cp-sat listing"],
)
def test_a_distance_with_many_ranges(call):
    plan = problem(
        events={name: [0, 10**6, 2] for name in "ab"},
        constraints=[
            {"of": "a", "start": {"in": list(range(0, 500_000, 5))}},
            {"from": "a", "to": "b", "end_to_start": {"in": list(range(0, 490_000, 7))}},
        ],
    )
    assert not left_behind(lambda: call(plan, time_limit=2))


@pytest.mark.parametrize("engine", COMPLETE)
def test_a_listing_that_is_closed_early(engine):
    listing = cctcsp.scenarios(problem(events=dict.fromkeys("abcdef", (0, 50, 1))), engine=engine)
    assert not left_behind(lambda: (next(listing), listing.close()))
