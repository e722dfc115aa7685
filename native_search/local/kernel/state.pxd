# The data of one local search. A variable is inactive when its value equals its size.

from libc.stdint cimport int8_t, int16_t, uint32_t

from cctcsp.invariants cimport ensure
from native_search.kernel.bits cimport (
    Bytes, Ints, Longs, Words, bit, f64, i32, i64, lowest_bit, random_word, Bool, u64,
)
from native_search.kernel.segments cimport Bands, Segments

ctypedef int8_t* Cells
ctypedef int16_t* Counts
ctypedef uint32_t* Tags

cdef extern from "native_search/local/kernel/lanes.h" nogil:
    enum: VALUE_BITS
    ctypedef struct Arc:
        i32 to, edge, lanes, width, column
    i32 shift_counts(Arc*, i32, Counts, Cells was, Cells now, Ints weights, Ints values, Ints changed)
    void add_to_counts(Arc*, Counts, Cells blank, Cells row, int16_t weight)
    i32 best_lane(Counts, Tags, i32 width, uint32_t current, uint32_t clock)

cdef enum:
    BASE_WEIGHT = 16  # of a constraint; not 1, so that weights can grow by small steps
    HARD_WEIGHT = 1 << 30  # of what no reported assignment may break
    # Scores are weights times SCALE, which leaves room below for two kinds of tie-break.
    SCALE = 1 << 16
    OVERLAP_SCORE = 1 << 10
    DEACTIVATION_SCORE = 1

# Rows of the arrays of native_search/local/layout, whose classes of the same names explain them.
cdef struct Variable:
    i32 size, first_segment, last_segment, lanes, width, first_arc, arc_count, rows, row_length

cdef struct Conjunction:
    i32 first_view, end_view, constraint, shared, leader, target

cdef struct Edge:
    i32 forward, backward, most_weight

cdef struct View:
    i64 variable, other, low, high, offset, stride, band_count

# List k is items[starts[k]:starts[k + 1]].
cdef struct Lists:
    Ints starts, items

# A step function over one variable's values, stored as its jumps, so that its cost does not grow
# with the number of values. `marks` has a bit for each jump, within the words `low` to `high`.
cdef struct Profile:
    Longs jumps
    Words marks
    i64 low, high, level

cdef struct Move:
    i32 variable, value
    i64 change

ctypedef Arc* Arcs
ctypedef Variable* Variables
ctypedef Conjunction* Conjunctions
ctypedef Edge* Edges
ctypedef View* Views
ctypedef Profile* Profiles

cdef struct State:
    # The network. Conjunctions are numbered: edges, then other conflicts, then rules.
    i32 variable_count, optional, edge_count, conflict_count
    Bool degrees_are_even
    Variables variables
    Conjunctions conjunctions
    Edges edges
    Arcs arcs
    Views views
    Segments segments
    Bands bands
    Words bits
    Cells cells
    Lists scopes, conflicts_of, rules_from, rules_to, leaders, members
    # The assignment. Segments and starts are kept only for variables that have views.
    Ints values, segment_of
    Longs start_of
    # What it breaks. A conflict's level is the number of constraints that it stands for.
    Ints levels, broken, place_in_broken, violations, weights, changed
    Counts counts
    i32 broken_count, broken_constraints, broken_hard
    # Why optional variables are active: a rule each (or -1), and these form no cycle.
    Ints causes, dependents, retracted, pending
    i32 uncaused, retracted_count, pending_count
    i64 activations, deactivations
    # Scoring: `meet` intersects atoms, `join` unites conjunctions, `total` sums.
    Profile meet, join, total
    Bool weighted
    # Memory of the methods.
    u64 random
    i64 moves, raises
    Longs moved_at, last_conflict_scores
    Tags tags, clocks
    Ints conflicted, tabu
    Bytes is_conflicted, stop
    i32 tabu_size, tabu_count, tabu_next
    f64 walk

ctypedef State* Search


cdef inline i32 random_below(Search s, i64 count) noexcept nogil:
    return ((random_word(&s.random) >> 32) * <u64>count) >> 32


cdef inline i32 length(Lists lists, i32 index) noexcept nogil:
    return lists.starts[index + 1] - lists.starts[index]


cdef inline i32 random_item(Search s, Lists lists, i32 index) noexcept nogil:
    return lists.items[lists.starts[index] + random_below(s, length(lists, index))]


cdef inline Bool is_active(Search s, i64 variable) noexcept nogil:
    return s.values[variable] != s.variables[variable].size


cdef inline i64 hard_score() noexcept nogil:
    return <i64>HARD_WEIGHT * SCALE


cdef inline Bool is_legal(Move move) noexcept nogil:
    return move.change < hard_score() // 2


cdef inline Move no_move() noexcept nogil:
    return Move(-1, -1, hard_score())


cdef inline void add_range(Profiles profile, i64 low, i64 high, i64 amount) noexcept nogil:
    ensure(0 <= low <= high, "a range has a value")
    high += 1
    profile.jumps[low] += amount
    profile.jumps[high] -= amount
    profile.marks[low >> 6] |= bit(low)
    profile.marks[high >> 6] |= bit(high)
    profile.low = min(profile.low, low >> 6)
    profile.high = max(profile.high, high >> 6)


cdef inline i64 take_jump(Profiles profile) noexcept nogil:
    """Removes the first jump, adds it to `level`, and returns its place; -1 once none is left."""
    cdef i64 place
    while profile.low <= profile.high:
        if profile.marks[profile.low]:
            place = profile.low * 64 + lowest_bit(profile.marks[profile.low])
            profile.marks[profile.low] ^= bit(place)
            profile.level += profile.jumps[place]
            profile.jumps[place] = 0
            return place
        profile.low += 1
    profile.low, profile.high = 1 << 30, -1
    return -1
