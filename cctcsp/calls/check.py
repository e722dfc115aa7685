"""`check`."""

from collections.abc import Mapping
from typing import Any

from cctcsp.calls.arguments import checked_problem
from cctcsp.model import Problem, Scenario
from cctcsp.wording.faults import faults_of


def check(problem: Problem, scenario: Scenario | Mapping[str, Any]) -> list[str]:
    """Checks a scenario, or its JSON form, against the problem. No engine takes part.

    Returns:
        A sentence for each fault. The list is empty for a true scenario.

    Raises:
        InputError: `problem` is no `Problem`, or `scenario` does not have the form of one.
    """
    problem = checked_problem(problem)
    if not isinstance(scenario, Scenario):
        scenario = Scenario.from_dict(scenario)
    return faults_of(problem, scenario)
