"""The four strategies and the two orderings."""

import pytest

import cctcsp
from native_search.backtracking import graph, implications
from tests.known import BACKTRACKING, all_cases, problem


def assert_all_cases(engine, **options):
    for name, instance, answer in all_cases():
        assert cctcsp.count(instance, engine=engine, **options).count == answer["count"], name
        result = cctcsp.solve(instance, engine=engine, workers=1, **options)
        assert (result.scenario is not None) == answer["feasible"], name
        assert result.objective == answer.get("optimum"), name


@pytest.mark.parametrize("engine", BACKTRACKING)
def test_the_paper_ordering_on_every_case(engine):
    assert_all_cases(engine, ordering="paper")


@pytest.mark.parametrize("engine", BACKTRACKING)
def test_every_case_as_if_its_windows_were_wide(engine, monkeypatch):
    monkeypatch.setattr(graph, "SMALL_TABLE_CELLS", 0)
    monkeypatch.setattr(graph, "CELLS_PER_SEGMENT_PAIR", 0)
    monkeypatch.setattr(implications, "MOST_BUNDLED_VALUES", 0)
    assert_all_cases(engine)


def differ(a, b):
    return {"from": a, "to": b, "forbidden": [[0, 0], [1, 1]]}


def same(a, b):
    return {"from": a, "to": b, "start_to_start": 0}


def starts_at(name, start):
    return {"of": name, "start": start}


def in_order(order, others, constraints, **rest):
    """Events of two values. Constraints that always hold make the paper take `order` first."""
    events = {name: [0, 2, 1] for name in order + others}
    always = {"to": "anchor", "start_to_start": {"min": -5}}
    for place, name in enumerate(reversed(order), 1):
        constraints += [{"from": name, **always}] * 10 * place
    return problem(events={**events, "anchor": [0, 1, 1]}, constraints=constraints, **rest)


# Each value of a fails along the ring. MAC sees that at once. Forward checking sees it only at b,
# after it has tried the irrelevant x and y.
RING = in_order("axy", "bcd", [same("a", "b"), same("b", "c"), same("c", "d"), differ("a", "d")])

# z activates e or f. Value 0 of a leaves neither of them a value, and value 1 is harmless. A plus
# strategy sees that as soon as it tries 0. The others see it only at z, below x and y.
DOOMED = in_order(
    "axyz",
    "ef",
    [{"from": "a", "to": name, "forbidden": [[0, 0], [0, 1]]} for name in "ef"],
    activations=[
        {"if": [starts_at("z", 0)], "activate": "e"},
        {"if": [starts_at("z", 1)], "activate": "f"},
    ],
)


@pytest.mark.parametrize(
    ("instance", "stronger", "weaker"),
    [
        (RING, "mac", "fc"),
        (RING, "mac", "fc+"),
        (RING, "mac+", "fc"),
        (RING, "mac+", "fc+"),
        (DOOMED, "fc+", "fc"),
        (DOOMED, "fc+", "mac"),
        (DOOMED, "mac+", "mac"),
    ],
)
def test_the_stronger_strategy_visits_fewer_nodes(instance, stronger, weaker):
    strong, weak = (cctcsp.solve(instance, engine=e, ordering="paper") for e in (stronger, weaker))
    assert strong.status == weak.status
    assert strong.stats["nodes"] < weak.stats["nodes"]
    assert strong.stats["failures"] < weak.stats["failures"]


def test_mac_refutes_the_ring_with_one_choice():
    stats = cctcsp.solve(RING, engine="mac", ordering="paper").stats
    assert (stats["nodes"], stats["failures"]) == (1, 2)


def test_the_paper_tries_the_value_that_activates_the_fewest_constraints():
    instance = problem(
        events={"a": [0, 3, 1], "b": [0, 9, 1], "e": [0, 9, 1]},
        constraints=[{"from": "b", "to": "e", "allen": ["before"]}],
        activations=[{"if": [{"of": "a", "start": {"in": [0, 2]}}], "activate": "e"}],
    )
    assert cctcsp.solve(instance, engine="fc", ordering="paper").scenario.events["a"] == (1, 2)


def test_the_paper_tries_the_member_of_the_highest_degree():
    instance = problem(
        events={"low": [0, 3, 1], "high": [0, 3, 1], "b": [5, 9, 1]},
        composites={"x": ["low", "high"]},
        constraints=[{"from": "high", "to": "b", "allen": ["before"]}],
    )
    assert cctcsp.solve(instance, engine="fc", ordering="paper").scenario.picks == {"x": "high"}
