"""What comes of examining an instance."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from compare.fuzz.plan import Plan
from compare.trial import Failure
from compare.verdict import Outcome

_BREAKDOWNS = (Failure.CRASH, Failure.HANG, Failure.MEMORY)


@dataclass(frozen=True)
class Finding:
    """One of `engines` is at fault. `plan` holds only the probes that show it."""

    kind: str
    engines: tuple[str, ...]
    text: str
    plan: Plan

    def resembles(self, other: "Finding") -> bool:
        """One fault may show as a false verdict here and as a lost scenario there."""
        kinds = {kind if kind in _BREAKDOWNS else "wrong" for kind in (self.kind, other.kind)}
        return len(kinds) == 1 and not set(self.engines).isdisjoint(other.engines)

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "plan": self.plan.to_dict()}

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Finding":
        plan = Plan.from_dict(document["plan"])
        return Finding(document["kind"], tuple(document["engines"]), document["text"], plan)


@dataclass
class Examination:
    """`tally` counts by (heading, name), such as ("answered", "sat"), and adds up over cases."""

    findings: list[Finding] = field(default_factory=list)
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)

    @property
    def outcome(self) -> Outcome:
        if self.findings:
            return Outcome.DISAGREE
        answered = sum(heading == "answered" for heading, _ in self.tally)
        return Outcome.AGREE if answered >= 2 else Outcome.UNDECIDED

    def add(self, other: "Examination") -> None:
        self.findings += other.findings
        self.tally.update(other.tally)
