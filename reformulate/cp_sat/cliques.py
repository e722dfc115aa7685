"""Finds a `disjoint` that was written pair by pair, so that it becomes one `no_overlap`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from cctcsp.model import Allen, Binary, Constraint, Disjoint, IntegerSet, Problem

_EARLIER = frozenset({Allen.BEFORE, Allen.MEETS})
_LATER = frozenset({Allen.AFTER, Allen.MET_BY})
_APART = _EARLIER | _LATER

_Graph = dict[str, dict[str, None]]
"""Neighbours as dictionaries, whose order, unlike that of sets, is the same in every process."""


def with_cliques(problem: Problem, check: Callable[[], None]) -> Problem:
    """The same scenarios, with a `disjoint` for each clique and without the pairs it restates."""
    apart: _Graph = defaultdict(dict)
    open_pairs = []
    for relation, guard in problem.constraints:
        check()
        if not guard and (relations := _pair_relations(relation)) and relations <= _APART:
            one, other = relation.variables
            apart[one][other] = apart[other][one] = None
            if relations & _EARLIER and relations & _LATER:
                open_pairs.append((one, other))
    covered: set[tuple[str, str]] = set()
    cliques = list(_cover(apart, open_pairs, covered, check))
    if not cliques:
        return problem
    kept = [
        constraint
        for constraint in problem.constraints
        if constraint.relation.variables not in covered
        or not _says_only_disjoint(problem, constraint.relation)
    ]
    return replace(problem, constraints=(*kept, *(Constraint(Disjoint(c)) for c in cliques)))


def _pair_relations(relation: object) -> frozenset[Allen] | None:
    if isinstance(relation, Disjoint) and len(relation.variables) == 2:
        return _APART
    return relation.allen if isinstance(relation, Binary) else None


def _cover(
    apart: _Graph,
    pairs: list[tuple[str, str]],
    covered: set[tuple[str, str]],
    check: Callable[[], None],
) -> Iterator[tuple[str, ...]]:
    """Grows each pair that no clique holds yet into a maximal one. Fills `covered`."""
    for one, other in pairs:
        if (one, other) in covered:
            continue
        check()
        clique = [one, other]
        fewer, more = sorted((apart[one], apart[other]), key=len)
        candidates = [name for name in fewer if name in more]
        while candidates:
            clique.append(candidates[0])
            candidates = [name for name in candidates if name in apart[clique[-1]]]
        if len(clique) > 2:
            for pair in combinations(clique, 2):
                covered.update((pair, (pair[1], pair[0])))
            yield tuple(clique)


def _says_only_disjoint(problem: Problem, relation: object) -> bool:
    """Allen's four say more than `disjoint` of a point, which never *meets* anything."""
    if not isinstance(relation, Binary):
        return isinstance(relation, Disjoint)
    bare = not relation.distances and relation.allowed is None and relation.forbidden is None
    durations = (
        problem.events[event].duration
        for name in relation.variables
        for event in problem.composites.get(name, (name,))
    )
    lasting = all(isinstance(duration, IntegerSet) and 0 not in duration for duration in durations)
    return bare and lasting and relation.allen == _APART
