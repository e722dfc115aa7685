from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Span

cdef struct Source:  # the target equals view + offset while `picked` holds
    i64 view
    i64 offset
    i64 picked

ctypedef Span[Source] SourceSpan
