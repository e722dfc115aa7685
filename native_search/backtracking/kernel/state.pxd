# The data of a search. Each pair `x`, `x_end` is a half-open range of indices.

from native_search.kernel.bits cimport f64, i32, i64, u8, u64
from native_search.kernel.segments cimport Band, Segment

cdef enum:  # a variable's status
    DORMANT, OPEN, SETTLED

cdef enum:  # what stands for a variable where there is none
    NONE = -1
    BY_DECISION = -2
    BY_BOUND = -3
    BY_NOGOOD = -4

cdef enum:  # how a call ended
    CONSISTENT, FAILED, PAUSED, FOUND, EXHAUSTED, OVERFLOWED

cdef enum:  # a decision's side
    INSIDE  # the other side is still to be searched
    OUTSIDE  # the other side is refuted
    INSIDE_ONLY  # the other side is left to another worker, or to a beam


# Fixed for an instance, and shared between workers.

cdef struct Variable:
    i32 word, words, size  # its domain in `State.bits`
    i32 rows, width, column  # its bundle: for each value, the supports in all dense neighbours
    i32 arc, loose_arc, arc_end  # the arcs from it; those before `loose_arc` are in the bundle
    i32 implication, trigger, cause, cause_end  # in `mentions`: watched, bundled, and activating it
    i32 segment, segment_end
    i32 ordered  # no table mentions it, so neighbouring values behave alike

cdef struct Column:  # of a bundle. Variable NONE: the word says which variables are dormant.
    i32 word, variable, edge

cdef struct Arc:  # the target's values that each source value supports: rows if stride, else bands
    i32 source, target, edge, reverse, rows, stride, band, band_end

cdef struct Atom:  # a mask of one variable's values, or else an arc of the pairs that make it false
    i32 variable, mask, arc

cdef struct Implication:  # if all atoms are true, the target is active; NONE forbids that they are
    i32 atom, atom_end, target


# What a search changes.

cdef struct Change:  # bits left a word; or with word NONE, the variable's status rose
    u64 bits
    i32 word, variable, cause

cdef struct Decision:  # the variable's value lies inside, or outside, the range low..high
    i32 variable, low, high, side, changes_before

cdef struct State:
    i64 variable_count, implication_count
    Variable* variables
    Column* columns
    Arc* arcs
    Atom* atoms
    Implication* implications
    i32* mentions
    Segment* segments
    Band* bands
    u64* rows
    u64* masks
    f64* looseness  # of each edge: the share of its pairs that it allows

    bint maintain  # MAC rather than FC
    bint plus  # dormant variables are pruned too
    bint cascade  # a pruned variable prunes its neighbours in turn: always at the root

    u64* bits
    i32* counts
    u8* status
    i32* worth_following  # a pruned variable is followed up once it has no more values than this
    u8* is_behind  # it missed pruning while it was dormant
    u64* scratch
    bint failed, overflowed
    i32 cause

    i32* queue
    u8* queued
    i64 queue_head, queue_length, queue_mask

    Change* trail
    i64 changes, capacity
    Decision* path
    i64 depth

    i64 cost_limit  # negative without one
    Decision* nogoods  # the paths abandoned at restarts, one after another
    i32* nogood_ends
    i64 nogood_count

    f64* edge_weights
    f64* own_weights  # of failures that no edge is to blame for
    f64* total_weights  # own and all edges': a cheap upper bound on the weighted degree
    i32* saved_values
    u8* has_failed  # these two are for ordered variables: on tables they cost time
    i64 last_conflict
    u64 random

    i32* degrees  # the paper's ordering; NULL for the weighted one
    i32* rank_starts
    i32* ranks

    const u8* stop_flag
    i64 work, work_limit  # a measure of time that is the same on every machine
    i64 nodes, failures, revisions

ctypedef Variable* Variables
ctypedef Column* Columns
ctypedef Arc* Arcs
ctypedef Atom* Atoms
ctypedef Implication* Implications
ctypedef Change* Changes
ctypedef Decision* Decisions
ctypedef State* States
ctypedef f64* Doubles
