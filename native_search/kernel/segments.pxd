# Rows of int64 arrays. native_search/network says what they mean.

from native_search.kernel.bits cimport i64

cdef struct Segment:
    i64 low, size, start, step, duration, cost

cdef struct Band:
    i64 source, target, low, high

ctypedef Segment* Segments
ctypedef Band* Bands
