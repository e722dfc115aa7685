"""`cctcsp-fuzz`."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

import cctcsp
from cctcsp.cli import flags
from cctcsp.cli.outputs import check_outputs
from cctcsp.cli.shell import Exit, complain, remark, say, say_json
from cctcsp.engines.registry import engine_names
from cctcsp.errors import InputError
from cctcsp.report.terminal import ProgressLine, printable
from compare.campaign import Campaign, Interrupted, Record
from compare.cli.engines import chosen_engines
from compare.cli.fuzz_failures import Shrinking
from compare.cli.fuzz_replay import replay
from compare.cli.fuzz_report import shortened, summary_lines
from compare.cli.outcomes import exit_code
from compare.cli.spread import campaign_flags
from compare.fuzz.batch import Settings, batches, run_batch
from compare.fuzz.draw import Tier
from compare.fuzz.isolated import BrokenEngine
from compare.fuzz.summary import Summary
from compare.isolation import Pool

_DEFAULT_OUT = Path("fuzz-failures")
_OWN_JOURNAL = "unfinished.jsonl"


@click.command()
@flags.seed
@click.option(
    "--cases",
    type=click.IntRange(min=1),
    default=1000,
    metavar="N",
    help="How many instances to draw; 1000 by default.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help=f"Where shrunken instances go, {_DEFAULT_OUT} by default. With it, a run can resume.",
)
@click.option(
    "--engines",
    "--engine",
    "engines",
    multiple=True,
    metavar="A,B",
    help="The engines to test; all by default.",
)
@click.option(
    "--tier",
    type=click.Choice([tier.value for tier in Tier], case_sensitive=False),
    default=Tier.ALL.value,
    help="Small cases, which brute answers too, large ones, or ones with wide windows.",
)
@click.option(
    "--max-failures",
    type=click.IntRange(min=1),
    default=5,
    metavar="N",
    help="Stop once so many cases have failed; 5 by default.",
)
@click.option(
    "--replay",
    "replayed",
    multiple=True,
    metavar="FILE",
    help="Examine this file or folder instead of drawing instances.",
)
@flags.time_limit()
@flags.as_json
@campaign_flags
@click.version_option(cctcsp.__version__, message="%(prog)s %(version)s")
def command(
    seed: int,
    cases: int,
    out: Path | None,
    engines: Sequence[str],
    tier: str,
    max_failures: int,
    replayed: Sequence[str],
    time_limit: float | None,
    as_json: bool,
    campaign: Campaign,
) -> Exit:
    """Tests engines on random instances, and shrinks each failure to a small file.

    Exit code 0: all that decided agree; 1: a disagreement, a crash, a hang or a bad scenario;
    2: bad usage; 3: fewer than two engines decided.
    """
    try:
        if replayed:
            with Pool(campaign.memory_limit) as pool:
                return replay(pool, replayed, engines, time_limit, as_json)
        settings = Settings(seed, chosen_engines(engines, engine_names()), Tier(tier), time_limit)
        return _fuzz(campaign, settings, cases, max_failures, out, as_json)
    except BrokenEngine as error:
        complain(str(error))
        return Exit.NO


def _fuzz(
    campaign: Campaign,
    settings: Settings,
    cases: int,
    most_failures: int,
    out: Path | None,
    as_json: bool,
) -> Exit:
    started = time.monotonic()
    _prepare_folder(out)
    # Unlike one that the user names, this journal goes when the run is over. Or else a run after
    # a repair would report the old failures.
    own_journal = out / _OWN_JOURNAL if out and campaign.journal is None else None
    campaign.journal = campaign.journal or own_journal
    check_outputs(campaign.journal)
    summary = Summary(settings.engines)
    interrupted = _run(campaign, settings, cases, most_failures, summary)
    seconds = round(time.monotonic() - started, 3)
    shrinking = Shrinking(settings, out or _DEFAULT_OUT, interrupted)
    with Pool(campaign.memory_limit) as pool:
        failures = shrinking.failures(pool, summary)
    if own_journal and not shrinking.interrupted:
        own_journal.unlink(missing_ok=True)
    if summary.broken:
        raise BrokenEngine(summary.broken)
    document = {
        "seed": settings.seed,
        "seconds": seconds,
        **summary.to_dict(),
        "failures": failures,
    }
    if as_json:
        say_json(document)
    else:
        say(*summary_lines(document))
    if campaign.resumed:
        remark(f"A part of these results came from {printable(str(campaign.journal))}.")
    return Exit.INTERRUPTED if shrinking.interrupted else exit_code([summary.outcome])


def _prepare_folder(out: Path | None) -> None:
    """The default folder is made only when there is a failure to put in it."""
    if out is None:
        return
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{out}: cannot write: {cause}") from None


class _Enough(Exception):
    """The campaign ends early."""


def _run(
    campaign: Campaign, settings: Settings, cases: int, most_failures: int, summary: Summary
) -> bool:
    """Says whether Ctrl-C ended it."""

    def hear(record: Record) -> None:
        summary.add(record)
        progress.note = f"{summary.cases:,} of {cases:,} cases, {len(summary.findings)} failed"
        for failure in record["failures"]:
            remark(f"case {failure['case']} failed: {shortened(failure['findings'][0]['text'])}")
        if summary.broken or len(summary.findings) >= most_failures:
            raise _Enough

    with ProgressLine("fuzzing") as progress, suppress(_Enough):
        try:
            campaign.run(run_batch, batches(settings, cases, most_failures), hear)
        except Interrupted as interruption:
            for record in interruption.unfinished:
                summary.add(record)
            return True
    return False
