from collections import Counter

import numpy as np
import pytest

from cctcsp import InputError, Problem
from cctcsp.generate.rb import generate_rb


def rule_source(rule):
    return rule.conditions[0].of


def test_counts_at_the_papers_setting():
    problem = generate_rb(140, 0.6, seed=3)
    # d = 140^0.8 = 52.1; 0.6 * 52^2 = 1622.4; 0.8 * 150 = 120; 0.2 * (140 * 52 + 50) * 30 = 43980.
    assert len(problem.events) == 140 + 10 * 5
    assert {(e.earliest_start, e.latest_end, e.duration.max) for e in problem.events.values()} == {
        (0, 52, 1)
    }
    assert len(problem.initial) == 120
    assert len(problem.activations) == len(set(problem.activations)) == 43980
    assert all(rule_source(rule) != rule.target for rule in problem.activations)
    assert not {rule.target for rule in problem.activations} & set(problem.initial)
    for constraint in problem.constraints:
        rows = constraint.relation.forbidden.rows
        assert len(rows) == len(np.unique(rows[:, 0] * 52 + rows[:, 1])) == 1622
        assert 0 <= rows.min() <= rows.max() < 52


def test_a_constraint_on_a_composite_has_a_table_for_each_member():
    problem = generate_rb(140, 0.1, seed=3)
    scopes = [constraint.relation.variables for constraint in problem.constraints]
    tables = Counter(sum(name in problem.owner for name in scope) for scope in scopes)
    # 0.6 * 150 * ln 150 = 450.96 in all, of which 0.6 * 140 * ln 140 = 415.1 among events only.
    assert tables[1]
    assert tables[0] + tables[1] / 5 + tables[2] / 25 == 451
    assert not any(name in problem.owner for scope in scopes[:415] for name in scope)
    assert all(problem.owner.get(a, a) != problem.owner.get(b, b) for a, b in scopes)


def test_rules_that_activate_their_own_source_come_last():
    # d = 4 and 2 targets: 32 possible rules, of which 8 are from a target to itself.
    def own_rules(activity):
        problem = generate_rb(4, alpha=1, composites=0, initial=0.5, activity=activity)
        assert len(set(problem.activations)) == 32 * activity
        return sum(rule_source(rule) == rule.target for rule in problem.activations)

    assert [own_rules(share) for share in (0.5, 0.75, 0.875, 1)] == [0, 0, 4, 8]


def test_rules_share_their_conditions():
    rules = generate_rb(30, initial=0.5).activations
    assert len({id(rule.conditions) for rule in rules}) == len({rule.conditions for rule in rules})


def test_forbidden_pairs_are_spread_evenly():
    problem = generate_rb(200, 0.25, alpha=0.27, r=2, composites=0)  # 2119 tables of 4 x 4
    rows = np.concatenate([c.relation.forbidden.rows for c in problem.constraints])
    shares = np.bincount(rows[:, 0] * 4 + rows[:, 1]) / len(problem.constraints)
    assert np.abs(shares - 0.25).max() < 0.05  # five standard deviations


def test_the_seed_fixes_the_instance():
    assert generate_rb(20, seed=1) == generate_rb(20, seed=1)
    assert generate_rb(20, seed=1).constraints != generate_rb(20, seed=2).constraints


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"p": 0},
        {"p": 1},
        {"r": 0},
        {"alpha": 0},
        {"initial": 0},
        {"initial": 1},
        {"members": 1},
    ],
)
def test_the_reader_accepts_it(arguments):
    problem = generate_rb(8, **arguments)
    assert Problem.from_dict(problem.to_dict()) == problem


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 1}, "n must be"),
        ({"n": 2.5}, "n must be a whole number"),
        ({"p": 60}, "p must be"),
        ({"p": float("nan")}, "p must be"),
        ({"members": 0}, "members must be"),
        ({"seed": -1}, "seed must be"),
        ({"n": 100_000}, "pairs of values"),
        ({"n": 900, "activity": 0}, "pairs of values"),
        ({"alpha": 9}, "pairs of values"),
        ({"composites": 10**6}, "events"),
        ({"n": 2, "members": 10_000}, "tables"),
        ({"n": 20_000, "alpha": 0}, "rules"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        generate_rb(**arguments)
