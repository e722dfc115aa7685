"""The tables of Allen's relations, and path consistency on them."""

import json
import re
from itertools import permutations

import numpy as np

import cctcsp
from cctcsp.engines.run import Run
from cctcsp.generate.allen import generate_allen
from cctcsp.model import Allen
from native_search.propagation.algebra import ANY, composition, converse, label_of, relations_in
from native_search.propagation.paths import close_paths
from native_search.propagation.refute import refutes
from tests.known import all_cases, problem, public_data

SHORT = dict(zip("< m o s d f = fi di si oi mi >".split(), Allen, strict=True))  # noqa: SIM905


def composed(first, second, points=False):
    order = list(Allen)
    return relations_in(int(composition(points=points)[order.index(first), order.index(second)]))


def test_the_table_is_the_published_one():
    text = public_data("allen/allen.comp").read_text()
    lines = re.findall(r"(\S+)\s+:\s+(\S+)\s+::\s+\((.*)\)", text)
    assert len(lines) == 169
    for first, second, results in lines:
        assert composed(SHORT[first], SHORT[second]) == {SHORT[name] for name in results.split()}


def test_a_point_that_finishes_what_meets_a_third_starts_it():
    assert composed(Allen.FINISHES, Allen.MEETS) == {Allen.MEETS}
    assert Allen.STARTS in composed(Allen.FINISHES, Allen.MEETS, points=True)


def closed_by_definition(labels):
    """Composes every triangle until nothing changes; None if a label empties."""
    labels, before = labels.tolist(), None
    table = composition(points=False).tolist()
    bits = [[k for k in range(13) if label >> k & 1] for label in range(ANY + 1)]
    while labels != before:
        before = [row[:] for row in labels]
        for i, k, j in permutations(range(len(labels)), 3):
            through = 0
            for first in bits[labels[i][k]]:
                for second in bits[labels[k][j]]:
                    through |= table[first][second]
            labels[i][j] &= through
    return labels if all(map(all, labels)) else None


def test_the_kernel_reaches_the_closure():
    verdicts = set()
    for seed in range(20):
        labels = np.full((6, 6), ANY, np.int32)
        for relation, _ in generate_allen(6, 4, label_size=3.5, seed=seed).constraints:
            i, j, label = (
                int(relation.source[1:]),
                int(relation.target[1:]),
                label_of(relation.allen),
            )
            labels[i, j], labels[j, i] = label, converse(label)
        expected, everyone = closed_by_definition(labels), np.ones(6, np.bool_)
        consistent = close_paths(
            labels, bytearray(1), pending=labels != ANY, sure=everyone, proper=everyone
        )
        assert (labels.tolist() if consistent else None) == expected
        verdicts.add(consistent)
    assert verdicts == {True, False}


def ring(**more):
    """a before b before c before a."""
    return problem(
        events={name: [0, 10**12, 5] for name in "abc"},
        constraints=[{"from": x, "to": y, "allen": "before"} for x, y in ("ab", "bc", "ca")],
        **more,
    )


def test_a_ring_is_refuted_only_if_all_of_it_must_happen():
    assert refutes(ring(), Run())
    assert not refutes(ring(initial=["a", "b"]), Run())


def test_nothing_with_a_scenario_is_refuted():
    point = problem(
        events={"point": [5, 5, 0], "b": [0, 5, 5], "c": [5, 9, 4]},
        constraints=[
            {"from": "point", "to": "b", "allen": "finishes"},
            {"from": "b", "to": "c", "allen": "meets"},
            {"from": "point", "to": "c", "allen": "starts"},
        ],
    )
    assert not refutes(point, Run())
    assert cctcsp.propagate(point).status == "consistent"
    for name, instance, answer in all_cases():
        assert not (answer["count"] and refutes(instance, Run())), name


def test_public_networks_are_refuted_exactly_where_gqr_refutes_them_by_paths():
    for name, answer in json.loads(public_data("answers.json").read_text()).items():
        if expected := answer.get("path_consistent_each"):
            networks = cctcsp.load_all(public_data(name))
            assert [not refutes(network, Run()) for network in networks] == expected
