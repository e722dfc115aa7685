"""One instance on several engines, one after another, so that each has the machine to itself."""

from dataclasses import dataclass

from cctcsp.engines.protocol import Status
from cctcsp.model import Problem
from compare.campaign import Record
from compare.confirmation import is_confirmed
from compare.isolation import Pool, run_engine
from compare.trial import Row, Trial
from compare.verdict import Judgement, has_verdict, judge


@dataclass(frozen=True)
class Comparison:
    """`instance` is the position, from 1, in a file that holds several."""

    file: str
    instance: int | None
    problem: Problem
    trials: tuple[Trial, ...]
    counting: bool = False


def run_comparison(pool: Pool, comparison: Comparison) -> Record:
    """The line that `cctcsp-compare --json` prints."""
    counting = comparison.counting
    rows = [
        run_engine(pool, comparison.problem, trial, counting=counting)
        for trial in comparison.trials
    ]
    judgement = judge(rows, counting=counting)
    record = {
        "file": comparison.file,
        **({} if comparison.instance is None else {"instance": comparison.instance}),
        "agree": judgement.agree,
        "outcome": judgement.outcome.value,
        "counting": counting,
        "disputes": [dispute.to_dict() for dispute in judgement.disputes],
        "fastest": _fastest(rows, judgement, counting),
        "runs": [row.to_dict() for row in rows],
    }
    return record | {"confirmed": is_confirmed(record)}


def _fastest(rows: list[Row], judgement: Judgement, counting: bool) -> str | None:
    """Among the engines above suspicion that finished the job, by building and searching."""
    suspects = {engine for dispute in judgement.disputes for engine in dispute.engines}
    finishers = [row for row in rows if row.engine not in suspects and _finished(row, counting)]
    parts = ("count_seconds",) if counting else ("build_seconds", "search_seconds")
    if not finishers:
        return None
    return min(finishers, key=lambda row: sum(row.result.stats[part] for part in parts)).engine


def _finished(row: Row, counting: bool) -> bool:
    if row.failure or counting:
        return not row.failure and row.complete
    is_open = row.result.problem.minimize is not None and row.result.status is Status.FEASIBLE
    return has_verdict(row) and not is_open
