"""Each kind of answer as a page, and as a fragment for a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cctcsp.model import Problem
from cctcsp.report.html.conflict import conflict_sections, windows_chart
from cctcsp.report.html.engines import EngineRun, engine_table
from cctcsp.report.html.frame import document, facts, fragment, heading, section
from cctcsp.report.html.markup import Html, joined
from cctcsp.report.html.plan import plan_sections
from cctcsp.report.outline import MOST_ROWS, outline, sizes
from cctcsp.report.verdict import Verdict, of_relaxation, of_result

if TYPE_CHECKING:
    from cctcsp.results.outcome import Explanation, Relaxation
    from cctcsp.results.result import Result


def result_page(result: Result) -> str:
    return document(_title(result.problem), _result(result))


def result_fragment(result: Result) -> str:
    return fragment(_result(result))


def explanation_page(explanation: Explanation) -> str:
    return document(_title(explanation.problem), _explanation(explanation))


def explanation_fragment(explanation: Explanation) -> str:
    return fragment(_explanation(explanation))


def relaxation_page(relaxation: Relaxation) -> str:
    return document(_title(relaxation.problem), _relaxation(relaxation))


def relaxation_fragment(relaxation: Relaxation) -> str:
    return fragment(_relaxation(relaxation))


def problem_fragment(problem: Problem) -> str:
    parts = (section(title, facts(rows)) for title, rows in outline(problem).items())
    return fragment([heading(_title(problem), sizes(problem), None), _windows(problem), parts])


def _title(problem: Problem) -> str:
    return problem.name or "Plan"


def _heading(problem: Problem, verdict: Verdict) -> Html:
    return heading(_title(problem), problem.description, verdict)


def _windows(problem: Problem) -> Html:
    events = list(problem.events)[:MOST_ROWS]
    is_cut = len(events) < len(problem.events)
    title = f"Windows of the first {len(events)} events" if is_cut else "Windows"
    return section(title, windows_chart(problem, events, "initial"))


def _result(result: Result) -> Html:
    problem = result.problem
    scenario = result.best.scenario if result.best else result.scenario
    return joined(
        _heading(problem, of_result(result)),
        plan_sections(problem, scenario) if scenario else _windows(problem),
        section("Engine", engine_table([EngineRun(result)])),
    )


def _explanation(explanation: Explanation) -> Html:
    from cctcsp.report.explanation import of_explanation

    problem, scenario = explanation.problem, explanation.scenario
    return joined(
        _heading(problem, of_explanation(explanation)),
        plan_sections(problem, scenario) if scenario else conflict_sections(explanation),
    )


def _relaxation(relaxation: Relaxation) -> Html:
    problem, scenario = relaxation.problem, relaxation.scenario
    return joined(
        _heading(problem, of_relaxation(relaxation)),
        plan_sections(problem, scenario) if scenario else _windows(problem),
    )
