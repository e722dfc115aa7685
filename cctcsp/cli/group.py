"""The list of commands. Each lives in a module of its name, which loads only if it is used."""

import os
import shlex
from importlib import import_module

import click

from cctcsp import __version__

COMMANDS = (
    "solve",
    "check",
    "count",
    "enumerate",
    "explain",
    "relax",
    "analyze",
    "propagate",
    "convert",
    "generate",
    "engines",
    "schema",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            ctx.fail(f"There is no command {cmd_name!r}. {_suggestion(cmd_name)}")
        found: click.Command = import_module(f"cctcsp.cli.commands.{cmd_name}").command
        return found


def _suggestion(word: str) -> str:
    from difflib import get_close_matches

    if os.path.isfile(word):
        return f"Did you mean `cctcsp solve {shlex.quote(word)}`?"
    if "." not in word and (nearest := get_close_matches(word.lower(), COMMANDS, n=1)):
        return f"Did you mean {nearest[0]!r}?"
    return f"Choose from {', '.join(COMMANDS)}."


@click.group(cls=_LazyGroup)
@click.version_option(__version__, message="%(prog)s %(version)s")
def command() -> None:
    """Solve plans with choices and consequences, and check the answers.

    Start with `cctcsp solve FILE`. FILE may be - for standard input.

    \b
    Exit codes: 0 a scenario exists or the job is done, 1 infeasible or not valid,
    2 bad input, 3 undecided, 4 a fault of ours, 130 interrupted.
    """
