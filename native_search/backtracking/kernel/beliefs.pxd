from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef void forget_beliefs(State* s) noexcept nogil
cdef i64 update_beliefs(State* s) noexcept nogil
cdef i64 likeliest_value(State* s, i64 variable) noexcept nogil
