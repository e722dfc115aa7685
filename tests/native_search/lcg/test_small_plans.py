"""Against `mac+`, which has a lowering of its own and no counting argument."""

import pytest

import cctcsp
from cctcsp.engines.run import Run
from native_search.lcg.engine import Lcg
from tests.native_search.lcg.small_plans import small_plan

SEEDS = range(300)


def test_verdicts_and_optima_agree():
    for seed in SEEDS:
        plan = small_plan(seed)
        ours = cctcsp.solve(plan, engine="lcg", workers=1 + seed % 2, seed=seed)
        theirs = cctcsp.solve(plan, engine="mac+", workers=1)
        assert (ours.status, ours.objective) == (theirs.status, theirs.objective), seed


def test_counts_agree():
    plans = [plan for plan in map(small_plan, SEEDS) if len(plan.events) <= 4]
    assert len(plans) > 30
    for plan in plans:
        assert cctcsp.count(plan, engine="lcg").count == cctcsp.count(plan, engine="mac+").count


def test_a_core_is_infeasible_and_a_scenario_is_valid():
    dropped = 0
    for plan in map(small_plan, SEEDS):
        found = Lcg().core(plan, Run())
        if isinstance(found, cctcsp.Scenario):
            assert cctcsp.check(plan, found) == []
        else:
            core = plan.keeping(*found)
            assert cctcsp.solve(core, engine="mac+", workers=1).status == "infeasible"
            dropped += len(plan.constraints) - len(core.constraints)
    assert dropped > 100


@pytest.mark.parametrize("seed", [3, 4])
def test_one_worker_repeats_its_search(seed):
    first, second = (cctcsp.solve(small_plan(seed), engine="lcg", workers=1) for _ in range(2))
    assert (first.scenario, first.stats["decisions"]) == (
        second.scenario,
        second.stats["decisions"],
    )
