"""What `solve` makes of an engine's words."""

from contextlib import suppress

import pytest

import cctcsp
from cctcsp import EngineFault, Interval, Scenario, Status, Undecided
from cctcsp.engines.registry import engine_names
from cctcsp.plugin import Answer, solve_by_tightening
from tests.known import problem

PLAN = problem(
    events={"a": [0, 9, 0]},
    constraints=[{"of": "a", "start": {"min": 2}}, {"of": "a", "start": {"min": 1}}],
    minimize="makespan",
)


def at(time):
    return Scenario({"a": Interval(time, time)})


@pytest.fixture
def solved(engine_with):
    """The result of an engine that reports scenarios and bounds, then returns or raises `last`."""

    def solved(*reports, last, swallows=(), capabilities=("complete", "optimizes"), **keywords):
        def solve(problem, run):
            for report in reports:
                with suppress(*swallows):
                    (run.bounded if isinstance(report, int) else run.found)(report)
            if isinstance(last, BaseException):
                raise last
            return last

        return cctcsp.solve(PLAN, engine=engine_with(capabilities, solve), **keywords)

    return solved


@pytest.mark.parametrize("swallows", [(), (Exception,)])
@pytest.mark.parametrize(
    ("reports", "last", "fault"),
    [
        ([], Answer(Status.FEASIBLE, at(1)), r"constraints\[0\] .* is broken"),
        ([at(2)], Answer(Status.OPTIMAL, at(1)), r"constraints\[0\] .* is broken"),
        ([], Answer(Status.UNKNOWN, at(10)), "after its latest end"),
        ([at(10)], Answer(Status.FEASIBLE, at(2)), "after its latest end"),
        ([], Answer(Status.FEASIBLE), "without a scenario"),
        ([], Answer(Status.FEASIBLE, {"events": {}}), "for a scenario"),
        ([], Answer(Status.FEASIBLE, Scenario(None)), "for a scenario"),
        ([], None, "gave None for an answer"),
        ([], Answer("sat", at(2)), "for an answer"),
        ([5, at(4)], Undecided("tired"), "bound of 5 lies above a scenario of 4"),
        ([at(4), 5], Undecided("tired"), "bound of 5 lies above a scenario of 4"),
        ([5], Answer(Status.FEASIBLE, at(4)), "bound of 5 lies above a scenario of 4"),
        ([at(4)], Answer(Status.OPTIMAL, at(5)), "bound of 5 lies above a scenario of 4"),
        ([at(4)], Answer(Status.INFEASIBLE), "infeasible after it had found a scenario"),
    ],
)
def test_a_wrong_answer_is_never_returned(solved, reports, last, fault, swallows):
    with pytest.raises(EngineFault, match=f"engine made-up gave a wrong answer: .*{fault}"):
        solved(*reports, last=last, swallows=swallows)


@pytest.mark.parametrize("last", [Answer(Status.INFEASIBLE), Answer(Status.OPTIMAL, at(5))])
def test_a_verdict_takes_the_capability(solved, last):
    assert solved(last=last).status == last.status
    with pytest.raises(EngineFault, match="does not declare"):
        solved(last=last, capabilities=())


def test_a_malformed_scenario_is_rejected_before_its_cost_is_asked_for(engine_with):
    stranger = Scenario({"b": Interval(0, 0)})
    engine = engine_with(solve=lambda plan, run: solve_by_tightening(plan, run, lambda _: stranger))
    with pytest.raises(EngineFault, match="no event b"):
        cctcsp.solve(PLAN, engine=engine, minimize="cost")


def test_an_engine_cannot_change_a_scenario_after_the_check(engine_with):
    def solve(problem, run):
        run.found(scenario := at(3))
        scenario.events["a"] = Interval(99, 99)
        raise Undecided("tired")

    assert cctcsp.solve(PLAN, engine=engine_with(solve=solve)).scenario == at(3)


def test_cut_short_the_best_scenario_and_bound_stand(solved):
    heard = []
    result = solved(at(7), 2, at(5), at(6), 1, last=Undecided("tired"), on_progress=heard.append)
    assert (result.status, result.scenario, result.reason) == ("feasible", at(5), "tired")
    assert (result.objective, result.bound, result.checked) == (5, 2, (True, False))
    assert [(step.objective, step.bound) for step in heard] == [(7, None), (7, 2), (5, 2)]


def test_it_is_optimal_once_the_bound_meets_the_scenario(solved):
    result = solved(at(2), 2, last=Undecided("tired"))
    assert (result.status, result.reason) == ("optimal", None)


def test_an_open_optimum_has_a_reason(solved):
    result = solved(last=Answer(Status.FEASIBLE, at(5)))
    assert result.status == "feasible"
    assert "did not prove" in result.reason


def test_the_nearest_miss_is_kept_apart_from_a_scenario(solved):
    document = solved(at(0), at(1), last=Answer(Status.UNKNOWN, at(0), "tired")).to_dict()
    assert (document["status"], document["scenario"]) == ("unknown", None)
    assert document["checked"] == {"scenario": False, "proof": False}
    assert document["best"] == {"scenario": at(1).to_dict(), "broken": [0], "quality": 0.5}
    assert solved(at(1), at(2), last=Undecided("tired")).best is None


def test_ctrl_c_gives_what_is_in_hand_or_else_passes_on(solved):
    result = solved(at(5), last=KeyboardInterrupt())
    assert (result.scenario, result.interrupted, result.reason) == (at(5), True, "interrupted")
    with pytest.raises(KeyboardInterrupt):
        solved(2, last=KeyboardInterrupt())


@pytest.mark.parametrize("minimize", [None, "makespan"])
@pytest.mark.parametrize("engine", engine_names())
def test_ctrl_c_from_on_progress_keeps_the_scenario_on_every_engine(engine, minimize):
    heard = []

    def enough(progress):
        if progress.scenario is not None:
            heard.append(progress.scenario)
            raise KeyboardInterrupt

    plan = PLAN.minimizing(None)
    result = cctcsp.solve(plan, engine=engine, minimize=minimize, workers=1, on_progress=enough)
    assert (result.interrupted, [result.scenario]) == (True, heard)


@pytest.mark.parametrize("engine", ["auto", "lcg", "mac", "cp-sat", "sat", "brute", "walk"])
def test_undecided_from_on_progress_is_the_callers_and_passes_on(engine):
    def give_up(progress):
        raise cctcsp.Undecided("mine")

    with pytest.raises(cctcsp.Undecided, match="mine"):
        cctcsp.solve(PLAN, engine=engine, minimize="makespan", workers=1, on_progress=give_up)
