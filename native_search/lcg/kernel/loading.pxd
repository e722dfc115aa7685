from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport LongSpan, Span
from native_search.lcg.kernel.state cimport Store
from native_search.lcg.propagators.differences cimport Difference, Differences

cdef struct Variable:
    i64 low
    i64 high
    i64 presence
    i64 branching

cdef struct TaskPair:
    i64 first
    i64 second

cdef class Loader:
    cdef object model
    cdef list propagators
    cdef LongSpan addresses
    cdef Span[Variable] variables
    cdef Span[Difference] differences
    cdef Span[TaskPair] ordered
    cdef LongSpan clauses

    cdef bint load(self, Store s, Differences differences) noexcept nogil
    cdef bint _load_clauses(self, Store s) noexcept nogil
