from native_search.kernel.bits cimport i64
from native_search.lcg.kernel.containers cimport Vector

cdef struct Node:  # of a Θ-tree, whose leaves are the tasks by earliest start
    i64 work
    i64 envelope  # the most that capacity × a start + the work from there on comes to

ctypedef Vector[Node] NodeVector
