"""What can be told of an instance in one pass, before any engine builds anything."""

from typing import NamedTuple

from cctcsp.model import Binary, Disjoint, Event, IntegerSet, Problem

_GUESSED_VALUES = 256
"""For an event whose window depends on parameters."""


class Shape(NamedTuple):
    """`links` counts what the native engines would relate: pairs of events and of durations."""

    values: int
    links: int
    tables: int


def shape_of(problem: Problem) -> Shape:
    durations = {name: _durations(event) for name, event in problem.events.items()}
    values = [_values(event, durations[name]) for name, event in problem.events.items()]
    for name, members in problem.composites.items():
        durations[name] = sum(durations[member] for member in members)
    links = tables = 0
    for relation, _ in problem.constraints:
        if isinstance(relation, Disjoint):
            links += sum(durations[name] for name in relation.variables) ** 2 // 2
        elif isinstance(relation, Binary):
            links += durations[relation.source] * durations[relation.target]
            tables += relation.allowed is not None or relation.forbidden is not None
    return Shape(sum(values), links, tables)


def _durations(event: Event) -> int:
    if not isinstance(event.duration, IntegerSet) or event.parameters:
        return 4
    return (event.duration & IntegerSet.between(0, _span(event))).size


def _values(event: Event, durations: int) -> int:
    if event.parameters or not durations:
        return _GUESSED_VALUES if durations else 0
    assert isinstance(event.duration, IntegerSet)
    assert isinstance(event.step, int)
    return durations * ((_span(event) - event.duration.min) // event.step + 1)


def _span(event: Event) -> int:
    assert isinstance(event.latest_end, int)
    assert isinstance(event.earliest_start, int)
    return event.latest_end - event.earliest_start
