"""Arrays for vector instructions."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

CACHE_LINE = 64


def aligned_zeros(count: int, kind: DTypeLike) -> NDArray[Any]:
    """Starts on a cache line, so that no vector straddles two."""
    size = count * np.dtype(kind).itemsize
    raw = np.zeros(size + CACHE_LINE, np.uint8)
    skip = -raw.__array_interface__["data"][0] % CACHE_LINE
    return raw[skip : skip + size].view(kind)
