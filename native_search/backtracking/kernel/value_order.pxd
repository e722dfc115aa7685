from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef i64 choose_value(State* s, i64 variable) noexcept nogil
