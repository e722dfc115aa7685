from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.state cimport Literal, LiteralVector, Store

cdef class Retracer:
    cdef LiteralVector left  # the last is decided first
    cdef i64 longest_retraced

    cdef bint is_due(self, Store s) noexcept nogil
    cdef void record(self, Store s) noexcept nogil
    cdef Literal choose(self, Store s) noexcept nogil
