import json
import random
from itertools import pairwise

import pytest

import cctcsp
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.generate.allen import generate_allen
from cctcsp.model import Allen
from reformulate.cnf import encoding, point_order
from reformulate.cnf.encoding import OrderEncoding, TimeEncoding, encode
from tests.known import problem, public_data
from tests.reformulate.cnf.answers import verdict

FREE = {"earliest_start": 5, "latest_end": 8, "duration": {"min": 1}}
BEFORE = {"from": "a", "to": "b", "allen": ["before"]}


def test_two_free_intervals_need_four_times():
    assert qualitative_origin(problem(events={"a": FREE, "b": FREE}, constraints=[BEFORE])) == 5


@pytest.mark.parametrize(
    "change",
    [
        {"events": {"a": FREE, "b": {**FREE, "latest_end": 7}}},
        {"events": {"a": FREE, "b": {**FREE, "earliest_start": 6, "latest_end": 99}}},
        {"events": {"a": FREE, "b": {**FREE, "duration": {"min": 1, "max": 2}}}},
        {"events": {"a": FREE, "b": {**FREE, "duration": {"min": 2}}}},
        {"events": {"a": FREE, "b": {**FREE, "step": 2}}},
        {"constraints": [{"from": "a", "to": "b", "end_to_start": {"min": 2}}]},
        {"constraints": [{"from": "a", "to": "b", "end_to_start": 1}]},
        {"constraints": [{"from": "a", "to": "b", "forbidden": [[5, 5]]}]},
        {"constraints": [{**BEFORE, "if": [{"of": "a", "start": 5}]}]},
        {"activations": [{"if": [{"of": "a", "duration": 1}], "activate": "b"}]},
        {"minimize": "makespan"},
    ],
)
def test_any_metric_part_makes_a_problem_not_qualitative(change):
    assert qualitative_origin(problem(**{"events": {"a": FREE, "b": FREE}, **change})) is None


def network(rng, names):
    def relation():
        one, other = rng.sample(names, 2)
        if rng.random() < 0.8:
            return {"from": one, "to": other, "allen": rng.sample(list(Allen), rng.randint(1, 7))}
        signs = [0, {"min": 1}, {"max": 0}, {"in": [{"max": -1}, {"min": 1}]}]
        return {"from": one, "to": other, "end_to_start": rng.choice(signs)}

    durations = [0, {"min": 0}, {"min": 1}, {"min": 1}]
    return problem(
        events={name: [-3, 2 * len(names) - 4, rng.choice(durations)] for name in names},
        constraints=[
            *(relation() for _ in names),
            {**relation(), "if": [relation()]},
            {"disjoint": rng.sample(names, 2)},
        ],
        activations=[{"if": [relation()], "activate": names[0]}],
    )


def test_agrees_with_the_encoding_that_lists_times():
    rng, statuses = random.Random(6), []
    for _ in range(120):
        plan = network(rng, list("abcdefg")[: rng.randint(2, 7)])
        assert isinstance(encode(plan, lambda: None, None), OrderEncoding)
        statuses.append(verdict(plan, "sat")[0])
        listable = next(cctcsp.scenarios(plan, engine="sat"), None) is not None
        assert statuses[-1] == ("feasible" if listable else "infeasible"), plan.to_dict()
    assert min(statuses.count("feasible"), statuses.count("infeasible")) > 20


@pytest.mark.parametrize(("last", "status"), [("before", "infeasible"), ("after", "feasible")])
def test_a_long_cycle_in_wide_windows(last, status):
    names = [f"e{k}" for k in range(200)]
    constraints = [{"from": a, "to": b, "allen": ["meets", "overlaps"]} for a, b in pairwise(names)]
    constraints.append({"from": names[-1], "to": names[0], "allen": [last]})
    plan = problem(events={n: [0, 10**12, {"min": 1}] for n in names}, constraints=constraints)
    assert verdict(plan, "sat") == (status, None)


def test_a_network_too_tangled_for_triangles_gets_ladders(monkeypatch):
    monkeypatch.setattr(point_order, "_WORDS_PER_TRIANGLE", 10**9)
    plan = generate_allen(8, 5)
    assert isinstance(encode(plan, lambda: None, None), TimeEncoding)


def test_a_network_too_large_for_both_is_refused_without_a_null_form(monkeypatch):
    monkeypatch.delattr(encoding, "null_form")
    assert "too large for CNF" in cctcsp.solve(generate_allen(1000), engine="sat").reason


def test_the_verdicts_of_gqr():
    name = "allen/example-10x10.csp"
    expected = json.loads(public_data("answers.json").read_text())[name]["feasible_each"]
    verdicts = [verdict(plan, "sat")[0] for plan in cctcsp.load_all(public_data(name))]
    assert verdicts == ["feasible" if feasible else "infeasible" for feasible in expected]
