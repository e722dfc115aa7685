# cython: language_level=3, infer_types=True
"""Revises one arc, given as rows of supports or as bands."""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.native_search.backtracking.kernel.state import Arcs, States
from cython.cimports.native_search.backtracking.kernel.store import remove
from cython.cimports.native_search.kernel.bits import (
    Words,
    ceil_div,
    end_of_run,
    first_bit,
    floor_div,
    i64,
    is_raised,
    last_bit,
    lowest_bit,
    set_bits,
)
from cython.cimports.native_search.kernel.segments import Bands, Segments


@cython.cfunc
@cython.nogil
def revise(s: States, arc: Arcs) -> cython.void:
    """Removes the target's values that no value of the source supports."""
    find_supported(s, arc)
    target = s.variables + arc.target
    for word in range(target.words):
        lost = s.bits[target.word + word] & ~s.scratch[word]
        if lost:
            remove(s, arc.target, target.word + word, lost)


@cython.cfunc
@cython.nogil
def find_supported(s: States, arc: Arcs) -> cython.void:
    """Leaves in `scratch` the target's values that the source's domain supports."""
    source = s.variables + arc.source
    words: i64 = s.variables[arc.target].words
    memset(s.scratch, 0, words * 8)
    s.revisions += 1
    if arc.stride:
        s.work += 20 + s.counts[arc.source] * (1 + words // 2)
        _unite_rows(s, arc, words)
        return
    s.work += 20 + words + source.words + 20 * (arc.band_end - arc.band)
    for band in range(arc.band, arc.band_end):
        if is_raised(s.stop_flag):  # removing nothing is sound, and `propagate` then pauses
            memset(s.scratch, 255, words * 8)
            return
        _spread_band(s, s.bands + band, s.bits + source.word)


@cython.cfunc
@cython.nogil
def _unite_rows(s: States, arc: Arcs, words: i64) -> cython.void:
    source, supported = s.variables + arc.source, s.scratch
    for word in range(source.words):
        values = s.bits[source.word + word]
        while values:
            row = s.rows + arc.rows + (word * 64 + lowest_bit(values)) * arc.stride
            for column in range(words):
                supported[column] |= row[column]
            values &= values - 1


@cython.cfunc
@cython.nogil
def _spread_band(s: States, band: Bands, domain: Words) -> cython.void:
    """Source values at most `reach` apart support ranges that touch, so they are taken as one."""
    source, target = s.segments + band.source, s.segments + band.target
    reach = floor_div(band.high - band.low + 1, source.step)
    end = source.low + source.size - 1
    first = first_bit(domain, source.low, end)
    while first >= 0:
        last = _end_of_cluster(domain, first, end, reach)
        earliest = source.start + (first - source.low) * source.step + band.low
        latest = source.start + (last - source.low) * source.step + band.high
        _mark_starts(s.scratch, target, earliest, latest)
        s.work += 10
        first = first_bit(domain, last + 1, end) if last < end else -1


@cython.cfunc
@cython.inline
@cython.nogil
def _end_of_cluster(domain: Words, value: i64, end: i64, reach: i64) -> i64:
    while value < end and reach:
        further = last_bit(domain, value + 1, min(end, value + reach))
        if further < 0:
            break
        value = end_of_run(domain, further, end)
    return value


@cython.cfunc
@cython.inline
@cython.nogil
def _mark_starts(words: Words, segment: Segments, earliest: i64, latest: i64) -> cython.void:
    low = max(0, ceil_div(earliest - segment.start, segment.step))
    high = min(segment.size - 1, floor_div(latest - segment.start, segment.step))
    if low <= high:
        set_bits(words, segment.low + low, segment.low + high)
