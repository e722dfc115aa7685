"""`check`."""

from collections.abc import Mapping
from typing import Any

from cctcsp.calls.arguments import checked_problem
from cctcsp.model import Problem, Scenario
from cctcsp.wording.faults import faults_of


def check(problem: Problem, scenario: Scenario | Mapping[str, Any]) -> list[str]:
    """The faults of a scenario or of its JSON form, in words. A true scenario has none."""
    problem = checked_problem(problem)
    if not isinstance(scenario, Scenario):
        scenario = Scenario.from_dict(scenario)
    return faults_of(problem, scenario)
