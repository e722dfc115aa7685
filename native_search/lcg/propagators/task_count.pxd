from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Span

cdef struct Pace:
    # What all tasks on one machine have in common: they last at least `length`, and start on
    # these steps, within these of the ranges.
    i64 length
    i64 origin
    i64 step
    i64 first_range
    i64 end_range

ctypedef Span[Pace] PaceSpan
