"""A scenario as printable lines."""

from collections.abc import Iterable, Sequence

from cctcsp.model import Interval, Problem, Scenario
from cctcsp.report.story import Story
from cctcsp.report.terminal import printable, table
from cctcsp.wording.phrases import Phrases

_BAR_COLUMNS = 30


def section(title: str, rows: Iterable[Sequence[object]], right: Sequence[int] = ()) -> list[str]:
    """A table under a title, after a blank line; nothing if it has no rows."""
    lines = [f"  {line}" for line in table(rows, right=right)]
    return ["", title, *lines] if lines else []


def timeline(problem: Problem, scenario: Scenario) -> list[str]:
    """What happens when, what was picked, which rule activated what, and what stayed out."""
    story = Story(problem, scenario)
    return [
        *(section("Timeline", _rows(story), right=(0, 2)) or ["", "No event happens."]),
        *section("Picks", ((name, "picked", member) for name, member in story.picks())),
        *section("Parameters", ((name, "=", value) for name, value in story.parameters())),
        *section("Consequences", story.consequences()),
        *section("Inactive", story.left_out(members=False)),
    ]


def _rows(story: Story) -> Iterable[tuple[str, ...]]:
    intervals, words = story.scenario.events, story.words
    first = min((interval.start for interval in intervals.values()), default=0)
    last = max((interval.end for interval in intervals.values()), default=0)
    for event in story.events:
        start, end = interval = intervals[event]
        bar = _bar(interval, Interval(first, last))
        yield words.time(start), "to", words.time(end), bar, words.name(event)


def _bar(interval: Interval, whole: Interval) -> str:
    left, right = ((t - whole.start) * _BAR_COLUMNS // max(whole.duration, 1) for t in interval)
    mark = "#" * max(right - left, 1) if interval.duration else "|"
    return ("." * min(left, _BAR_COLUMNS - 1) + mark).ljust(_BAR_COLUMNS, ".")


def one_line(problem: Problem, scenario: Scenario) -> str:
    """For a listing: the parameters, then the events in the file's order, so that lines compare."""
    words = Phrases(problem)
    parts = [f"{name} = {scenario.parameters[name]}" for name in problem.parameters]
    for event in problem.events:
        if interval := scenario.events.get(event):
            picker = f"{problem.owner[event]}: " if event in problem.owner else ""
            times = f"{words.time(interval.start)} to {words.time(interval.end)}"
            parts.append(f"{picker}{words.name(event)} {times}")
    return printable("; ".join(parts)) or "no event happens"
