"""What `analyze` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from cctcsp.results.outcome import Outcome


class Activity(StrEnum):
    ALWAYS = "always"
    SOMETIMES = "sometimes"
    NEVER = "never"


class Bounds(NamedTuple):
    min: int
    max: int

    def including(self, value: int) -> "Bounds":
        return Bounds(min(self.min, value), max(self.max, value))


class Extent(NamedTuple):
    """The bounds range over the scenarios in which the variable is active. Each is reached."""

    active: Activity
    start: Bounds | None = None
    end: Bounds | None = None

    def to_dict(self) -> dict[str, Any]:
        bounds = {"start": self.start, "end": self.end}
        return {"active": self.active.value} | {k: b._asdict() for k, b in bounds.items() if b}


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
