from native_search.local.kernel.state cimport Search

cdef void mcrw_step(Search s) noexcept nogil
cdef void sdrw_step(Search s) noexcept nogil
cdef void tabu_step(Search s) noexcept nogil
