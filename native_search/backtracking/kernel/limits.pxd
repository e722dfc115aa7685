from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef void apply_cost_limit(State* s) noexcept nogil
cdef void apply_nogoods(State* s) noexcept nogil
cdef void record_nogoods(State* s, i64 root) noexcept nogil
