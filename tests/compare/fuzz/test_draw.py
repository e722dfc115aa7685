from collections import Counter
from random import Random

import pytest

from cctcsp.engines.brute import Exhaustion, objective
from cctcsp.plugin import Run
from compare.fuzz.draw import Tier, draw_case
from compare.fuzz.features import FEATURES, features
from compare.fuzz.rewrite import REWRITES
from tests.known import case, problem


def scenarios(instance):
    return [scenario for scenario, _ in Exhaustion(instance, Run()).assignments()]


@pytest.fixture(scope="module")
def drawn():
    instances = (draw_case(1, number, Tier.SMALL)[1] for number in range(500))
    return [(instance, scenarios(instance)) for instance in instances]


def test_small_cases_reach_every_feature_and_about_a_third_are_infeasible(drawn):
    assert set().union(*(features(instance) for instance, _ in drawn)) == set(FEATURES)
    assert 0.25 < sum(not listed for _, listed in drawn) / len(drawn) < 0.42


def test_a_case_depends_on_its_seed_and_number():
    assert draw_case(1, 5, Tier.ALL) == draw_case(1, 5, Tier.SMALL) != draw_case(2, 5, Tier.SMALL)
    assert Counter(draw_case(1, n, Tier.ALL)[0] for n in range(90, 110))[Tier.LARGE] == 1


def test_features_are_read_from_the_instance():
    # Starts -4, -2, ..., 122 are 64 values.
    assert features(problem(events={"a": [-4, 122, 0, 2]})) == {
        "point",
        "step",
        "negative time",
        "64 values",
    }
    assert "rule cycle" in features(case("cycle_through_member"))
    assert "rule cycle" not in features(case("movie"))


@pytest.mark.parametrize("name", REWRITES)
def test_a_rewrite_changes_the_instance_and_keeps_its_scenarios(name, drawn):
    changed = 0
    for number, (instance, listed) in enumerate(drawn[:80]):
        if rewritten := REWRITES[name](instance, Random(number)):
            changed += str(rewritten.problem.to_dict()) != str(instance.to_dict())
            new = scenarios(rewritten.problem)
            assert Counter(map(rewritten.restore, new)) == Counter(listed)
            for scenario in new if rewritten.problem.minimize else ():
                value = rewritten.restore_bound(objective(rewritten.problem, scenario))
                assert value == objective(instance, rewritten.restore(scenario))
    assert changed >= 15
