"""`cctcsp check`."""

import os
from collections.abc import Sequence

import click

from cctcsp.cli import flags
from cctcsp.cli.answering import present
from cctcsp.cli.claims import answer_faults
from cctcsp.cli.reading import working_on
from cctcsp.cli.shell import Exit, say_json
from cctcsp.engines.protocol import Status
from cctcsp.engines.run import INTERRUPTED
from cctcsp.errors import InputError, Undecided
from cctcsp.formats.load import read_json
from cctcsp.model import Problem
from cctcsp.report.text import verdict_lines
from cctcsp.report.verdict import Verdict, counted


@click.command("check")
@flags.source
@click.argument("answer")
@flags.time_limit()
@flags.as_json
def command(source: flags.Source, answer: str, time_limit: float | None, as_json: bool) -> Exit:
    """Check a scenario, a result or a proof folder."""
    if source.file == answer == "-":
        raise InputError("FILE and ANSWER cannot both be standard input")
    fallback = _unchecked(INTERRUPTED) if as_json else None
    with working_on(source, "checking", fallback, progress=answer != "-") as (problem, _):
        if answer != "-" and os.path.isdir(answer):
            document, verdict, code = _check_folder(problem, answer, time_limit)
        else:
            document, verdict, code = _check_file(problem, answer)
    if as_json:
        say_json(document)
    else:
        present(verdict_lines(verdict))
    return code


def _check_file(problem: Problem, path: str) -> tuple[object, Verdict, Exit]:
    answer = read_json(path)
    try:
        faults = answer_faults(problem, answer)
    except InputError as error:
        name = "standard input" if path == "-" else path
        raise InputError(f"{name}: {fault}" for fault in error.faults) from None
    document = {"valid": not faults, "faults": faults}
    if faults:
        return document, _refusal(faults), Exit.NO
    claims_best = isinstance(answer, dict) and answer.get("status") == Status.OPTIMAL
    notes = ("That none is better is not checked; only a proof folder shows that.",) * claims_best
    return document, Verdict("valid", "this is a scenario of the instance", notes), Exit.OK


def _check_folder(
    problem: Problem, folder: str, time_limit: float | None
) -> tuple[object, Verdict, Exit]:
    from cctcsp.calls.prove import check_proof

    try:
        outcome = check_proof(problem, folder, time_limit=time_limit)
    except Undecided as reason:
        return _unchecked(str(reason)), Verdict("undecided", str(reason)), Exit.UNDECIDED
    if outcome.faults:
        return outcome.to_dict(), _refusal(outcome.faults), Exit.NO
    if not outcome.tied:
        note = "It does refute the formula in its folder."
        return outcome.to_dict(), Verdict("undecided", str(outcome.reason), (note,)), Exit.UNDECIDED
    return outcome.to_dict(), Verdict("valid", f"it is proven that {outcome.claim}"), Exit.OK


def _unchecked(reason: str) -> dict[str, object]:
    return {"valid": False, "faults": [], "reason": reason}


def _refusal(faults: Sequence[str]) -> Verdict:
    return Verdict("not valid", counted(len(faults), "fault"), tuple(f"  {f}" for f in faults))
