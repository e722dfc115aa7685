from native_search.kernel.bits cimport i32, i64
from native_search.lcg.kernel.containers cimport IntVector, KeySet, Vector
from native_search.lcg.kernel.state cimport Literal, Propagator, Reason, Store

cdef struct Edge:
    i64 weight
    i32 source
    i32 target
    i32 on
    i32 guard

cdef struct Arc:  # an edge in its source's list
    i64 weight
    i32 target
    i32 on
    i32 guard
    i32 edge

cdef struct Difference:
    # While `on` holds and both are present, target >= source + weight. Each guard says that its
    # variable is present whenever the other one is.
    i64 source
    i64 target
    i64 weight
    i64 on
    i64 source_guard
    i64 target_guard

ctypedef Vector[Arc] ArcVector

cdef class Differences(Propagator):
    cdef Vector[Edge] edges
    cdef Vector[ArcVector] outgoing  # by view
    cdef Vector[IntVector] enabled_by  # by Boolean: the edges that wait for it
    cdef KeySet ordered_tasks  # the pairs that have an order literal
    cdef i64 relaxed  # the edges before this one have been propagated at the root

    cdef void grow(self, Store s) noexcept nogil
    cdef void add(self, Store s, Difference difference) noexcept nogil
    cdef void _add_edge(self, i64 source, i64 target, i64 weight, i64 on, i64 guard) noexcept nogil
    cdef bint follow(self, Store s, i32 view) noexcept nogil
    cdef bint _relax(self, Store s, i32 number) noexcept nogil
    cdef void sort_views(self, Store s, IntVector* order) noexcept nogil
    cdef bint leaves_free(self, Store s, i32 view) noexcept nogil
    cdef i64 violation(self, i64* values, i32 boolean) noexcept nogil
    cdef bint propagate(self, Store s) noexcept nogil
    cdef void explain(self, Store s, Literal literal, i32 detail, i64 position, Reason reason) noexcept nogil
    cdef bint replay(self, Store s, i32 detail) noexcept nogil
    cdef i64 period(self, Store s, i32 detail) noexcept nogil


cdef inline i64 pair_key(i64 first, i64 second) noexcept nogil:
    return min(first, second) << 31 | max(first, second)
