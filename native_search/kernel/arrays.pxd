# Pointers into NumPy arrays, which the caller keeps alive. A wrong array raises TypeError.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer

from cctcsp.invariants cimport IS_DEBUG
from native_search.kernel.bits cimport Bytes, Ints, Longs, Words

cdef extern from *:
    """
    #ifdef CCTCSP_DEBUG
    #include <sanitizer/asan_interface.h>
    #else
    #define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
    #endif
    """
    void poison "ASAN_POISON_MEMORY_REGION"(void* start, size_t size)


cdef inline void* data_of(object array, str kind) except? NULL:
    cdef Py_buffer view
    if array.dtype != kind or not array.flags.c_contiguous or not array.flags.aligned:
        found = f"{array.dtype} with the strides {array.strides}"
        raise TypeError(f"a kernel needs a contiguous, aligned array of {kind}, not of {found}")
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data

cdef inline void* rows_of(object array, str kind, size_t row_bytes) except? NULL:
    """Each row is to be read as a struct of `row_bytes`."""
    if array.size and (array.ndim < 2 or array.shape[array.ndim - 1] * array.itemsize != row_bytes):
        found = f"{array.dtype} in the shape {array.shape}"
        raise TypeError(f"a kernel needs rows of {row_bytes} bytes, not {found}")
    return data_of(array, kind)

cdef inline void* int_rows(object array, size_t row_bytes) except? NULL:
    return rows_of(array, "int32", row_bytes)

cdef inline void* long_rows(object array, size_t row_bytes) except? NULL:
    return rows_of(array, "int64", row_bytes)

cdef inline Bytes bytes_of(object array) except? NULL:
    return <Bytes>data_of(array, "bool" if array.dtype.kind == "b" else "uint8")

cdef inline Ints ints_of(object array) except? NULL:
    return <Ints>data_of(array, "int32")

cdef inline Longs longs_of(object array) except? NULL:
    return <Longs>data_of(array, "int64")

cdef inline Words words_of(object array) except? NULL:
    return <Words>data_of(array, "uint64")

cdef inline double* doubles_of(object array) except? NULL:
    return <double*>data_of(array, "float64")

cdef inline Bytes allocate(list owners, Py_ssize_t size) except NULL:
    """Zeroed bytes that start on a cache line, and live as long as the list."""
    from native_search.kernel.aligned import aligned_zeros
    # The room for aligning would hide an overrun. NumPy reuses blocks under 1 KB, poison and all.
    cdef Py_ssize_t guard = 1024 if IS_DEBUG else 1
    array = aligned_zeros(size + guard, "u1")
    owners.append(array)
    poison(bytes_of(array) + size, guard)
    return bytes_of(array)
