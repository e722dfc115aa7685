"""What can be told of an instance in one pass, before any engine builds anything."""

from typing import NamedTuple

from cctcsp.model import Binary, Disjoint, Event, IntegerSet, Problem

_GUESSED_SIZE = (4, 256)
"""For an event whose window depends on parameters."""


class Shape(NamedTuple):
    """`links` counts what the native engines would relate: pairs of events and of durations."""

    values: int
    links: int
    tables: int


def shape_of(problem: Problem) -> Shape:
    durations, values = {}, 0
    for name, event in problem.events.items():
        durations[name], own = _size(event)
        values += own
    for name, members in problem.composites.items():
        durations[name] = sum(durations[member] for member in members)
    links = tables = 0
    for relation, _ in problem.constraints:
        if isinstance(relation, Disjoint):
            links += sum(durations[name] for name in relation.variables) ** 2 // 2
        elif isinstance(relation, Binary):
            links += durations[relation.source] * durations[relation.target]
            tables += relation.allowed is not None or relation.forbidden is not None
    return Shape(values, links, tables)


def _size(event: Event) -> tuple[int, int]:
    """At most how many durations and values it has."""
    first, last, duration, step = event.earliest_start, event.latest_end, event.duration, event.step
    if not (isinstance(first, int) and isinstance(last, int)):
        return _GUESSED_SIZE
    if not (isinstance(duration, IntegerSet) and isinstance(step, int)):
        return _GUESSED_SIZE
    span = last - first
    durations = sum(min(high, span) - low + 1 for low, high in duration.ranges if low <= span)
    return durations, durations * (span // step + 1)
