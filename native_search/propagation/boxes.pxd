from native_search.kernel.bits cimport i64

cdef struct Bounds:
    i64 low, high

# The start lies on a grid of `step` from `origin`. A box is empty if its start is.
cdef struct Box:
    Bounds start, end, duration
    i64 origin, step

# `gaps` are in the order of `algebra.endpoint_gaps`.
cdef struct Pair:
    i64 first, second, label
    Bounds gaps[4]

# Cell [i][j] is the most that time j can lie after time i.
cdef struct Distances:
    i64 most[5][5]

cdef enum:
    ORIGIN = 0
    FIRST_START = 1  # each end follows its start
    SECOND_START = 3
    TIMES = 5
    RELATIONS = 13

ctypedef Bounds* Gaps
ctypedef Box* BoxRows
ctypedef Pair* Pairs
ctypedef Distances* Matrix
