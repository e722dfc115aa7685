"""The sections that show a conflict, and the chart of windows for when there is no scenario."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from cctcsp.model import IntegerSet, Interval, Problem
from cctcsp.report.html.axis import show_interval
from cctcsp.report.html.chart import Bar, Row, chart
from cctcsp.report.html.frame import bullets, section
from cctcsp.report.html.markup import Html, joined, tag
from cctcsp.report.outline import domain
from cctcsp.report.story import window
from cctcsp.wording.phrases import Phrases

if TYPE_CHECKING:
    from cctcsp.results.outcome import Explanation

_LEGEND = {
    "initial": "shortest duration, from the earliest start",
    "broken": "in the conflict: shortest duration, from the earliest start",
    "window": "window",
}


def conflict_sections(explanation: Explanation) -> Html:
    from cctcsp.report.explanation import sections

    problem = explanation.problem
    involved = (problem.composites.get(name, (name,)) for name in explanation.variables)
    events = dict.fromkeys(name for names in involved for name in names if name in problem.events)
    told = ([tag("h3", title), bullets(lines)] for title, lines in sections(explanation).items())
    return joined(
        section("The events involved", windows_chart(problem, events, "broken")),
        section("The conflict", told, "trouble"),
    )


def windows_chart(problem: Problem, events: Iterable[str], kind: str) -> Html:
    words = Phrases(problem)
    return chart([_row(words, name, kind) for name in events], words, _LEGEND)


def _row(words: Phrases, name: str, kind: str) -> Row:
    event = words.problem.events[name]
    limits = window(event, {})
    bars = []
    if limits and isinstance(event.duration, IntegerSet) and event.duration:
        bars = [Bar(Interval(limits.start, limits.start + event.duration.min), kind)]
    return Row(
        name=words.name(name),
        times=show_interval(words, limits) if limits else "set by parameters",
        bars=bars,
        window=limits,
        mark=words.problem.owner.get(name, ""),
        details=[(words.name(name), domain(words, name))],
    )
