"""A campaign's task: a run of numbered cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

import cctcsp
from cctcsp.model import Problem
from compare.campaign import Record
from compare.fuzz.draw import Tier, draw_case
from compare.fuzz.examine import examine
from compare.fuzz.features import features
from compare.fuzz.finding import Examination
from compare.fuzz.isolated import BrokenEngine, IsolatedExaminer
from compare.fuzz.plan import SECONDS, Plan, draw_plan
from compare.isolation import Lost, Pool
from compare.trial import Failure

_CASES_A_BATCH = {Tier.SMALL: 50, Tier.ALL: 50, Tier.LARGE: 5, Tier.WIDE: 20}


@dataclass(frozen=True)
class Settings:
    """All that a case's outcome depends on, but for its number."""

    seed: int
    engines: tuple[str, ...]
    tier: Tier = Tier.ALL
    time_limit: float | None = None

    def case(self, number: int) -> tuple[Tier, Problem, Plan]:
        tier, problem, planted = draw_case(self.seed, number, self.tier)
        random = Random(f"plan {self.seed} {number}")
        plan = draw_plan(random, problem, tier, self.engines, self.time_limit)
        return tier, problem, replace(plan, witness=planted)

    def examine(self, number: int) -> Examination:
        tier, problem, plan = self.case(number)
        return _with_case(examine(problem, plan), tier, problem)


def _with_case(outcome: Examination, tier: Tier, problem: Problem) -> Examination:
    outcome.tally["tier", tier.value] += 1
    outcome.tally.update(("feature", feature) for feature in features(problem))
    return outcome


@dataclass(frozen=True)
class Batch:
    """It ends early once `most_failures` of its cases have failed, as the campaign then will."""

    settings: Settings
    numbers: range
    most_failures: int


def batches(settings: Settings, cases: int, most_failures: int) -> Iterator[tuple[str, Batch]]:
    size = _CASES_A_BATCH[settings.tier]
    for first in range(0, cases, size):
        batch = Batch(settings, range(first, min(first + size, cases)), most_failures)
        yield f"{cctcsp.__version__} {batch}", batch


def run_batch(pool: Pool, batch: Batch) -> Record:
    """`failures` has the findings of each case that failed. `broken` tells of an engine unfit."""
    examiner = IsolatedExaminer(pool, batch.settings.engines)
    total, failures, broken = Examination(), [], None
    try:
        for number in batch.numbers:
            outcome = _run_case(examiner, batch.settings, number)
            total.add(outcome)
            if outcome.findings:
                failures.append(
                    {"case": number, "findings": [f.to_dict() for f in outcome.findings]}
                )
            if len(failures) >= batch.most_failures:
                break
    except BrokenEngine as error:
        broken = str(error)
    except Lost as lost:
        if lost.failure is not Failure.INTERRUPTED:
            raise
    tally = [[*key, count] for key, count in total.tally.items()]
    return {"tally": tally, "failures": failures, "broken": broken}


def _run_case(examiner: IsolatedExaminer, settings: Settings, number: int) -> Examination:
    limit = SECONDS[Tier.SMALL] if settings.time_limit is None else settings.time_limit
    try:
        return examiner.call(settings.examine, number, limit=limit)
    except Lost as lost:
        tier, problem, plan = examiner.call(settings.case, number, limit=limit)
        return _with_case(examiner.post_mortem(problem, plan, lost), tier, problem)
