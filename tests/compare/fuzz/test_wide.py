"""The wide tier: its planted scenarios are true ones, and they refute false answers."""

from dataclasses import replace
from importlib.metadata import version

import pytest

import cctcsp
from cctcsp.engines.protocol import Answer, Status
from cctcsp.model import Interval, Scenario
from compare.fuzz.batch import Settings
from compare.fuzz.draw import Tier, draw_case
from compare.fuzz.examine import examine
from compare.fuzz.features import features
from compare.fuzz.plan import Plan, Probe, Question
from compare.fuzz.reproducer import save_reproducer, stored_plan
from compare.fuzz.shrink import shrink
from reformulate.cp_sat import tuning
from reformulate.cp_sat.engine import CpSat
from tests.known import problem

ALONE = Plan((Probe(Question.SOLVE, "cp-sat"),), with_reference=False)


def at(start):
    return Scenario({"a": Interval(start, start + 5)})


def test_planted_scenarios_pass_the_checker_on_windows_of_every_width():
    cases = [draw_case(1, number, Tier.WIDE) for number in range(200)]
    assert [cctcsp.check(case.problem, case.planted) for case in cases] == [[]] * len(cases)
    reached = set().union(*(features(case.problem) for case in cases))
    assert reached >= {"step", "composite", "rule", "guard", "division", "makespan", "cost"}
    events = [event for case in cases for event in case.problem.events.values()]
    widths = [each.latest_end - each.earliest_start for each in events if not each.parameters]
    assert 100 <= min(widths) < 200
    assert max(widths) > 5 * 10**14


def test_cp_sat_is_asked_with_and_without_presolve_on_one_and_two_workers():
    _, _, plan = Settings(0, ("cp-sat",), Tier.WIDE).case(0)
    ways = sorted((probe.workers, probe.options["presolve"]) for probe in plan.probes)
    assert ways == [(1, False), (1, True), (2, False), (2, True)]


@pytest.mark.parametrize(
    ("answer", "witness", "kinds"),
    [
        (Answer(Status.INFEASIBLE), at(3), ["verdict"]),
        (Answer(Status.OPTIMAL, at(4)), at(3), ["bound"]),
        (Answer(Status.OPTIMAL, at(3)), at(3), []),
        (Answer(Status.INFEASIBLE), at(-1), []),  # outside the window, so it is no evidence
    ],
)
def test_a_checked_witness_refutes_a_lone_engine(monkeypatch, answer, witness, kinds):
    monkeypatch.setattr(CpSat, "solve", lambda *_: answer)
    instance = problem(events={"a": [0, 10**15, 5]}, minimize="makespan")
    findings = examine(instance, replace(ALONE, witness=witness)).findings
    assert [finding.kind for finding in findings] == kinds


def test_shrinking_keeps_a_witness_that_is_the_only_evidence(monkeypatch):
    monkeypatch.setattr(CpSat, "solve", lambda *_: Answer(Status.INFEASIBLE))
    cases = (draw_case(0, number, Tier.WIDE) for number in range(100))
    _, instance, planted = next(c for c in cases if c.problem.composites and c.problem.activations)
    (finding,) = examine(instance, replace(ALONE, witness=planted)).findings
    shrunk = shrink(instance, finding, examine, seconds=600)
    assert len(shrunk.problem.events) <= 1
    assert cctcsp.check(shrunk.problem, shrunk.finding.plan.witness) == []


@pytest.mark.skipif(not version("ortools").startswith("9.15."), reason="a fault of OR-Tools 9.15")
def test_without_a_guard_a_true_fault_of_cp_sat_is_caught_shrunk_and_replayed(tmp_path):
    guards = tuning._against_wrong_answers
    unguarded = {"auto_detect_greater_than_at_least_one_of": True}
    settings = Settings(0, ("cp-sat",), Tier.WIDE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "_against_wrong_answers", lambda each: guards(each) | unguarded)
        instance, finding = next(
            (instance, finding)
            for _, instance, plan in map(settings.case, range(500))
            for finding in examine(instance, plan.only(plan.probes[0])).findings
        )
        unhurried = replace(finding, plan=replace(finding.plan, seconds=10))
        shrunk = shrink(instance, unhurried, examine, seconds=3)
        path = save_reproducer(tmp_path, shrunk.problem, shrunk.finding)
        saved = cctcsp.load(path)
        plan = stored_plan(str(path), saved)
        assert [each.engines for each in examine(saved, plan).findings] == [("cp-sat",)]
    assert examine(saved, plan).outcome == "agree"
