# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Changes of bounds, their reasons, and undoing them."""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32, i64, is_raised
from cython.cimports.native_search.lcg.kernel.containers import give_up
from cython.cimports.native_search.lcg.kernel.state import (
    NOGOOD,
    NONE,
    STORED,
    TRUE,
    Branching,
    Cause,
    Change,
    Level,
    Literal,
    Propagator,
    Reason,
    Store,
    StoredReason,
    add_true,
    at_least,
    caused_by,
    holds,
    is_absent,
    is_refuted,
    is_true,
    opposite,
    true_literal,
    upper,
)

MOST_VIEWS = cython.declare(i64, 1 << 28)


@cython.cfunc
@cython.nogil
def add_variable(s: Store, low: i64, high: i64, presence: i64, branching: Branching) -> i32:
    """Gives its positive view."""
    ensure(low <= high, "a new domain has a value")
    view: i32 = s.lower.size()
    if view >= MOST_VIEWS:
        give_up("the instance needs too many variables")
    s.lower.push_back(low)
    s.lower.push_back(-high)
    s.latest.resize(view + 2, NONE)
    s.last_found.resize(view + 2, NONE)
    s.watches.resize(view + 2)
    s.subscribers.resize(view + 2)
    s.presence.push_back(presence)
    s.branching.push_back(branching)
    return view


@cython.cfunc
@cython.nogil
def infer(s: Store, literal: Literal, cause: Cause) -> Bool:
    """Makes the literal hold, or else its variable absent. False says that there is a conflict."""
    if holds(s, literal) or is_absent(s, literal.view):
        return True
    if is_refuted(s, literal):
        return _empty_domain(s, literal, cause)
    change = cython.declare(Change)
    change.old, change.new, change.view = s.lower[literal.view], literal.bound, literal.view
    change.previous, change.level, change.cause = s.latest[literal.view], s.levels.size(), cause
    s.lower[literal.view] = literal.bound
    if not s.is_replaying:
        s.latest[literal.view] = s.trail.size()
        s.trail.push_back(change)
    return True


@cython.cfunc
@cython.nogil
def infer_stored(s: Store, literal: Literal, first: i64, origin: Cause) -> Bool:
    """The reason is what the caller has added to `s.stored`, from `first` on."""
    reason = cython.declare(StoredReason)
    reason.first, reason.end, reason.origin = first, s.stored.size(), origin
    s.reasons.push_back(reason)
    return infer(s, literal, caused_by(STORED, s.reasons.size() - 1))


@cython.cfunc
@cython.nogil
def fail_stored(s: Store, first: i64, owner: i32) -> Bool:
    """A conflict among the literals that the caller has added to `s.stored`. Gives False."""
    return infer_stored(s, true_literal(TRUE ^ 1), first, caused_by(owner, 0))


@cython.cfunc
@cython.nogil
def _empty_domain(s: Store, literal: Literal, cause: Cause) -> Bool:
    presence: i64 = s.presence[literal.view >> 1]
    if s.is_replaying:
        return presence != TRUE and infer(s, true_literal(presence ^ 1), cause)
    if cause.owner >= 0:  # a propagator may have a weaker reason for the least that empties it
        literal = at_least(literal.view, upper(s, literal.view) + 1)
    origin = s.reasons[cause.detail].origin if cause.owner == STORED else cause
    s.conflict.clear()
    s.conflict.push_back(opposite(literal))
    explain(s, literal, cause, s.trail.size(), cython.address(s.conflict))
    if is_true(s, presence):
        add_true(cython.address(s.conflict), presence)
        s.conflict_origin = origin
        return False
    first: i64 = s.stored.size()
    for index in range(s.conflict.size()):
        s.stored.push_back(s.conflict[index])
    return infer_stored(s, true_literal(presence ^ 1), first, origin)


@cython.cfunc
@cython.nogil
def explain(s: Store, literal: Literal, cause: Cause, position: i64, reason: Reason) -> cython.void:
    """Adds the reason for a literal that the cause set, or tried to, at that position."""
    if cause.owner >= 0:
        cython.cast(Propagator, s.slots[cause.owner].propagator).explain(
            s, literal, cause.detail, position, reason
        )
    elif cause.owner == NOGOOD:
        nogood = s.nogoods[cause.detail]
        for index in range(nogood.first + 1, nogood.first + nogood.size):
            reason.push_back(s.nogood_literals[index])
    elif cause.owner == STORED:
        for index in range(s.reasons[cause.detail].first, s.reasons[cause.detail].end):
            reason.push_back(s.stored[index])


@cython.cfunc
@cython.nogil
def open_level(s: Store) -> cython.void:
    ensure(s.head == s.trail.size(), "a decision follows a fixpoint")
    if s.levels.empty():
        forget_root_changes(s)
    level = cython.declare(Level)
    level.first_change, level.first_reason = s.trail.size(), s.reasons.size()
    s.levels.push_back(level)


@cython.cfunc
@cython.nogil
def undo_to(s: Store, level: i64) -> cython.void:
    if level >= s.levels.size():
        return
    kept = s.levels[level]
    for position in range(s.trail.size() - 1, kept.first_change - 1, -1):
        change = cython.address(s.trail[position])
        ensure(s.latest[change.view] == position, "changes are undone in order")
        s.lower[change.view], s.latest[change.view] = change.old, change.previous
    s.trail.resize(kept.first_change)
    s.reasons.resize(kept.first_reason)
    s.stored.resize(0 if s.reasons.empty() else s.reasons.back().end)
    s.levels.resize(level)
    s.head = kept.first_change


@cython.cfunc
@cython.nogil
def forget_root_changes(s: Store) -> cython.void:
    """They are never undone or explained."""
    ensure(s.levels.empty() and s.head == s.trail.size(), "the root is at a fixpoint")
    for position in range(s.trail.size()):
        s.latest[s.trail[position].view] = NONE
    s.trail.clear()
    s.reasons.clear()
    s.stored.clear()
    s.head = 0


@cython.cfunc
@cython.nogil
def poll_stop(s: Store) -> cython.void:
    if is_raised(s.stop_flag):
        give_up("the run was stopped")
