"""`second` minus `first` lies in a set."""

from collections.abc import Sequence
from itertools import pairwise

from cctcsp.model import UNBOUNDED, IntegerSet
from reformulate.cnf.times.ladder import Ladder


def require_difference(
    first: Ladder, second: Ladder, values: IntegerSet, when: Sequence[int]
) -> None:
    """Two bounds, and for each gap in `values` a literal that says on which side of it we are."""
    if values.min > -UNBOUNDED:
        require_lag(first, second, values.min, when)
    if values.max < UNBOUNDED:
        require_lag(second, first, -values.max, when)
    for (_, below_gap), (above_gap, _) in pairwise(values.ranges):
        above = first.formula.implying(when)
        require_lag(first, second, above_gap, [above])
        require_lag(second, first, -below_gap, [*when, -above])


def require_lag(earlier: Ladder, later: Ladder, least: int, when: Sequence[int]) -> None:
    """`later` is at least `earlier` plus `least`.

    Clause (i, j) reads: if `earlier` is past its i least values, `later` is past its j least.
    It walks the shorter ladder, and leaves out each clause that its neighbour implies.
    """
    if earlier.size <= later.size:
        past = later.values.searchsorted(earlier.values + least)
        needed = past > 0
        needed[1:] = past[1:] > past[:-1]
        columns = earlier.rungs[:-1][needed], -later.rungs[past[needed]]
    else:
        past = earlier.values.searchsorted(later.values - least, "right")
        needed = past < earlier.size
        needed[:-1] = past[:-1] < past[1:]
        columns = earlier.rungs[past[needed]], -later.rungs[1:][needed]
    earlier.formula.add_columns(*columns, when=when)
