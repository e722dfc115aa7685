"""Finds the machines that a plan spells pair by pair, so that counting arguments apply to them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

from cctcsp.model import IntegerSet
from native_search.lcg.lowering.formulas import Difference
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import TRUE
from native_search.lcg.lowering.relations import Relations

Gaps = dict[str, dict[str, int]]
"""Unless the second starts before the first does, it starts at least so long after its end."""

_MOST_MACHINES_EACH = 4


def hidden_machines(
    written: Sequence[Machine],
    relations: Relations,
    intervals: Mapping[str, Interval],
    check: Callable[[], None],
) -> list[Machine]:
    """A greedy cover by cliques. The pairs themselves still enforce them."""
    if not relations.distances and not relations.clauses:
        return []
    gaps = _gaps(
        [machine for machine in written if machine.on == TRUE], relations, intervals, check
    )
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
    machines: Sequence[Machine],
    relations: Relations,
    intervals: Mapping[str, Interval],
    check: Callable[[], None],
) -> Gaps:
    names = {view: name for name, own in intervals.items() for view in (own.start, own.end[0])}
    known: Gaps = defaultdict(dict)
    for one, other in _disjunctions(relations):
        check()
        first, second = names.get(one[0]), names.get(one[1])
        if first is not None and second is not None and first != second:
            _note_gap(known[first], second, _gap(one, other, intervals[first], intervals[second]))
            _note_gap(known[second], first, _gap(other, one, intervals[second], intervals[first]))
    for first, second, allowed in _lags_with_holes(relations, intervals, names):
        check()
        have_lengths = intervals[first].length and intervals[second].length
        if have_lengths and any(first in m.gaps and second in m.gaps for m in machines):
            _note_gap(known[first], second, 0)
        _widen_gap(known[first], second, allowed)
    gaps = {
        name: {other: gap for other, gap in own.items() if name in known.get(other, ())}
        for name, own in known.items()
    }
    return {name: own for name, own in gaps.items() if own}


def _disjunctions(relations: Relations) -> Iterator[tuple[Difference, ...]]:
    yield from (clause for clause in relations.clauses if len(clause) == 2)
    for (first, second), allowed in relations.distances.items():
        for (_, high), (low, _) in pairwise(allowed.ranges):
            if high < 0 < low:
                yield (first, second, low), (second, first, -high)


def _lags_with_holes(
    relations: Relations, intervals: Mapping[str, Interval], names: Mapping[int, str]
) -> Iterator[tuple[str, str, IntegerSet]]:
    """From one variable's end to another's start. Between rigid ones, the holes have told all."""
    for (one, other), allowed in relations.distances.items():
        first, second = names.get(one), names.get(other)
        if first is None or second is None or first == second or len(allowed.ranges) < 2:
            continue
        source, target = intervals[first], intervals[second]
        if source.is_rigid and target.is_rigid:
            continue
        if (source.end[0], target.start) == (one, other):
            yield first, second, allowed.shifted(-source.end[1])
        elif (target.end[0], source.start) == (other, one):
            yield second, first, (-allowed).shifted(-target.end[1])


def _gap(then: Difference, unless: Difference, first: Interval, second: Interval) -> int | None:
    """Given that one of the two differences holds: the gap, if the second does not start first."""
    lead = {second.end[0]: second.length - second.end[1], second.start: 0}.get(unless[0])
    if lead is None or unless[1] != first.start or lead + unless[2] <= 0:
        return None
    gap = then[2] - first.end[1]
    return gap if then[:2] == (first.end[0], second.start) and first.length + gap > 0 else None


def _note_gap(gaps: dict[str, int], other: str, gap: int | None) -> None:
    if gap is not None:
        gaps[other] = max(gap, gaps.get(other, gap))


def _widen_gap(gaps: dict[str, int], other: str, allowed: IntegerSet) -> None:
    if other in gaps and (left := allowed & IntegerSet.between(gaps[other])):
        gaps[other] = left.min
