"""`cctcsp solve`."""

import shlex
import sys
import time
from collections.abc import Callable
from typing import Any

import click

from cctcsp.calls.solve import solve
from cctcsp.cli import flags
from cctcsp.cli.answering import exit_code, hand_over
from cctcsp.cli.improvements import Improvements
from cctcsp.cli.outputs import check_outputs, write_outputs
from cctcsp.cli.reading import NO_ANSWER, working_on
from cctcsp.cli.shell import Exit, remark, say
from cctcsp.engines.protocol import Status
from cctcsp.engines.run import INTERRUPTED
from cctcsp.errors import Undecided
from cctcsp.model import Objective, Problem
from cctcsp.report.terminal import is_terminal, printable
from cctcsp.results.result import Result


@click.command("solve", cls=flags.WithEngineOptions)
@flags.source
@flags.search
@flags.minimize
@click.option(
    "--prove", metavar="DIR", help="Prove infeasible or optimal, and keep the checked proof here."
)
@flags.html
@click.option("--csv", metavar="OUT", help="Also write the scenario for a spreadsheet.")
@click.option("--trace", is_flag=True, help="Tell each step of a native search.")
@click.option(
    "--progress/--no-progress",
    default=None,
    help="Show better scenarios and bounds as they come; by default only on a terminal.",
)
@flags.as_json
def command(
    source: flags.Source,
    minimize: str | None,
    html: str | None,
    csv: str | None,
    trace: bool,
    progress: bool | None,
    as_json: bool,
    **search: Any,
) -> Exit:
    """Find a scenario, the best one, or that there is none."""
    check_outputs(html, csv, inputs=(source.file,), proof=search["prove"])
    if trace:
        search["trace"] = _tracer(as_json)
    fallback = NO_ANSWER if as_json else None
    with working_on(source, "solving", fallback, progress=progress is not False) as (problem, line):
        if minimize:
            problem = problem.minimizing(Objective(minimize))
        if is_terminal(sys.stderr) if progress is None else progress:
            search["on_progress"] = Improvements(problem, line)
        result = _solve(problem, search)
    if trace and not as_json:
        say("")
    hand_over(result, as_json, *_next_step(result, source))
    write_outputs((html, lambda: _page(result)), (csv, lambda: _spreadsheet(result)))
    return exit_code(result.status, interrupted=result.interrupted)


def _solve(problem: Problem, search: dict[str, Any]) -> Result:
    started = time.monotonic()
    try:
        return solve(problem, **search)
    except KeyboardInterrupt:
        return Result(
            status=Status.UNKNOWN,
            engine=search["engine"],
            seconds=round(time.monotonic() - started, 6),
            problem=problem,
            reason=INTERRUPTED,
            interrupted=True,
        )


def _tracer(as_json: bool) -> Callable[[str], None]:
    def tell(step: str) -> None:
        if as_json:
            remark(printable(step))
        elif not say(printable(step)):
            raise Undecided("nobody reads the trace")

    return tell


def _next_step(result: Result, source: flags.Source) -> list[str]:
    if result.status is not Status.INFEASIBLE:
        return []
    given = {"--format": source.format, "--instance": source.instance}
    words = [source.file, *(f"{flag}={value}" for flag, value in given.items() if value)]
    arguments = printable(shlex.join(words))
    return [
        "",
        f"To see why:              cctcsp explain {arguments}",
        f"To get the nearest plan: cctcsp relax {arguments}",
    ]


def _page(result: Result) -> str:
    from cctcsp.report.html.page import result_page

    return result_page(result)


def _spreadsheet(result: Result) -> bytes:
    from cctcsp.report.spreadsheet import scenario_csv

    return scenario_csv(result.problem, result.scenario)
