"""One of an event's four bounds."""

from typing import NamedTuple

from cctcsp.engines.protocol import Propagation
from cctcsp.model import UNBOUNDED, Endpoint, Event, IntegerSet, Unary

EARLIER, LATER = -1, 1


class Goal(NamedTuple):
    """Its methods multiply times by `direction`, so that further is always greater."""

    name: str
    endpoint: Endpoint
    direction: int

    def test(self, target: int) -> Unary:
        """That the event gets at least so far."""
        beyond = IntegerSet.between(low=target)
        times = beyond if self.direction == LATER else -beyond
        if self.endpoint is Endpoint.START:
            return Unary(self.name, start=times)
        return Unary(self.name, end=times)

    def edge(self, event: Event) -> int | None:
        """How far its window lets it go; None if that depends on parameters."""
        edge = event.latest_end if self.direction == LATER else event.earliest_start
        if not isinstance(edge, int):
            return None
        is_trailing = (self.endpoint is Endpoint.START) == (self.direction == LATER)
        if is_trailing and isinstance(event.duration, IntegerSet):
            return edge * self.direction - event.duration.min
        return edge * self.direction

    def furthest(self, left: Propagation) -> int:
        """How far propagation lets it go."""
        remainder = left.events.get(self.name)
        if remainder is None or not remainder.start:
            return -UNBOUNDED
        times = remainder.start if self.endpoint is Endpoint.START else remainder.end
        return times.max if self.direction == LATER else -times.min
