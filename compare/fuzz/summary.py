"""The sum of a campaign's records."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from compare.campaign import Record
from compare.fuzz.features import FEATURES
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.plan import REFERENCE, Question
from compare.fuzz.rewrite import REWRITES
from compare.verdict import Outcome


@dataclass
class Summary:
    """`findings` are by the number of the case. `broken` tells of an engine that does not load."""

    engines: tuple[str, ...]
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)
    findings: dict[int, list[Finding]] = field(default_factory=dict)
    broken: str | None = None

    def add(self, record: Record) -> None:
        self.tally.update({(heading, name): count for heading, name, count in record["tally"]})
        for failure in record["failures"]:
            self.findings[failure["case"]] = [*map(Finding.from_dict, failure["findings"])]
        self.broken = self.broken or record["broken"]

    @property
    def cases(self) -> int:
        return sum(self._under("tier").values())

    @property
    def outcome(self) -> Outcome:
        return Examination([*chain(*self.findings.values())], self.tally).outcome

    def distinct_findings(self) -> list[tuple[int, Finding]]:
        """The first of each kind, for each engine and question. The rest likely share a cause."""
        first: dict[object, tuple[int, Finding]] = {}
        for case, findings in sorted(self.findings.items()):
            for finding in findings:
                kind = (finding.kind, finding.engines, finding.plan.probes[0].question)
                first.setdefault(kind, (case, finding))
        return list(first.values())

    def to_dict(self) -> dict[str, Any]:
        return {
            "cases": self.cases,
            "failed_cases": len(self.findings),
            "agree": self.outcome is Outcome.AGREE,
            "outcome": self.outcome.value,
            "tiers": self._under("tier", ("small", "large", "wide")),
            "verdicts": self._under("verdict", ("feasible", "infeasible", "unknown")),
            "engines": {
                name: self._of_engine(name) for name in dict.fromkeys((*self.engines, REFERENCE))
            },
            "undecided_because": self._under("reason"),
            "questions": self._under("question", Question),
            "rewrites": self._under("rewrite", REWRITES),
            "features": self._under("feature", FEATURES),
        }

    def _under(self, heading: str, always: Iterable[str] = ()) -> dict[str, int]:
        counts = {name: count for (own, name), count in self.tally.most_common() if own == heading}
        return dict.fromkeys(map(str, always), 0) | counts

    def _of_engine(self, name: str) -> dict[str, float]:
        counts = {key: self.tally[key, name] for key in ("answered", "undecided", "failed")}
        return {**counts, "cpu_seconds": round(self.tally["microseconds", name] / 1e6, 3)}
