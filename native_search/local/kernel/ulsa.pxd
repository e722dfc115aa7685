from native_search.local.kernel.state cimport Search

cdef void walk_step(Search s) noexcept nogil
