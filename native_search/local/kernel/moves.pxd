from native_search.kernel.bits cimport i32
from native_search.local.kernel.state cimport Search

cdef void start(Search s) noexcept nogil
cdef void make_move(Search s, i32 variable, i32 value) noexcept nogil
