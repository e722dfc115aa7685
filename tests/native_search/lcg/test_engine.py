"""What the engine promises beside its verdicts."""

import subprocess
import sys
from itertools import islice

import pytest

import cctcsp
from cctcsp.engines.run import Incumbent, Listener, Run
from native_search.lcg import solver
from native_search.lcg.engine import Lcg
from tests.known import problem, public_data


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("jobshop/la16", 945),
        ("jobshop/ft20", 1165),
        ("jobshop/la31", 1784),
        ("fjsp/Mk04.fjs", 60),
        ("fjsp/Mk08.fjs", 523),
    ],
)
def test_published_optima(name, optimum):
    result = cctcsp.solve(cctcsp.load(public_data(name)), engine="lcg", workers=2)
    assert (result.status, result.objective, result.bound) == ("optimal", optimum, optimum)


def test_unrelated_windows_are_counted_and_listed_at_any_width():
    hours = {"in": [{"max": 9}, {"min": 10**12 - 9}]}
    instance = problem(
        parameters={"unused": {"min": 1, "max": 10**9}},
        events={"a": [0, 10**15, 0, 10**3], "b": [0, 10**12, 0]},
        constraints=[{"of": "b", "start": hours}],
    )
    assert cctcsp.count(instance, engine="lcg").count == 10**9 * (10**12 + 1) * 20
    assert len(set(islice(cctcsp.scenarios(instance, engine="lcg"), 50))) == 50


def test_a_core_leaves_out_what_has_no_part_in_the_conflict():
    instance = problem(
        events={name: [0, 10**9, 10] for name in "abcd"},
        initial=["a", "b"],
        constraints=[
            {"from": "a", "to": "b", "end_to_start": {"min": 0}},
            {"from": "a", "to": "c", "start_to_start": {"min": -5, "max": 5}},
            {"of": "d", "start": 7},
            {"disjoint": ["a", "b", "c"]},
        ],
        activations=[{"if": ["a"], "activate": "d"}, {"if": ["a"], "activate": "c"}],
    )
    assert Lcg().core(instance, Run()) == ((1, 3), (1,))


def test_a_scenario_that_another_engine_found_is_taken_over():
    instance = problem(
        events={"a": [0, 99, 4], "b": [0, 99, 1], "c": [0, 99, 1], "tail": [0, 99, 3]},
        constraints=[{"disjoint": list("abc")}, {"from": "c", "to": "tail", "end_to_start": 0}],
        minimize="makespan",
    )
    times = {"c": (0, 1), "b": (1, 2), "a": (2, 6), "tail": (1, 4)}
    given = cctcsp.Scenario({name: cctcsp.Interval(*own) for name, own in times.items()})

    class Holder(Listener):
        incumbent = Incumbent(given, 6, 0)

    run = Run()
    run.listener = Holder()
    assert Lcg().solve(instance, run).scenario == given


def test_an_event_counts_towards_the_makespan_while_its_successor_is_inactive():
    # The short task goes first, and its tail runs beside the long one.
    instance = problem(
        events={"long": [0, 99, 5], "short": [0, 99, 1], "tail": [0, 99, 5], "extra": [0, 99, 1]},
        constraints=[
            {"disjoint": ["long", "short"]},
            {"from": "short", "to": "tail", "end_to_start": {"min": 0}},
            {"from": "tail", "to": "extra", "end_to_start": {"min": 0}},
        ],
        activations=[{"if": [{"of": "long", "start": {"min": 50}}], "activate": "extra"}],
        minimize="makespan",
    )
    assert cctcsp.solve(instance, engine="lcg").objective == 6


def test_costs_beyond_64_bits_are_declined():
    ways = {f"j{number}": [f"free{number}", f"dear{number}"] for number in range(1200)}
    costs = {way: cost for own in ways.values() for way, cost in zip(own, (0, 10**15), strict=True)}
    events = {way: {"duration": 1, "cost": cost} for way, cost in costs.items()}
    instance = problem(horizon=9, events=events, composites=ways, minimize="cost")
    result = cctcsp.solve(instance, engine="lcg")
    assert (result.status, "64 bits" in result.reason) == ("unknown", True)


def test_a_long_sum_of_costs():
    ways = {f"j{number}": [f"dear{number}", f"cheap{number}"] for number in range(600)}
    costs = {way: cost for own in ways.values() for way, cost in zip(own, (5, 2), strict=True)}
    events = {way: {"duration": 1, "cost": cost} for way, cost in costs.items()}
    one_is_dear = [{"from": "cheap0", "to": "cheap599", "allen": []}]
    instance = problem(horizon=9, events=events, composites=ways, constraints=one_is_dear)
    assert cctcsp.solve(instance, engine="lcg", minimize="cost").objective == 599 * 2 + 5


@pytest.mark.skipif(
    sys.platform != "linux" or solver.is_debug_build(), reason="needs a limit on address space"
)
def test_running_out_of_memory_in_the_kernel_gives_unknown():
    script = """
import resource, psutil, cctcsp
from native_search.lcg import solver

def new_worker(*arguments, new=solver._new_worker):
    room = psutil.Process().memory_info().vms + 2**20
    resource.setrlimit(resource.RLIMIT_AS, (room, resource.RLIM_INFINITY))
    try:
        return new(*arguments)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)

def lower(*arguments, lower=solver.lower):
    lowered = lower(*arguments)
    lowered.model.variables.extend(lowered.model.variables[:4] * 2_000_000)
    return lowered

solver.lower, solver._new_worker = lower, new_worker
result = cctcsp.solve(cctcsp.Problem.from_dict({"events": {"a": [0, 9, 1]}}), engine="lcg")
print(result.status, result.reason)
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout.startswith("unknown")
    assert "memory" in ran.stdout
