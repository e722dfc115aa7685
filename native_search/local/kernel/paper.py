# cython: language_level=3, infer_types=True
"""One move of each method of the paper's section 4. Something must be broken."""

import cython
from cython.cimports.native_search.kernel.bits import i32, i64, is_raised, random_fraction
from cython.cimports.native_search.local.kernel.moves import make_move
from cython.cimports.native_search.local.kernel.scoring import best_move, random_value
from cython.cimports.native_search.local.kernel.state import (
    OVERLAP_SCORE,
    Lists,
    Move,
    Search,
    add_range,
    hard_score,
    is_legal,
    no_move,
    random_below,
)


@cython.cfunc
@cython.nogil
def mcrw_step(s: Search) -> cython.void:
    count = _list_conflicted(s)
    if random_fraction(cython.address(s.random)) < s.walk:
        _move_at_random(s, count)
        return
    move = best_move(s, s.conflicted[random_below(s, count)])
    # The value stays only if all others break more. To deactivate is not to break more.
    if move.change < OVERLAP_SCORE:
        make_move(s, move.variable, move.value)


@cython.cfunc
@cython.nogil
def sdrw_step(s: Search) -> cython.void:
    count = _list_conflicted(s)
    if random_fraction(cython.address(s.random)) < s.walk:
        _move_at_random(s, count)
        return
    move = _steepest(s, count)
    if is_legal(move):
        make_move(s, move.variable, move.value)


@cython.cfunc
@cython.nogil
def tabu_step(s: Search) -> cython.void:
    count = _list_conflicted(s)
    changes = s.activations + s.deactivations
    move = _steepest(s, count)
    if is_legal(move):
        make_move(s, move.variable, move.value)
        _make_tabu(s, move)
    else:  # a small instance can have fewer moves than the list has places
        _move_at_random(s, count)
    if s.activations + s.deactivations != changes:
        s.tabu_count = s.tabu_next = 0


@cython.cfunc
@cython.nogil
def _make_tabu(s: Search, move: Move) -> cython.void:
    if s.tabu_size:
        s.tabu[2 * s.tabu_next], s.tabu[2 * s.tabu_next + 1] = move.variable, move.value
        s.tabu_next = (s.tabu_next + 1) % s.tabu_size
        s.tabu_count = min(s.tabu_count + 1, s.tabu_size)


@cython.cfunc
@cython.nogil
def _steepest(s: Search, count: i32) -> Move:
    """A random one of the best moves that are not tabu."""
    best = no_move()
    ties: i64 = 0
    for index in range(count):
        if is_raised(s.stop):
            break
        variable = s.conflicted[index]
        for entry in range(s.tabu_count):
            if s.tabu[2 * entry] == variable:
                value = s.tabu[2 * entry + 1]
                if value != s.values[variable]:
                    add_range(cython.address(s.total), value, value, hard_score())
        move = best_move(s, variable)
        if move.change <= best.change:
            ties = 1 if move.change < best.change else ties + 1
            if not random_below(s, ties):
                best = move
    return best


@cython.cfunc
@cython.nogil
def _move_at_random(s: Search, count: i32) -> cython.void:
    variable = s.conflicted[random_below(s, count)]
    make_move(s, variable, random_value(s, variable))


@cython.cfunc
@cython.nogil
def _list_conflicted(s: Search) -> i32:
    """The variables in a conflict, with those that activate them and their parameters."""
    count: i32 = 0
    done: i32 = 0
    for index in range(s.broken_count):
        count = _add_conflicted(s, s.scopes, s.broken[index], count)
    while done < count:
        variable = s.conflicted[done]
        count = _add_conflicted(s, s.leaders, variable, count)
        if variable < s.optional:
            count = _add_conflicted(s, s.scopes, s.causes[variable], count)
        done += 1
    for index in range(count):
        s.is_conflicted[s.conflicted[index]] = False
    return count


@cython.cfunc
@cython.inline
@cython.nogil
def _add_conflicted(s: Search, lists: Lists, which: i32, count: i32) -> i32:
    for index in range(lists.starts[which], lists.starts[which + 1]):
        variable = lists.items[index]
        if not s.is_conflicted[variable]:
            s.is_conflicted[variable] = True
            s.conflicted[count] = variable
            count += 1
    return count
