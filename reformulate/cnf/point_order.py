"""Times of which only the order matters: a literal says that one point is no later than another.

Transitivity is stated on the triangles of a chordal completion of the graph of comparisons. That
is enough, since any longer cycle has a chord, and on a sparse network it is a small part of all
triples.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, permutations
from math import comb

import numpy as np

from cctcsp.model import IntegerSet, Problem
from reformulate.cnf.formula import Formula, Model
from reformulate.null_form.form import NullForm

_WORDS_PER_TRIANGLE = 24


class PointOrder:
    """For a form that has only differences, none of which tells 1 from 2 or -1 from -2."""

    def __init__(self, formula: Formula, form: NullForm) -> None:
        self._formula = formula
        pairs = ((first, second) for _, (first, second, _) in form.differences)
        self._cliques = _eliminate(formula, len(form.variables), pairs)
        self._no_later: dict[tuple[int, int], int] = {}
        for point, others in reversed(self._cliques):
            self._compare(point, others)
        for when, (first, second, values) in form.differences:
            formula.check()
            self._require(first, second, values, when)

    def ranks_in(self, model: Model) -> dict[int, int]:
        """A time from 0 up for each point, without gaps."""
        instants: list[int] = []  # in order of time, each named after one of its points
        instant_of: dict[int, int] = {}
        for point, others in reversed(self._cliques):
            earlier = [other for other in others if model.holds(self._no_later[other, point])]
            same = [other for other in earlier if model.holds(self._no_later[point, other])]
            instant_of[point] = instant_of[same[0]] if same else point
            if not same:
                last = max((instants.index(instant_of[other]) for other in earlier), default=-1)
                instants.insert(last + 1, point)
        ranks = {instant: rank for rank, instant in enumerate(instants)}
        return {point: ranks[instant] for point, instant in instant_of.items()}

    def _compare(self, point: int, others: Sequence[int]) -> None:
        """Places the point among others that are all compared with each other already."""
        formula, no_later = self._formula, self._no_later
        for other in others:
            no_later[point, other], no_later[other, point] = formula.fresh(), formula.fresh()
            formula.add([no_later[point, other], no_later[other, point]])
        if len(others) < 2:
            return
        before = np.array([no_later[point, other] for other in others])
        after = before + 1
        between = np.array([no_later[pair] for pair in permutations(others, 2)])
        a, b = np.nonzero(~np.eye(len(others), dtype=np.bool_))
        formula.add_columns(-after[a], -before[b], between)
        formula.add_columns(-before[a], -between, before[b])
        formula.add_columns(-between, -after[b], after[a])

    def _require(self, first: int, second: int, values: IntegerSet, when: Sequence[int]) -> None:
        forwards, backwards = self._no_later[first, second], self._no_later[second, first]
        if 0 not in values:
            self._formula.add([-forwards, -backwards], when)
        for sign, holds, fails in ((-1, forwards, backwards), (1, backwards, forwards)):
            if sign not in values:
                self._formula.add([holds if 0 in values else -fails], when)


def expect_room_for_order(problem: Problem, check: Callable[[], None]) -> None:
    """Refuses a tangled network by the graph of its events, long before a null form is ready."""
    empty = Formula(0, check)
    groups = [relation.variables for relation, _ in problem.constraints]
    empty.expect(words=_WORDS_PER_TRIANGLE * comb(max(map(len, groups), default=0), 3))
    number = {name: k for k, name in enumerate(problem.events)}
    pairs = ((number[a], number[b]) for group in groups for a, b in combinations(group, 2))
    _eliminate(empty, len(number), pairs)


def _eliminate(
    formula: Formula, points: int, pairs: Iterable[tuple[int, int]]
) -> list[tuple[int, list[int]]]:
    """Each point with its later neighbours, which become a clique. Least degree goes first."""
    neighbours: dict[int, set[int]] = {point: set() for point in range(points)}
    for first, second in pairs:
        neighbours[first].add(second)
        neighbours[second].add(first)
    queue = sorted((len(others), point) for point, others in neighbours.items())
    cliques, triangles = [], 0
    while queue:
        degree, point = heapq.heappop(queue)
        if point not in neighbours or degree != len(neighbours[point]):
            continue
        others = neighbours.pop(point)
        triangles += degree * (degree - 1) // 2
        formula.expect(words=_WORDS_PER_TRIANGLE * triangles)
        cliques.append((point, sorted(others)))
        for other in others:
            neighbours[other] |= others
            neighbours[other] -= {point, other}
            heapq.heappush(queue, (len(neighbours[other]), other))
    return cliques
