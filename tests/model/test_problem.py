import copy
import pickle

import numpy as np
import pytest

import cctcsp
from tests.known import EXAMPLES, all_cases, case, problem


def with_table(rows):
    constraint = {"from": "a", "to": "b", "allowed": rows}
    return problem(events={"a": [0, 3, 1], "b": [0, 3, 1]}, constraints=[constraint])


def table_of(plan):
    return plan.constraints[0].relation.allowed.rows


def test_every_case_survives_pickling():
    for name, plan, _ in all_cases():
        owners = plan.owner  # cached in a form that does not pickle
        again = pickle.loads(pickle.dumps(plan))
        assert (again, hash(again), again.owner) == (plan, hash(plan), owners), name


@pytest.mark.parametrize("passed", [lambda x: x, copy.deepcopy])
def test_a_problem_cannot_be_changed(passed):
    rows = np.array([[0, 1]])
    plan = passed(with_table(rows))
    rows[0, 0] = 2
    assert plan == with_table([[0, 1]]) != with_table(rows)
    with pytest.raises(ValueError, match="read-only"):
        table_of(plan)[0, 0] = 2
    with pytest.raises(TypeError):
        plan.events["c"] = plan.events["a"]
    with pytest.raises(AttributeError):
        plan.initial = ()


def test_dropping_a_rule_does_not_make_its_target_initial():
    plan = problem(
        events={"a": [0, 1, 1], "b": [0, 1, 1]}, activations=[{"if": "a", "activate": "b"}]
    )
    without = plan.keeping([], [])
    assert without.initial == cctcsp.Problem.from_dict(without.to_dict()).initial == ("a",)


def test_a_scenario_gives_a_composite_the_interval_of_its_member():
    scenario = cctcsp.solve(case("movie")).scenario
    assert scenario.interval("Watch_Movie") == scenario.interval("Movie2") == (45, 130)
    assert scenario.interval("Movie1") is None


@pytest.mark.parametrize("call", [cctcsp.solve, cctcsp.count])
def test_results_pickle(call):
    result = call(cctcsp.load(EXAMPLES / "movie.json"))
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "error",
    [cctcsp.InputError(["a", "b"]), cctcsp.EngineFault("e", ["a", "b"]), cctcsp.Undecided("why")],
)
def test_errors_pickle(error):
    again = pickle.loads(pickle.dumps(error))
    assert (type(again), str(again), vars(again)) == (type(error), str(error), vars(error))
