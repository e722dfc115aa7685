"""Refutes a machine whose tasks must start closer to each other than their lengths allow.

The kernel counts within windows. It cannot see this fault where the whole group is free to move.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import UNBOUNDED
from cctcsp.model.components import components
from native_search.lcg.lowering.formulas import Difference
from native_search.lcg.lowering.graphs import nodes_among_cycles
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import TRUE, Model

_MOST_VIEWS = 256
"""The distances between all pairs take cubic time."""

_LEAST_TASKS = 5
"""The search tries all orders of fewer at once."""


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
    check()
    cyclic = set(nodes_among_cycles(edge[:2] for edge in edges))
    edges = [edge for edge in edges if cyclic.issuperset(edge[:2])]
    groups = [own for own in components(edge[:2] for edge in edges) if len(own) <= _MOST_VIEWS]
    places = {view: (n, place) for n, own in enumerate(groups) for place, view in enumerate(own)}
    links: dict[int, list[Difference]] = defaultdict(list)
    for source, target, weight in edges:
        if source in places:
            links[places[source][0]].append((places[source][1], places[target][1], weight))
    reach_in = cache(lambda group: _reach(links[group], len(groups[group]), check))
    for machine in machines:
        for group, lengths in _tasks_by_group(machine, intervals, places).items():
            if machine.on == TRUE and len(lengths) >= _LEAST_TASKS:
                reach = reach_in(group)
                if reach is None or _none_can_be_first(lengths, reach, check):
                    return True
    return False


def _tasks_by_group(
    machine: Machine, intervals: Mapping[str, Interval], places: Mapping[int, tuple[int, int]]
) -> dict[int, dict[int, int]]:
    """The length of each, by its start's place in its group."""
    lengths: dict[int, dict[int, int]] = defaultdict(dict)
    for name, gap in machine.gaps.items():
        own = intervals[name]
        if own.start in places and own.length + gap > 0:
            group, place = places[own.start]
            lengths[group][place] = own.length + gap
    return lengths


def _reach(
    edges: Sequence[Difference], size: int, check: Callable[[], None]
) -> NDArray[np.int64] | None:
    """By how much the second can exceed the first, at most. None if the edges have no solution."""
    reach = np.full((size, size), UNBOUNDED)
    for source, target, weight in edges:
        reach[target, source] = min(reach[target, source], -weight)
    for via in range(size):
        check()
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
