from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport KeyedVector, Span, Stretches, Vector
from native_search.lcg.kernel.state cimport Literal, Store

cdef struct Job:  # a variable that is no member
    i64 start
    i64 presence
    i64 first_option
    i64 end_option

cdef struct Option:  # an event that the job can be
    i64 start
    i64 end
    i64 end_offset
    i64 presence
    i64 cost
    i64 first_use
    i64 end_use

cdef struct Use:
    i64 machine
    i64 gap

cdef enum Rule:  # which job goes next
    BY_RELEASE   # the earliest start at the root
    BY_DEADLINE  # the latest start at the root
    DISPATCHING  # the first that can start now, so that no machine idles while a job waits

cdef class Greedy:
    cdef object model
    cdef Span[Job] jobs
    cdef Span[Option] options
    cdef Span[Use] uses
    cdef i64 machines

    cdef Vector[Stretches] busy  # by machine
    cdef Rule rule
    cdef KeyedVector order
    cdef KeyedVector waiting  # a heap, while dispatching
    cdef Vector[bint] is_placed  # by job
    cdef i64 cursor
    cdef i64 passes
    cdef bint is_stuck

    cdef void begin(self, Store s, Rule rule) noexcept nogil
    cdef void resume(self, Store s) noexcept nogil
    cdef Literal choose(self, Store s) noexcept nogil
    cdef Literal _dispatch(self, Store s) noexcept nogil
    cdef Literal _place(self, Store s, i64 number) noexcept nogil
    cdef i64 _best_option(self, Store s, Job job) noexcept nogil
    cdef i64 _first_fit(self, Store s, Option option) noexcept nogil
    cdef void _occupy(self, Store s, Option option) noexcept nogil
