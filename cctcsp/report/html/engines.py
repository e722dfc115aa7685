"""The table of engines and their times."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from cctcsp.report.html.frame import badge, grid
from cctcsp.report.html.markup import Content, Html, tag
from cctcsp.report.verdict import show_seconds, standing
from cctcsp.results.result import Result

_TITLES = ("Engine", "Answer", "Checked", "Build", "Search", "Total", "Build + search", "Remarks")
_PHASES = ("build", "search")


class EngineRun(NamedTuple):
    """`note` replaces the result's reason. `failed` marks a crash or a wrong answer."""

    result: Result
    note: str = ""
    failed: bool = False


def engine_table(runs: Sequence[EngineRun]) -> Html:
    if not runs:
        return Html()
    longest = max(run.result.seconds for run in runs) or 1
    rows = [_cells(run, longest) for run in runs]
    is_used = [any(column) for column in zip(*rows, strict=True)]
    return grid([*compress(_TITLES, is_used)], ([*compress(row, is_used)] for row in rows))


def _cells(run: EngineRun, longest: float) -> list[Content]:
    result = run.result
    seconds = {phase: result.stats.get(f"{phase}_seconds") for phase in _PHASES}
    shares = (
        tag(f"span.{phase}", style=f"width:{100 * (spent or 0) / longest:.1f}%", title=phase)
        for phase, spent in seconds.items()
    )
    values = standing(result.problem, result.objective, result.bound)
    return [
        result.engine,
        badge("failed" if run.failed else result.status),
        ", ".join(part for part, done in result.checked._asdict().items() if done),
        *("" if spent is None else show_seconds(spent) for spent in seconds.values()),
        show_seconds(result.seconds),
        tag("span.meter", shares, aria_hidden="true"),
        "; ".join(filter(None, (values, run.note or result.reason))),
    ]
