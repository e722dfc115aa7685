"""`cctcsp analyze`."""

from typing import Any

import click

from cctcsp.calls.analyze import analyze
from cctcsp.cli import flags
from cctcsp.cli.answering import exit_code, hand_over
from cctcsp.cli.reading import NO_ANSWER, working_on
from cctcsp.cli.shell import Exit


@click.command("analyze", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@flags.as_json
def command(source: flags.Source, as_json: bool, **search: Any) -> Exit:
    """Say what can happen, and how early and how late."""
    with working_on(source, "analyzing", NO_ANSWER if as_json else None) as (problem, _):
        analysis = analyze(problem, **search)
    hand_over(analysis, as_json)
    return exit_code(analysis.status, interrupted=analysis.interrupted)
