"""Refutes a machine whose tasks must start closer to each other than their lengths allow.

The kernel counts within windows. It cannot see this fault where the whole group is free to move.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import UNBOUNDED
from native_search.lcg.lowering.graphs import nodes_among_cycles
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import TRUE, Model

_MOST_VIEWS = 256
"""The distances between all pairs take cubic time."""


def is_crowded(
    model: Model,
    machines: Sequence[Machine],
    intervals: Mapping[str, Interval],
    check: Callable[[], None],
) -> bool:
    if not machines:
        return False
    columns = map(model.differences.column, ("source", "target", "weight", "on"))
    edges = [
        (source, target, weight)
        for source, target, weight, on in zip(*columns, strict=True)
        if on == TRUE and model.presence(source) == model.presence(target) == TRUE
    ]
    views = nodes_among_cycles(edge[:2] for edge in edges)
    if not 0 < len(views) <= _MOST_VIEWS:
        return False
    place = {view: number for number, view in enumerate(views)}
    reach = _reach(edges, place)
    if reach is None:
        return True
    for machine in machines:
        lengths = {
            place[own.start]: own.length + gap
            for name, gap in machine.gaps.items()
            if (own := intervals[name]).start in place and own.length + gap > 0
        }
        if machine.on == TRUE and _none_can_be_first(lengths, reach, check):
            return True
    return False


def _reach(
    edges: Sequence[tuple[int, int, int]], place: Mapping[int, int]
) -> NDArray[np.int64] | None:
    """By how much the second can exceed the first, at most. None if the edges have no solution."""
    reach = np.full((len(place), len(place)), UNBOUNDED)
    for source, target, weight in edges:
        if source in place and target in place:
            pair = place[target], place[source]
            reach[pair] = min(reach[pair], -weight)
    for via in range(len(place)):
        to, onward = reach[:, via, None], reach[None, via]
        is_path = (to < UNBOUNDED) & (onward < UNBOUNDED)
        reach = np.where(is_path, np.minimum(reach, to + onward), reach)
        if (reach.diagonal() < 0).any():
            return None
    return reach


def _none_can_be_first(
    lengths: Mapping[int, int], reach: NDArray[np.int64], check: Callable[[], None]
) -> bool:
    """In some subset of the tasks. One that can be first is in no such subset."""
    tasks = list(lengths)
    while tasks:
        check()
        left = [task for task in tasks if not _can_be_first(task, tasks, lengths, reach)]
        if len(left) == len(tasks):
            return True
        tasks = left
    return False


def _can_be_first(
    first: int, tasks: Sequence[int], lengths: Mapping[int, int], reach: NDArray[np.int64]
) -> bool:
    """If the others do not fit in the order of their deadlines, they fit in none."""
    latest = reach[first].tolist()
    time = lengths[first]
    for task in sorted(tasks, key=lambda task: latest[task] + lengths[task]):
        if task != first:
            if time > latest[task]:
                return False
            time += lengths[task]
    return True
