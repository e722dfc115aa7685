"""`cctcsp-compare`."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import click

import cctcsp
from cctcsp.cli import flags
from cctcsp.cli.outputs import check_outputs, write_outputs
from cctcsp.cli.shell import Exit, complain, remark, say, say_json, warn
from cctcsp.errors import InputError
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.load import load, load_all
from cctcsp.model import Objective, Problem
from cctcsp.report.terminal import ProgressLine
from cctcsp.report.verdict import counted
from compare.campaign import Campaign, Interrupted, Record
from compare.cli.comparison_report import comparison_lines
from compare.cli.engines import WithSharedOptions, chosen_engines, shared_options
from compare.cli.files import instance_files
from compare.cli.outcomes import exit_code
from compare.cli.spread import campaign_flags
from compare.comparison import Comparison, run_comparison
from compare.confirmation import is_confirmed
from compare.trial import Trial
from compare.verdict import Outcome

DEFAULT_ENGINES = ("mac+", "mcrw", "cp-sat", "sat", "lcg")

_MOST_WARNINGS = 5


@dataclass
class _Reader:
    """Turns files into tasks, one at a time. A bad file is reported, and the others still run."""

    trials: tuple[Trial, ...]
    counting: bool
    format: str | None
    instance: int | None
    minimize: str | None
    keep_problems: bool
    for_journal: bool
    refused: int = 0
    problems: dict[tuple[str, int | None], Problem] = field(default_factory=dict)

    def tasks(self, files: Sequence[str]) -> Iterator[tuple[str, Comparison]]:
        for file in files:
            try:
                numbered = self._read(file)
            except InputError as error:
                complain(*error.faults)
                self.refused += 1
                continue
            for number, problem in numbered:
                for warning in problem.warnings[:_MOST_WARNINGS]:
                    warn(warning)
                if self.minimize:
                    problem = problem.minimizing(Objective(self.minimize))
                if self.keep_problems:
                    self.problems[file, number] = problem
                task = Comparison(file, number, problem, self.trials, self.counting)
                yield self._key(task), task

    def _read(self, file: str) -> Sequence[tuple[int | None, Problem]]:
        if self.instance is not None:
            return [(self.instance, load(file, format=self.format, instance=self.instance))]
        problems = load_all(file, format=self.format)
        return [(None, problems[0])] if len(problems) == 1 else list(enumerate(problems, 1))

    def _key(self, task: Comparison) -> str:
        """A journal must not answer for a file that has changed, nor for other settings."""
        place = f"{task.file}#{task.instance or 1}"
        if not self.for_journal:
            return place
        content = ascii((cctcsp.__version__, task.trials, task.counting, dumps(task.problem)))
        # Stored journals were keyed under the field's old name.
        content = content.replace(", timeout=", ", patience=", len(task.trials))
        return f"{place} {hashlib.sha256(content.encode()).hexdigest()[:20]}"


class _ReaderLeft(Exception):
    """Nobody reads standard output any more."""


@dataclass
class _Reporter:
    as_json: bool
    keep_records: bool
    progress: ProgressLine
    outcomes: Counter[str] = field(default_factory=Counter)
    records: list[Record] = field(default_factory=list)

    def show(self, record: Record) -> None:
        if "confirmed" not in record:  # from the journal of an older release
            record["confirmed"] = is_confirmed(record)
        gap = [""] if self.outcomes else []
        self.outcomes[record["outcome"]] += 1
        self.progress.note = f"{self.outcomes.total():,} done"
        heard = say_json(record) if self.as_json else say(*gap, *comparison_lines(record))
        if self.keep_records:
            self.records.append(record)
        elif not heard:
            raise _ReaderLeft

    def sum_up(self, refused: int) -> None:
        parts = [f"{self.outcomes[outcome]:,} {outcome}" for outcome in Outcome]
        bad = f"; {counted(refused, 'file')} refused" if refused else ""
        if not self.as_json and self.outcomes and self.outcomes.total() + refused > 1:
            say("", f"{counted(self.outcomes.total(), 'instance')}: {', '.join(parts)}{bad}")


@click.command(cls=WithSharedOptions, no_args_is_help=True)
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--engines",
    "--engine",
    "engines",
    multiple=True,
    metavar="A,B",
    help=f"The engines to compare, or all; by default {','.join(DEFAULT_ENGINES)}.",
)
@click.option("--count", is_flag=True, help="Also compare counts, and small sets of scenarios.")
@flags.time_limit()
@flags.seed
@flags.workers
@flags.minimize
@flags.file_format
@flags.instance
@flags.as_json
@flags.html
@campaign_flags
@click.version_option(cctcsp.__version__, message="%(prog)s %(version)s")
def command(
    paths: Sequence[str],
    engines: Sequence[str],
    count: bool,
    time_limit: float | None,
    seed: int,
    workers: int | None,
    minimize: str | None,
    format: str | None,
    instance: int | None,
    as_json: bool,
    html: str | None,
    campaign: Campaign,
    **engine_flags: Any,
) -> Exit:
    """Runs engines on each FILE, each in a process of its own, and says whether they agree.

    A FILE may be a folder, or - for standard input. Without --time-limit, each engine has 60
    seconds. Exit code 0: all that decided agree; 1: a disagreement, a crash or a bad scenario;
    2: bad input; 3: fewer than two engines decided.
    """
    options = shared_options(chosen_engines(engines, DEFAULT_ENGINES), engine_flags)
    trials = tuple(Trial(name, time_limit, seed, workers, own) for name, own in options.items())
    files = instance_files(paths)
    check_outputs(html, campaign.journal, inputs=tuple(files))
    drawn, journalled = html is not None, campaign.journal is not None
    reader = _Reader(trials, count, format, instance, minimize, drawn, journalled)
    reporter = _Reporter(as_json, drawn, ProgressLine("comparing", enabled="-" not in files))
    interrupted = _run(campaign, reader.tasks(files), reporter)
    reporter.sum_up(reader.refused)
    if campaign.resumed:
        remark(f"{counted(campaign.resumed, 'result')} came from the journal.")
    if reporter.records:
        from compare.cli.comparison_page import page

        write_outputs((html, lambda: page(reporter.records, reader.problems)))
    if interrupted:
        raise KeyboardInterrupt
    return exit_code(reporter.outcomes, refused=reader.refused > 0)


def _run(campaign: Campaign, tasks: Iterator[tuple[str, Comparison]], reporter: _Reporter) -> bool:
    """Says whether Ctrl-C ended it."""
    interrupted = False
    with reporter.progress, suppress(_ReaderLeft):
        try:
            campaign.run(run_comparison, tasks, reporter.show)
        except Interrupted as interruption:
            interrupted = True
            for record in interruption.unfinished:
                reporter.show(record)
    return interrupted
