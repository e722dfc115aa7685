"""Puts a plan's questions to the engines, in this process, and judges the answers."""

import re
import time
from collections.abc import Container
from dataclasses import replace
from itertools import islice
from random import Random

from cctcsp.calls.referee import certified
from cctcsp.engines.protocol import Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import TIME_IS_UP, Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from compare.brute import Exhaustion
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.inquiries import FAULTS
from compare.fuzz.plan import BASICS, REFERENCE, Plan, Probe, Question
from compare.fuzz.rewrite import REWRITES, Rewritten
from compare.isolation.child import has_stragglers
from compare.isolation.engine import UNSTOPPABLE
from compare.trial import (
    MOST_LISTED,
    Failure,
    Row,
    Trial,
    diagnosis,
    solved,
    with_count,
    with_listing,
)
from compare.verdict import Dispute, has_verdict, judge, show_scenario

_MOST_LISTED_WITHOUT_REFERENCE = 500


def examine(problem: Problem, plan: Plan) -> Examination:
    return _Examiner(problem, plan).examine()


def _reference_row(problem: Problem) -> Row | None:
    """Every scenario, if exhaustion can list them. A false one convicts `brute` like any other."""
    row = Row.unanswered(problem, REFERENCE)
    try:
        assignments = islice(Exhaustion(problem, Run()).assignments(), MOST_LISTED + 1)
        listed = tuple(scenario for scenario, _ in assignments)
    except Undecided:
        return None
    return replace(row, listed=listed, listed_all=True) if len(listed) <= MOST_LISTED else None


class _Examiner:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan = problem, plan
        started = time.process_time()
        self._reference = _reference_row(problem) if plan.with_reference else None
        self._known = frozenset(self._reference.listed if self._reference else ())
        self._outcome = Examination()
        self._charge(REFERENCE, started)

    def examine(self) -> Examination:
        answers: list[tuple[Probe, Row]] = []
        for probe in self._plan.probes:
            if probe.question in BASICS or self._reference:
                answers.append((probe, self._ask(probe)))
                if answers[-1][1].failure is Failure.HANG:  # it would spoil the others' runs
                    break
        if self._reference is None:
            self._judge(answers, [])
        else:
            self._outcome.tally["answered", REFERENCE] += 1
            for answer in answers:
                self._judge([answer], [self._reference])
        self._outcome.tally["verdict", self._verdict([row for _, row in answers])] += 1
        return self._outcome

    def _ask(self, probe: Probe) -> Row:
        trial = Trial(
            probe.engine, None, probe.seed, probe.workers, probe.options, self._plan.seconds
        )
        row, started = Row.unanswered(self._problem, probe.engine), time.process_time()
        try:
            row = (
                self._basic(probe, trial)
                if probe.question in BASICS
                else self._inquiry(probe, trial)
            )
            if row.result.interrupted:
                raise KeyboardInterrupt
        except Undecided as undecided:
            row = row.with_result(reason=str(undecided))
        except (Exception, SystemExit) as error:
            row = row.failed(*diagnosis(error))
        if row.result.reason == TIME_IS_UP and has_stragglers():
            row = row.failed(Failure.HANG, UNSTOPPABLE)
        self._charge(probe.engine, started)
        self._count(probe, row)
        return row

    def _basic(self, probe: Probe, trial: Trial) -> Row:
        rewrite = probe.rewrite and REWRITES[probe.rewrite](self._problem, Random(probe.seed))
        if not rewrite:
            return self._put(probe.question, self._problem, trial, self._known)
        self._outcome.tally["rewrite", str(probe.rewrite)] += 1
        return self._restored(self._put(probe.question, rewrite.problem, trial, ()), rewrite)

    def _put(
        self, question: Question, problem: Problem, trial: Trial, known: Container[Scenario]
    ) -> Row:
        if question is Question.SOLVE:
            return solved(problem, trial)
        row = Row.unanswered(problem, trial.engine)
        if question is Question.COUNT:
            return with_count(row, trial)
        most = 2 * len(self._known) + 1 if self._reference else _MOST_LISTED_WITHOUT_REFERENCE
        return with_listing(row, trial, most, known)

    def _restored(self, row: Row, rewrite: Rewritten) -> Row:
        """The answer about a rewrite, as an answer about the instance."""

        def restore(scenario: Scenario) -> Scenario:
            old = rewrite.restore(scenario)
            return old if old in self._known else certified(self._problem, row.engine, old)

        scenario, bound = row.result.scenario, row.result.bound
        return replace(row, listed=tuple(map(restore, row.listed))).with_result(
            problem=self._problem,
            scenario=scenario and restore(scenario),
            bound=None if bound is None else rewrite.restore_bound(bound),
        )

    def _inquiry(self, probe: Probe, trial: Trial) -> Row:
        """A row that claims nothing, so only its failure counts."""
        assert self._reference is not None
        row = Row.unanswered(self._problem, probe.engine)
        fault = next(FAULTS[probe.question](self._problem, trial, self._reference.listed), None)
        return row.failed(Failure.WRONG, fault) if fault else row

    def _charge(self, engine: str, started: float) -> None:
        self._outcome.tally["microseconds", engine] += round((time.process_time() - started) * 1e6)

    def _count(self, probe: Probe, row: Row) -> None:
        tally, reason = self._outcome.tally, row.result.reason
        tally["question", probe.question.value] += 1
        if row.failure:
            tally["failed", probe.engine] += 1
        elif reason is None or has_verdict(row):
            tally["answered", probe.engine] += 1
        else:
            tally["undecided", probe.engine] += 1
            if Capability.COMPLETE in get_engine(probe.engine).capabilities:
                tally["reason", f"{probe.engine}: {_without_particulars(reason)}"] += 1

    def _judge(self, answers: list[tuple[Probe, Row]], reference: list[Row]) -> None:
        findings = self._outcome.findings
        for probe, row in answers:
            if row.failure:
                text = f"{probe.engine}, asked to {_asked(probe)}: {row.result.reason}"
                findings.append(Finding(row.failure, (probe.engine,), text, self._plan.only(probe)))
        sound = [(probe, row) for probe, row in answers if not row.failure]
        for dispute in judge([*reference, *(row for _, row in sound)]).disputes:
            parties = (*dispute.engines, dispute.witness)
            plan = self._plan.only(*(probe for probe, _ in sound if probe.engine in parties))
            findings.append(Finding(dispute.kind, dispute.engines, _told(dispute, plan), plan))

    def _verdict(self, rows: list[Row]) -> str:
        if self._known or any(row.result.scenario or row.listed or row.count for row in rows):
            return "feasible"
        refuted = (
            row.result.status is Status.INFEASIBLE or row.listed_all or row.complete for row in rows
        )
        return "infeasible" if self._reference or any(refuted) else "unknown"


def _without_particulars(reason: str) -> str:
    """So that reasons which differ only in their figures and names count as one."""
    return re.sub(r"\S*\d\S*", "…", reason)


def _asked(probe: Probe) -> str:
    return probe.question + (f" after the rewrite '{probe.rewrite}'" if probe.rewrite else "")


def _told(dispute: Dispute, plan: Plan) -> str:
    asked = " and ".join(dict.fromkeys(map(_asked, plan.probes)))
    evidence = f": {show_scenario(dispute.scenario)}" if dispute.scenario else ""
    return f"asked to {asked}, {dispute.text}{evidence}"
