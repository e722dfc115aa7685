# A *view* is a variable or its negative: variable x has the views 2x and 2x + 1. The one kind of
# literal says that a view is at least a bound. A Boolean is a view of a variable from 0 to 1.
#
# A variable may be optional. Its bounds then mean "if it is present", so every literal holds of an
# absent variable, and a domain that empties makes the variable absent.

from native_search.kernel.bits cimport i32, i64, u8
from native_search.lcg.kernel.containers cimport Buffer, IntVector, LongVector, Span, Vector

cdef enum:
    NONE = -1
    TRUE = 0  # the Boolean that always holds

cdef enum:  # owners of an inference, beside the numbers of the propagators
    DECISION = -1
    NOGOOD = -2
    STORED = -3
    CYCLE = -4

cdef enum Priority:
    IMMEDIATE  # runs on each change, ahead of the differences
    QUEUED
    REDUNDANT  # implied by the others, so it may be cut short where it would creep
    COUNTING   # redundant and costly: it also runs less often while it finds nothing

cdef enum Branching:
    DERIVED  # never decided: its lower bound is its value
    PREFERS_LOW
    PREFERS_HIGH
    ORDER  # a Boolean that enforces one difference if true, and another if false
    ORDER_PREFERS_HIGH

cdef struct Literal:
    i64 bound
    i32 view

ctypedef Vector[Literal] LiteralVector
ctypedef LiteralVector* Reason
ctypedef Literal* Literals

cdef struct Cause:
    i32 owner
    i32 detail  # the owner's own note

cdef struct Change:
    i64 old
    i64 new
    i32 view
    i32 previous  # the position of the view's change before this one
    i32 level
    Cause cause

cdef struct Level:
    i32 first_change
    i32 first_reason

cdef struct StoredReason:
    i64 first
    i64 end
    Cause origin

cdef struct Nogood:
    i64 first
    i32 size
    i32 glue  # the levels that it spanned when it was learnt; 0 for a clause of the model
    double activity

cdef struct Watch:
    i64 bound
    i64 blocker_bound  # while this literal holds, the nogood cannot be violated
    i32 blocker_view
    i32 nogood

cdef struct Slot:
    void* propagator
    Priority priority
    bint is_queued
    i32 skips       # wake-ups left to ignore
    i32 backoff
    i32 runs        # in this round
    i64 round

cdef struct Task:
    # It occupies [start, end + end_offset), for at least `length`, while `active` holds.
    i64 start
    i64 end
    i64 end_offset
    i64 length
    i64 active
    i64 name    # the same on every machine that is never switched off
    i64 choice  # tasks that share this are never both active

cdef struct Range:  # includes both ends
    i64 low
    i64 high

ctypedef Span[Task] TaskSpan
ctypedef Span[Range] RangeSpan
ctypedef Vector[Watch] WatchVector


cdef class Store:
    cdef LongVector lower  # by view
    cdef IntVector latest  # by view: the position of its last change on the trail
    cdef IntVector last_found  # by view: a hint for `far_position_of`, which may be stale
    cdef IntVector presence  # by variable
    cdef Vector[Branching] branching

    cdef Vector[Change] trail  # holds no change of the root once a decision is made
    cdef Vector[Level] levels
    cdef i64 head  # the first change that has not been propagated
    cdef LiteralVector stored
    cdef Vector[StoredReason] reasons
    cdef LiteralVector conflict  # literals that hold, and cannot all
    cdef Cause conflict_origin

    cdef Vector[Nogood] nogoods
    cdef LiteralVector nogood_literals
    cdef Vector[WatchVector] watches  # by view

    cdef Vector[Slot] slots
    cdef Vector[IntVector] subscribers  # by view
    cdef IntVector queue
    cdef IntVector counting_queue
    cdef i64 round  # calls of `propagate` so far

    cdef LongVector incumbent  # by view: its value in the best solution, if there is one
    cdef i64 work
    cdef const u8* stop_flag
    cdef bint verifies  # each reason, when it is used
    cdef bint is_replaying


cdef class Propagator:
    cdef i32 number
    cdef Priority priority
    cdef i64 least_backoff
    cdef list borrowed

    cdef Buffer borrow(self, rows, layout) except *
    cdef void attach(self, Store s) noexcept nogil
    cdef bint propagate(self, Store s) noexcept nogil
    cdef void explain(self, Store s, Literal literal, i32 detail, i64 position, Reason reason) noexcept nogil
    cdef bint replay(self, Store s, i32 detail) noexcept nogil
    cdef i64 period(self, Store s, i32 detail) noexcept nogil
    cdef void expand(self, Store s) noexcept nogil
    cdef bint accepts(self, Store s, Literals decision) noexcept nogil


cdef Buffer buffer_of(rows, layout) except *


cdef inline i64 infinity() noexcept nogil:
    """Beyond every bound, and twice it still fits."""
    return (<i64>1) << 61


cdef inline Literal at_least(i64 view, i64 bound) noexcept nogil:
    cdef Literal literal
    literal.view, literal.bound = <i32>view, bound
    return literal


cdef inline Literal at_most(i64 view, i64 bound) noexcept nogil:
    return at_least(view ^ 1, -bound)


cdef inline Literal opposite(Literal literal) noexcept nogil:
    """Its negation, if the variable is present."""
    return at_least(literal.view ^ 1, 1 - literal.bound)


cdef inline Literal true_literal(i64 boolean) noexcept nogil:
    return at_least(boolean, 1 - (boolean & 1))


cdef inline Cause caused_by(i64 owner, i64 detail) noexcept nogil:
    cdef Cause cause
    cause.owner, cause.detail = <i32>owner, <i32>detail
    return cause


cdef inline i64 upper(Store s, i64 view) noexcept nogil:
    return -s.lower[view ^ 1]


cdef inline bint holds(Store s, Literal literal) noexcept nogil:
    return s.lower[literal.view] >= literal.bound


cdef inline bint is_refuted(Store s, Literal literal) noexcept nogil:
    return s.lower[literal.view ^ 1] + literal.bound > 0


cdef inline bint is_true(Store s, i64 boolean) noexcept nogil:
    return s.lower[boolean] + (boolean & 1) > 0


cdef inline bint is_fixed(Store s, i64 view) noexcept nogil:
    return s.lower[view] + s.lower[view ^ 1] == 0


cdef inline bint is_absent(Store s, i64 view) noexcept nogil:
    return is_true(s, s.presence[view >> 1] ^ 1)


cdef inline i64 latest_end(Store s, Task task) noexcept nogil:
    return upper(s, task.end) + task.end_offset


cdef inline i64 far_position_of(Store s, Literal literal, i64 position) noexcept nogil:
    """It goes on from its last answer, or following a bound that has crept would be quadratic."""
    cdef i64 last = s.last_found[literal.view]
    if NONE < last < position and s.trail[last].view == literal.view:
        position = last if s.trail[last].new >= literal.bound else position
    while position != NONE and s.trail[position].old >= literal.bound:
        s.last_found[literal.view] = position
        s.work += 1
        position = s.trail[position].previous
    return position


cdef inline i64 position_of(Store s, Literal literal) noexcept nogil:
    """Of the change that made it hold, or NONE if it holds at the root."""
    cdef i64 position = s.latest[literal.view]
    cdef int steps
    for steps in range(8):
        if position == NONE or s.trail[position].old < literal.bound:
            return position
        position = s.trail[position].previous
    return far_position_of(s, literal, position)


cdef inline i64 lower_before(Store s, i64 view, i64 position) noexcept nogil:
    cdef i64 bound = s.lower[view]
    cdef i64 change = s.latest[view]
    while change >= position:
        bound = s.trail[change].old
        change = s.trail[change].previous
    return bound


cdef inline void add_true(Reason reason, i64 boolean) noexcept nogil:
    if boolean != TRUE:
        reason.push_back(true_literal(boolean))


cdef inline void subscribe(Store s, i32 number, i64 view) noexcept nogil:
    """The propagator wakes when the view's lower bound rises."""
    if view != TRUE:
        s.subscribers[view].push_back(number)


cdef inline void add_task(Store s, Task task, i64 earliest, i64 latest) noexcept nogil:
    """To a stored reason: the task is active, and lies between these times."""
    add_true(&s.stored, task.active)
    s.stored.push_back(at_least(task.start, earliest))
    s.stored.push_back(at_most(task.end, latest - task.end_offset))


cdef inline void subscribe_to_task(Store s, i32 number, Task task) noexcept nogil:
    subscribe(s, number, task.active)
    subscribe(s, number, task.start)
    subscribe(s, number, task.end ^ 1)


cdef inline i64 floor_divide(i64 dividend, i64 divisor) noexcept nogil:
    cdef i64 quotient = dividend // divisor  # which the kernels' directives round towards zero
    return quotient - (quotient * divisor != dividend and (dividend < 0) != (divisor < 0))


cdef inline i64 round_up(i64 value, i64 origin, i64 step) noexcept nogil:
    """To the origin plus a whole number of steps."""
    return origin - floor_divide(origin - value, step) * step


cdef inline i64 first_range_to(RangeSpan ranges, i64 first, i64 end, i64 value) noexcept nogil:
    """Among these sorted ranges, the first that does not end before the value; or `end`."""
    cdef i64 middle
    while first < end:
        middle = (first + end) >> 1
        if ranges[middle].high < value:
            first = middle + 1
        else:
            end = middle
    return first
