"""Limits on what the native engines hold. Each is tested before the allocation it guards."""

from cctcsp.errors import Undecided

MOST_VALUES = 1 << 22
"""Of one variable. Revising it reads its whole bitset."""

MOST_SEGMENTS = 1 << 12
"""Of one variable: its durations, summed over its members."""

MOST_SEGMENT_PAIRS = 1 << 19
"""Over all relations. Each costs up to 20 microseconds and a kilobyte of Python objects."""

MOST_CELLS = 1 << 26
"""Of one table over two domains, which is built with a byte for each cell."""

MOST_BYTES = 1 << 29


def require(amount: int, limit: int, what: str) -> None:
    """`what` has a `{}` for the amount, and no user's text."""
    if amount > limit:
        raise too_wide(what.format(f"{amount:,}"), limit)


def too_wide(cause: str, limit: int) -> Undecided:
    return Undecided(f"too wide for the native engines: {cause} (the limit is {limit:,})")


class Budget:
    """The running total of one instance."""

    def __init__(self) -> None:
        self.bytes = 0

    def spend_bytes(self, count: int) -> None:
        self.bytes += count
        require(self.bytes, MOST_BYTES, "domains and tables take {} bytes or more")
