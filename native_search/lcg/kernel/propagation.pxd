from native_search.kernel.bits cimport i32
from native_search.lcg.kernel.state cimport Store
from native_search.lcg.propagators.differences cimport Differences

cdef void wake(Store s, i32 number) noexcept nogil
cdef bint propagate(Store s, Differences differences, bint is_thorough) noexcept nogil
