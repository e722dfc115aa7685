from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.state cimport Store

cdef bint refute_cycle(Store s, i64 first) noexcept nogil
