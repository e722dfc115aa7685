from native_search.backtracking.kernel.state cimport State

cdef void start_at_root(State* s) noexcept nogil
cdef int propagate(State* s) noexcept nogil
