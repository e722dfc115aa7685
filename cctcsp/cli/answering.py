"""How a command hands over an answer: its lines and its exit code."""

import sys
from collections.abc import Sequence

from cctcsp.cli.shell import Exit, say
from cctcsp.engines.protocol import Status
from cctcsp.report.terminal import is_terminal, paint
from cctcsp.report.verdict import TONES

_SCREENFUL = 40
_EXITS = {
    Status.FEASIBLE: Exit.OK,
    Status.OPTIMAL: Exit.OK,
    Status.INFEASIBLE: Exit.NO,
    Status.UNKNOWN: Exit.UNDECIDED,
}


def present(lines: Sequence[str]) -> None:
    """Prints an answer whose first line is its verdict, again at the end if it scrolls away."""
    word, colon, rest = lines[0].partition(":")
    verdict = (paint(word, TONES[word], sys.stdout) if word in TONES else word) + colon + rest
    again = ("", verdict) if len(lines) > _SCREENFUL and is_terminal(sys.stdout) else ()
    say(verdict, *lines[1:], *again)


def exit_code(status: Status, *, interrupted: bool) -> Exit:
    return Exit.INTERRUPTED if interrupted else _EXITS[status]
