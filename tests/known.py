"""Instances with known answers, for any test.

The answers in `cases/` come from an exhaustive reading of the format that shares nothing with
this project.
"""

import json
import os
from functools import cache
from pathlib import Path

import pytest

import cctcsp

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "examples"

BACKTRACKING = ["mac+", "mac", "fc+", "fc"]
LOCAL = ["mcrw", "sdrw", "tabu", "walk"]
COMPLETE = [*BACKTRACKING, "lcg", "cp-sat", "sat", "brute", "auto"]


def lines(name):
    return [json.loads(line) for line in (CASES / name).read_text().splitlines()]


def case(name):
    return cctcsp.load(CASES / f"{name}.json")


def problem(**document):
    return cctcsp.Problem.from_dict(document)


@cache
def all_cases():
    """(name, problem, answer) of the worked instances, then of the random ones."""
    answers = json.loads((CASES / "answers.json").read_text())
    worked = [(name, cctcsp.load(CASES / name), answer) for name, answer in answers.items()]
    random = [
        (f"random.jsonl:{number}", problem(**line["instance"]), line["answer"])
        for number, line in enumerate(lines("random.jsonl"), 1)
    ]
    return worked + random


def public_data(name=""):
    """A path among the public benchmarks. Skips the test without them."""
    folder = os.environ.get("CCTCSP_DATA")
    if not folder:
        pytest.skip("CCTCSP_DATA names no folder of public benchmarks")
    return Path(folder) / name
