from native_search.kernel.bits cimport i32, i64
from native_search.lcg.kernel.branching cimport Brancher
from native_search.lcg.kernel.containers cimport IntVector, LongVector, Vector
from native_search.lcg.kernel.state cimport Literal, LiteralVector, Store

cdef struct Mark:  # of a change on the trail
    i64 needed  # the weakest bound that the conflict needs of it
    i64 implied  # the strongest bound of it that is known to follow from the nogood
    bint is_needed
    bint is_touched
    bint is_essential  # it is known not to follow

cdef struct Kept:  # of a view: its literal in the nogood
    i64 bound
    i64 position

cdef class Analyzer:
    cdef Brancher brancher
    cdef LiteralVector nogood
    cdef i64 backjump_level
    cdef i32 glue
    cdef double increment  # of a nogood's activity
    cdef i64 conflicts

    cdef Vector[Mark] marks
    cdef Vector[Kept] kept
    cdef LongVector bumped_in  # by variable: the last conflict that bumped it
    cdef IntVector earlier  # the needed changes of the levels before the conflict's
    cdef IntVector touched
    cdef LiteralVector reason
    cdef i64 level_start
    cdef i64 open  # the needed changes of the conflict's level

    cdef i64 conflict_level(self, Store s) noexcept nogil
    cdef void analyze(self, Store s, i64 level) noexcept nogil
    cdef void trace_to_assumptions(self, Store s) noexcept nogil
    cdef i64 _begin(self, Store s, i64 level) noexcept nogil
    cdef void _need(self, Store s, Literal literal) noexcept nogil
    cdef void _bump(self, Store s, i32 view) noexcept nogil
    cdef Literal _take(self, Store s, i64 position) noexcept nogil
    cdef void _resolve(self, Store s, i64 position) noexcept nogil
    cdef void _keep_strongest(self, Store s) noexcept nogil
    cdef void _minimize(self, Store s) noexcept nogil
    cdef bint _is_implied(self, Store s, Literal literal, i64 position, i64 origin, i32 depth) noexcept nogil
    cdef bint _is_covered(self, Store s, Literal literal, i64 origin, i32 depth) noexcept nogil
    cdef void _bump_reasons(self, Store s) noexcept nogil
    cdef void _age_nogoods(self, Store s) noexcept nogil
