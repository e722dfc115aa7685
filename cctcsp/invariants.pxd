# Assertions for all kernels. The debug build defines CCTCSP_DEBUG; elsewhere they cost nothing.

cdef extern from * nogil:
    """
    #include <stdio.h>
    #include <stdlib.h>
    #ifdef CCTCSP_DEBUG
    #define CCTCSP_IS_DEBUG 1
    #else
    #define CCTCSP_IS_DEBUG 0
    #endif
    #define cctcsp_ensure(condition, invariant) \\
        (!CCTCSP_IS_DEBUG || (condition) ? (void)0 : \\
         (fprintf(stderr, "%s: it is not true that %s\\n", __FILE__, invariant), abort()))
    """
    const bint IS_DEBUG "CCTCSP_IS_DEBUG"
    void ensure "cctcsp_ensure"(bint condition, const char* invariant)
