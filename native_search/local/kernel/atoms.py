# cython: language_level=3, infer_types=True
"""Whether a conjunction is true, and for which values of one variable it would be."""

import cython
from cython.cimports.native_search.kernel.bits import (
    Bool,
    ceil_div,
    end_of_run,
    first_bit,
    floor_div,
    has_bit,
    i32,
    i64,
)
from cython.cimports.native_search.kernel.segments import Bands
from cython.cimports.native_search.local.kernel.state import (
    Profiles,
    Search,
    Views,
    add_range,
    is_active,
    take_jump,
)


@cython.cfunc
@cython.nogil
def is_true(s: Search, conjunction: i32) -> Bool:
    for index in range(
        s.conjunctions[conjunction].first_view, s.conjunctions[conjunction].end_view
    ):
        if not _holds(s, s.views + index):
            return False
    return True


@cython.cfunc
@cython.nogil
def mentions(s: Search, conjunction: i32, variable: i32) -> Bool:
    for index in range(s.scopes.starts[conjunction], s.scopes.starts[conjunction + 1]):
        if s.scopes.items[index] == variable:
            return True
    return False


@cython.cfunc
@cython.nogil
def add_where_true(
    s: Search, conjunction: i32, variable: i32, into: Profiles, amount: i64
) -> cython.void:
    """Adds `amount` at the variable's values that make the conjunction true, the others fixed."""
    first, end = s.conjunctions[conjunction].first_view, s.conjunctions[conjunction].end_view
    own: i32 = 0
    for index in range(first, end):
        view = s.views + index
        if view.variable == variable:
            own += 1
        elif view.other != variable and not _holds(s, view):
            return
    meet = cython.address(s.meet)
    for index in range(first, end):
        if s.views[index].variable == variable:
            _add_view(s, s.views + index, into if own == 1 else meet, amount if own == 1 else 1)
    if own > 1:
        add_where_at_least(meet, own, into, amount)


@cython.cfunc
@cython.nogil
def add_where_at_least(source: Profiles, level: i64, into: Profiles, amount: i64) -> cython.void:
    """Adds `amount` wherever `source` reaches `level`, which is positive, and empties `source`."""
    low: i64 = -1
    place = take_jump(source)
    while place >= 0:
        if low < 0 and source.level >= level:
            low = place
        elif low >= 0 and source.level < level:
            add_range(into, low, place - 1, amount)
            low = -1
        place = take_jump(source)


@cython.cfunc
@cython.inline
@cython.nogil
def _holds(s: Search, view: Views) -> Bool:
    """Of the two views of a pairing, one answers for both."""
    if view.other > view.variable:
        return True
    value = s.values[view.variable]
    if value < view.low or value > view.high:
        return False
    if view.other < 0:
        return has_bit(s.bits + view.offset, value - view.low)
    if not is_active(s, view.other):
        return False
    if view.stride:
        return has_bit(s.bits + view.offset + s.values[view.other] * view.stride, value)
    return _in_a_band(s, view)


@cython.cfunc
@cython.nogil
def _in_a_band(s: Search, view: Views) -> Bool:
    source, target = s.segment_of[view.other], s.segment_of[view.variable]
    gap = s.start_of[view.variable] - s.start_of[view.other]
    band, end = _first_band(s, view, source, target), s.bands + view.offset + view.band_count
    while band < end and band.source == source and band.target == target:
        if band.low <= gap <= band.high:
            return True
        band += 1
    return False


@cython.cfunc
@cython.nogil
def _first_band(s: Search, view: Views, source: i64, target: i64) -> Bands:
    low, high = view.offset, view.offset + view.band_count
    while low < high:
        middle = (low + high) >> 1
        band = s.bands + middle
        if band.source < source or (band.source == source and band.target < target):
            low = middle + 1
        else:
            high = middle
    return s.bands + low


@cython.cfunc
@cython.nogil
def _add_view(s: Search, view: Views, into: Profiles, amount: i64) -> cython.void:
    if view.other < 0:
        _add_runs(s, view, view.offset, into, amount)
    elif is_active(s, view.other) and view.stride:
        _add_runs(s, view, view.offset + s.values[view.other] * view.stride, into, amount)
    elif is_active(s, view.other):
        _add_bands(s, view, into, amount)


@cython.cfunc
@cython.nogil
def _add_runs(s: Search, view: Views, row: i64, into: Profiles, amount: i64) -> cython.void:
    last = view.high - view.low
    low = first_bit(s.bits + row, 0, last)
    while low >= 0:
        high = end_of_run(s.bits + row, low, last)
        add_range(into, view.low + low, view.low + high, amount)
        low = first_bit(s.bits + row, high + 1, last) if high < last else -1


@cython.cfunc
@cython.nogil
def _add_bands(s: Search, view: Views, into: Profiles, amount: i64) -> cython.void:
    source = s.segment_of[view.other]
    band, end = _first_band(s, view, source, 0), s.bands + view.offset + view.band_count
    while band < end and band.source == source:
        target = s.segments + band.target
        shift = s.start_of[view.other] - target.start
        low = max(0, ceil_div(shift + band.low, target.step))
        high = min(target.size - 1, floor_div(shift + band.high, target.step))
        if low <= high:
            add_range(into, target.low + low, target.low + high, amount)
        band += 1
