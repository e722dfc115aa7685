from itertools import product
from random import Random

import pytest

from cctcsp.model import Allen, Endpoint
from reformulate.null_form.allen import endpoint_clauses, relation_of, start_distances

APART = frozenset({Allen.BEFORE, Allen.MEETS, Allen.MET_BY, Allen.AFTER})


def some_sets(count):
    random = Random(0)
    drawn = [frozenset(random.sample(list(Allen), random.randrange(14))) for _ in range(count)]
    return [frozenset({relation}) for relation in Allen] + drawn


def satisfies(clauses, source, target):
    source, target = (dict(zip(Endpoint, times, strict=True)) for times in (source, target))
    return all(any(target[to] - source[at] in half for at, to, half in c) for c in clauses)


@pytest.mark.parametrize(
    ("source", "target", "name"),
    [
        ((0, 1), (2, 3), "before"),
        ((0, 2), (2, 3), "meets"),
        ((0, 2), (1, 3), "overlaps"),
        ((0, 1), (0, 3), "starts"),
        ((1, 2), (0, 3), "during"),
        ((1, 3), (0, 3), "finishes"),
        ((1, 1), (1, 1), "equals"),
        ((0, 0), (0, 3), "starts"),  # a point never meets
        ((3, 3), (0, 3), "finishes"),
    ],
)
def test_names_a_relation_and_its_converse(source, target, name):
    assert relation_of(source, target) == name
    assert relation_of(target, source) == Allen(name).converse


@pytest.mark.parametrize("points", list(product((False, True), repeat=2)))
def test_clauses_hold_for_exactly_the_listed_relations(points):
    sources, targets = (
        [(a, b) for a in range(4) for b in range(a + (not point), 4)] for point in points
    )
    for relations in some_sets(40):
        clauses = endpoint_clauses(relations, *points)
        for pair in product(sources, targets):
            assert satisfies(clauses, *pair) == (relation_of(*pair) in relations)


def test_start_distances_hold_for_exactly_the_listed_relations():
    for relations, duration, other in product(some_sets(10), (0, 1, 4), (0, 1, 2, 4)):
        distances = start_distances(relations, duration, other)
        for start in range(-7, 8):
            listed = relation_of((0, duration), (start, start + other)) in relations
            assert (start in distances) == listed


@pytest.mark.parametrize(
    ("relations", "lengths"),
    [
        ({Allen.BEFORE, Allen.MEETS}, [1]),
        ({Allen.STARTS, Allen.DURING, Allen.FINISHES, Allen.EQUALS}, [1, 1]),
        (APART, [2]),
        (set(Allen), []),
    ],
)
def test_common_sets_take_the_fewest_comparisons(relations, lengths):
    assert list(map(len, endpoint_clauses(frozenset(relations), False, False))) == lengths
