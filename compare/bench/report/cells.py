"""Figures as the tables show them."""

from collections.abc import Iterable

from compare.bench.results import Timing

BLANK = "-"
UNDECIDED_NOTE = "(k) after a time: k runs were undecided, and count at the limit."


def number(value: float | None) -> str:
    """Two digits, or three from 10 up: a timing is good for no more."""
    if value is None:
        return BLANK
    if value >= 99.95:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 0.995 else f"{value:#.2g}" if value >= 1e-4 else "0"


def percent(share: float | None) -> str:
    return BLANK if share is None else f"{share:.1%}".replace(".0%", "%")


def timed(timing: Timing | None) -> str:
    if timing is None:
        return BLANK
    return number(timing.seconds) + (f" ({timing.undecided})" if timing.undecided else "")


def ratio(above: Timing | None, below: Timing | None) -> str:
    """A run that was cut off would have taken longer, so the true ratio may lie on one side."""
    if above is None or below is None:
        return BLANK
    signs = {(False, False): "", (True, False): "≥ ", (False, True): "≤ ", (True, True): "~ "}
    return signs[above.undecided > 0, below.undecided > 0] + number(above.seconds / below.seconds)


def mean(values: Iterable[float | None]) -> float | None:
    """Of those that are there."""
    present = [value for value in values if value is not None]
    return sum(present) / len(present) if present else None


def largest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)
