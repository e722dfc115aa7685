# cython: language_level=3, infer_types=True
"""A move and all that follows from it. Afterwards the active variables are exactly the least set.

Each active optional variable has one rule as its cause, adopted when that rule's variables all had
theirs, so a cycle never holds itself up. A move retracts the causes that it ends and all that rests
on them. What no other rule then takes over is deactivated.
"""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32
from cython.cimports.native_search.local.kernel.atoms import is_true
from cython.cimports.native_search.local.kernel.conflicts import assign, conflict_score
from cython.cimports.native_search.local.kernel.scoring import best_move, random_value
from cython.cimports.native_search.local.kernel.state import Search, is_active, length


@cython.cfunc
@cython.nogil
def start(s: Search) -> cython.void:
    """Gives values to the parameters, to the initial variables, and to what these activate."""
    for variable in range(s.optional, s.variable_count):
        _give_value(s, variable)
    for variable in range(s.optional):
        _seek_cause(s, variable)
    _spread(s)


@cython.cfunc
@cython.nogil
def make_move(s: Search, variable: i32, value: i32) -> cython.void:
    ensure(is_active(s, variable), "only an active variable moves")
    ensure(value < s.variables[variable].size, "only a lost cause deactivates")
    assign(s, variable, value)
    if s.dependents[variable] or (s.uncaused and length(s.rules_from, variable)):
        _settle_activity(s, variable)
    if s.broken_hard:
        _bring_followers(s, variable)


@cython.cfunc
@cython.nogil
def _bring_followers(s: Search, leader: i32) -> cython.void:
    """Recurs twice at most: from a parameter to a joint, and from there to an event."""
    for index in range(s.conflicts_of.starts[leader], s.conflicts_of.starts[leader + 1]):
        link = s.conflicts_of.items[index]
        if s.levels[link] and s.conjunctions[link].leader == leader:
            move = best_move(s, s.conjunctions[link].target)
            if move.value >= 0:
                make_move(s, move.variable, move.value)


@cython.cfunc
@cython.nogil
def _give_value(s: Search, variable: i32) -> cython.void:
    for index in range(s.leaders.starts[variable], s.leaders.starts[variable + 1]):
        _give_value(s, s.leaders.items[index])
    if not is_active(s, variable):
        value = best_move(s, variable).value if s.weighted else random_value(s, variable)
        assign(s, variable, value)


@cython.cfunc
@cython.nogil
def _settle_activity(s: Search, moved: i32) -> cython.void:
    s.retracted_count = 0
    _retract_dependents(s, moved, False)
    done: i32 = 0
    while done < s.retracted_count:
        _retract_dependents(s, s.retracted[done], True)
        done += 1
    for index in range(s.retracted_count):
        _seek_cause(s, s.retracted[index])
    s.pending[s.pending_count] = moved
    s.pending_count += 1
    _spread(s)
    for index in range(s.retracted_count):
        variable = s.retracted[index]
        if s.causes[variable] < 0:
            s.last_conflict_scores[variable] = conflict_score(s, variable)
            s.deactivations += 1
            assign(s, variable, s.variables[variable].size)


@cython.cfunc
@cython.nogil
def _retract_dependents(s: Search, variable: i32, even_if_true: Bool) -> cython.void:
    if not s.dependents[variable]:
        return
    for index in range(s.rules_from.starts[variable], s.rules_from.starts[variable + 1]):
        rule = s.rules_from.items[index]
        target = s.conjunctions[rule].target
        if s.causes[target] == rule and (even_if_true or not is_true(s, rule)):
            _count_dependents(s, rule, -1)
            s.causes[target] = -1
            s.retracted[s.retracted_count] = target
            s.retracted_count += 1


@cython.cfunc
@cython.nogil
def _seek_cause(s: Search, variable: i32) -> cython.void:
    for index in range(s.rules_to.starts[variable], s.rules_to.starts[variable + 1]):
        if _adopt(s, s.rules_to.items[index]):
            return


@cython.cfunc
@cython.nogil
def _spread(s: Search) -> cython.void:
    """Lets the pending variables cause others, until none is pending."""
    while s.pending_count:
        s.pending_count -= 1
        variable = s.pending[s.pending_count]
        if s.uncaused:
            for index in range(s.rules_from.starts[variable], s.rules_from.starts[variable + 1]):
                _adopt(s, s.rules_from.items[index])


@cython.cfunc
@cython.nogil
def _adopt(s: Search, rule: i32) -> Bool:
    """Makes the rule its target's cause, if the target needs one and the rule can be it."""
    target = s.conjunctions[rule].target
    if s.causes[target] >= 0 or not is_true(s, rule):
        return False
    for index in range(s.scopes.starts[rule], s.scopes.starts[rule + 1]):
        source = s.scopes.items[index]
        if source < s.optional and s.causes[source] < 0:
            return False
    s.causes[target] = rule
    _count_dependents(s, rule, 1)
    if not is_active(s, target):
        s.activations += 1
        _give_value(s, target)
    s.pending[s.pending_count] = target
    s.pending_count += 1
    return True


@cython.cfunc
@cython.inline
@cython.nogil
def _count_dependents(s: Search, rule: i32, change: i32) -> cython.void:
    s.uncaused -= change
    for index in range(s.scopes.starts[rule], s.scopes.starts[rule + 1]):
        s.dependents[s.scopes.items[index]] += change
