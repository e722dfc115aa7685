"""`cctcsp count`."""

import sys
from typing import Any

import click

from cctcsp.calls.scenarios import count
from cctcsp.cli import flags
from cctcsp.cli.reading import working_on
from cctcsp.cli.shell import Exit, say, say_json
from cctcsp.engines.run import INTERRUPTED
from cctcsp.report.terminal import printable

_NOTHING_YET = {"count": 0, "complete": False, "reason": INTERRUPTED}


@click.command("count", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@flags.as_json
def command(source: flags.Source, as_json: bool, **search: Any) -> Exit:
    """Count the scenarios."""
    with working_on(source, "counting", _NOTHING_YET if as_json else None) as (problem, _):
        total = count(problem, **search)
    sys.set_int_max_str_digits(0)  # independent events multiply, to any number of digits
    scenarios = f"{total.count} scenario{'' if total.count == 1 else 's'}"
    if as_json:
        say_json(total.to_dict())
    elif total.complete:
        say(scenarios)
    else:
        say(printable(f"at least {scenarios}; the count is incomplete: {total.reason}"))
    if not total.complete:
        return Exit.INTERRUPTED if total.interrupted else Exit.UNDECIDED
    return Exit.OK if total.count else Exit.NO
