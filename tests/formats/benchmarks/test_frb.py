import pytest

import cctcsp
from tests.formats.samples import FRB


def test_every_line_applies(read):
    # Three different values, and by the last line x0 lies below x1.
    scenarios = cctcsp.scenarios(read(FRB), engine="brute")
    starts = {tuple(scenario.events[f"x{k}"].start for k in range(3)) for scenario in scenarios}
    assert starts == {(0, 1, 2), (0, 2, 1), (1, 2, 0)}


def test_a_variable_that_no_line_names_still_exists(read):
    assert list(read("0 2: (0 1)\n2 0:\n").events) == ["x0", "x1", "x2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FRB + "0 1: (0 1) (2", 'line 5: expected a pair of values, as in "(3 7)", not "(2"'),
        (FRB + "0 1: (0 1)", "line 5: the file ends after 1 of a line's 3 pairs"),
        (FRB + "0 1: (0 1 2)\n", "line 5: expected a pair"),
        (FRB + "0 1 2: (0 1 2)\n", "line 5: expected two variables"),
        (FRB + "1 1: (0 1)\n", "line 5: a constraint needs two different variables"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, text, message):
    assert message in refusal(text)
