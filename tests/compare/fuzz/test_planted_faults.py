"""The harness can fail: the campaign of `test_engines.py` catches each planted fault."""

import subprocess
import sys
from functools import cache

import pytest

from compare.fuzz.draw import Tier
from compare.fuzz.examine import examine
from compare.fuzz.plan import BASICS, thorough_plan
from compare.fuzz.shrink import shrink
from tests import known
from tests.compare.budget import CASES, SETTINGS
from tests.compare.fuzz.planted import FAULTS
from tests.compare.fuzz.spoilt_kernel import KERNEL_FAULTS

case = cache(SETTINGS.case)


def forget_cached_values():
    for name, module in list(sys.modules.items()):
        if name.startswith(("native_search.", "reformulate.")):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


@pytest.fixture(scope="module", autouse=True)
def _loaded():
    """A table that a module builds as it loads would keep a fault for good."""
    examine(known.case("movie"), thorough_plan(["mac+", "lcg", "cp-sat", "sat"]))


def first_failure(engines):
    """The campaign's small cases, with only its basic questions to these engines."""
    for tier, problem, plan in map(case, range(CASES)):
        own = plan.only(*(p for p in plan.probes if p.engine in engines and p.question in BASICS))
        if tier is Tier.SMALL and (findings := examine(problem, own).findings):
            return problem, findings[0]
    pytest.fail("the campaign does not catch it")


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_caught_and_shrunk_to_four_events(name):
    engines, plant = FAULTS[name]
    try:
        with pytest.MonkeyPatch.context() as monkeypatch:
            forget_cached_values()
            plant(monkeypatch)
            shrunk = shrink(*first_failure(engines), examine, seconds=600)
    finally:
        forget_cached_values()
    assert shrunk.minimal
    assert shrunk.finding.kind != "crash", shrunk.finding.text  # the fault must be a silent one
    assert set(shrunk.finding.engines) <= set(engines)
    assert len(shrunk.problem.events) <= 4
    assert examine(shrunk.problem, shrunk.finding.plan).findings == []  # it was the fault's doing


@pytest.mark.parametrize("name", KERNEL_FAULTS)
def test_a_fault_planted_in_a_kernel_is_caught(name, tmp_path):
    command = [sys.executable, "-m", "tests.compare.fuzz.spoilt_kernel", name, tmp_path]
    ran = subprocess.run(command, cwd=known.ROOT, capture_output=True, text=True)
    assert ran.stdout.startswith("case "), ran.stdout + ran.stderr[-2000:]
