from native_search.backtracking.kernel.state cimport Clause, State

cdef void examine(State* s, Clause* clause) noexcept nogil
cdef bint is_idle(State* s, Clause* clause) noexcept nogil
