import math

import numpy as np
import pytest

import cctcsp
from cctcsp import InputError
from cctcsp.plugin import Answer, Engine, Option, register_engine
from tests.known import problem

PLAN = problem(events={"a": [0, 9, 1]})
CALLS = [cctcsp.solve, cctcsp.count, cctcsp.scenarios, cctcsp.explain, cctcsp.relax, cctcsp.analyze]
OPTIONS = [
    Option("order", str, "up", "", ("up", "down")),
    Option("eager", bool, False, "", (False, True)),
    Option("moves", int, 5, "", (5,)),
    Option("share", float, 0.5, "", (0.5,), (0, 1)),
]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"engine": "MAC"}, "unknown engine 'MAC'; choose from .*mac"),
        ({"engine": ["mac"]}, "unknown engine"),
        ({"time_limit": -1}, "time_limit must be a number of 0 or more, not -1"),
        ({"time_limit": math.nan}, "time_limit must be"),
        ({"time_limit": 10**400}, "time_limit must be"),
        ({"time_limit": "10"}, "time_limit must be"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"seed": 1.5}, "seed must be"),
        ({"workers": 0}, "workers must be a whole number from 1"),
        ({"workers": True}, "workers must be"),
        ({"engine": "mac", "timeout": 1}, "engine mac has no option timeout; it takes ordering"),
    ],
)
def test_every_call_refuses_a_bad_argument_at_once(keywords, message):
    for call in CALLS:
        with pytest.raises(InputError, match=message):
            call(PLAN, **keywords)


@pytest.mark.parametrize("call", [*CALLS, cctcsp.propagate, lambda x: cctcsp.check(x, PLAN)])
def test_a_document_is_not_a_problem(call):
    with pytest.raises(InputError, match=r"expected a Problem, not dict; .*from_dict"):
        call(PLAN.to_dict())


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"minimize": "time"}, "minimize must be makespan or cost"),
        ({"on_progress": True}, "on_progress must be a function"),
        ({"trace": True}, "trace must be a function"),
        ({"trace": print, "engine": "tabu"}, "tabu lacks the capability 'traces'"),
    ],
)
def test_the_arguments_of_solve_alone(keywords, message):
    with pytest.raises(InputError, match=message):
        cctcsp.solve(PLAN, **keywords)


@pytest.fixture
def settings(engine_with):
    """What an engine with `OPTIONS` is told."""

    def solve(problem, run):
        run.stats["told"] = [run.seed, run.workers, *map(run.option, OPTIONS)]
        return Answer(cctcsp.Status.UNKNOWN)

    engine = engine_with(solve=solve, options=lambda: OPTIONS)
    return lambda **keywords: cctcsp.solve(PLAN, engine=engine, **keywords).stats["told"]


def test_an_engine_gets_plain_values_and_its_defaults(settings):
    told = settings(seed=np.int64(3), workers=np.uint8(2), order=None, eager=True, share=1)
    assert told == [3, 2, "up", True, 5, 1.0]
    assert [*map(type, told)] == [int, int, str, bool, int, float]


@pytest.mark.parametrize(
    ("name", "value"),
    [("order", "left"), ("order", np.array([1, 2])), ("eager", "no"), ("moves", 0.5), ("share", 2)],
)
def test_an_option_is_held_to_its_declaration(settings, name, value):
    with pytest.raises(InputError, match=f"{name} must be"):
        settings(**{name: value})


def test_a_class_is_not_an_engine():
    with pytest.raises(InputError, match="expected an instance"):
        register_engine("a class", Engine)
