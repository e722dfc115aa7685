from native_search.backtracking.kernel.state cimport Arc, State

cdef void find_supported(State* s, Arc* arc) noexcept nogil
cdef void revise(State* s, Arc* arc) noexcept nogil
