from native_search.kernel.bits cimport i32, i64
from native_search.lcg.kernel.state cimport Branching, Cause, Literal, Reason, Store

cdef i32 add_variable(Store s, i64 low, i64 high, i64 presence, Branching branching) noexcept nogil
cdef bint infer(Store s, Literal literal, Cause cause) noexcept nogil
cdef bint infer_stored(Store s, Literal literal, i64 first, Cause origin) noexcept nogil
cdef bint fail_stored(Store s, i64 first, i32 owner) noexcept nogil
cdef void explain(Store s, Literal literal, Cause cause, i64 position, Reason reason) noexcept nogil
cdef void open_level(Store s) noexcept nogil
cdef void undo_to(Store s, i64 level) noexcept nogil
cdef void forget_root_changes(Store s) noexcept nogil
cdef void poll_stop(Store s) noexcept nogil
