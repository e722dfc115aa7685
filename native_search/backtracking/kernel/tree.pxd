from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef void branch(State* s, i64 variable) noexcept nogil
cdef bint backtrack(State* s) noexcept nogil
cdef void return_to_root(State* s) noexcept nogil
cdef i64 root_depth(State* s) noexcept nogil
cdef void take_step(State* s, i64 variable, i64 low, i64 high, int side) noexcept nogil
