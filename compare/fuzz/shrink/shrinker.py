"""Greedy reduction: try each edit, keep it if the failure stays, until none can be kept."""

import copy
import json
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from cctcsp.errors import InputError
from cctcsp.model import Problem
from compare.fuzz.documents import Document
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.plan import Plan
from compare.fuzz.shrink.edits import Edit, Pass
from compare.fuzz.shrink.numbers import NUMBER_PASSES, magnitude, most_starts
from compare.fuzz.shrink.structure import STRUCTURE_PASSES, tidy_names
from compare.fuzz.witness import fitted

Examine = Callable[[Problem, Plan], Examination]

_FEW_STARTS = 20
_PLAIN_SETTINGS: tuple[dict[str, Any], ...] = ({"rewrite": None}, {"workers": 1}, {"options": {}})


class Shrunk(NamedTuple):
    """`minimal` says that no edit keeps the failure. It is false if time ran out first."""

    problem: Problem
    finding: Finding
    minimal: bool
    repeats: bool = True


def shrink(problem: Problem, finding: Finding, examine: Examine, seconds: float = 60) -> Shrunk:
    shrinker = _Shrinker(problem, finding, examine, time.monotonic() + seconds)
    if not shrinker.attempt(problem, finding.plan):
        return Shrunk(problem, finding, minimal=False, repeats=False)
    minimal = False
    with suppress(_TimeIsUp):
        shrinker.reduce()
        minimal = True
    return Shrunk(shrinker.problem, shrinker.finding, minimal)


class _TimeIsUp(Exception):
    pass


class _Shrinker:
    def __init__(
        self, problem: Problem, finding: Finding, examine: Examine, deadline: float
    ) -> None:
        self.problem, self.finding = problem, finding
        self._examine, self._deadline = examine, deadline

    def attempt(self, problem: Problem, plan: Plan) -> bool:
        """Adopts the instance and the plan if they still show the failure.

        Where only the witness shows it, an edit that costs the witness is thus undone.
        """
        if plan.witness:
            plan = replace(plan, witness=fitted(problem, plan.witness))
        for finding in self._examine(problem, plan).findings:
            if finding.resembles(self.finding):
                self.problem, self.finding = problem, finding
                return True
        return False

    def reduce(self) -> None:
        # Another setting of the same engine may be the one that finds each new witness.
        self._simplify_plan(_PLAIN_SETTINGS[:2] if self.finding.plan.witness else _PLAIN_SETTINGS)
        # Numbers are many and each gains little, so they wait until the structure has settled.
        while self._apply_all(STRUCTURE_PASSES) or self._apply_all(NUMBER_PASSES):
            pass
        self.attempt(Problem.from_dict(tidy_names(self.problem.to_dict())), self.finding.plan)
        self._simplify_plan(_PLAIN_SETTINGS)

    def _simplify_plan(self, settings: Sequence[dict[str, Any]]) -> None:
        for defaults in settings:
            plan = self.finding.plan
            probes = [replace(probe, **defaults) for probe in plan.probes]
            plainer = plan.only(*(p for k, p in enumerate(probes) if p not in probes[:k]))
            if plainer != plan:
                self._check_time()
                self.attempt(self.problem, plainer)

    def _apply_all(self, passes: Sequence[Pass]) -> bool:
        return sum(map(self._apply, passes)) > 0

    def _apply(self, edits: Pass) -> bool:
        """After a success the edits are drawn up anew, and those before it are not tried again."""
        tried, progress = 0, False
        while True:
            document = self.problem.to_dict()
            for edit in islice(edits(document), tried, None):
                if self._keeps_failure(document, edit):
                    progress = True
                    break
                tried += 1
            else:
                return progress

    def _keeps_failure(self, document: Document, edit: Edit) -> bool:
        self._check_time()
        try:
            candidate = Problem.from_dict(edit(copy.deepcopy(document)))
        except InputError:
            return False
        edited = candidate.to_dict()
        if most_starts(edited) > max(_FEW_STARTS, most_starts(document)):
            return False  # as when a long step is dropped: the reference would give up, slowly
        return _size(edited) < _size(document) and self.attempt(candidate, self.finding.plan)

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise _TimeIsUp


def _size(document: Document) -> tuple[int, ...]:
    """Each step must lower this, so shrinking ends."""
    sections = ("events", "composites", "parameters", "activations", "constraints")
    counts = (len(document.get(section, ())) for section in sections)
    text = json.dumps(document)
    return (*counts, text.count(",") + text.count(":") + text.count('"'), *magnitude(document))
