"""What `propagate` returns."""

from dataclasses import dataclass
from typing import Any

from cctcsp.engines.protocol import Propagation
from cctcsp.formats.instance.writer import write_set
from cctcsp.model import Allen, Problem


@dataclass(frozen=True, repr=False, kw_only=True)
class Propagated:
    """`outcome` is None if the time ran out, and then there is a `reason`."""

    problem: Problem
    outcome: Propagation | None
    seconds: float
    reason: str | None = None

    @property
    def status(self) -> str:
        """`consistent`, which does not promise a scenario, `infeasible` or `unknown`."""
        if self.outcome is None:
            return "unknown"
        return "consistent" if self.outcome.consistent else "infeasible"

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = {"status": self.status, "seconds": self.seconds}
        if self.outcome is None:
            return {**document, "reason": self.reason}
        return {**document, **_remains(self.problem, self.outcome)}

    def __repr__(self) -> str:
        return f"<Propagated: {self.status} in {self.seconds:.3g} s>"

    def __str__(self) -> str:
        from cctcsp.report.ranges import propagation_lines

        return "\n".join(propagation_lines(self))


def _remains(problem: Problem, left: Propagation) -> dict[str, Any]:
    return {
        "active": [name for name in problem.variables if name in left.active],
        "events": {
            name: {"values": count, "start": write_set(starts), "end": write_set(ends)}
            for name, (count, starts, ends) in left.events.items()
        },
        "parameters": {name: write_set(values) for name, values in left.parameters.items()},
        "relations": [
            {"from": source, "to": target, "allen": [each.value for each in Allen if each in allen]}
            for (source, target), allen in left.relations.items()
        ],
    }
