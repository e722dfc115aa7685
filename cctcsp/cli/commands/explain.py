"""`cctcsp explain`."""

from typing import Any

import click

from cctcsp.calls.explain import explain
from cctcsp.cli import flags
from cctcsp.cli.answering import hand_over
from cctcsp.cli.outputs import check_outputs, write_outputs
from cctcsp.cli.reading import NO_ANSWER, working_on
from cctcsp.cli.shell import Exit
from cctcsp.engines.protocol import Status
from cctcsp.report.html.page import explanation_page


@click.command("explain", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@flags.html
@flags.as_json
def command(source: flags.Source, html: str | None, as_json: bool, **search: Any) -> Exit:
    """Say why there is no scenario, by a minimal conflict."""
    check_outputs(html, inputs=(source.file,))
    with working_on(source, "explaining", NO_ANSWER if as_json else None) as (problem, _):
        explanation = explain(problem, **search)
    hand_over(explanation, as_json)
    write_outputs((html, lambda: explanation_page(explanation)))
    if explanation.interrupted:
        return Exit.INTERRUPTED
    return Exit.UNDECIDED if explanation.status is Status.UNKNOWN else Exit.OK
