from native_search.kernel.bits cimport i32, i64
from native_search.local.kernel.state cimport Search

cdef void assign(Search s, i32 variable, i32 value) noexcept nogil
cdef void add_weight(Search s, i32 conflict, i32 amount) noexcept nogil
cdef i64 conflict_score(Search s, i32 variable) noexcept nogil
