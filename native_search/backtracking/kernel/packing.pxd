from native_search.kernel.bits cimport i32

cdef struct Trigger:  # a mask over `values`, and the column in `rows` that has the target's bit
    i32 mask, values, offset, stride, target

cdef struct Block:  # its place, and the rows of the receivers that it is made from
    i32 place, offset, stride, senders, receivers

ctypedef Trigger* Triggers
ctypedef Block* Blocks
