"""Conjunctions of clauses over differences, which is what every test on times comes down to."""

from itertools import pairwise

from cctcsp.model import UNBOUNDED, IntegerSet

Difference = tuple[int, int, int]
"""(source, target, weight) says that target ≥ source + weight. Both views are positive."""

Formula = list[tuple[Difference, ...]]
"""No clause is empty, and the differences of one clause are present together."""

Point = tuple[int, int]
"""A view and an offset."""


def negated(difference: Difference) -> Difference:
    source, target, weight = difference
    return target, source, 1 - weight


def later(first: Point, second: Point, gap: int = 0) -> Difference:
    """The second is at least `gap` after the first."""
    return first[0], second[0], first[1] - second[1] + gap


def within(source: int, target: int, allowed: IntegerSet) -> Formula:
    """The target minus the source lies in the set: two bounds, and a clause for each hole."""
    if not allowed:
        return [((source, target, UNBOUNDED),)]
    formula: Formula = [
        ((source, target, low), (target, source, -high))
        for (_, high), (low, _) in pairwise(allowed.ranges)
    ]
    if allowed.min > -UNBOUNDED:
        formula.append(((source, target, allowed.min),))
    if allowed.max < UNBOUNDED:
        formula.append(((target, source, -allowed.max),))
    return formula
