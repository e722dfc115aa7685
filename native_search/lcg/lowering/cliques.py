"""Finds the machines that a plan spells pair by pair, so that counting arguments apply to them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from native_search.lcg.lowering.formulas import Difference
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.relations import Relations

Gaps = dict[str, dict[str, int]]
"""If the first goes first, the second starts at least so long after its end. It is symmetric."""

_MOST_MACHINES_EACH = 4


def hidden_machines(
    relations: Relations, intervals: Mapping[str, Interval], check: Callable[[], None]
) -> list[Machine]:
    """A greedy cover by cliques. The pairs themselves still enforce them."""
    gaps = _gaps(relations, intervals, check)
    covered: dict[str, set[str]] = {name: set() for name in gaps}
    tries = dict.fromkeys(gaps, _MOST_MACHINES_EACH)
    machines = []
    for name in sorted(gaps, key=lambda name: -len(gaps[name])):
        while tries[name] > 0 and len(covered[name]) < len(gaps[name]):
            clique = _grow(name, gaps, covered[name], check)
            least = {}
            for own in clique:
                check()
                others = [other for other in clique if other != own]
                least[own] = min(gaps[own][other] for other in others)
                covered[own].update(others)
                tries[own] -= 1
            if len(clique) > 2:
                machines.append(Machine(least))
    return machines


def _grow(name: str, gaps: Gaps, covered: set[str], check: Callable[[], None]) -> list[str]:
    clique = [name]
    candidates = sorted(gaps[name], key=lambda other: (other in covered, -len(gaps[other])))
    while candidates:
        check()
        clique.append(candidates[0])
        neighbours = gaps[candidates[0]]
        candidates = [other for other in candidates if other in neighbours]
    return clique


def _gaps(
    relations: Relations, intervals: Mapping[str, Interval], check: Callable[[], None]
) -> Gaps:
    names = {view: name for name, own in intervals.items() for view in (own.start, own.end[0])}
    gaps: Gaps = defaultdict(dict)
    for one, other in _either_order(relations):
        check()
        first, second = names.get(one[0]), names.get(other[0])
        if first is None or second is None or first == second:
            continue
        gap = _gap(one, intervals[first], intervals[second])
        other_gap = _gap(other, intervals[second], intervals[first])
        if gap is not None and other_gap is not None:
            gaps[first][second], gaps[second][first] = gap, other_gap
    return dict(gaps)


def _either_order(relations: Relations) -> Iterator[tuple[Difference, ...]]:
    yield from (clause for clause in relations.clauses if len(clause) == 2)
    for (first, second), allowed in relations.distances.items():
        for (_, high), (low, _) in pairwise(allowed.ranges):
            if high < 0 < low:
                yield (first, second, low), (second, first, -high)


def _gap(difference: Difference, first: Interval, second: Interval) -> int | None:
    """None unless it makes the second start after the first, by a gap that its end settles."""
    source, target, weight = difference
    gap = weight - first.end[1]
    is_order = source == first.end[0] and target == second.start
    return gap if is_order and first.length + gap > 0 else None
