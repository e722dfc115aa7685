"""Each check of a query passes a true answer and rejects a spoilt one."""

from dataclasses import replace

import pytest

import cctcsp
from cctcsp import Interval, Scenario, Status
from cctcsp.calls import prove
from cctcsp.engines.protocol import Conflict
from cctcsp.engines.registry import get_engine
from cctcsp.model import Allen, IntegerSet
from cctcsp.results.analysis import Bounds
from compare.fuzz.examine import examine
from compare.fuzz.plan import Plan, Probe, Question
from tests.known import problem

EVENTS = {"a": [0, 3, 1], "b": [0, 3, 1]}
# The first two clash, and the third is a bystander. With a at 0 and b at 2, two are broken.
CLASH = problem(
    events=EVENTS,
    constraints=[
        {"from": "a", "to": "b", "allen": "before"},
        {"from": "a", "to": "b", "allen": "after"},
        {"of": "a", "start": {"min": 1}},
    ],
)
# a starts at 0 or 1, and b one later.
CHAIN = problem(events=EVENTS, constraints=[{"from": "a", "to": "b", "allen": "meets"}])
A_FIRST = Scenario({"a": Interval(0, 1), "b": Interval(2, 3)})


def faults(instance, question):
    plan = Plan((Probe(Question(question), "mac+"),))
    return " ".join(finding.text for finding in examine(instance, plan).findings)


def later_start(analysis):
    extent = analysis.variables["a"]._replace(start=Bounds(1, 1))
    return {"variables": {**analysis.variables, "a": extent}}


@pytest.mark.parametrize(
    ("instance", "call", "spoil", "words"),
    [
        (CLASH, "explain", lambda _: {"conflict": Conflict((1,), ())}, "has a scenario"),
        (CLASH, "explain", lambda _: {"conflict": Conflict((0, 1, 2), ())}, "does not need"),
        (CHAIN, "explain", lambda _: {"status": Status.INFEASIBLE}, "there are 2 scenarios"),
        (CLASH, "relax", lambda _: {"scenario": A_FIRST, "broken": (1, 2)}, "1 would do"),
        (CLASH, "relax", lambda _: {"scenario": A_FIRST, "broken": (1,)}, "break exactly"),
        (CLASH, "relax", lambda _: {"scenario": None}, "breaking 1 does"),
        (CHAIN, "analyze", later_start, "of a it says"),
    ],
)
def test_a_spoilt_answer_is_caught(monkeypatch, instance, call, spoil, words):
    assert faults(instance, call) == ""
    answer = getattr(cctcsp, call)(instance, engine="brute")
    monkeypatch.setattr(cctcsp, call, lambda *_, **__: replace(answer, **spoil(answer)))
    assert words in faults(instance, call)


def test_a_proof_that_the_checker_rejects_is_a_failure(monkeypatch):
    assert faults(CLASH, "prove") == ""
    monkeypatch.setattr(prove, "refutation_fault", lambda *_: "lemma 1 does not follow")
    assert "lemma 1 does not follow" in faults(CLASH, "prove")


def without_start_0(left):
    return {"events": {**left.events, "a": left.events["a"]._replace(start=IntegerSet.single(1))}}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda _: {"consistent": False}, "there are 2 scenarios"),
        (without_start_0, "rules out that a runs from 0 to 1"),
        (lambda _: {"relations": {("a", "b"): {Allen.BEFORE}}}, "rules out that a meets b"),
    ],
)
def test_propagation_that_loses_a_scenario_is_caught(monkeypatch, spoil, words):
    assert faults(CHAIN, "propagate") == ""
    engine = type(get_engine("mac+"))
    propagate = engine.propagate

    def spoilt(*arguments):
        left = propagate(*arguments)
        return left._replace(**spoil(left))

    monkeypatch.setattr(engine, "propagate", spoilt)
    assert words in faults(CHAIN, "propagate")
