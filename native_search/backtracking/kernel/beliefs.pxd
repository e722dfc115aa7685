from native_search.backtracking.kernel.state cimport State
from native_search.kernel.bits cimport f32, f64, i32, i64, u8, u64

cdef extern from "native_search/backtracking/kernel/messages.h" nogil:
    enum: WHOLE
    long lane_of(long value)
    f32 gather_messages(f32* beliefs, f32* factors, const u64* domain, long words,
                        const u8* messages, const i32* places, long count)
    f32 sureness(const f32* beliefs, long words, f32 total)
    void leave_each_out(u8* weights, f32* sums, f32* roundings, const f32* beliefs, f32* factors,
                        long words, long count)
    void sum_supports(u8* message, const u8* weights, const u8* block, long groups)
    void add_share(u8* message, const u8* part, f32 share)

cdef enum:  # how far a sweep has got with a variable
    LEFT_OUT, UNSEEN, QUEUED, SWEPT

cdef struct Link:  # a table, seen from the sender. Places are in bytes.
    i32 receiver
    i32 inbox, outbox  # the receiver's message to the sender, and the sender's to it
    i32 block

ctypedef Link* Links

cdef struct BeliefState:
    # Fixed for an instance, and shared between workers.
    i64 node_count
    i32* nodes  # the variables that have links
    i32* first_links
    Link* links
    f32* looseness
    u8* blocks

    u8* messages  # those of the search state at hand
    f64* importance  # of each variable, to its neighbours

    u8* progress
    i32* order
    i64 queued

    # For one variable at a time, with its links to the variables that take part.
    i64 degree
    i32* live
    i32* inboxes
    f32* beliefs
    f32* factors
    u8* weights
    f32* sums
    f32* roundings

ctypedef BeliefState* BeliefStates

cdef struct Estimate:
    f64 log_count  # of the scenarios, by Bethe's formula
    f64 log_sureness  # summed over the variables
    i64 variable  # the open one to branch on, or NONE

cdef class Beliefs:
    cdef BeliefState state
    cdef readonly object graph, importance
    cdef i64 most_words
    cdef list _owners

cdef void forget(BeliefState* b, State* s) noexcept nogil
cdef Estimate sweep(BeliefState* b, State* s, i64 changed) noexcept nogil
cdef f32 gather(BeliefState* b, State* s, i64 variable) noexcept nogil
