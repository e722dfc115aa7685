"""The rooms' bookings in the hidden schedule from which a plan is derived."""

from bisect import bisect_right, insort
from random import Random

from cctcsp.model import Interval

MONTH = 30 * 24 * 60


class Timetable:
    """Time is counted in slots, at most a month's minutes of them; `tick` maps them to the plan's.

    So one seed gives one plan at every horizon from a month up, only stretched.
    """

    def __init__(self, horizon: int, rooms: int, seed: int) -> None:
        self.slots = min(horizon, MONTH)
        self.rooms = rooms
        self._bookings: list[list[Interval]] = [[] for _ in range(rooms)]
        # The jitter keeps the order, and leaves no common divisor for a solver to take out.
        jitter, width = Random(seed), horizon // self.slots
        inner = (
            slot * horizon // self.slots + int(jitter.random() * width)
            for slot in range(1, self.slots)
        )
        self._ticks = [0, *inner, horizon]

    def tick(self, slot: int) -> int:
        """Strictly increasing within the horizon, and cut off outside it."""
        return self._ticks[min(max(slot, 0), self.slots)]

    def book(self, room: int, earliest: int, length: int) -> Interval | None:
        """Takes the room's first gap from `earliest` on, if one is left."""
        bookings, start = self._bookings[room], earliest
        for booking in bookings[bisect_right(bookings, earliest, key=lambda taken: taken.end) :]:
            if start + length <= booking.start:
                break
            start = booking.end
        if start + length > self.slots:
            return None
        insort(bookings, found := Interval(start, start + length))
        return found
