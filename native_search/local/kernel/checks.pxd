# What holds between moves, worked out afresh from the values. Only the debug build looks.

from cctcsp.invariants cimport ensure
from native_search.kernel.bits cimport i32, i64
from native_search.local.kernel.atoms cimport is_true
from native_search.local.kernel.state cimport Search, Variables, is_active


cdef inline i32 cell_of(Search s, i32 arc, i32 variable, i32 value) noexcept nogil:
    """Of the variable's value beside the present value of the arc's other end."""
    cdef Variables own = s.variables + variable
    cdef i64 row = own.rows + <i64>value * own.row_length
    return s.cells[row + s.arcs[arc].column + s.values[s.arcs[arc].to]]


cdef inline void check_conflicts(Search s) noexcept nogil:
    cdef i32 conflict, level, first, broken = 0, hard = 0
    for conflict in range(s.conflict_count):
        if conflict < s.edge_count:
            first = s.arcs[s.edges[conflict].backward].to
            level = cell_of(s, s.edges[conflict].forward, first, s.values[first])
        else:
            level = is_true(s, conflict)
        ensure(level == s.levels[conflict], "a conflict's level follows the values")
        if level:
            ensure(s.broken[s.place_in_broken[conflict]] == conflict, "what is broken is listed")
            broken += 1
            hard += s.conjunctions[conflict].constraint < 0
    ensure(broken == s.broken_count and hard == s.broken_hard, "what is broken is counted")


cdef inline void check_lanes(Search s, i32 variable) noexcept nogil:
    cdef Variables own = s.variables + variable
    cdef i32 value, arc
    cdef i64 count
    for value in range(own.size):
        count = 0
        for arc in range(own.first_arc, own.first_arc + own.arc_count):
            count += cell_of(s, arc, variable, value) * s.weights[s.arcs[arc].edge]
        ensure(count == s.counts[own.lanes + value], "a lane has the weight that its value breaks")


cdef inline void check_activity(Search s, i32 variable) noexcept nogil:
    cdef i32 index, cause = s.causes[variable]
    ensure(is_active(s, variable) == (cause >= 0), "just the active variables have a cause")
    if cause >= 0:
        ensure(is_true(s, cause), "a cause fires")
        return
    for index in range(s.rules_to.starts[variable], s.rules_to.starts[variable + 1]):
        ensure(not is_true(s, s.rules_to.items[index]), "no rule fires for an inactive variable")


cdef inline void check_assignment(Search s) noexcept nogil:
    cdef i32 variable
    check_conflicts(s)
    for variable in range(s.variable_count):
        if s.variables[variable].width:
            check_lanes(s, variable)
        if variable < s.optional:
            check_activity(s, variable)
        else:
            ensure(is_active(s, variable), "an initial variable is active")
    ensure(max(s.meet.high, s.join.high, s.total.high) < 0, "scoring leaves its profiles empty")
