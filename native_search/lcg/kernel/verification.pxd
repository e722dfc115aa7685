from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.state cimport Literal, Reason, Store

cdef void explain_change(Store s, Literal literal, i64 position, Reason reason) noexcept nogil
cdef void verify_conflict(Store s) noexcept nogil
