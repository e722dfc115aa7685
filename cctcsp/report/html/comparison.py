"""The page of `cctcsp-compare`."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cctcsp.report.html.engines import EngineRun, engine_table
from cctcsp.report.html.frame import badge, document, grid, heading, section, verdict_block
from cctcsp.report.html.markup import Html, tag
from cctcsp.report.html.plan import plan_sections
from cctcsp.report.verdict import Verdict, counted

__all__ = ["Compared", "EngineRun", "comparison_page"]

_TITLE = "Comparison of engines"
_MOST_PLANS = 12
"""With more files than this no scenario is drawn, to keep the page small."""


class Compared(NamedTuple):
    file: str
    verdict: Verdict
    runs: Sequence[EngineRun]


def comparison_page(files: Sequence[Compared]) -> str:
    if len(files) == 1:
        file, verdict, runs = files[0]
        content = [heading(file, None, verdict), section("Engines", engine_table(runs))]
        return document(f"{_TITLE}: {file}", [content, _plan(runs)])
    words = Counter(file.verdict.word for file in files)
    tally = ", ".join([counted(len(files), "file"), *(f"{n} {word}" for word, n in words.items())])
    index = (
        (tag("a", file, href=f"#file-{number}"), badge(verdict.word), verdict.summary)
        for number, (file, verdict, _) in enumerate(files, 1)
    )
    parts = (_part(n, file, len(files) <= _MOST_PLANS) for n, file in enumerate(files, 1))
    overview = section("Files", grid(("File", "Verdict", "Summary"), index))
    return document(_TITLE, [heading(_TITLE, tally, None), overview, parts])


def _part(number: int, compared: Compared, with_plan: bool) -> Html:
    plan = _plan(compared.runs) if with_plan else None
    return tag(
        "section",
        tag("h2", compared.file),
        verdict_block(compared.verdict),
        engine_table(compared.runs),
        plan and tag("details.more", tag("summary", "The scenario"), plan),
        id=f"file-{number}",
    )


def _plan(runs: Sequence[EngineRun]) -> Html | None:
    """The best checked scenario."""
    results = sorted((run.result for run in runs), key=lambda result: result.objective or 0)
    for result in results:
        if result.scenario and result.checked.scenario:
            return plan_sections(result.problem, result.scenario)
    return None
