"""A set of Allen relations as a few short clauses over comparisons of endpoints.

Two intervals stand in one of 26 *orders* of their endpoints: 13 if neither is a point. The orders
that a set rules out are covered by boxes, and each box gives a clause. A convex set comes out as
clauses of one comparison each, and "one after the other" as a single clause of two.
"""

from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from cctcsp.model import Allen, Endpoint, IntegerSet


class Comparison(NamedTuple):
    """The target's endpoint minus the source's endpoint lies in `values`, a half line."""

    source: Endpoint
    target: Endpoint
    values: IntegerSet


Clause = tuple[Comparison, ...]
_Times = tuple[int, int]

_AT_LEAST = (IntegerSet.between(low=0), IntegerSet.between(low=1))
_AT_MOST = (IntegerSet.between(high=0), IntegerSet.between(high=-1))
_ENDPOINT_PAIRS = tuple(product(Endpoint, Endpoint))
_WAYS_TO_COMPARE = ((), *((half,) for half in _AT_LEAST + _AT_MOST), (_AT_LEAST[1], _AT_MOST[1]))


def relation_of(source: _Times, target: _Times) -> Allen:
    (start, end), (other_start, other_end) = source, target
    if source == target:
        return Allen.EQUALS
    if start == other_start:
        return Allen.STARTS if end < other_end else Allen.STARTED_BY
    if end == other_end:
        return Allen.FINISHES if start > other_start else Allen.FINISHED_BY
    if start > other_start:
        return relation_of(target, source).converse
    if end > other_end:
        return Allen.CONTAINS
    if end == other_start:
        return Allen.MEETS
    return Allen.BEFORE if end < other_start else Allen.OVERLAPS


@lru_cache(maxsize=4096)
def start_distances(relations: frozenset[Allen], duration: int, other: int) -> IntegerSet:
    """Between fixed durations: where the target may start, counted from the source's start."""
    turns = sorted({-other, duration - other, 0, duration})
    pieces = [(turn, turn) for turn in turns]
    pieces += (~IntegerSet.of(pieces)).ranges
    return IntegerSet.of(
        (low, high)
        for low, high in pieces
        if relation_of((0, duration), (low, low + other)) in relations
    )


@cache
def endpoint_clauses(
    relations: frozenset[Allen], source_point: bool, target_point: bool
) -> tuple[Clause, ...]:
    """The flags say whether that side can be a point. If not, the clauses may be shorter."""
    orders = _orders(source_point, target_point)
    allowed = sum(1 << k for k, order in enumerate(orders) if relation_of(*order) in relations)
    uncovered = (1 << len(orders)) - 1 & ~allowed
    usable = [box for box in _boxes(source_point, target_point) if not box[0] & allowed]
    clauses = []
    while usable := [box for box in usable if box[0] & uncovered]:
        ruled_out, clause = min(usable, key=lambda b: (len(b[1]), -(b[0] & uncovered).bit_count()))
        uncovered &= ~ruled_out
        clauses.append(clause)
    return tuple(clauses)


@cache
def _orders(source_point: bool, target_point: bool) -> tuple[tuple[_Times, _Times], ...]:
    """One example of each order. Four endpoints need four times at most."""
    return tuple(
        ((a, b), (c, d))
        for a, b, c, d in product(range(4), repeat=4)
        if a < b + source_point and c < d + target_point
        if max(a, b, c, d) < len({a, b, c, d})
    )


@cache
def _boxes(source_point: bool, target_point: bool) -> tuple[tuple[int, Clause], ...]:
    """For each set of orders that a clause can rule out, as bits, the shortest such clause."""
    orders = _orders(source_point, target_point)
    shortest: dict[int, Clause] = {(1 << len(orders)) - 1: ()}
    for source, target in _ENDPOINT_PAIRS:
        gaps = [b[target is Endpoint.END] - a[source is Endpoint.END] for a, b in orders]
        for (ruled_out, clause), halves in product(tuple(shortest.items()), _WAYS_TO_COMPARE):
            kept = sum(1 << k for k, gap in enumerate(gaps) if any(gap in h for h in halves))
            longer = (*clause, *(Comparison(source, target, half) for half in halves))
            known = shortest.get(ruled_out & ~kept)
            if known is None or len(longer) < len(known):
                shortest[ruled_out & ~kept] = longer
    return tuple(shortest.items())
