"""What `solve` and `count` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cctcsp.engines.protocol import Status
from cctcsp.model import Problem, Scenario


class Checked(NamedTuple):
    """What code apart from the engine has verified."""

    scenario: bool = False
    proof: bool = False


class Best(NamedTuple):
    """The nearest miss of a local search: sound but for the constraints in `broken`."""

    scenario: Scenario
    broken: tuple[int, ...]
    quality: float


class Progress(NamedTuple):
    """The state of a run, each time its scenario or its bound improves."""

    seconds: float
    scenario: Scenario | None
    objective: int | None
    bound: int | None


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """What `solve` returns. Its `str` is the report that the command prints.

    Attributes:
        scenario: The best one found, which the checker has passed, or None.
        objective: Its value, if there is an objective.
        bound: A value that no scenario lies below. The status is `optimal` once the two meet.
        checked: Whether the `scenario` and a `proof` were verified apart from the engine.
        stats: Times, and whatever the engine counts.
        reason: Why the status is `unknown`, an optimum is open, or a proof is missing.
        best: With `unknown` from local search, the assignment that breaks the fewest constraints.
        interrupted: Whether Ctrl-C ended the call.
    """

    status: Status
    engine: str
    seconds: float
    problem: Problem
    scenario: Scenario | None = None
    objective: int | None = None
    bound: int | None = None
    checked: Checked = field(default_factory=Checked)
    stats: Mapping[str, Any] = field(default_factory=dict)
    reason: str | None = None
    best: Best | None = None
    interrupted: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `cctcsp solve --json`."""
        document: dict[str, Any] = {
            "status": self.status.value,
            "engine": self.engine,
            "seconds": self.seconds,
            "scenario": self.scenario and self.scenario.to_dict(),
            "objective": self.objective,
            "bound": self.bound,
            "checked": self.checked._asdict(),
            "stats": dict(self.stats),
        }
        if self.problem.minimize is not None:
            document["minimize"] = self.problem.minimize.value
        if self.problem.clock and self.scenario:
            document["clock_times"] = self.scenario.clock_times(self.problem.clock)
        if self.reason is not None:
            document["reason"] = self.reason
        if self.best is not None:
            scenario, broken, quality = self.best
            document["best"] = {
                "scenario": scenario.to_dict(),
                "broken": list(broken),
                "quality": quality,
            }
        return document

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", {self.problem.minimize} {self.objective}"
        return f"<Result: {self.status}{objective}, by {self.engine} in {self.seconds:.3g} s>"

    def __str__(self) -> str:
        from cctcsp.report.text import result_lines

        return "\n".join(result_lines(self))

    def _repr_html_(self) -> str:
        from cctcsp.report.html.page import result_fragment

        return result_fragment(self)


@dataclass(frozen=True, kw_only=True)
class Count:
    """If not `complete`, `count` is a lower bound and `reason` says why."""

    count: int
    complete: bool
    engine: str
    seconds: float
    reason: str | None = None
    interrupted: bool = False

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = {"count": self.count, "complete": self.complete}
        return document if self.complete else {**document, "reason": self.reason}
