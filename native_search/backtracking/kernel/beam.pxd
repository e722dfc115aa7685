from native_search.kernel.bits cimport f32, f64, i64, u8

cdef struct Level:  # the states after so many decisions
    f64 floor  # the rank that a state must beat
    i64 admitted  # in this pass
    i64 arrivals, probes, refuted  # in all passes

cdef struct Frame:  # a state whose children are being tried
    i64 level, changes, variable
    f64 score  # the log of how many scenarios it should hold
    f64 rank
    f32* shares  # of each value in the beliefs; 0 once it is tried
    u8* messages

ctypedef Level* Levels
ctypedef Frame* Frames
