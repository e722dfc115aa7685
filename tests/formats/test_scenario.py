import numpy as np
import pytest

from cctcsp import InputError, Interval, Scenario


def test_whole_numbers_of_any_type_become_ints_and_parts_may_be_left_out():
    read = Scenario.from_dict({"events": {"a": {"start": 1.0, "end": np.int8(2)}}, "picks": None})
    assert read == Scenario({"a": Interval(1, 2)})
    assert [*map(type, read.events["a"])] == [int, int]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "the scenario: expected an object"),
        ({"event": {}}, "unknown key 'event'"),
        ({"events": []}, "events: expected an object"),
        ({"events": {"a": [0, 1]}}, "events.a: expected an object"),
        ({"events": {"a": {"start": 0}}}, "events.a.end: .* it is missing"),
        ({"events": {"a": {"start": 0.5, "end": 1}}}, "events.a.start: .* found 0.5"),
        ({"events": {"a": {"start": 0, "end": 1, "duration": 7}}}, "events.a: unknown key"),
        ({"picks": {"film": 1}}, "picks.film: expected a member's name"),
        ({"parameters": {"p": True}}, "parameters.p: .* found True"),
        ({"parameters": {"p": float("nan")}}, "parameters.p: .* found nan"),
    ],
)
def test_a_wrong_shape_is_refused_with_its_place(document, message):
    with pytest.raises(InputError, match=message):
        Scenario.from_dict(document)
