import pytest

from cctcsp.engines.qualitative import qualitative_origin
from tests.known import problem

FREE = {"min": 1}


def origin(b=(5, 8, FREE), test=None, **parts):
    constraint = {"from": "a", "to": "b", **(test or {"allen": "overlaps"})}
    events = {"a": [0, 99, FREE], "b": list(b)}
    return qualitative_origin(problem(events=events, constraints=[constraint], **parts))


@pytest.mark.parametrize("changes", [{}, {"b": (5, 8, 0)}, {"test": {"end_to_start": {"min": 1}}}])
def test_four_shared_times_hold_any_order_of_two_events(changes):
    assert origin(**changes) == 5


@pytest.mark.parametrize(
    "changes",
    [
        {"b": (5, 7, FREE)},
        {"b": (5, 99, FREE, 2)},
        {"b": (5, 99, {"min": 1, "max": 2})},
        {"test": {"end_to_start": 1}},
        {"test": {"end_to_start": {"min": 2}}},
        {"test": {"forbidden": [[5, 5]]}},
        {"test": {"allen": "before", "if": {"of": "a", "start": 5}}},
        {"minimize": "makespan"},
    ],
)
def test_anything_that_measures_is_not_qualitative(changes):
    assert origin(**changes) is None
