from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef void branch(State* s, i64 variable, bint by_belief) noexcept nogil
cdef bint backtrack(State* s) noexcept nogil
cdef void return_to_root(State* s) noexcept nogil
cdef i64 root_depth(State* s) noexcept nogil
