# cython: language_level=3, infer_types=True
# distutils: language = c++
"""Nogoods, each a set of literals that cannot all hold, with two watched literals.

A nogood that has inferred something keeps the literal that it refuted in the first place.
"""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.libc.math import log
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import KeyedVector, keyed
from cython.cimports.native_search.lcg.kernel.state import (
    DECISION,
    NOGOOD,
    NONE,
    TRUE,
    Cause,
    Literal,
    Literals,
    LiteralVector,
    Nogood,
    Reason,
    Store,
    Watch,
    caused_by,
    holds,
    infinity,
    is_refuted,
    opposite,
    position_of,
    true_literal,
)
from cython.cimports.native_search.lcg.kernel.trail import forget_root_changes, infer

LASTING_GLUE = cython.declare(i32, 2)


@cython.cfunc
@cython.nogil
def add_clause(s: Store, negated: Reason) -> Bool:
    """A clause of the model, as the nogood of its negated literals. False says infeasible.

    Below the root one of them must be open. It then infers nothing, so decisions have to.
    """
    if s.levels.empty():
        return _add_at_root(s, negated, 0, 0)
    _move_latest_to(s, negated, 0)
    _move_latest_to(s, negated, 1)
    ensure(not holds(s, negated[0][0]), "a late clause has an open literal")
    _store(s, negated, 0, 0)
    return True


@cython.cfunc
@cython.nogil
def learn(s: Store, literals: Reason, glue: i32, activity: cython.double) -> Bool:
    """All literals hold but the first, which it refutes."""
    ensure(not holds(s, literals[0][0]), "a learnt nogood is asserting")
    if literals.size() == 1:
        return _refute(s, literals[0][0], caused_by(DECISION, 0))
    _move_latest_to(s, literals, 1)
    return _refute(s, literals[0][0], caused_by(NOGOOD, _store(s, literals, glue, activity)))


@cython.cfunc
@cython.nogil
def propagate_nogoods(s: Store, view: i32, old: i64, new: i64) -> Bool:
    """Visits the nogoods whose watched literal has come to hold by this change."""
    watches = cython.address(s.watches[view])
    lower = s.lower.data()
    watch = watches.data()
    end = watch + watches.size()
    s.work += watches.size() >> 1
    is_consistent: Bool = True
    while watch != end and is_consistent:
        if (
            watch.bound > new
            or watch.bound <= old
            or lower[watch.blocker_view] >= watch.blocker_bound
        ):
            watch += 1
            continue
        nogood = cython.address(s.nogoods[watch.nogood])
        literals = cython.address(s.nogood_literals[nogood.first])
        if literals[0].view == view:
            literals[0], literals[1] = literals[1], literals[0]
        if is_refuted(s, literals[0]):
            watch.blocker_view, watch.blocker_bound = literals[0].view ^ 1, 1 - literals[0].bound
        elif _watch_another(s, literals, nogood.size, watch.nogood):
            end -= 1
            watch[0] = end[0]
            continue
        else:
            is_consistent = _refute(s, literals[0], caused_by(NOGOOD, watch.nogood))
        watch += 1
    watches.resize(end - watches.data())
    return is_consistent


@cython.cfunc
@cython.inline
@cython.nogil
def _watch_another(s: Store, literals: Literals, size: i32, number: i32) -> Bool:
    s.work += 4
    for index in range(2, size):
        if not holds(s, literals[index]):
            literals[1], literals[index] = literals[index], literals[1]
            _watch(s, literals[1], literals[0], number)
            return True
    return False


@cython.cfunc
@cython.inline
@cython.nogil
def _watch(s: Store, literal: Literal, other: Literal, number: i32) -> cython.void:
    ensure(literal.view != other.view, "a nogood has one literal for a view")
    watch = cython.declare(Watch)
    watch.bound, watch.nogood = literal.bound, number
    watch.blocker_view, watch.blocker_bound = other.view ^ 1, 1 - other.bound
    s.watches[literal.view].push_back(watch)


@cython.cfunc
@cython.inline
@cython.nogil
def _refute(s: Store, literal: Literal, cause: Cause) -> Bool:
    """Every literal holds of an absent variable, so this one's variable is present."""
    presence: i64 = s.presence[literal.view >> 1]
    if presence != TRUE and not infer(s, true_literal(presence), cause):
        return False
    return infer(s, opposite(literal), cause)


@cython.cfunc
@cython.nogil
def _move_latest_to(s: Store, literals: Reason, place: i64) -> cython.void:
    """Of the literals from `place` on, an open one, or else the last that came to hold."""
    latest: i64 = NONE
    items = literals.data()
    for index in range(place, literals.size()):
        position: i64 = position_of(s, items[index]) if holds(s, items[index]) else infinity()
        if position > latest:
            latest = position
            items[place], items[index] = items[index], items[place]


@cython.cfunc
@cython.nogil
def _store(s: Store, literals: Reason, glue: i32, activity: cython.double) -> i32:
    nogood = cython.declare(Nogood)
    nogood.first, nogood.size = s.nogood_literals.size(), literals.size()
    nogood.glue, nogood.activity = glue, activity
    number: i32 = s.nogoods.size()
    s.nogoods.push_back(nogood)
    for index in range(literals.size()):
        s.nogood_literals.push_back(literals[0][index])
    _watch(s, literals[0][0], literals[0][1], number)
    _watch(s, literals[0][1], literals[0][0], number)
    return number


@cython.cfunc
@cython.nogil
def _add_at_root(s: Store, literals: Reason, glue: i32, activity: cython.double) -> Bool:
    size: i64 = 0
    for index in range(literals.size()):
        literal = literals[0][index]
        if is_refuted(s, literal):
            return True
        if not holds(s, literal):
            literals[0][size] = literal
            size += 1
    literals.resize(size)
    if size > 1:
        _store(s, literals, glue, activity)
        return True
    return size == 1 and _refute(s, literals[0][0], caused_by(DECISION, 0))


@cython.cfunc
@cython.nogil
def reduce_nogoods(s: Store, kept: i64) -> Bool:
    """At the root: drops all learnt nogoods but the most useful. False says infeasible."""
    forget_root_changes(s)
    ranked = cython.declare(KeyedVector)
    _rank(s, cython.address(ranked), kept)
    nogoods, old_literals = s.nogoods, cython.declare(LiteralVector)
    old_literals.swap(s.nogood_literals)
    s.nogoods.clear()
    for view in range(s.watches.size()):
        s.watches[view].clear()
    s.work += old_literals.size() + s.watches.size()
    literals = cython.declare(LiteralVector)
    for place in range(ranked.size()):
        nogood = nogoods[ranked[place].item]
        literals.clear()
        for index in range(nogood.first, nogood.first + nogood.size):
            literals.push_back(old_literals[index])
        if not _add_at_root(s, cython.address(literals), nogood.glue, nogood.activity):
            return False
    return True


@cython.cfunc
@cython.nogil
def _rank(s: Store, ranked: cython.pointer[KeyedVector], kept: i64) -> cython.void:
    """The clauses of the model, then so many learnt nogoods: the tightest, then the most active."""
    for number in range(s.nogoods.size()):
        nogood = cython.address(s.nogoods[number])
        kept += nogood.glue == 0
        activity: i64 = cython.cast(i64, 1e6 * log(nogood.activity + 1e-300))
        ranked.push_back(keyed(min(nogood.glue, LASTING_GLUE + 1), -activity, number))
    ranked.sort()
    ranked.resize(min(kept, ranked.size()))
