"""A Gantt chart. Each row opens to its details."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cctcsp.model import Interval
from cctcsp.report.html.axis import axis, place, span
from cctcsp.report.html.frame import facts
from cctcsp.report.html.markup import Html, tag
from cctcsp.wording.phrases import Phrases

_ZOOMS = (1, 4, 16, 64)
_THIN_BAR = 1 / 20
"""The zoom goes on until the median bar takes this share of the width."""

_MANY_ROWS = 25
_MOST_UNSCROLLED_ROWS = 60


class Bar(NamedTuple):
    """`kind` is a class of the style sheet, and a key of the legend."""

    interval: Interval
    kind: str
    label: str = ""


class Row(NamedTuple):
    """`mark` says in words what the colour of a bar says; `times` stands beside the name."""

    name: str
    times: str
    bars: Sequence[Bar]
    window: Interval | None = None
    mark: str = ""
    details: Sequence[tuple[str, str]] = ()


def chart(rows: Sequence[Row], words: Phrases, legend: Mapping[str, str]) -> Html:
    if not rows:
        return Html()
    bars = [bar for row in rows for bar in row.bars]
    whole = _span(rows)
    zooms = _zooms(bars, whole)
    kinds = {bar.kind for bar in bars} | {"window" for row in rows if row.window}
    keys = (
        tag("li", tag(f"span.key.{kind}"), text) for kind, text in legend.items() if kind in kinds
    )
    is_long = len(rows) > _MANY_ROWS
    plot = tag(
        "div.plot",
        axis(whole, words, zooms),
        (_row(row, whole) for row in rows),
    )
    times_width = max(len(row.times) for row in rows)
    name_width = min(34, max(len(row.name) + len(row.mark) + 2 for row in rows))
    return tag(
        "div.chart" + ".long" * is_long + ".endless" * (len(rows) > _MOST_UNSCROLLED_ROWS),
        tag("div.tools", tag("ul.legend", keys), _controls(zooms, is_long)),
        tag("div.viewport", plot),
        style=f"--name:{name_width}ch;--times:{times_width}ch",
    )


def _span(rows: Sequence[Row]) -> Interval:
    """A row without a bar shows at least where its window opens."""
    bars = [bar.interval for row in rows for bar in row.bars]
    openings = [row.window.start for row in rows if row.window and bars and not row.bars]
    in_view = bars + [Interval(time, time) for time in openings]
    return span(in_view, [row.window for row in rows if row.window])


def _zooms(bars: Sequence[Bar], whole: Interval) -> list[int]:
    lengths = sorted(bar.interval.duration for bar in bars if bar.interval.duration)
    share = lengths[len(lengths) // 2] / whole.duration if lengths else 1
    return [zoom for zoom in _ZOOMS if zoom == 1 or share * zoom / 4 < _THIN_BAR]


def _controls(zooms: Sequence[int], is_long: bool) -> Html:
    """Hidden until the script, which they need, shows them."""
    search = tag("input", type="search", placeholder="Filter by name", aria_label="Filter by name")
    choices = (tag("option", f"{zoom}\N{MULTIPLICATION SIGN}", value=str(zoom)) for zoom in zooms)
    return tag(
        "div.controls",
        [tag("output", aria_live="polite"), search] if is_long else None,
        tag("label", "Zoom ", tag("select", choices)) if len(zooms) > 1 else None,
        hidden="",
    )


def _row(row: Row, whole: Interval) -> Html:
    label = tag(
        "span.label",
        tag("span.name", row.name, row.mark and [" ", tag("small", row.mark)], title=row.name),
        " ",
        tag("span.times", row.times),
    )
    window = row.window and _window(row.window, whole)
    track = tag("span.track", window, (_bar(bar, whole) for bar in row.bars), aria_hidden="true")
    return tag("details.row", tag("summary", label, track), facts(row.details))


def _window(window: Interval, whole: Interval) -> Html:
    """It fades where it goes on beyond the axis."""
    cuts = ".cut-start" * (window.start < whole.start) + ".cut-end" * (window.end > whole.end)
    return tag(f"span.window{cuts}", style=place(window, whole))


def _bar(bar: Bar, whole: Interval) -> Html:
    shape = "bar" if bar.interval.duration else "bar.point"
    text = bar.label and tag("span", bar.label)
    at = place(bar.interval, whole)
    return tag(f"span.{shape}.{bar.kind}", text, style=at, title=bar.label or None)
