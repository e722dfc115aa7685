"""Problems and answers as printable lines, for the commands and for `str`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cctcsp.model import Problem, Scenario
from cctcsp.report.outline import outline, sizes
from cctcsp.report.terminal import printable
from cctcsp.report.timeline import section, timeline
from cctcsp.report.verdict import Verdict, of_relaxation, of_result
from cctcsp.wording.faults import faults_of

if TYPE_CHECKING:
    from cctcsp.results.outcome import Explanation, Relaxation
    from cctcsp.results.result import Result


def verdict_lines(verdict: Verdict) -> list[str]:
    return [printable(line) for line in (f"{verdict.word}: {verdict.summary}", *verdict.notes)]


def result_lines(result: Result) -> list[str]:
    lines = verdict_lines(of_result(result))
    if result.scenario:
        return lines + timeline(result.problem, result.scenario)
    return lines + _near_miss(result.problem, result.best.scenario) if result.best else lines


def relaxation_lines(relaxation: Relaxation) -> list[str]:
    lines = verdict_lines(of_relaxation(relaxation))
    if relaxation.scenario is None:
        return lines
    return lines + _near_miss(relaxation.problem, relaxation.scenario)


def explanation_lines(explanation: Explanation) -> list[str]:
    from cctcsp.report.explanation import of_explanation, sections

    lines = verdict_lines(of_explanation(explanation))
    for title, sentences in sections(explanation).items():
        lines += section(printable(title), ((sentence,) for sentence in sentences))
    scenario = explanation.scenario
    return lines + timeline(explanation.problem, scenario) if scenario else lines


def _near_miss(problem: Problem, scenario: Scenario) -> list[str]:
    faults = faults_of(problem, scenario)
    return section("Broken", ((fault,) for fault in faults)) + timeline(problem, scenario)


def problem_lines(problem: Problem) -> list[str]:
    lines = [printable(f"{problem.name or 'Problem'}: {sizes(problem)}")]
    for title, rows in outline(problem).items():
        lines += section(title, rows)
    return lines
