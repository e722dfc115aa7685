from native_search.kernel.bits cimport i32, i64, u64
from native_search.lcg.kernel.containers cimport IntVector, Keyed, KeyedVector, LongVector, Vector
from native_search.lcg.kernel.state cimport Literal, Store
from native_search.lcg.propagators.differences cimport Differences

cdef class Brancher:
    cdef Vector[double] activity  # by variable, like the next two
    cdef IntVector place  # in the heap
    cdef LongVector saved  # its last value
    cdef IntVector heap
    cdef KeyedVector absent  # variables taken off the heap, each keyed by the level of that moment
    cdef double increment
    cdef double decay
    cdef u64 random

    cdef void grow(self, Store s) noexcept nogil
    cdef void bump(self, i32 variable) noexcept nogil
    cdef void age(self) noexcept nogil
    cdef void backtrack(self, Store s, i64 level) noexcept nogil
    cdef Literal choose(self, Store s, Differences differences) noexcept nogil
    cdef Literal split(self, Store s, Differences differences, i32 view) noexcept nogil
    cdef i64 _wanted(self, Store s, Differences differences, i32 view) noexcept nogil
    cdef void _offer(self, i32 variable) noexcept nogil
    cdef void _sift_up(self, i64 place) noexcept nogil
    cdef void _pop(self) noexcept nogil
