"""Cross-examines the rows of one instance.

Every scenario in a row has passed the checker. So a scenario is evidence, and refutes whichever
engine denies it. Only two counts can differ with neither engine to blame.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from cctcsp.certify.definitions import objective_value
from cctcsp.engines.protocol import Status
from cctcsp.model import Scenario
from cctcsp.report.verdict import counted
from compare.trial import Failure, Row


class Outcome(StrEnum):
    AGREE = "agree"
    DISAGREE = "disagree"
    UNDECIDED = "undecided"


class Dispute(NamedTuple):
    """One of `engines` is at fault. `witness` is the engine whose answer shows it."""

    kind: str
    engines: tuple[str, ...]
    text: str
    witness: str | None = None
    scenario: Scenario | None = None

    def to_dict(self) -> dict[str, Any]:
        evidence = {"scenario": self.scenario.to_dict()} if self.scenario else {}
        return {"kind": self.kind, "engines": list(self.engines), "text": self.text, **evidence}


class Judgement(NamedTuple):
    """`decided` is the number of engines that gave a verdict, or else a complete count."""

    disputes: list[Dispute]
    decided: int

    @property
    def outcome(self) -> Outcome:
        if self.disputes:
            return Outcome.DISAGREE
        return Outcome.AGREE if self.decided >= 2 else Outcome.UNDECIDED

    @property
    def agree(self) -> bool:
        return self.outcome is Outcome.AGREE


_FAILURES_TOLD = {Failure.WRONG: "gave a wrong answer", Failure.CRASH: "crashed"}
"""An engine that was killed at a limit of time or memory has only failed to decide."""


def judge(rows: Sequence[Row], *, counting: bool = False) -> Judgement:
    disputes = [
        *(_failure(row) for row in rows if row.failure in _FAILURES_TOLD),
        *_denials(rows),
        *_bounds(rows),
        *_repeats(rows),
    ]
    disputes += list(_omissions(rows)) or _counts(rows)
    decided = {row.engine for row in rows if (row.complete if counting else has_verdict(row))}
    return Judgement(disputes, len(decided))


def has_verdict(row: Row) -> bool:
    return row.result.status is not Status.UNKNOWN


def show_scenario(scenario: Scenario) -> str:
    return json.dumps(scenario.to_dict(), ensure_ascii=False)


def _failure(row: Row) -> Dispute:
    assert row.failure is not None
    text = f"{row.engine} {_FAILURES_TOLD[row.failure]}: {row.result.reason}"
    return Dispute(row.failure.value, (row.engine,), text)


def _scenarios(row: Row) -> tuple[Scenario, ...]:
    return (row.result.scenario, *row.listed) if row.result.scenario else row.listed


def _distinct(row: Row) -> frozenset[Scenario]:
    return row.distinct | {row.result.scenario} if row.result.scenario else row.distinct


def _refuted(kind: str, row: Row, claim: str, witness: Row, scenario: Scenario) -> Dispute:
    return Dispute(kind, (row.engine,), f"{row.engine} is wrong: {claim}", witness.engine, scenario)


def _denials(rows: Sequence[Row]) -> Iterator[Dispute]:
    witness = next((row for row in rows if _scenarios(row)), None)
    for row in rows:
        if witness and row.result.status is Status.INFEASIBLE:
            claim = f"it says infeasible, but {witness.engine} has a checked scenario"
            yield _refuted("verdict", row, claim, witness, _scenarios(witness)[0])


def _bounds(rows: Sequence[Row]) -> Iterator[Dispute]:
    """A false optimum is a false bound too, as the validator has each optimum's bound meet it."""
    bounds = [(row, row.result.bound) for row in rows if row.result.bound is not None]
    valued = [
        (value, row, scenario)
        for row in (rows if bounds else ())
        for scenario in _scenarios(row)
        if (value := objective_value(row.result.problem, scenario)) is not None
    ]
    if not valued:
        return
    value, witness, scenario = min(valued, key=lambda entry: entry[0])
    for row, bound in bounds:
        if bound > value:
            what = "optimum" if row.result.status is Status.OPTIMAL else "lower bound"
            claim = f"its {what} is {bound}, but {witness.engine} has a checked scenario of {value}"
            yield _refuted("bound", row, claim, witness, scenario)


def _repeats(rows: Sequence[Row]) -> Iterator[Dispute]:
    for row in rows:
        if len(row.distinct) < len(row.listed):
            ((scenario, times),) = Counter(row.listed).most_common(1)
            yield _refuted("repeat", row, f"it lists a scenario {times} times", row, scenario)


def _omissions(rows: Sequence[Row]) -> Iterator[Dispute]:
    known = frozenset().union(*map(_distinct, rows))
    for row in rows:
        if row.listed_all and len(row.distinct) < len(known):
            lacking = known - row.distinct
            witness, first = next((w, s) for w in rows for s in _scenarios(w) if s in lacking)
            claim = f"it lacks {counted(len(lacking), 'scenario')}, such as one of {witness.engine}"
            yield _refuted("omission", row, claim, witness, first)


def _counts(rows: Sequence[Row]) -> Iterator[Dispute]:
    """Where no listing settles it, every count that contradicts another answer is a suspect."""
    counts = [(row, row.count) for row in rows if row.count is not None]
    # Each listing that is whole holds all known scenarios by now, so any one will do.
    whole = next((row for row in rows if row.listed_all), None)
    if whole is not None:
        size = len(whole.distinct)
        for row, count in counts:
            if count > size or (row.complete and count != size):
                text = f"{row.engine} counts {count:,}, but {whole.engine} lists {size:,}"
                yield Dispute("count", (row.engine,), text, whole.engine)
        return
    floors = [(row, max(row.count or 0, len(_distinct(row)))) for row in rows]
    totals = {row.count for row, _ in counts if row.complete}
    totals |= {0 for row in rows if row.result.status is Status.INFEASIBLE}
    if counts and any(floor > (total or 0) for total in totals for _, floor in floors):
        told = [(row, floor) for row, floor in floors if floor or _is_exact(row)]
        figures = ", ".join(f"{row.engine} {_show_count(row, floor)}" for row, floor in told)
        engines = tuple(dict.fromkeys(row.engine for row, _ in told))
        yield Dispute("count", engines, f"the counts differ: {figures}")


def _is_exact(row: Row) -> bool:
    return row.complete or row.result.status is Status.INFEASIBLE


def _show_count(row: Row, floor: int) -> str:
    if row.result.status is Status.INFEASIBLE and not row.count:
        return "none"
    return f"{row.count:,}" if row.complete else f"at least {floor:,}"
