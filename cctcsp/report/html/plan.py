"""The sections that show a scenario."""

from collections import defaultdict
from collections.abc import Iterator

from cctcsp.certify.scenario import audit
from cctcsp.model import Disjoint, Problem, Scenario
from cctcsp.report.html.axis import show_interval
from cctcsp.report.html.chart import Bar, Row, chart
from cctcsp.report.html.frame import bullets, facts, section
from cctcsp.report.html.markup import Html, joined, tag
from cctcsp.report.outline import domain
from cctcsp.report.story import Story, window
from cctcsp.report.verdict import counted
from cctcsp.wording.faults import violation

_LEGEND = {
    "initial": "active from the start",
    "picked": "picked",
    "activated": "activated by a rule",
    "broken": "in a broken constraint",
    "window": "window",
}
_FEWEST_IN_A_LANE = 3
_MOST_UNSCROLLED = 10


def plan_sections(problem: Problem, scenario: Scenario) -> Html:
    story = Story(problem, scenario)
    broken = []
    faults: defaultdict[str, list[str]] = defaultdict(list)
    for position, violators in audit(problem, scenario).broken.items():
        broken.append(violation(story.words, scenario, position, violators))
        for event in story.events_of(violators):
            faults[event].append(broken[-1])
    rows = [_event_row(story, event, faults[event]) for event in story.events]
    bars = {event: row.bars[0] for event, row in zip(story.events, rows, strict=True)}
    lanes = list(_lanes(story, bars))
    timeline = chart(rows, story.words, _LEGEND) or tag("p", "No event happens.")
    return joined(
        section("Broken constraints", bullets(broken), "trouble"),
        section(f"Timeline of {counted(len(rows), 'event')}", timeline),
        section("One at a time", chart(lanes, story.words, _LEGEND)),
        tag(
            "div.cards",
            _card("Picks", story.picks(), "brief"),
            _card("Parameters", story.parameters(), "brief"),
            _card("Consequences", story.consequences()),
            _card("Inactive", story.left_out(members=True)),
        ),
    )


def _card(title: str, entries: Iterator[tuple[str, str]], style: str = "") -> Html:
    rows = list(entries)
    if len(rows) <= _MOST_UNSCROLLED:
        return section(title, facts(rows), style)
    box = tag("div.tall", facts(rows), tabindex="0", role="group", aria_label=title)
    return section(f"{title} ({len(rows):,})", box, style)


def _event_row(story: Story, name: str, faults: list[str]) -> Row:
    words, event = story.words, story.problem.events[name]
    interval = story.scenario.events[name]
    rule, composite = story.causes[name]
    kind = "picked" if composite else "initial" if rule is None else "activated"
    times = show_interval(words, interval)
    details = [
        (words.name(name), f"{times}, for {words.duration(interval.duration)}"),
        *([("About", " ".join(event.description.split()))] if event.description else []),
        ("Why", story.why_active(name)),
        ("Allowed", domain(words, name)),
        *(("Broken", fault) for fault in faults),
    ]
    return Row(
        name=words.name(name),
        times=times,
        bars=[Bar(interval, "broken" if faults else kind)],
        window=window(event, story.scenario.parameters),
        mark="broken" if faults else composite or "",
        details=details,
    )


def _lanes(story: Story, bars: dict[str, Bar]) -> Iterator[Row]:
    """A row for each `disjoint`, which most often stands for a machine or a room."""
    words = story.words
    for position, (relation, _) in enumerate(story.problem.constraints):
        if isinstance(relation, Disjoint) and len(relation.variables) >= _FEWEST_IN_A_LANE:
            events = sorted(story.events_of(relation.variables), key=bars.__getitem__)
            if events and story.guard_fires(position):
                yield Row(
                    name=relation.label or words.constraint_title(position),
                    times="",
                    bars=[bars[event]._replace(label=words.name(event)) for event in events],
                    details=[("In order", ", ".join(map(words.name, events)))],
                )
