"""`cctcsp enumerate`."""

from contextlib import closing
from typing import Any

import click

from cctcsp.calls.scenarios import scenarios
from cctcsp.cli import flags
from cctcsp.cli.reading import working_on
from cctcsp.cli.shell import Exit, remark, say, say_json
from cctcsp.errors import Undecided
from cctcsp.report.terminal import printable
from cctcsp.report.timeline import one_line
from cctcsp.report.verdict import counted


@click.command("enumerate", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="Stop after N scenarios.")
@flags.as_json
def command(source: flags.Source, limit: int | None, as_json: bool, **search: Any) -> Exit:
    """List the scenarios, one a line."""
    listed = 0
    try:
        with (
            working_on(source, "listing") as (problem, line),
            closing(scenarios(problem, **search)) as stream,
        ):
            for listed, scenario in enumerate(stream, 1):
                read = say_json(scenario.to_dict()) if as_json else say(one_line(problem, scenario))
                if not read or listed == limit:
                    break
                line.note = counted(listed, "scenario")
    except Undecided as reason:
        remark(printable(f"the list is incomplete, at {counted(listed, 'scenario')}: {reason}"))
        return Exit.OK if limit and listed else Exit.UNDECIDED
    if not listed:
        remark("infeasible: no scenario exists")
    return Exit.OK if listed else Exit.NO
