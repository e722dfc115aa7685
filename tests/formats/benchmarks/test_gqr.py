import json

import pytest

import cctcsp
from tests import known
from tests.formats.samples import GQR

# An interval for each name that stands so to the interval from 2 to 5.
WITNESSES = {
    "<": (0, 1),
    "m": (1, 2),
    "o": (1, 3),
    "s": (2, 3),
    "d": (3, 4),
    "f": (4, 5),
    "=": (2, 5),
    ">": (6, 7),
    "mi": (5, 6),
    "oi": (4, 6),
    "si": (2, 6),
    "di": (1, 6),
    "fi": (1, 5),
}


def count(problem):
    return cctcsp.count(problem, engine="brute").count


@pytest.mark.parametrize("name", WITNESSES)
def test_each_name_means_its_relation(read, name):
    problem = read(f"3\n0 1 ( {name} )\n.\n")

    def holds(first):
        spans = {"x0": first, "x1": (2, 5), "x2": (0, 1), "x3": (0, 1)}
        events = {event: cctcsp.Interval(*span) for event, span in spans.items()}
        return not cctcsp.check(problem, cctcsp.Scenario(events))

    assert [other for other, span in WITNESSES.items() if holds(span)] == [name]


@pytest.mark.parametrize(
    ("edges", "scenarios"),
    [
        ("0 1 ( < )", 1),  # four different endpoints just fit
        ("0 1 ( < m )\n1 0 ( > d )", 1),
        ("0 1 ( )", 0),
        ("0 0 ( < > )", 0),
        ("0 0 ( = < )", 6 * 6),  # four times make six intervals of positive length
    ],
)
def test_two_intervals_have_four_times(read, edges, scenarios):
    assert count(read(f"1\n{edges}\n.\n")) == scenarios


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            GQR + "1 #next\n0 1 ( < )\n",
            'line 6: the file ends before the "." of the network of line 5',
        ),
        (GQR.replace("( < )", "( DC EC )"), 'line 3: unknown relation "DC"; only Allen'),
        (GQR.replace("1 2", "1 3"), "line 3: there is no node 3"),
        (GQR.replace("( < )", "( <"), "line 3: expected"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, text, message):
    assert message in refusal(text)


def test_the_verdicts_are_those_of_gqr():
    name = "allen/example-10x10.csp"
    expected = json.loads(known.public_data("answers.json").read_text())[name]["feasible_each"]
    results = [cctcsp.solve(p, engine="cp-sat") for p in cctcsp.load_all(known.public_data(name))]
    assert [result.status for result in results] == [
        "feasible" if feasible else "infeasible" for feasible in expected
    ]
