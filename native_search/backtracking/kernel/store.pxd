from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64, u64

cdef void remove(State* s, i64 variable, i64 word, u64 lost) noexcept nogil
cdef void remove_range(State* s, i64 variable, i64 low, i64 high) noexcept nogil
cdef void keep_range(State* s, i64 variable, i64 low, i64 high) noexcept nogil
cdef void activate(State* s, i64 variable) noexcept nogil
cdef void enqueue(State* s, i64 variable) noexcept nogil
cdef i64 dequeue(State* s) noexcept nogil
cdef void undo(State* s, i64 changes) noexcept nogil
