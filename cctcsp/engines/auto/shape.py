"""What can be told of an instance in one pass, before any engine builds anything."""

from typing import NamedTuple

from cctcsp.model import Binary, Disjoint, Event, IntegerSet, Problem

_GUESSED_STARTS = 64
"""For an event whose window depends on parameters."""

_LEAST_TIGHTNESS = 0.01
"""A table that forbids a smaller share of the pairs hardly constrains the search."""

_MOST_CELLS = 4_000_000
"""Over wider windows a table is a few points in empty space, and a bitset is no way to hold it."""


class Shape(NamedTuple):
    """Pairs of variables, by what constrains them. A harmless table counts only in `tables`."""

    tables: int
    tight_tables: int
    timed_pairs: int
    starts: int
    """Of all events together."""


def shape_of(problem: Problem) -> Shape:
    starts = {name: _starts(event) for name, event in problem.events.items()}
    total = sum(starts.values())
    for name, members in problem.composites.items():
        starts[name] = max(starts[member] for member in members)  # they may share their starts
    tables = tight_tables = timed_pairs = 0
    for relation, _ in problem.constraints:
        if isinstance(relation, Disjoint):
            timed_pairs += len(relation.variables) * (len(relation.variables) - 1) // 2
        elif isinstance(relation, Binary):
            cells = starts[relation.source] * starts[relation.target]
            if (relation.allowed is None and relation.forbidden is None) or cells > _MOST_CELLS:
                timed_pairs += 1
                continue
            tables += 1
            forbidden = len(relation.forbidden or ())
            tight_tables += relation.allowed is not None or forbidden >= _LEAST_TIGHTNESS * cells
    return Shape(tables, tight_tables, timed_pairs, total)


def _starts(event: Event) -> int:
    first, last, duration, step = event.earliest_start, event.latest_end, event.duration, event.step
    if not (isinstance(first, int) and isinstance(last, int) and isinstance(step, int)):
        return _GUESSED_STARTS
    shortest = duration.min if isinstance(duration, IntegerSet) and duration else 0
    return max(0, (last - shortest - first) // step + 1)
