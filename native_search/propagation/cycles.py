"""Finds a cycle of distances that cannot close.

Narrowing bounds finds one too, but only after creeping across the whole width of the windows.
"""

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import LARGEST
from native_search.propagation.columns import DURATION, GAPS, VARIABLES

_MOST_VARIABLES = 1000


def has_negative_cycle(
    boxes: NDArray[np.int64], pairs: NDArray[np.int64], chosen: NDArray[np.bool_], run: Run
) -> bool:
    """Bellman and Ford on the endpoints of the chosen variables. boxes.pxd describes the rows."""
    variables = np.flatnonzero(chosen)
    if not 0 < len(variables) <= _MOST_VARIABLES:
        return False
    pairs = pairs[chosen[pairs[:, VARIABLES]].all(axis=1)]
    # Variable v starts at time 2v and ends at time 2v + 1. Rows are (earlier, later, low, high).
    spans = [np.column_stack([2 * variables, 2 * variables + 1, boxes[variables, DURATION]])]
    gaps = pairs[:, GAPS].reshape(-1, 4, 2)
    for gap in range(4):
        ends = 2 * pairs[:, VARIABLES] + divmod(gap, 2)
        spans.append(np.column_stack([ends, gaps[:, gap]]))
    earlier, later, low, high = np.concatenate(spans).T
    times = np.zeros(2 * len(boxes), np.int64)
    for _ in range(2 * len(variables) + 1):
        run.check()
        before = times.copy()
        np.minimum.at(times, later, times[earlier] + high)
        np.minimum.at(times, earlier, times[later] - low)
        if np.array_equal(times, before):
            return False
        if times.min() < -2 * LARGEST:  # no two times lie so far apart
            break
    return True
