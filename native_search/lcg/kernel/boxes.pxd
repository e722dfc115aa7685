from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport LongVector, Span, Vector
from native_search.lcg.kernel.search cimport Outcome, Search
from native_search.lcg.kernel.state cimport LiteralVector

cdef struct Shown:  # a variable that scenarios differ in; presences come before their variables
    i64 view
    i64 may_range  # only differences, sets and steps constrain it

cdef class Boxes:
    cdef object model
    cdef Search search
    cdef Span[Shown] shown
    cdef LongVector bounds  # by view, of the last box
    cdef LiteralVector path
    cdef Vector[bint] is_flipped
    cdef bint is_over

    cdef Outcome advance(self, i64 work) noexcept nogil
    cdef void _narrow_to_a_box(self) noexcept nogil
    cdef void _extend_path(self) noexcept nogil
    cdef void _flip(self) noexcept nogil
