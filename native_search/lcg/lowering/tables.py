"""Tables of start times."""

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import Table
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.propagators import table


def add_table(
    logic: Logic, starts: tuple[int, int], listed: Table, *, on: int, is_allowed: bool
) -> None:
    """While `on` holds and both starts are present, they form a row, or form none."""
    for own, other, columns in ((*starts, listed.rows), (*starts[::-1], listed.rows[:, ::-1])):
        pairs = _sorted_without_repeats(columns)
        for side, mirrored in enumerate((pairs, -pairs[::-1])):
            kernel_rows = rows.Pairs()
            kernel_rows.frombytes(mirrored.tobytes())
            logic.model.propagate_with(
                table.Table,
                view=own ^ side,
                other=other ^ side,
                on=on,
                guard=logic.guard(other, own),
                is_allowed=is_allowed,
                pairs=kernel_rows,
            )


def _sorted_without_repeats(pairs: NDArray[np.int64]) -> NDArray[np.int64]:
    pairs = pairs[np.lexsort((pairs[:, 1], pairs[:, 0]))]
    is_new = np.ones(len(pairs), dtype=bool)
    is_new[1:] = (pairs[1:] != pairs[:-1]).any(axis=1)
    return pairs[is_new]
