"""`cctcsp relax`."""

from typing import Any

import click

from cctcsp.calls.relax import relax
from cctcsp.cli import flags
from cctcsp.cli.answering import exit_code, hand_over
from cctcsp.cli.outputs import check_outputs, write_outputs
from cctcsp.cli.reading import NO_ANSWER, working_on
from cctcsp.cli.shell import Exit
from cctcsp.report.html.page import relaxation_page


@click.command("relax", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@flags.html
@flags.as_json
def command(source: flags.Source, html: str | None, as_json: bool, **search: Any) -> Exit:
    """Find the plan that breaks the fewest constraints."""
    check_outputs(html, inputs=(source.file,))
    with working_on(source, "relaxing", NO_ANSWER if as_json else None) as (problem, _):
        relaxation = relax(problem, **search)
    hand_over(relaxation, as_json)
    write_outputs((html, lambda: relaxation_page(relaxation)))
    return exit_code(relaxation.status, interrupted=relaxation.interrupted)
