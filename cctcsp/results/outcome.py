"""What `explain` and `relax` return, and what they share with `analyze`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cctcsp.engines.protocol import Conflict, Status
from cctcsp.model import Problem, Scenario


@dataclass(frozen=True, repr=False, kw_only=True)
class Outcome:
    """What the three results share. `reason` says why the work is unfinished, if it is."""

    status: Status
    problem: Problem
    engine: str
    seconds: float
    reason: str | None = None
    interrupted: bool = False

    def _document(self, parts: Mapping[str, Any]) -> dict[str, Any]:
        reason = {} if self.reason is None else {"reason": self.reason}
        return {"status": self.status.value, **parts, **reason}


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation(Outcome):
    """If `infeasible`, the problem stays so with only the constraints and rules of `conflict`.

    `minimal` says that it turns feasible without any one of them, and `variables` are those that
    take part. If `feasible`, `scenario` shows it.
    """

    conflict: Conflict | None = None
    minimal: bool = False
    variables: tuple[str, ...] = ()
    scenario: Scenario | None = None

    def to_dict(self) -> dict[str, Any]:
        conflict = self.conflict and {key: list(at) for key, at in self.conflict._asdict().items()}
        parts = {"conflict": conflict, "minimal": self.minimal, "variables": list(self.variables)}
        return self._document(parts)

    def __repr__(self) -> str:
        if self.conflict is None:
            return f"<Explanation: {self.status}>"
        return f"<Explanation: {self.status}, {self.conflict}, minimal={self.minimal}>"

    def __str__(self) -> str:
        from cctcsp.report.text import explanation_lines

        return "\n".join(explanation_lines(self))

    def _repr_html_(self) -> str:
        from cctcsp.report.html.page import explanation_fragment

        return explanation_fragment(self)


@dataclass(frozen=True, repr=False, kw_only=True)
class Relaxation(Outcome):
    """`scenario` is right but for the constraints at the positions in `broken`.

    The status is `optimal` once none can break fewer, `feasible` before, and `infeasible` if the
    windows and rules alone leave no scenario.
    """

    scenario: Scenario | None = None
    broken: tuple[int, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        scenario, clock = self.scenario, self.problem.clock
        parts = {"scenario": scenario and scenario.to_dict(), "broken": list(self.broken)}
        shown = {"clock_times": scenario.clock_times(clock)} if scenario and clock else {}
        return self._document(parts | shown)

    def __repr__(self) -> str:
        broken = f", broken={self.broken}" if self.scenario else ""
        return f"<Relaxation: {self.status}{broken}>"

    def __str__(self) -> str:
        from cctcsp.report.text import relaxation_lines

        return "\n".join(relaxation_lines(self))

    def _repr_html_(self) -> str:
        from cctcsp.report.html.page import relaxation_fragment

        return relaxation_fragment(self)
