"""The tables that tie events to their parameters. They may never be broken."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from native_search.network.budget import MOST_CELLS, Budget, require
from native_search.network.domains import Domains


class Link(NamedTuple):
    """`conflicts[u, v]` forbids value u of `first` beside value v of `second`, if it is active."""

    first: int
    second: int
    conflicts: NDArray[np.bool_]


def links(domains: Domains, run: Run, budget: Budget) -> Iterator[Link]:
    def blank(first: int, second: int) -> Link:
        run.check()
        shape = (domains.size(first), domains.size(second))
        require(shape[0] * shape[1], MOST_CELLS, "tying an event to its parameters takes {} cells")
        budget.spend_bytes(shape[0] * shape[1])
        return Link(first, second, np.zeros(shape, np.bool_))

    for names, joint in domains.joints.items():
        if len(names) > 1:
            parameters = [domains.joints[name,] for name in names]
            shape = tuple(map(domains.size, parameters))
            numbers = np.unravel_index(np.arange(domains.size(joint)), shape)
            for parameter, number in zip(parameters, numbers, strict=True):
                link = blank(joint, parameter)
                link.conflicts[:] = number[:, None] != np.arange(domains.size(parameter))
                yield link
    for name, event in domains.problem.events.items():
        if event.parameters:
            link = blank(domains.joints[event.parameters], domains.places[name].variable)
            _forbid_outside_windows(domains, name, link.conflicts)
            yield link


def _forbid_outside_windows(domains: Domains, event: str, conflicts: NDArray[np.bool_]) -> None:
    place = domains.places[event]
    conflicts[:, place.values.start : place.values.stop] = True
    segments = {segment.duration: segment for segment in domains.segments_of(place)}
    for row, window in zip(conflicts, domains.windows[event], strict=True):
        for duration in window.durations:
            starts, segment = window.starts(duration), segments[duration]
            values = segment.values_starting(starts[0], starts[-1])
            row[values.start : values.stop : max(1, starts.step // segment.step)] = False
