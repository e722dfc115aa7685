from native_search.backtracking.kernel.state cimport Implication, State

cdef void examine(State* s, Implication* implication) noexcept nogil
cdef bint is_idle(State* s, Implication* implication) noexcept nogil
