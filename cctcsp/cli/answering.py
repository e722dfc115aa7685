"""How a command hands over an answer: its lines and its exit code."""

import sys
from collections.abc import Sequence
from typing import Any, Protocol

from cctcsp.cli.shell import Exit, say, say_json
from cctcsp.engines.protocol import Status
from cctcsp.report.terminal import coloured, columns, is_terminal, wrapped
from cctcsp.report.verdict import TONES

_SCREENFUL = 40
_EXITS = {
    Status.FEASIBLE: Exit.OK,
    Status.OPTIMAL: Exit.OK,
    Status.INFEASIBLE: Exit.NO,
    Status.UNKNOWN: Exit.UNDECIDED,
}


class Answered(Protocol):
    """What a library call returns. Its `str` is its report."""

    def to_dict(self) -> dict[str, Any]: ...


def hand_over(answer: Answered, as_json: bool, *hints: str) -> None:
    if as_json:
        say_json(answer.to_dict())
    else:
        present([*str(answer).split("\n"), *hints])


def present(lines: Sequence[str]) -> None:
    """Prints an answer whose first line is its verdict, again at the end if it scrolls away."""
    if not is_terminal(sys.stdout):
        say(*lines)
        return
    room = columns(sys.stdout)
    verdict, rest = wrapped(lines[0], room), [p for line in lines[1:] for p in wrapped(line, room)]
    word, colon, summary = verdict[0].partition(":")
    if word in TONES:
        verdict[0] = coloured(word, TONES[word], sys.stdout) + colon + summary
    say(*verdict, *rest, *(["", *verdict] if len(rest) > _SCREENFUL else []))


def exit_code(status: Status, *, interrupted: bool) -> Exit:
    return Exit.INTERRUPTED if interrupted else _EXITS[status]
