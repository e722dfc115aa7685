from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport i64

cdef class Memory:
    cdef State state
    cdef readonly dict arrays
    cdef object _layout
    cdef size_t _new(self, str name, i64 size) except? 0
    cdef bint has_room_for_nogoods(self) noexcept nogil
