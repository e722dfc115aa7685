"""An outcome as both programs show it: in colour, and as an exit code."""

import sys
from collections.abc import Container

from cctcsp.cli.shell import Exit
from cctcsp.report.terminal import coloured
from cctcsp.report.verdict import TONES
from compare.verdict import Outcome


def coloured_outcome(outcome: str) -> str:
    return coloured(outcome, TONES[outcome], sys.stdout)


def exit_code(outcomes: Container[str], *, refused: bool = False) -> Exit:
    """The gravest news wins: a disagreement, then a file that was refused."""
    if Outcome.DISAGREE in outcomes:
        return Exit.NO
    if refused:
        return Exit.BAD_INPUT
    return Exit.UNDECIDED if Outcome.UNDECIDED in outcomes else Exit.OK
