"""Puts a plan's questions to the engines, in this process, and judges the answers."""

import re
import time
from collections.abc import Container
from dataclasses import replace
from itertools import islice
from random import Random

from cctcsp.engines.brute import Exhaustion
from cctcsp.engines.protocol import Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import TIME_IS_UP, Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from compare.fuzz.basics import counted, restored, solved
from compare.fuzz.finding import Examination, Finding
from compare.fuzz.plan import BASICS, REFERENCE, Plan, Probe, Question
from compare.fuzz.queries import FAULTS
from compare.fuzz.rewrite import apply_rewrite
from compare.fuzz.watchdog import Watchdog
from compare.fuzz.witness import WITNESS, witness_rows
from compare.isolation.child import has_stragglers
from compare.isolation.engine import UNSTOPPABLE
from compare.trial import (
    MOST_LISTED,
    Failure,
    Row,
    Trial,
    diagnosis,
    with_listing,
)
from compare.verdict import Dispute, has_verdict, judge, show_scenario

_MOST_LISTED_WITHOUT_REFERENCE = 500


def examine(problem: Problem, plan: Plan) -> Examination:
    return _Examiner(problem, plan).examine()


def _reference_row(problem: Problem) -> Row | None:
    """Every scenario, if exhaustion can list them. A false one refutes `brute` like any other."""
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
        self._outcome, self._watchdog = Examination(), Watchdog()
        started = time.process_time()
        self._reference = _reference_row(problem) if plan.with_reference else None
        self._known = self._reference.distinct if self._reference else frozenset()
        self._charge(REFERENCE, started)

    def examine(self) -> Examination:
        probes = [each for each in self._plan.probes if each.question in BASICS or self._reference]
        rows: list[Row] = []
        if not self._watchdog.keep(lambda: self._ask_all(probes, rows)):
            stuck = Row.unanswered(self._problem, probes[len(rows)].engine)
            rows = [*rows, stuck.failed(Failure.HANG, UNSTOPPABLE)]
        answers = list(zip(probes, rows, strict=False))
        for probe, row in answers:
            self._count(probe, row)
        witnesses = witness_rows(self._problem, self._plan.witness)
        if self._reference is None:
            self._outcome.tally.update(("answered", WITNESS) for _ in witnesses)
            self._judge(answers, witnesses)
        else:
            self._outcome.tally["answered", REFERENCE] += 1
            for answer in answers:
                self._judge([answer], [self._reference])
        self._outcome.tally["verdict", self._verdict([*rows, *witnesses])] += 1
        return self._outcome

    def _ask_all(self, probes: list[Probe], rows: list[Row]) -> None:
        for probe in probes:
            started = time.process_time()
            row = self._ask(probe)
            if self._watchdog.abandoned:
                return
            self._charge(probe.engine, started)
            rows.append(row)
            if row.failure is Failure.HANG:  # it would spoil the others' runs
                return

    def _ask(self, probe: Probe) -> Row:
        settings = (probe.seed, probe.workers, probe.options)
        trial = Trial(probe.engine, None, *settings, timeout=self._plan.seconds)
        ask = self._basic if probe.question in BASICS else self._query
        try:
            row = ask(probe, trial)
        except Undecided as undecided:
            row = Row.unanswered(self._problem, probe.engine, str(undecided))
        except (Exception, SystemExit) as error:
            row = Row.unanswered(self._problem, probe.engine).failed(*diagnosis(error))
        if row.result.reason == TIME_IS_UP and has_stragglers():
            return row.failed(Failure.HANG, UNSTOPPABLE)
        return row

    def _basic(self, probe: Probe, trial: Trial) -> Row:
        rewrite = probe.rewrite and apply_rewrite(probe.rewrite, self._problem, Random(probe.seed))
        if not rewrite:
            return self._put(probe.question, self._problem, trial, self._known)
        self._outcome.tally["rewrite", str(probe.rewrite)] += 1
        row = self._put(probe.question, rewrite.problem, trial, ())
        return restored(row, rewrite, self._problem, self._known)

    def _put(
        self, question: Question, problem: Problem, trial: Trial, known: Container[Scenario]
    ) -> Row:
        run = trial.start()
        with self._watchdog.over(run, trial.seconds):
            if question is Question.SOLVE:
                return solved(problem, trial.engine, run)
            if question is Question.COUNT:
                return counted(problem, trial.engine, run)
            # One more than there are must show a repeat.
            most = len(self._known) if self._reference else _MOST_LISTED_WITHOUT_REFERENCE
            return with_listing(Row.unanswered(problem, trial.engine), run, most, known)

    def _query(self, probe: Probe, trial: Trial) -> Row:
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

    def _judge(self, answers: list[tuple[Probe, Row]], known: list[Row]) -> None:
        findings = self._outcome.findings
        for probe, row in answers:
            if row.failure:
                text = f"{probe.engine}, asked to {_asked(probe)}: {row.result.reason}"
                findings.append(Finding(row.failure, (probe.engine,), text, self._plan.only(probe)))
        sound = [(probe, row) for probe, row in answers if not row.failure]
        rows = [row for _, row in sound]
        # The first to have a scenario is cited. An engine goes before the plan's witness, since it
        # can find another scenario once the instance has shrunk.
        for dispute in judge([*known, *rows] if self._reference else [*rows, *known]).disputes:
            parties = (*dispute.engines, dispute.witness)
            plan = self._plan.only(*(probe for probe, _ in sound if probe.engine in parties))
            if dispute.scenario and not plan.with_reference:
                plan = replace(plan, witness=dispute.scenario)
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
