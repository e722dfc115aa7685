import pytest

from compare.bench.cross_check import faults
from compare.bench.instances import Known
from compare.bench.measurement import Measurement


def run(status, decided=True, **figures):
    return Measurement(status=status, decided=decided, **figures)


@pytest.mark.parametrize(
    ("known", "runs", "fault"),
    [
        (Known(), [run("feasible"), run("infeasible")], "0 says feasible, but 1 says infeasible"),
        (Known(True), [run("infeasible")], "the known answer says feasible, but 0"),
        (Known(False), [run("optimal")], "but the known answer says infeasible"),
        (Known(True, 55, 55), [run("feasible", objective=54)], "reaches 54, below the bound 55"),
        (Known(True, 55, 55), [run("optimal", objective=56, bound=56)], "bound 56 of 0"),
        (Known(), [run("feasible", objective=7), run("unknown", False, bound=8)], "bound 8 of 1"),
        (Known(count=37), [run("feasible", count=36)], "counts 37 scenarios, but 0 only 36"),
        (Known(count=37), [run("feasible", False, count=38)], "0 counts 38"),
        (Known(), [run("unknown", False, failure="crash", reason="boom")], "0: crash: boom"),
        (Known(), [run("feasible", active_share=1), run("infeasible", all_active=True)], "but 1"),
        (Known(), [run("feasible", all_active=True), run("infeasible", all_active=True)], "but 1"),
        (Known(), [run("feasible", all_active=True), run("infeasible")], "but 1"),
    ],
)
def test_a_contradiction_is_found_once(known, runs, fault):
    (found,) = faults(known, {str(number): each for number, each in enumerate(runs)})
    assert fault in found


@pytest.mark.parametrize(
    ("known", "runs"),
    [
        (Known(True), [run("feasible"), run("unknown", False)]),
        (Known(True, 189, 193), [run("feasible", False, objective=190, bound=183)]),
        (Known(count=37), [run("feasible", False, count=5), run("feasible", count=37)]),
        # Only the scenarios with every variable active are ruled out, and this is none of them.
        (Known(), [run("feasible", active_share=0.9), run("infeasible", all_active=True)]),
    ],
)
def test_answers_that_can_all_be_true(known, runs):
    assert faults(known, {str(number): each for number, each in enumerate(runs)}) == []
