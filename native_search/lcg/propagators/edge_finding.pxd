from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Vector

cdef struct Window:  # of a task that may be active, with time running forwards or backwards
    i64 earliest
    i64 latest
    i64 length
    i64 work  # of the set's tasks from this one on
    i64 task
    bint is_active
    bint is_in_set

ctypedef Vector[Window] WindowVector
