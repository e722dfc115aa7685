from native_search.kernel.bits cimport i32, i64
from native_search.lcg.kernel.state cimport Reason, Store

cdef bint add_clause(Store s, Reason negated) noexcept nogil
cdef bint learn(Store s, Reason literals, i32 glue, double activity) noexcept nogil
cdef bint propagate_nogoods(Store s, i32 view, i64 old, i64 new) noexcept nogil
cdef bint reduce_nogoods(Store s, i64 kept) noexcept nogil
