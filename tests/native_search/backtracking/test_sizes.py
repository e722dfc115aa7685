"""Wide, deep and numerous."""

import pytest

import cctcsp
from tests.known import BACKTRACKING, problem


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"events": {"a": [0, 10**9, 1]}}, "a has 1,000,000,000 values"),
        ({"events": {"a": [0, 10**4, {"min": 1}]}}, "a has 10,000 durations"),
        (
            {
                "events": {"a": [0, 10**5, 1], "b": [0, 10**5, 1]},
                "constraints": [{"from": "a", "to": "b", "allowed": [[1, 2]]}],
            },
            "bytes",
        ),
        (
            {
                "events": {f"e{k}": [0, 9, 1] for k in range(2000)},
                "constraints": [{"disjoint": [f"e{k}" for k in range(2000)]}],
            },
            "1,999,000 pairs",
        ),
    ],
)
def test_too_wide_is_unknown_with_the_reason(document, cause):
    result = cctcsp.solve(problem(**document), engine="mac+")
    assert result.status == "unknown"
    assert "too wide" in result.reason
    assert cause in result.reason


@pytest.mark.parametrize("engine", BACKTRACKING)
def test_a_search_deeper_than_any_stack(engine):
    size = 6000
    differ = [
        {"from": f"e{k}", "to": f"e{k + 1}", "allen": ["before", "after"]} for k in range(size - 1)
    ]
    instance = problem(events={f"e{k}": [0, 9, 1] for k in range(size)}, constraints=differ)
    assert len(cctcsp.solve(instance, engine=engine).scenario.events) == size


def test_a_million_values_are_halved_and_not_tried_one_by_one():
    # Three events of 400,000 do not fit into 1,000,000, though any two do.
    instance = problem(
        events={name: [0, 10**6, 400_000] for name in "abc"},
        constraints=[{"disjoint": ["a", "b", "c"]}],
    )
    result = cctcsp.solve(instance, engine="mac+", workers=1)
    assert result.status == "infeasible"
    assert result.stats["nodes"] < 100


@pytest.mark.parametrize("engine", BACKTRACKING)
def test_a_count_beyond_64_bits_is_exact(engine):
    # a < b among 4 starts is 6 pairs, and each of 30 further events has 1,001 starts.
    events = {"a": [0, 4, 1], "b": [0, 4, 1], **{f"e{k}": [0, 1001, 1] for k in range(30)}}
    earlier = {"from": "a", "to": "b", "start_to_start": {"min": 1}}
    counted = cctcsp.count(problem(events=events, constraints=[earlier]), engine=engine)
    assert (counted.count, counted.complete) == (6 * 1001**30, True)


@pytest.mark.parametrize("engine", BACKTRACKING)
def test_more_optional_variables_than_a_word_has_bits(engine):
    # Start k of the switch activates event k, which has two starts.
    instance = problem(
        events={"switch": [0, 130, 1], **{f"e{k}": [0, 2, 1] for k in range(130)}},
        activations=[
            {"if": [{"of": "switch", "start": k}], "activate": f"e{k}"} for k in range(130)
        ],
    )
    assert cctcsp.count(instance, engine=engine).count == 260
