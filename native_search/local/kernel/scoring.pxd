from native_search.kernel.bits cimport i32, Bool
from native_search.local.kernel.state cimport Move, Search

cdef Move best_move(Search s, i32 variable) noexcept nogil
cdef i32 random_value(Search s, i32 variable) noexcept nogil
cdef Bool hangs_on(Search s, i32 target, i32 variable) noexcept nogil
