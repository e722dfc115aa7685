"""How a command gets from FILE to a problem."""

import gc
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from cctcsp.cli.flags import Source
from cctcsp.cli.shell import say_json, warn
from cctcsp.engines.protocol import Status
from cctcsp.engines.run import INTERRUPTED
from cctcsp.formats.load import load
from cctcsp.model import Problem
from cctcsp.report.terminal import ProgressLine, is_terminal

NO_ANSWER = {"status": Status.UNKNOWN, "reason": INTERRUPTED}
_MOST_WARNINGS = 20


@contextmanager
def working_on(
    source: Source,
    label: str,
    if_interrupted: Mapping[str, object] | None = None,
    *,
    progress: bool = True,
) -> Iterator[tuple[Problem, ProgressLine]]:
    """Reads the problem and keeps a progress line up until the block ends.

    `if_interrupted` is the JSON to print if Ctrl-C comes before there is anything better.
    """
    is_typed = source.file == "-" and is_terminal(sys.stdin)
    try:
        with ProgressLine("reading", enabled=progress and not is_typed) as line:
            problem = _read(source)
            line.label = label
            yield problem, line
    except KeyboardInterrupt:
        if if_interrupted:
            say_json(if_interrupted)
        raise


def _read(source: Source) -> Problem:
    problem = load(source.file, format=source.format, instance=source.instance)
    if not gc.isenabled():
        # What was imported and read lives to the end, so the collector need never visit it.
        gc.freeze()
        gc.enable()
    for warning in problem.warnings[:_MOST_WARNINGS]:
        warn(warning)
    if len(problem.warnings) > _MOST_WARNINGS:
        warn(f"and {len(problem.warnings) - _MOST_WARNINGS:,} more")
    return problem
