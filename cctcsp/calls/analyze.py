"""`analyze`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.inquiry.oracle import Oracle, Outcome
from cctcsp.calls.inquiry.parts import independent_problems
from cctcsp.calls.inquiry.survey import Activity, Bounds, Extent, Survey
from cctcsp.engines.protocol import Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.model import Problem

__all__ = ["Activity", "Analysis", "Bounds", "Extent", "analyze"]


@dataclass(frozen=True, repr=False, kw_only=True)
class Analysis(Outcome):
    """If `feasible`, `variables` holds every variable; if `unknown`, those that are settled."""

    variables: Mapping[str, Extent]

    def to_dict(self) -> dict[str, Any]:
        variables = {name: extent.to_dict() for name, extent in self.variables.items()}
        return self._document({"variables": variables})

    def __repr__(self) -> str:
        return f"<Analysis: {self.status}, variables={len(self.variables)}>"

    def __str__(self) -> str:
        from cctcsp.report.ranges import analysis_lines

        return "\n".join(analysis_lines(self))


def analyze(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Analysis:
    """Finds whether each variable is active always, sometimes or never, and how early and late.

    It ignores the objective. A time limit or Ctrl-C gives the variables settled so far.
    """
    problem = checked_problem(problem)
    get_engine(engine, Capability.COMPLETE)
    oracle = Oracle(engine, start_run(engine, time_limit, seed, workers, options))
    settled: dict[str, Extent] = {}
    status = Status.UNKNOWN
    with oracle.until_stopped():
        status = _settle(problem, oracle, settled)
    if status is Status.UNKNOWN and not settled:
        oracle.empty_handed()
    variables = {name: settled[name] for name in problem.variables if name in settled}
    return Analysis(status=status, problem=problem, variables=variables, **oracle.record())


def _settle(problem: Problem, oracle: Oracle, settled: dict[str, Extent]) -> Status:
    scenario = oracle.scenario(problem)
    if scenario is None:
        return Status.INFEASIBLE
    for part in independent_problems(problem):
        survey = Survey(part, scenario, oracle)
        for name in survey.in_order():
            oracle.run.check()
            settled[name] = survey.extent(name)
    return Status.FEASIBLE
