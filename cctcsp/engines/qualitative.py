"""Recognises the problems in which only the order of the endpoints matters."""

from collections.abc import Iterator

from cctcsp.model import UNBOUNDED, Active, Binary, Condition, Disjoint, IntegerSet, Problem

_POINT = IntegerSet.single(0)


def qualitative_origin(problem: Problem) -> int | None:
    """A time from which any order of the endpoints can be laid out, a unit apart; else None.

    That takes plain events without an objective, 2n times that all n windows share, durations
    that are free within those or else 0, and relations that only compare endpoints.
    """
    if problem.minimize or problem.composites or problem.parameters or not problem.events:
        return None
    room = 2 * len(problem.events) - 1
    lengths = IntegerSet.between(1, room)
    origin, end = -UNBOUNDED, UNBOUNDED
    for event in problem.events.values():
        first, last, duration = event.earliest_start, event.latest_end, event.duration
        if not (isinstance(first, int) and isinstance(last, int) and event.step == 1):
            return None
        if not isinstance(duration, IntegerSet) or (duration != _POINT and lengths & ~duration):
            return None
        origin, end = max(origin, first), min(end, last)
    return origin if end - origin >= room and all(map(_only_compares, _tests(problem))) else None


def _tests(problem: Problem) -> Iterator[Condition | Disjoint]:
    for relation, guard in problem.constraints:
        yield relation
        yield from guard
    for rule in problem.activations:
        yield from rule.conditions


def _only_compares(test: Condition | Disjoint) -> bool:
    if not isinstance(test, Binary):
        return isinstance(test, Active | Disjoint)
    return (test.allowed is None and test.forbidden is None) and all(
        low in (-UNBOUNDED, 0, 1) and high in (-1, 0, UNBOUNDED)
        for distance in test.distances
        for low, high in distance.allowed.ranges
    )
