"""What `cctcsp-fuzz` does with the failures of a campaign: shrinks them and saves them."""

import shlex
from pathlib import Path
from typing import Any

from cctcsp.report.terminal import ProgressLine
from compare.fuzz.batch import Settings
from compare.fuzz.draw import draw_case
from compare.fuzz.finding import Finding
from compare.fuzz.isolated import IsolatedExaminer
from compare.fuzz.reproducer import save_reproducer
from compare.fuzz.shrink import Shrunk, shrink
from compare.fuzz.summary import Summary
from compare.isolation import Pool

_MOST_SHRUNK = 20


class Shrinking:
    """After Ctrl-C, failures are saved as they are."""

    def __init__(self, settings: Settings, folder: Path, interrupted: bool) -> None:
        self._settings, self._folder, self.interrupted = settings, folder, interrupted

    def failures(self, pool: Pool, summary: Summary) -> list[dict[str, Any]]:
        by_file: dict[str, dict[str, Any]] = {}
        with ProgressLine("shrinking") as progress:
            for case, finding in summary.distinct_findings()[:_MOST_SHRUNK]:
                progress.note = f"case {case}"
                failure = self._saved(case, self._shrunk(pool, case, finding))
                by_file[failure["file"]] = failure
        return list(by_file.values())

    def _shrunk(self, pool: Pool, case: int, finding: Finding) -> Shrunk:
        problem = draw_case(self._settings.seed, case, self._settings.tier).problem
        examiner = IsolatedExaminer(pool, finding.plan.engines)
        try:
            if not self.interrupted:
                return shrink(problem, finding, examiner.examine)
        except KeyboardInterrupt:
            self.interrupted = True
        return Shrunk(problem, finding, minimal=False)

    def _saved(self, case: int, shrunk: Shrunk) -> dict[str, Any]:
        path = str(save_reproducer(self._folder, shrunk.problem, shrunk.finding))
        return {
            "case": case,
            "kind": shrunk.finding.kind,
            "engines": list(shrunk.finding.engines),
            "text": shrunk.finding.text,
            "events": len(shrunk.problem.events),
            "minimal": shrunk.minimal,
            "repeats": shrunk.repeats,
            "file": path,
            "replay": shlex.join(["cctcsp-fuzz", "--replay", path]),
        }
