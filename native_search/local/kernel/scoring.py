# cython: language_level=3, infer_types=True
"""The move evaluator of all four methods.

A value's score is the weight of the conflicts it would have, plus that of the variables it would
keep active. That looks one rule ahead, so it guides the search and is never reported.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.local.kernel.atoms import (
    add_where_at_least,
    add_where_true,
    is_true,
    mentions,
)
from cython.cimports.native_search.local.kernel.conflicts import conflict_score
from cython.cimports.native_search.local.kernel.state import (
    BASE_WEIGHT,
    DEACTIVATION_SCORE,
    OVERLAP_SCORE,
    SCALE,
    Move,
    Search,
    add_range,
    best_lane,
    hard_score,
    is_active,
    length,
    no_move,
    random_below,
    take_jump,
)


@cython.cfunc
@cython.nogil
def best_move(s: Search, variable: i32) -> Move:
    """To the best value but the present one. What the caller has added to `total` counts too."""
    own = s.variables + variable
    if length(s.conflicts_of, variable):
        _add_conflicts(s, variable)
    if s.dependents[variable] or (s.weighted and s.uncaused):
        _add_consequences(s, variable)
    if own.width and s.weighted and s.total.high < 0:
        return _best_in_lanes(s, variable)
    if own.width:
        for value in range(own.size):
            score: i64 = s.counts[own.lanes + value]
            add_range(cython.address(s.total), value, value, score * SCALE)
    return _best_in_total(s, variable, s.values[variable])


@cython.cfunc
@cython.nogil
def random_value(s: Search, variable: i32) -> i32:
    """A random member, then a random value of it, among those that the parameters allow."""
    total = cython.address(s.total)
    if length(s.members, variable) > 2:
        bounds = s.members.items + s.members.starts[variable]
        member = random_below(s, length(s.members, variable) - 1)
        add_range(total, bounds[member], bounds[member + 1] - 1, -1)
    if length(s.leaders, variable):
        for index in range(s.conflicts_of.starts[variable], s.conflicts_of.starts[variable + 1]):
            conjunction = s.conflicts_of.items[index]
            if (
                s.conjunctions[conjunction].constraint < 0
                and s.conjunctions[conjunction].leader != variable
            ):
                add_where_true(s, conjunction, variable, total, hard_score())
    return _best_in_total(s, variable, s.variables[variable].size).value


@cython.cfunc
@cython.nogil
def hangs_on(s: Search, target: i32, variable: i32) -> Bool:
    """Whether the target has a cause, and every rule that fires for it tests the variable."""
    if s.causes[target] < 0 or not mentions(s, s.causes[target], variable):
        return False
    for index in range(s.rules_to.starts[target], s.rules_to.starts[target + 1]):
        rule = s.rules_to.items[index]
        if is_true(s, rule) and not mentions(s, rule, variable):
            return False
    return True


@cython.cfunc
@cython.nogil
def _add_conflicts(s: Search, variable: i32) -> cython.void:
    index, end = s.conflicts_of.starts[variable], s.conflicts_of.starts[variable + 1]
    while index < end:
        conjunction = s.conflicts_of.items[index]
        if s.conjunctions[conjunction].shared and not s.weighted:
            index = _add_as_one(s, variable, index, end)
            continue
        # A parameter is free of its links: the events follow it.
        if s.conjunctions[conjunction].leader != variable:
            weight: i64 = s.weights[conjunction]
            add_where_true(s, conjunction, variable, cython.address(s.total), weight * SCALE)
        index += 1


@cython.cfunc
@cython.nogil
def _add_as_one(s: Search, variable: i32, index: i32, end: i32) -> i32:
    """Scores the conjunctions of one `disjoint` as one constraint. Returns the index after them.

    Fewer overlaps break ties. Without that, no single move would seem to help.
    """
    total, join = cython.address(s.total), cython.address(s.join)
    constraint = s.conjunctions[s.conflicts_of.items[index]].constraint
    elsewhere = s.violations[constraint]
    while index < end and s.conjunctions[s.conflicts_of.items[index]].constraint == constraint:
        conjunction = s.conflicts_of.items[index]
        elsewhere -= s.levels[conjunction]
        add_where_true(s, conjunction, variable, total, OVERLAP_SCORE)
        add_where_true(s, conjunction, variable, join, 1)
        index += 1
    add_where_at_least(join, 1, total, 0 if elsewhere else BASE_WEIGHT * SCALE)
    return index


@cython.cfunc
@cython.nogil
def _add_consequences(s: Search, variable: i32) -> cython.void:
    join = cython.address(s.join)
    index, end = s.rules_from.starts[variable], s.rules_from.starts[variable + 1]
    while index < end:
        target = s.conjunctions[s.rules_from.items[index]].target
        price = _price_of_keeping(s, target, variable)
        while index < end and s.conjunctions[s.rules_from.items[index]].target == target:
            if price:
                add_where_true(s, s.rules_from.items[index], variable, join, 1)
            index += 1
        if price:
            add_where_at_least(join, 1, cython.address(s.total), price)


@cython.cfunc
@cython.inline
@cython.nogil
def _price_of_keeping(s: Search, target: i32, variable: i32) -> i64:
    """What the variable's values pay for making the target active."""
    if not is_active(s, target):
        return s.last_conflict_scores[target] if s.weighted and target != variable else 0
    if not hangs_on(s, target, variable):
        return 0
    return conflict_score(s, target) - (0 if s.weighted else DEACTIVATION_SCORE)


@cython.cfunc
@cython.inline
@cython.nogil
def _best_in_lanes(s: Search, variable: i32) -> Move:
    own, current = s.variables + variable, s.values[variable]
    counts = s.counts + own.lanes
    value = best_lane(counts, s.tags + own.lanes, own.width, current, s.clocks[variable])
    if value >= own.size:
        return no_move()
    change: i64 = counts[value] - counts[current]
    return Move(variable, value, change * SCALE)


@cython.cfunc
@cython.nogil
def _best_in_total(s: Search, variable: i32, current: i64) -> Move:
    """A random value among the best but `current`. Empties `total`."""
    total = cython.address(s.total)
    size: i64 = s.variables[variable].size
    if current < size:
        add_range(total, current, current, 0)
    low: i64 = 0
    here: i64 = 0
    least: i64 = 0
    ties: i64 = 0
    first: i64 = 0
    count: i64 = 0
    while low >= 0:
        score = total.level
        following = take_jump(total)
        span = (size if following < 0 else following) - low
        if span and low == current:
            here = score
        elif span and (not ties or score <= least):
            ties = span if score < least else ties + span
            least = score
            if ties == span or random_below(s, ties) < span:
                first, count = low, span
        low = following
    if not count:
        return no_move()
    return Move(variable, first + _offset_within(s, count), least - here)


@cython.cfunc
@cython.inline
@cython.nogil
def _offset_within(s: Search, count: i64) -> i64:
    """The weighted walk favours the two ends of a free stretch, which leave room for others."""
    side = random_below(s, 3) if s.weighted else 2
    return random_below(s, count) if side == 2 else side * (count - 1)
