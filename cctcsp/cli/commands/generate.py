"""`cctcsp generate`. A flag that is left out keeps the generator's default."""

from collections.abc import Callable
from typing import Any

import click

from cctcsp.cli import flags
from cctcsp.cli.outputs import check_outputs, deliver
from cctcsp.formats.instance.writer import dumps
from cctcsp.generate.allen import generate_allen
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Problem
from cctcsp.report.terminal import ProgressLine


@click.group("generate")
def command() -> None:
    """Write a random instance."""


def _shared_flags(callback: flags.Callback) -> flags.Callback:
    return flags.seed(flags.output(flags.already_json(callback)))


@command.command()
@click.option("-n", "--events", "n", type=int, metavar="N", help="Plain events; 140.")
@click.option(
    "-p", "--tightness", "p", type=float, metavar="X", help="Share of forbidden pairs; 0.5."
)
@click.option("--alpha", type=float, metavar="X", help="An event has n^alpha values; 0.8.")
@click.option("-r", "--density", "r", type=float, metavar="X", help="r n ln n constraints; 0.6.")
@click.option("-N", "--composites", type=int, metavar="N", help="Composites; 10.")
@click.option("-D", "--members", type=int, metavar="N", help="Members of each composite; 5.")
@click.option("-I", "--initial", type=float, metavar="X", help="Share of initial variables; 0.8.")
@click.option("-a", "--activity", type=float, metavar="X", help="Share of possible rules; 0.2.")
@_shared_flags
def rb(output: str | None, **settings: Any) -> None:
    """The paper's family: model RB with composites and rules.

    Each flag's help ends in its default.
    """
    _write(generate_rb, settings, output)


@command.command()
@click.option("-n", "--events", type=int, metavar="N", help="Events, members included; 100.")
@click.option("--horizon", type=int, metavar="N", help="Length of the plan; a month in minutes.")
@click.option("--inactive", type=float, metavar="X", help="Share of events left inactive; 0.5.")
@click.option("--infeasible", is_flag=True, help="Plant a conflict.")
@_shared_flags
def plan(output: str | None, infeasible: bool, **settings: Any) -> None:
    """A plan with alternatives, shared rooms and nested rules.

    Each flag's help ends in its default.
    """
    _write(generate_plan, {**settings, "feasible": not infeasible}, output)


@command.command()
@click.option("-n", "--events", "n", type=int, metavar="N", help="Intervals; 30.")
@click.option("--degree", type=float, metavar="X", help="Mean constraints on an interval; 9.5.")
@click.option("--label-size", type=float, metavar="X", help="Mean relations in a constraint; 6.5.")
@_shared_flags
def allen(output: str | None, **settings: Any) -> None:
    """A network of Allen relations.

    Each flag's help ends in its default.
    """
    _write(generate_allen, settings, output)


def _write(generate: Callable[..., Problem], settings: dict[str, Any], output: str | None) -> None:
    check_outputs(output)
    with ProgressLine("generating"):
        text = dumps(generate(**{k: value for k, value in settings.items() if value is not None}))
    deliver(output, text)
