"""What one run of one contender yields. Times are wall-clock seconds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cctcsp.engines.protocol import Status
from cctcsp.model import Problem


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """A figure that is None does not apply to the contender, or was lost with its process."""

    status: str = Status.UNKNOWN.value
    decided: bool = False
    """The job is done: a verdict, a proven optimum or a whole count."""
    seconds: float | None = None
    """From the problem in memory to the answer: building, search and checking."""
    build: float | None = None
    search: float | None = None
    check: float | None = None
    process: float | None = None
    """From the start of a process of its own to its end."""
    peak_megabytes: float | None = None
    objective: int | None = None
    bound: int | None = None
    count: int | None = None
    nodes: int | None = None
    quality: float | None = None
    active_share: float | None = None
    """Of the variables that are no members, in the scenario found."""
    all_active: bool = False
    """The contender was given the problem with every variable active."""
    reason: str | None = None
    failure: str | None = None


def of_result(problem: Problem, result: Mapping[str, Any]) -> Measurement:
    """From the JSON form of a result."""
    status, stats, scenario = result["status"], result["stats"], result["scenario"]
    settled = status == Status.FEASIBLE and problem.minimize is None
    variables = len(problem.variables) - len(problem.owner)
    return Measurement(
        status=status,
        decided=settled or status in (Status.OPTIMAL, Status.INFEASIBLE),
        seconds=result["seconds"],
        build=stats.get("build_seconds"),
        search=stats.get("search_seconds"),
        check=stats.get("check_seconds"),
        objective=result["objective"],
        bound=result["bound"],
        nodes=stats.get("nodes"),
        quality=1.0 if scenario else result.get("best", {}).get("quality"),
        active_share=len(scenario["events"]) / variables if scenario and variables else None,
        reason=result.get("reason"),
        failure=result.get("failure"),
    )
