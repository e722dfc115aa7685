"""Random events with a chosen number of values."""

from random import Random
from typing import Any, NamedTuple

from cctcsp.model import LARGEST, Interval
from compare.fuzz.documents import DOMAIN, Document

WORD_EDGES = (63, 64, 65, 128, 129)
"""Sizes of domain at which a bitset gains a word."""


class Axis(NamedTuple):
    """Events are drawn on small numbers, and then placed at `origin + unit * number`."""

    origin: int
    unit: int

    def time(self, number: int) -> int:
        return within_limits(self.origin + self.unit * number)


def within_limits(time: int) -> int:
    return max(-LARGEST, min(LARGEST, time))


def draw_axis(random: Random, has_parameters: bool) -> Axis:
    if random.random() < 0.12:
        return Axis(random.choice((0, 1, -7, -(10**13))), random.choice((2, 15, 1000, 10**9 + 7)))
    edge = LARGEST - (5000 if has_parameters else 7)  # an expression may not pass the limit
    origins = (0, -4, -20, 2**31 - 4, 10**12, -(10**12), edge, -edge)
    return Axis(random.choices(origins, (55, 15, 10, 3, 4, 4, 3, 3))[0], 1)


class Drawn(NamedTuple):
    """`values` are near the event's own, and are there to aim relations at."""

    document: Document
    values: list[Interval]


def draw_event(random: Random, axis: Axis, size: int, spread: int) -> Drawn:
    """About `size` values, and exactly so many at a word's edge. It starts within `spread`."""
    first, step = random.randint(0, spread), random.choices((1, 2, 3), (8, 2, 1))[0]
    durations = _draw_durations(random, size)
    starts = max(1, size // len(durations))
    last_end = first + (starts - 1) * step + durations[-1] + random.randrange(step)
    if size not in WORD_EDGES and random.random() < 0.03:
        last_end = first + durations[0] - random.randint(1, 2)  # an empty window
    event: Document = {
        "earliest_start": axis.time(first),
        "latest_end": axis.time(last_end),
        "duration": _duration_set(random, durations, axis.unit, may_be_open=last_end < first + 4),
        "step": step * axis.unit,
        "cost": random.choice((0, 0, 1, 2, 3, 7, 10**12 if random.random() < 0.1 else 1)),
    }
    if axis.unit > 1 and size not in WORD_EDGES and random.random() < 0.15:
        event["earliest_start"] -= 1  # off the grid that the others share
    pairs = ((first + k * step, duration) for k in range(starts) for duration in durations)
    return Drawn(event, [Interval(axis.time(s), axis.time(s + d)) for s, d in pairs])


def _draw_durations(random: Random, size: int) -> list[int]:
    shortest = random.choices((0, 1, 2, 3, 5), (22, 30, 25, 15, 8))[0]
    if size < 3 or size in WORD_EDGES or random.random() < 0.6:
        return [shortest]
    gaps = random.choice(((0, 1), (0, 1), (0, 2), (0, 1, 2), (0, 1, 3)))
    return [shortest + gap for gap in gaps]


def _duration_set(random: Random, durations: list[int], unit: int, may_be_open: bool) -> Any:
    if len(durations) == 1:
        return durations[0] * unit
    if unit == 1 and may_be_open and random.random() < 0.4:
        return {"min": durations[0]}
    return {"in": [duration * unit for duration in durations]}


def parametrise(random: Random, event: Document, parameters: list[str], unit: int) -> None:
    """Lets parameters move one or two of the four numbers, also to where no value is left."""
    for key in random.sample(DOMAIN, random.choice((1, 1, 2))):
        term = _draw_term(random, parameters, depth=random.choice((0, 1, 1, 2)))
        if isinstance(event[key], int):
            scaled = term if unit == 1 else f"{unit} * {term}"
            event[key] = f"{event[key]} {random.choice('++-')} {scaled}"


def _draw_term(random: Random, parameters: list[str], depth: int) -> str:
    if depth == 0:
        return random.choice(("", "", "", "-")) + random.choice(parameters)
    operands = [_draw_term(random, parameters, depth - 1)]
    is_constant = random.random() < 0.5
    operands.append(str(random.randint(1, 3)) if is_constant else _draw_term(random, parameters, 0))
    random.shuffle(operands)
    return f"({operands[0]} {random.choice('+-*//')} {operands[1]})"
