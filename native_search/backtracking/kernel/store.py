# cython: language_level=3, infer_types=True
"""Changes to domains and activity, the trail that undoes them, and the queue that follows them up.

A change that leaves an active variable without values sets `failed`. Callers may go on changing
things after that, as only `undo` clears it.
"""

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.backtracking.kernel.state import (
    DORMANT,
    NONE,
    OPEN,
    SETTLED,
    States,
)
from cython.cimports.native_search.kernel.bits import Bool, bit, i64, popcount, range_in_word, u64

QUEUE_LOOKAHEAD = cython.declare(i64, 32)


@cython.cfunc
@cython.nogil
def remove(s: States, variable: i64, word: i64, lost: u64) -> cython.void:
    """`lost` are bits that the word still has. FC and MAC leave a dormant variable alone."""
    ensure(lost != 0 and (s.bits[word] & lost) == lost, "only present values are removed")
    ensure(
        0 <= word - s.variables[variable].word < s.variables[variable].words,
        "the word is the variable's",
    )
    dormant: Bool = s.status[variable] == DORMANT
    if (dormant and not s.plus) or not _record(s, variable, word, lost):
        return
    s.bits[word] ^= lost
    s.counts[variable] -= popcount(lost)
    if dormant:
        if not s.counts[variable]:
            enqueue(s, variable)
    elif not s.counts[variable]:
        s.failed = True
    elif s.cascade and s.counts[variable] <= s.worth_following[variable]:
        enqueue(s, variable)


@cython.cfunc
@cython.nogil
def remove_range(s: States, variable: i64, low: i64, high: i64) -> cython.void:
    if low > high:
        return
    first: i64 = s.variables[variable].word
    s.work += (high - low) >> 5
    for word in range(low >> 6, (high >> 6) + 1):
        lost = s.bits[first + word] & range_in_word(word, low, high)
        if lost:
            remove(s, variable, first + word, lost)


@cython.cfunc
@cython.nogil
def keep_range(s: States, variable: i64, low: i64, high: i64) -> cython.void:
    remove_range(s, variable, 0, low - 1)
    remove_range(s, variable, high + 1, s.variables[variable].size - 1)


@cython.cfunc
@cython.nogil
def activate(s: States, variable: i64) -> cython.void:
    ensure(s.status[variable] == DORMANT, "only a dormant variable is activated")
    if _record(s, variable, NONE, 0):
        s.status[variable] = OPEN
        s.bits[variable >> 6] ^= bit(variable)
        s.is_behind[variable] = not (s.plus and s.maintain)
        s.failed |= not s.counts[variable]
        enqueue(s, variable)


@cython.cfunc
@cython.nogil
def enqueue(s: States, variable: i64) -> cython.void:
    # Without a branch, which would be hard to predict.
    ensure(s.queue_length <= s.queue_mask, "the queue has a spare slot")
    s.queue[(s.queue_head + s.queue_length) & s.queue_mask] = variable
    s.queue_length += 1 - s.queued[variable]
    s.queued[variable] = 1


@cython.cfunc
@cython.nogil
def dequeue(s: States) -> i64:
    """Small domains go first: they are the cheapest to follow up, and the likeliest to fail.

    An active variable with one value is settled from here on.
    """
    ensure(s.queue_length > 0, "the queue is not empty")
    head, mask = s.queue_head, s.queue_mask
    best: i64 = 1 << 62
    for place in range(min(s.queue_length, QUEUE_LOOKAHEAD)):
        count: i64 = s.counts[s.queue[(head + place) & mask]]
        best = min(best, count << 8 | place)
    slot = (head + (best & 255)) & mask
    variable: i64 = s.queue[slot]
    s.queue[slot] = s.queue[head]
    s.queue_head = (head + 1) & mask
    s.queue_length -= 1
    s.queued[variable] = 0
    if best >> 8 == 1 and s.status[variable] == OPEN and _record(s, variable, NONE, 0):
        s.status[variable] = SETTLED
    return variable


@cython.cfunc
@cython.nogil
def undo(s: States, changes: i64) -> cython.void:
    """Goes back to when the trail had this many changes, and empties the queue."""
    ensure(0 <= changes <= s.changes, "undoing goes back on the trail")
    for index in range(s.changes - 1, changes - 1, -1):
        change = s.trail + index
        if change.word != NONE:
            ensure(not s.bits[change.word] & change.bits, "only removed values come back")
            s.bits[change.word] |= change.bits
            s.counts[change.variable] += popcount(change.bits)
            continue
        s.status[change.variable] -= 1
        if s.status[change.variable] == DORMANT:
            s.bits[change.variable >> 6] |= bit(change.variable)
    for place in range(s.queue_length):
        s.queued[s.queue[(s.queue_head + place) & s.queue_mask]] = 0
    s.changes, s.queue_length, s.failed = changes, 0, False


@cython.cfunc
@cython.inline
@cython.nogil
def _record(s: States, variable: i64, word: i64, lost: u64) -> Bool:
    if s.changes == s.capacity:
        s.failed = s.overflowed = True
        return False
    change = s.trail + s.changes
    change.bits, change.word, change.variable, change.cause = lost, word, variable, s.cause
    s.changes += 1
    return True
