from compare.fuzz.draw import Tier, draw_case
from compare.fuzz.features import features
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.plan import Plan, Probe, Question
from compare.fuzz.shrink import shrink

PLAN = Plan((Probe(Question.SOLVE, "x", workers=2, options={"speed": 9}, rewrite="shift"),))
FINDING = Finding("verdict", ("x",), "it fails", PLAN)


def failing_on(feature):
    def examine(instance, plan):
        fails = feature in features(instance)
        return Examination([Finding("verdict", ("x",), "it fails", plan)] if fails else [])

    return examine


def large_case_with(feature):
    instances = (draw_case(0, number, Tier.LARGE)[1] for number in range(100))
    return next(each for each in instances if feature in features(each) and len(each.events) > 8)


def test_only_what_the_failure_needs_is_left():
    feature = "condition end_to_start"
    shrunk = shrink(large_case_with(feature), FINDING, failing_on(feature), seconds=600)
    document = shrunk.problem.to_dict()
    point = {"earliest_start": 0, "latest_end": 0, "duration": 0}
    assert document["events"] == {"e1": point, "e2": point}
    assert len(shrunk.problem.constraints + shrunk.problem.activations) == 1
    assert (shrunk.minimal, shrunk.finding.plan.probes) == (True, (Probe(Question.SOLVE, "x"),))


def test_a_failure_that_does_not_repeat_is_kept_as_it_is():
    instance = large_case_with("rule")
    shrunk = shrink(instance, FINDING, lambda *_: Examination())
    assert (shrunk.problem, shrunk.minimal, shrunk.repeats) == (instance, False, False)


def test_a_crash_does_not_stand_in_for_a_wrong_answer():
    def examine(instance, plan):
        kind = "verdict" if len(instance.events) >= 3 else "crash"
        return Examination([Finding(kind, ("x",), "it fails", plan)])

    assert len(shrink(large_case_with("rule"), FINDING, examine, 600).problem.events) == 3


def test_without_time_the_result_is_not_called_minimal():
    assert not shrink(large_case_with("rule"), FINDING, failing_on("rule"), seconds=-1).minimal
