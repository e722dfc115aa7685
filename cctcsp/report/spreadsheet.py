"""A scenario as CSV."""

import csv
import io
from collections.abc import Iterator

from cctcsp.model import Problem, Scenario
from cctcsp.report.story import Story
from cctcsp.report.terminal import printable

_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # with their full-width forms
_COLUMNS = ("event", "start", "end", "duration", "composite", "cause", "name")
_CLOCK_COLUMNS = ("start_time", "end_time")


def scenario_csv(problem: Problem, scenario: Scenario | None) -> bytes:
    """A row for each active event, in order of time. Without a scenario, only the header."""
    text = io.StringIO()
    # Where the list separator is a semicolon, only quotes keep one in a name from starting a cell.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    csv.writer(text).writerow(_COLUMNS + (_CLOCK_COLUMNS if problem.clock else ()))
    if scenario is not None:
        writer.writerows(_rows(Story(problem, scenario)))
    return text.getvalue().encode("utf-8-sig")  # Excel reads UTF-8 only after this mark


def _rows(story: Story) -> Iterator[list[str | int]]:
    problem = story.problem
    for event in story.events:
        interval = story.scenario.events[event]
        texts = (problem.owner.get(event, ""), story.why_active(event), story.words.name(event))
        times = map(story.words.time, interval) if problem.clock else ()
        yield [inert(event), *interval, interval.duration, *map(inert, texts), *times]


def inert(text: str) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
