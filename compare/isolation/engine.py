"""One trial of an engine, in that engine's own worker."""

import gc
import json
import time
from dataclasses import replace

from cctcsp.certify.definitions import objective_value
from cctcsp.engines.protocol import Status
from cctcsp.engines.registry import get_engine
from cctcsp.errors import EngineFault
from cctcsp.model import Problem
from cctcsp.results.result import Checked
from cctcsp.wording.faults import faults_of
from compare.isolation.child import has_stragglers
from compare.isolation.pool import Pool
from compare.isolation.worker import MEGABYTE, Lost, Worker
from compare.trial import Failure, Row, Trial, attempt, diagnosis

IMPORT_SECONDS = 60.0
GRACE_SECONDS = 5.0
"""Beyond its time limit, a worker has this long to take the instance in and to answer."""

UNSTOPPABLE = "it did not stop at the time limit"
_NO_PROBLEM = Problem(events={}, initial=())


def run_engine(pool: Pool, problem: Problem, trial: Trial, *, counting: bool = False) -> Row:
    """Whatever the engine does, there is a row. Its scenarios have passed the checker here.

    The stats gain `peak_megabytes`, and `import_seconds` when the engine had to be loaded.
    """
    try:
        with pool.worker(trial.engine) as worker:
            row = _run_on(worker, problem, trial, counting)
    except Lost as lost:
        return Row.unanswered(problem, trial.engine).failed(lost.failure, lost.reason)
    return _checked_again(row.with_result(problem=problem))


def _run_on(worker: Worker, problem: Problem, trial: Trial, counting: bool) -> Row:
    imports = (
        0.0 if worker.calls else worker.call(load_engine, trial.engine, seconds=IMPORT_SECONDS)
    )
    allowance = trial.seconds * (2 if counting else 1) + GRACE_SECONDS
    started = time.monotonic()
    try:
        row = worker.call(_attempt, problem, trial, counting, seconds=allowance)
    except Lost as lost:
        row = Row.unanswered(problem, trial.engine).failed(lost.failure, lost.reason)
        row = row.with_result(seconds=round(time.monotonic() - started, 6))
    peak = round(worker.peak_bytes / MEGABYTE, 1)
    return row.with_stats(import_seconds=round(imports, 6), peak_megabytes=peak)


def load_engine(name: str) -> float:
    """In the worker. Returns how long that took."""
    started = time.monotonic()
    get_engine(name).warm_up()
    gc.freeze()  # or each full collection would visit all that was imported, on the engine's time
    return time.monotonic() - started


def _attempt(problem: Problem, trial: Trial, counting: bool) -> Row:
    """In the worker. The instance does not travel back, and the stats become plain JSON."""
    row = attempt(problem, trial, counting)
    if not row.failure and not row.result.interrupted and has_stragglers():
        row = row.failed(Failure.HANG, UNSTOPPABLE)
    text = json.dumps(dict(row.result.stats), default=str, skipkeys=True)
    return row.with_result(problem=_NO_PROBLEM, stats=json.loads(text, parse_constant=str))


def _checked_again(row: Row) -> Row:
    """The worker's checker shared its memory with the engine, so its word is not enough."""
    problem, scenario = row.result.problem, row.result.scenario
    for each in (*([scenario] if scenario else []), *row.listed):
        if faults := faults_of(problem, each):
            why = diagnosis(EngineFault(row.engine, faults))
            refuted = replace(row, listed=(), listed_all=False).failed(*why)
            nothing = {"scenario": None, "objective": None, "bound": None, "checked": Checked()}
            return refuted.with_result(status=Status.UNKNOWN, **nothing)
    return row.with_result(objective=objective_value(problem, scenario)) if scenario else row
