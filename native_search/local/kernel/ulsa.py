# cython: language_level=3, infer_types=True
"""One move of `walk`: Rosin's ULSA, with weights, and with moves on the causes of a conflict."""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.local.kernel.conflicts import add_weight
from cython.cimports.native_search.local.kernel.moves import make_move
from cython.cimports.native_search.local.kernel.scoring import best_move, hangs_on, random_value
from cython.cimports.native_search.local.kernel.state import (
    BASE_WEIGHT,
    SCALE,
    Move,
    Search,
    is_legal,
    length,
    no_move,
    random_below,
    random_item,
)

# A move that costs less than a whole constraint counts as sideways, and is taken at once.
_TOLERANCE = cython.declare(i64, (BASE_WEIGHT - 2) * SCALE)
_MOST_WEIGHT = cython.declare(i32, 1 << 13)
# Raises for each conflict between two rounds of forgetting. Where degrees are even, no constraint
# is harder than the others for long.
_SHORT_MEMORY = cython.declare(i64, 1)
_LONG_MEMORY = cython.declare(i64, 32)
# One in so many.
_KICK_ODDS = cython.declare(i32, 32)
_SHAKE_ODDS = cython.declare(i32, 8)
_TABLE_SHAKE_ODDS = cython.declare(i32, 512)


@cython.cfunc
@cython.nogil
def walk_step(s: Search) -> cython.void:
    """Something must be broken."""
    conflict = s.broken[random_below(s, s.broken_count)]
    move = _best_in_scope(s, conflict)
    if move.change >= 0:
        _raise_weight(s, conflict)
        if s.optional or s.leaders.starts[s.variable_count]:
            move = _consider_causes(s, random_item(s, s.scopes, conflict), move)
    if is_legal(move):
        s.moved_at[move.variable] = s.moves
        make_move(s, move.variable, move.value)
    if s.levels[conflict]:
        _shake(s, conflict)


@cython.cfunc
@cython.inline
@cython.nogil
def _shake(s: Search, conflict: i32) -> cython.void:
    """Now and then a random move: no weight helps with a conflict that takes two moves to end.

    That is common between times, which can both be far out, and rare in a table.
    """
    if not random_below(s, _TABLE_SHAKE_ODDS if conflict < s.edge_count else _SHAKE_ODDS):
        variable = random_item(s, s.scopes, conflict)
        s.moved_at[variable] = s.moves
        make_move(s, variable, random_value(s, variable))


@cython.cfunc
@cython.inline
@cython.nogil
def _best_in_scope(s: Search, conflict: i32) -> Move:
    """Of the longest unchanged variable; if that is uphill, of any that did not just move."""
    scope, count = s.scopes.items + s.scopes.starts[conflict], length(s.scopes, conflict)
    oldest = scope[0]
    for index in range(1, count):
        oldest = scope[index] if s.moved_at[scope[index]] < s.moved_at[oldest] else oldest
    best = best_move(s, oldest)
    if best.change <= _TOLERANCE:
        return best
    for index in range(count):
        if scope[index] != oldest and s.moved_at[scope[index]] != s.moves - 1:
            move = best_move(s, scope[index])
            if move.change < best.change + random_below(s, 2):
                best = move
    return best


@cython.cfunc
@cython.nogil
def _consider_causes(s: Search, variable: i32, move: Move) -> Move:
    """A conflict can also end when one of its variables is deactivated or gets another window."""
    parent = _random_parent(s, variable)
    if parent < 0:
        return move
    decides: Bool = length(s.leaders, variable) > 0 or hangs_on(s, variable, parent)
    odds = _KICK_ODDS if decides else _KICK_ODDS * _KICK_ODDS
    if not is_legal(move) or not random_below(s, odds):
        return _kick(s, parent)
    other = best_move(s, parent) if decides else no_move()
    return other if other.change < 0 else move


@cython.cfunc
@cython.nogil
def _kick(s: Search, variable: i32) -> Move:
    """A random value for the variable or an ancestor, since scores see only one rule ahead."""
    parent = _random_parent(s, variable)
    while parent >= 0 and random_below(s, 2):
        variable, parent = parent, _random_parent(s, parent)
    return Move(variable, random_value(s, variable), 0)


@cython.cfunc
@cython.nogil
def _random_parent(s: Search, variable: i32) -> i32:
    """One of its parameters, or a variable of the rule that activated it; -1 if there is none."""
    caused: Bool = variable < s.optional and length(s.scopes, s.causes[variable]) > 0
    if length(s.leaders, variable) and (not caused or random_below(s, 2)):
        return random_item(s, s.leaders, variable)
    return random_item(s, s.scopes, s.causes[variable]) if caused else -1


@cython.cfunc
@cython.inline
@cython.nogil
def _raise_weight(s: Search, conflict: i32) -> cython.void:
    most = s.edges[conflict].most_weight if conflict < s.edge_count else _MOST_WEIGHT
    if s.weights[conflict] < most:
        add_weight(s, conflict, 1)
    s.raises += 1
    memory = _SHORT_MEMORY if s.degrees_are_even else _LONG_MEMORY
    if s.raises >= memory * s.conflict_count + s.optional:
        s.raises = 0
        _forget(s)


@cython.cfunc
@cython.nogil
def _forget(s: Search) -> cython.void:
    """Takes an eighth off what was learnt."""
    for conflict in range(s.conflict_count):
        if s.weights[conflict] > BASE_WEIGHT and s.conjunctions[conflict].constraint >= 0:
            add_weight(s, conflict, -((s.weights[conflict] - BASE_WEIGHT + 7) >> 3))
    for variable in range(s.optional):
        s.last_conflict_scores[variable] -= (s.last_conflict_scores[variable] + 7) >> 3
