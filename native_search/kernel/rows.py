"""Arrays whose rows a kernel reads as structs. In Python, a named tuple mirrors each struct."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


def array_of(row: Any, rows: Iterable[Iterable[int]], kind: DTypeLike = np.int32) -> NDArray[Any]:
    return np.fromiter(chain.from_iterable(rows), kind).reshape(-1, len(row._fields))


def array_of_columns(row: Any, **columns: NDArray[np.integer]) -> NDArray[np.int32]:
    return np.ascontiguousarray(np.transpose(row(**columns)), np.int32)


def columns_of(row: Any, array: NDArray[Any]) -> Any:
    """A `row` in which each field is a whole column."""
    return row._make(array.T)


def words_for(bits: int) -> int:
    return (bits + 63) // 64
