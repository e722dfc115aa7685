"""The rows of `allowed` and `forbidden`."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cctcsp.formats import limits
from cctcsp.formats.findings import Findings, Path, Refusal
from cctcsp.formats.instance import shapes
from cctcsp.formats.json_text.objects import Rows
from cctcsp.model import LARGEST, Table


class TableReader:
    def __init__(self, findings: Findings, time: shapes.Reader[int]) -> None:
        self._findings = findings
        self._time = time
        self._rows_so_far = 0

    def read(self, value: Any, path: Path) -> Table:
        if not (isinstance(value, Table) or shapes.is_list(value)):
            raise shapes.expected("a list of pairs of start times", value)
        self._rows_so_far += len(value)
        if self._rows_so_far > limits.TABLE_ROWS:
            self._findings.fault(path, f"tables may have at most {limits.TABLE_ROWS:,} rows in all")
            self._findings.raise_faults()
        if isinstance(value, Table):
            return value
        rows = value if type(value) is Rows else _plain_rows(value)
        if rows is not None:
            return Table(rows)
        return Table(shapes.each(value, self._row, path, self._findings))

    def _row(self, value: object, path: Path) -> list[int]:
        if not shapes.is_list(value):
            raise shapes.expected("a pair of start times", value)
        row = shapes.items(value)
        if len(row) != 2:
            raise Refusal(f"expected a pair of start times, but the row has {len(row)} items")
        return [self._time(time, path) for time in row]


def _plain_rows(value: Any) -> NDArray[np.int64] | None:
    """A copy of the rows, made at NumPy's speed, if all are pairs of integers within the limit."""
    if type(value) is np.ndarray and value.dtype.kind in "iu" and value.shape[1:] == (2,):
        numbers = value
    elif set(map(type, value)) <= {list, tuple} and set(map(len, value)) == {2}:
        flat = list(chain.from_iterable(value))
        if set(map(type, flat)) != {int}:
            return None
        numbers = np.array(flat)
    else:
        return None
    if len(numbers) and not -LARGEST <= int(numbers.min()) <= int(numbers.max()) <= LARGEST:
        return None
    return np.array(numbers, np.int64, order="C")
