"""The records of comparisons as a web page."""

from collections.abc import Mapping, Sequence

from cctcsp.engines.protocol import Status
from cctcsp.model import Problem, Scenario
from cctcsp.report.html.comparison import Compared, EngineRun, comparison_page
from cctcsp.report.verdict import Verdict
from cctcsp.results.result import Checked, Result
from compare.campaign import Record
from compare.cli.comparison_report import notes, refuted_engines, show_count, title
from compare.confirmation import Run


def page(records: Sequence[Record], problems: Mapping[tuple[str, int | None], Problem]) -> str:
    return comparison_page([_compared(r, problems[r["file"], r.get("instance")]) for r in records])


def _compared(record: Record, problem: Problem) -> Compared:
    summary, *others = notes(record)
    runs = [
        _engine_run(run, problem, run["engine"] in refuted_engines(record))
        for run in record["runs"]
    ]
    return Compared(title(record), Verdict(record["outcome"], summary, tuple(others)), runs)


def _engine_run(run: Run, problem: Problem, is_refuted: bool) -> EngineRun:
    result = Result(
        status=Status(run["status"]),
        problem=problem,
        scenario=Scenario.from_dict(run["scenario"]) if run["scenario"] else None,
        checked=Checked(**run["checked"]),
        reason=run.get("reason"),
        **{key: run[key] for key in ("engine", "seconds", "objective", "bound", "stats")},
    )
    remarks = (f"count {show_count(run)}" if "count" in run else None, run.get("reason"))
    return EngineRun(result, "; ".join(filter(None, remarks)), is_refuted or "failure" in run)
