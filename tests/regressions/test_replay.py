"""Replays every instance in this folder. To keep a failure of `cctcsp-fuzz`, copy its file here."""

from pathlib import Path

import pytest

import cctcsp
from compare.fuzz.examine import examine
from compare.fuzz.plan import thorough_plan
from compare.fuzz.reproducer import stored_plan
from tests.compare.budget import SETTINGS

FILES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_it_no_longer_fails_on_the_engine_that_it_caught_nor_on_another(path):
    problem = cctcsp.load(path)
    plans = [stored_plan(str(path), problem), thorough_plan(SETTINGS.engines)]
    for plan in filter(None, plans):
        examination = examine(problem, plan)
        assert [finding.text for finding in examination.findings] == []
        assert examination.outcome == "agree"
