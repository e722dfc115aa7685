"""`cctcsp-fuzz --replay`."""

from collections.abc import Sequence
from dataclasses import replace

from cctcsp.cli.shell import Exit, say, say_json
from cctcsp.engines.registry import engine_names
from cctcsp.errors import InputError
from cctcsp.formats.load import load
from cctcsp.model import Problem
from cctcsp.report.terminal import printable
from compare.cli.engines import chosen_engines
from compare.cli.files import instance_files
from compare.cli.fuzz_report import shortened
from compare.cli.outcomes import coloured_outcome, exit_code
from compare.fuzz.draw import Tier
from compare.fuzz.isolated import IsolatedExaminer
from compare.fuzz.plan import SECONDS, Plan, thorough_plan
from compare.fuzz.reproducer import stored_plan
from compare.isolation import Pool
from compare.verdict import Outcome


def replay(
    pool: Pool, paths: Sequence[str], engines: Sequence[str], limit: float | None, as_json: bool
) -> Exit:
    outcomes = set()
    for file in instance_files(paths):
        problem = load(file)
        examiner, plan = _prepared(pool, file, problem, engines)
        examination = examiner.examine(
            problem, plan if limit is None else replace(plan, seconds=limit)
        )
        outcome = examination.outcome
        outcomes.add(outcome)
        texts = [finding.text for finding in examination.findings]
        if as_json:
            agree = outcome is Outcome.AGREE
            say_json({"file": file, "agree": agree, "outcome": outcome.value, "failures": texts})
        else:
            say(
                f"{printable(file)}: {coloured_outcome(outcome)}",
                *(f"  {shortened(t)}" for t in texts),
            )
    return exit_code(outcomes)


def _prepared(
    pool: Pool, file: str, problem: Problem, given: Sequence[str]
) -> tuple[IsolatedExaminer, Plan]:
    """The probes that the file holds, unless engines are named or it holds none: then all."""
    plan = stored_plan(file, problem)
    if given or plan is None:
        engines = chosen_engines(given, engine_names())
        examiner = IsolatedExaminer(pool, engines)
        thorough = examiner.call(thorough_plan, engines, limit=SECONDS[Tier.SMALL])
        return examiner, replace(thorough, witness=plan.witness if plan else None)
    if missing := [name for name in plan.engines if name not in engine_names()]:
        raise InputError(
            f"{file}: engine {missing[0]} is not installed; name others with --engines"
        )
    return IsolatedExaminer(pool, plan.engines), plan
