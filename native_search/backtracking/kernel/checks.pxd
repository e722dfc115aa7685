# What holds whenever propagation has reached a fixpoint. Only the debug build looks.

from cctcsp.invariants cimport ensure
from native_search.backtracking.kernel.arcs cimport find_supported
from native_search.backtracking.kernel.state cimport DORMANT, SETTLED, Arc, State, Variable
from native_search.kernel.bits cimport has_bit, i64, last_bit, popcount, u64


cdef inline void check_domain(State* s, i64 variable) noexcept nogil:
    cdef Variable* layout = s.variables + variable
    cdef u64* domain = s.bits + layout.word
    cdef i64 word, count = 0
    for word in range(layout.words):
        count += popcount(domain[word])
    ensure(count == s.counts[variable], "a count is the size of its domain")
    ensure(last_bit(domain, 0, 64 * layout.words - 1) < layout.size, "no bit lies past a domain")
    if s.status[variable] == DORMANT:
        ensure(has_bit(s.bits, variable), "a dormant variable is in the set of those")
    else:
        ensure(count > 0, "an active variable has a value")
    ensure(count == 1 or s.status[variable] != SETTLED, "a settled variable has one value")
    ensure(not s.queued[variable], "no variable is marked as queued")


cdef inline void check_arc(State* s, Arc* arc) noexcept nogil:
    cdef u64* domain = s.bits + s.variables[arc.target].word
    cdef i64 word
    find_supported(s, arc)
    for word in range(s.variables[arc.target].words):
        ensure(not domain[word] & ~s.scratch[word], "a settled variable supports its neighbours")


cdef inline void check_fixpoint(State* s) noexcept nogil:
    """It counts no work, so that the debug build takes the same path as the normal one."""
    cdef i64 variable, arc, work = s.work, revisions = s.revisions
    for variable in range(s.variable_count):
        check_domain(s, variable)
        if s.status[variable] == SETTLED:
            for arc in range(s.variables[variable].arc, s.variables[variable].arc_end):
                if s.status[s.arcs[arc].target] != DORMANT:
                    check_arc(s, s.arcs + arc)
    s.work, s.revisions = work, revisions
