"""Allen relations as distances between starts, or as clauses over the order of endpoints."""

from functools import cache, lru_cache
from itertools import product

from cctcsp.model import UNBOUNDED, Allen, IntegerSet

Comparison = tuple[int, int, int]
"""(first, second, gap): the second endpoint is at least `gap` after the first.

The endpoints are numbered: the source's start and end, then the target's.
"""

_COMPARED = ((1, 2), (3, 0), (0, 2), (1, 3))


def relation_of(start: int, end: int, other_start: int, other_end: int) -> Allen:
    """The format's table, in its order, which decides for points."""
    if start == other_start:
        if end == other_end:
            return Allen.EQUALS
        return Allen.STARTS if end < other_end else Allen.STARTED_BY
    if start > other_start:
        return relation_of(other_start, other_end, start, end).converse
    if end >= other_end:
        return Allen.FINISHED_BY if end == other_end else Allen.CONTAINS
    if end > other_start:
        return Allen.OVERLAPS
    return Allen.MEETS if end == other_start else Allen.BEFORE


@lru_cache(maxsize=4096)
def start_distances(allen: frozenset[Allen], duration: int, other_duration: int) -> IntegerSet:
    """Where the target may start, counted from the source's start."""
    # The relation changes only where two endpoints coincide.
    cuts = sorted({0, duration, -other_duration, duration - other_duration})
    lows = [-UNBOUNDED, *(cut + 1 for cut in cuts)]
    highs = [*(cut - 1 for cut in cuts), UNBOUNDED]
    pieces = [*zip(lows, highs, strict=True), *zip(cuts, cuts, strict=True)]
    return IntegerSet.of(
        (low, high)
        for low, high in pieces
        if relation_of(0, duration, low, low + other_duration) in allen
    )


@lru_cache(maxsize=4096)
def endpoint_clauses(
    allen: frozenset[Allen], may_be_point: bool, other_may_be_point: bool
) -> list[tuple[Comparison, ...]]:
    """A greedy cover of the layouts that are forbidden, by the shortest clauses first."""
    layouts, clauses = _layouts_and_clauses(may_be_point, other_may_be_point)
    allowed = sum(1 << n for n, layout in enumerate(layouts) if relation_of(*layout) in allen)
    left = (1 << len(layouts)) - 1 - allowed
    valid = [(excluded, clause) for excluded, clause in clauses if not excluded & allowed]
    chosen = []
    while left:
        excluded, clause = min(
            (entry for entry in valid if entry[0] & left),
            key=lambda entry: (len(entry[1]), -(entry[0] & left).bit_count()),
        )
        chosen.append(clause)
        left &= ~excluded
    return chosen


@cache
def _layouts_and_clauses(
    may_be_point: bool, other_may_be_point: bool
) -> tuple[list[tuple[int, ...]], list[tuple[int, tuple[Comparison, ...]]]]:
    """Every order of the four endpoints, and each clause with the layouts that it excludes."""
    layouts = [
        times
        for times in product(range(4), repeat=4)
        if times[1] - times[0] >= (not may_be_point)
        and times[3] - times[2] >= (not other_may_be_point)
        and len(set(times)) == max(times) + 1
    ]
    shortest: dict[int, tuple[Comparison, ...]] = {(1 << len(layouts)) - 1: ()}
    for first, second in _COMPARED:
        tests = [(*pair, gap) for pair in ((first, second), (second, first)) for gap in (0, 1)]
        for test in tests:
            fails = sum(1 << n for n, t in enumerate(layouts) if t[test[1]] < t[test[0]] + test[2])
            for excluded, clause in list(shortest.items()):
                known = shortest.get(excluded & fails)
                if known is None or len(known) > len(clause) + 1:
                    shortest[excluded & fails] = (*clause, test)
    return layouts, [(excluded, clause) for excluded, clause in shortest.items() if clause]
