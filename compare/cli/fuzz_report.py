"""The summary of a campaign, for people."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from cctcsp.report.terminal import printable, table
from cctcsp.report.verdict import counted, show_seconds
from compare.cli.outcomes import coloured_outcome

_WIDTH = 100
_MOST_REASONS = 8
_MOST_CHARACTERS_OF_A_FAILURE = 600
_GLUE = "\0"  # keeps a name and its count on one line


def summary_lines(summary: Mapping[str, Any]) -> Iterator[str]:
    tiers, verdicts = (_counts(summary[key]).replace(_GLUE, " ") for key in ("tiers", "verdicts"))
    took = show_seconds(summary["seconds"])
    cases = f"{counted(summary['cases'], 'case')} of seed {summary['seed']}"
    yield f"{cases} in {took}: {tiers}; {verdicts}"
    yield ""
    yield from _engine_lines(summary)
    for key in ("questions", "rewrites", "features"):
        text = f"{key.capitalize()}: {_counts(summary[key])}"
        yield ""
        lines = textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        yield from (line.replace(_GLUE, " ") for line in lines)
    for failure in summary["failures"]:
        yield ""
        yield from _failure_lines(failure)
    yield ""
    yield f"{coloured_outcome(summary['outcome'])}: {_conclusion(summary)}"


def shortened(text: str) -> str:
    cut = len(text) > _MOST_CHARACTERS_OF_A_FAILURE
    return printable(f"{text[:_MOST_CHARACTERS_OF_A_FAILURE]} ..." if cut else text)


def _counts(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{name} {count:,}".replace(" ", _GLUE) for name, count in counts.items())


def _engine_lines(summary: Mapping[str, Any]) -> Iterator[str]:
    counts = ("answered", "undecided", "failed")
    rows = (
        (name, *(f"{own[key]:,}" for key in counts), show_seconds(own["cpu_seconds"]))
        for name, own in summary["engines"].items()
    )
    yield from table([("engine", *counts, "CPU"), *rows], right=(1, 2, 3, 4))
    for reason, count in list(summary["undecided_because"].items())[:_MOST_REASONS]:
        yield printable(f"  {count:,} undecided by {reason}")


def _failure_lines(failure: Mapping[str, Any]) -> Iterator[str]:
    yield f"Case {failure['case']}: {shortened(failure['text'])}"
    size = counted(failure["events"], "event")
    if not failure["repeats"]:
        yield f"  It has {size}, and did not fail a second time."
    else:
        yield (
            f"  Shrunk to {size}."
            if failure["minimal"]
            else f"  It has {size}, and may shrink further."
        )
    yield printable(f"  {failure['replay']}")


def _conclusion(summary: Mapping[str, Any]) -> str:
    if summary["failed_cases"]:
        return f"{counted(summary['failed_cases'], 'case')} failed"
    return "no engine was caught out" if summary["agree"] else "fewer than two engines decided"
