from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Span

cdef struct Instruction:
    i64 code  # a character: + - * /, ~ to negate, # for a constant, p for a parameter
    i64 operand

ctypedef Span[Instruction] InstructionSpan
