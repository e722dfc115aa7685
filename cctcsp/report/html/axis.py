"""The time axis of a chart: the span that it shows, and round times to label."""

from collections.abc import Iterator, Sequence
from itertools import count

from cctcsp.model import Clock, Interval
from cctcsp.report.html.markup import Html, joined, tag
from cctcsp.wording.phrases import Phrases

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_ROUND_SECONDS = (
    *(size * unit for unit in (1, _MINUTE) for size in (1, 2, 5, 10, 15, 30)),
    *(size * _HOUR for size in (1, 2, 3, 6, 12)),
    *(size * _DAY for size in (1, 2, 7, 14)),
)
_LABEL_ROOM = 72
"""How many characters of labels fit along the axis without zoom."""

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


def show_interval(words: Phrases, interval: Interval) -> str:
    """A date that both ends share is told once."""
    (day, start), (end_day, end) = (_day_and_time(words, time) for time in interval)
    parts = (day, start, "\N{EN DASH}", "" if end_day == day and end else end_day, end)
    return " ".join(filter(None, parts))


def _day_and_time(words: Phrases, time: int) -> tuple[str, str]:
    clock = words.problem.clock
    if clock is None or clock.day is None:
        return "", words.time(time)
    day, _, time_of_day = words.time(time).partition(" ")
    return day, time_of_day


def axis(whole: Interval, words: Phrases, zooms: Sequence[int]) -> Html:
    """The grid lines behind the rows and the labels above them, once for each zoom."""
    widest = max(len(part) for time in whole for part in _day_and_time(words, time))
    most = min(_LABEL_ROOM // (widest + 1), 12)
    lines, labels = [], []
    for zoom in zooms:
        times = ticks(whole, words.problem.clock, most * zoom)
        places = {time: f"left:{_percent(time, whole)}" for time in times}
        when = {"data_zoom": str(zoom), "hidden": None if zoom == 1 else ""}
        lines.append(tag("div.scale", (tag("i", style=at) for at in places.values()), **when))
        texts = (_tick(words, time, times.step, at) for time, at in places.items())
        labels.append(tag("div.scale", texts, **when))
    axis = tag("div.axis", tag("span.label"), tag("div.track", labels), aria_hidden="true")
    return joined(tag("div.lines", lines), axis)


def _tick(words: Phrases, time: int, step: int, style: str) -> Html:
    day, time_of_day = _day_and_time(words, time)
    clock = words.problem.clock
    is_daily = day and clock and step * clock.unit_seconds >= _DAY
    parts = (day,) if is_daily else (day, time_of_day)
    return tag("span.tick", (tag("span", part) for part in parts if part), style=style)


def place(interval: Interval, whole: Interval) -> str:
    start, end = (min(max(time, whole.start), whole.end) for time in interval)
    width = _percent(whole.start + max(end - start, 0), whole)
    return f"left:{_percent(start, whole)};width:{width}"


def _percent(time: int, whole: Interval) -> str:
    return f"{round(100 * (time - whole.start) / whole.duration, 4):g}%"
