import json

import pytest

import cctcsp
from cctcsp.formats.instance.writer import dumps
from tests import known
from tests.formats.samples import SAMPLES


def test_every_case_survives_a_round_trip(read):
    for name, problem, _ in known.all_cases():
        assert read(dumps(problem)) == problem, name
        assert json.loads(dumps(problem)) == problem.to_dict(), name


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_format_survives_a_round_trip(read, sample):
    problem = read(SAMPLES[sample])
    assert read(dumps(problem)) == problem


@pytest.mark.parametrize("origin", ["7:00 pm", "19:00:05", "2026-12-21", "2026-12-21 7:00 pm"])
@pytest.mark.parametrize("unit", ["second", "day"])
def test_a_clock_survives_a_round_trip(origin, unit):
    problem = known.problem(clock={"origin": origin, "unit": unit}, events={})
    assert cctcsp.Problem.from_dict(problem.to_dict()).clock == problem.clock


def test_odd_names_survive_a_round_trip(read):
    names = ['"', "\\", "a\r\nb", "\0", "/* #", "\u2028", "\U0001f600", " ", "if", "\x1a"]
    problem = known.problem(events={name: [0, 1, 1] for name in names})
    assert list(read(dumps(problem)).events) == names
