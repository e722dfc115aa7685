from native_search.kernel.bits cimport i32, i64, truth
from native_search.local.kernel.state cimport Profiles, Search

cdef truth is_true(Search s, i32 clause) noexcept nogil
cdef truth mentions(Search s, i32 clause, i32 variable) noexcept nogil
cdef void add_where_true(Search s, i32 clause, i32 variable, Profiles into, i64 amount) noexcept nogil
cdef void pour(Profiles source, i64 at_least, Profiles into, i64 amount) noexcept nogil
