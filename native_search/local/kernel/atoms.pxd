from native_search.kernel.bits cimport i32, i64, Bool
from native_search.local.kernel.state cimport Profiles, Search

cdef Bool is_true(Search s, i32 conjunction) noexcept nogil
cdef Bool mentions(Search s, i32 conjunction, i32 variable) noexcept nogil
cdef void add_where_true(
    Search s, i32 conjunction, i32 variable, Profiles into, i64 amount
) noexcept nogil
cdef void add_where_at_least(Profiles source, i64 level, Profiles into, i64 amount) noexcept nogil
