"""`cctcsp propagate`."""

import click

from cctcsp.calls.propagate import propagate
from cctcsp.cli import flags
from cctcsp.cli.answering import hand_over
from cctcsp.cli.reading import NO_ANSWER, working_on
from cctcsp.cli.shell import Exit


@click.command("propagate")
@flags.source
@flags.time_limit()
@flags.as_json
def command(source: flags.Source, time_limit: float | None, as_json: bool) -> Exit:
    """Show what arc and path consistency leave."""
    with working_on(source, "propagating", NO_ANSWER if as_json else None) as (problem, _):
        propagated = propagate(problem, time_limit=time_limit)
    hand_over(propagated, as_json)
    if propagated.outcome is None:
        return Exit.UNDECIDED
    return Exit.OK if propagated.outcome.consistent else Exit.NO
