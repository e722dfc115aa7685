# cython: language_level=3, infer_types=True
"""Fills a table over two places, a byte a cell. Each place is given by its rows of segments."""

from typing import Any

import cython
from cython.cimports.libc.string import memset
from cython.cimports.native_search.kernel.arrays import bytes_of, long_rows
from cython.cimports.native_search.kernel.bits import Bytes, Longs, ceil_div, floor_div, i64, u8
from cython.cimports.native_search.kernel.segments import Band, Bands, Segment, Segments


@cython.final
@cython.cclass
class Tabulator:
    """Segments are numbered across the network, and tables start at a place's first value."""

    _owner: object
    _segments: Segments

    def __init__(self, segment_rows: Any) -> None:
        self._owner = segment_rows
        self._segments = cython.cast(Segments, long_rows(segment_rows, cython.sizeof(Segment)))

    def mark_bands(self, table: Any, first: i64, second: i64, band_rows: Any) -> None:
        """Sets the cells in a band. `first` and `second` are the places' first segments."""
        cells = bytes_of(table)
        width: i64 = table.shape[1]
        cells -= self._segments[first].low * width + self._segments[second].low
        bands = cython.cast(Bands, long_rows(band_rows, cython.sizeof(Band)))
        count: i64 = len(band_rows)
        for index in range(count):
            _mark_band(cells, width, self._segments, bands[index])

    def mark_rows(self, table: Any, first: range, second: range, rows: Any, mark: u8) -> None:
        """Writes `mark` to the cells whose starts are listed."""
        cells = bytes_of(table)
        width: i64 = table.shape[1]
        top: i64 = first.start
        left: i64 = second.start
        cells -= self._segments[top].low * width + self._segments[left].low
        starts = cython.cast(Longs, long_rows(rows, 2 * cython.sizeof(i64)))
        count: i64 = len(rows)
        source: i64
        target: i64
        for source in first:
            for target in second:
                a, b = self._segments + source, self._segments + target
                _mark_rows(cells, width, a, b, starts, count, mark)


@cython.cfunc
@cython.nogil
def _mark_band(cells: Bytes, width: i64, segments: Segments, band: Band) -> cython.void:
    source, target = segments + band.source, segments + band.target
    for k in range(source.size):
        shift = source.start + k * source.step - target.start
        low = max(0, ceil_div(shift + band.low, target.step))
        high = min(target.size - 1, floor_div(shift + band.high, target.step))
        if low <= high:
            memset(cells + (source.low + k) * width + target.low + low, 1, high - low + 1)


@cython.cfunc
@cython.nogil
def _mark_rows(
    cells: Bytes, width: i64, a: Segments, b: Segments, starts: Longs, count: i64, mark: u8
) -> cython.void:
    for row in range(count):
        u, v = _value_starting(a, starts[2 * row]), _value_starting(b, starts[2 * row + 1])
        if u >= 0 and v >= 0:
            cells[u * width + v] = mark


@cython.cfunc
@cython.inline
@cython.nogil
def _value_starting(segment: Segments, start: i64) -> i64:
    k = floor_div(start - segment.start, segment.step)
    if 0 <= k < segment.size and segment.start + k * segment.step == start:
        return segment.low + k
    return -1
