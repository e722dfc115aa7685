"""The time axis of a chart: the span that it shows, and round times to label."""

from collections.abc import Iterator, Sequence
from itertools import count

from cctcsp.model import Clock, Interval

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_ROUND_SECONDS = (
    *(size * unit for unit in (1, _MINUTE) for size in (1, 2, 5, 10, 15, 30)),
    *(size * _HOUR for size in (1, 2, 3, 6, 12)),
    *(size * _DAY for size in (1, 2, 7, 14)),
)
_MOST_SLACK = 0.5
"""Windows widen the span by at most this share on each side, or a far horizon would squeeze the
bars to nothing."""


def span(bars: Sequence[Interval], windows: Sequence[Interval]) -> Interval:
    """Holds every bar, and as much of the windows as leaves the bars readable."""
    core, whole = _hull(bars or windows), _hull([*bars, *windows])
    slack = max(1, int(core.duration * _MOST_SLACK)) if core.duration else 10
    start, end = max(whole.start, core.start - slack), min(whole.end, core.end + slack)
    return Interval(start, max(end, start + 1))


def _hull(intervals: Sequence[Interval]) -> Interval:
    times = [time for interval in intervals for time in interval]
    return Interval(min(times, default=0), max(times, default=0))


def ticks(whole: Interval, clock: Clock | None, most: int) -> range:
    """At most `most` + 1 evenly spaced times in the span, which are round on the clock."""
    step = next(step for step in _steps(clock) if step * most >= whole.duration)
    midnight = -(clock.origin_seconds // clock.unit_seconds) if clock else 0
    return range(whole.start + (midnight - whole.start) % step, whole.end + 1, step)


def _steps(clock: Clock | None) -> Iterator[int]:
    unit = 1
    if clock:
        yield from (s // clock.unit_seconds for s in _ROUND_SECONDS if s >= clock.unit_seconds)
        unit = 10 * _DAY // clock.unit_seconds
    for power in count():
        yield from (size * unit * 10**power for size in (1, 2, 5))
