from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Span

cdef struct Term:
    i64 view
    i64 weight

ctypedef Span[Term] TermSpan
