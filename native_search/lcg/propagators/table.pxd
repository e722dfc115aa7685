from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Span

cdef struct Pair:
    i64 own
    i64 other

ctypedef Span[Pair] PairSpan
