from native_search.kernel.bits cimport i32, i64
from native_search.lcg.kernel.analysis cimport Analyzer
from native_search.lcg.kernel.branching cimport Brancher
from native_search.lcg.kernel.containers cimport LongSpan
from native_search.lcg.kernel.greedy cimport Greedy
from native_search.lcg.kernel.retracing cimport Retracer
from native_search.lcg.kernel.state cimport Literal, LiteralVector, Store
from native_search.lcg.propagators.differences cimport Differences

cpdef enum Outcome:
    PAUSED
    SOLVED
    EXHAUSTED  # no solution is left, under the assumptions and below the best objective

cdef enum Stage:
    BEFORE_FIRST_DIVE
    BEFORE_DISPATCHING
    BEFORE_EXPANSION
    BEFORE_LAST_DIVE
    FREE

cdef class Search:
    cdef Store store
    cdef Differences differences
    cdef Brancher brancher
    cdef Analyzer analyzer
    cdef Greedy greedy
    cdef Retracer retracer
    cdef LongSpan parameters
    cdef i64 model_views

    cdef LiteralVector assumptions
    cdef LiteralVector core
    cdef bint is_infeasible

    cdef i32 objective  # a view, or NONE
    cdef i64 bound
    cdef i64 stride
    cdef bint wants_probing
    cdef i64 solutions
    cdef i64 conflicts_at_solution

    cdef Stage stage
    cdef i64 dive_conflicts  # that the dive may still meet; 0 while there is none
    cdef i64 decisions
    cdef i64 restarts
    cdef double restart_interval
    cdef i64 next_restart
    cdef i64 learnt
    cdef double most_learnt
    cdef i64 next_check

    cdef Outcome advance(self, i64 work) noexcept nogil
    cdef void assume(self, LiteralVector* assumptions) noexcept nogil
    cdef void decide(self, Literal decision) noexcept nogil
    cdef void demand_better(self) noexcept nogil
    cdef Outcome _step(self) noexcept nogil
    cdef Outcome _handle_conflict(self) noexcept nogil
    cdef void _restart(self) noexcept nogil
    cdef bint _work_at_root(self) noexcept nogil
    cdef bint _next_stage(self) noexcept nogil
    cdef void _probe_objective(self) noexcept nogil
    cdef Outcome _make_assumptions(self) noexcept nogil
    cdef Literal _choose(self) noexcept nogil
    cdef Literal _choose_in_dive(self) noexcept nogil
    cdef bint _all_accept(self) noexcept nogil
    cdef Outcome _keep_solution(self) noexcept nogil
