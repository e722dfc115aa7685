# These are declared without `except +` on purpose. Cython would catch the exception at once, and a
# function without the GIL would then swallow it. As it is, it unwinds the kernel up to `catching`,
# through which every call from Python must enter.

from native_search.kernel.bits cimport i32, i64

cdef extern from "native_search/lcg/kernel/containers.h" namespace "lcg" nogil:
    cdef cppclass Vector[T]:
        T& operator[](i64)
        T& back()
        T* data()
        i64 size()
        bint empty()
        void push_back(T&)
        void pop_back()
        void clear()
        void resize(i64)
        void resize(i64, T&)
        void assign(i64, T&)
        void swap(Vector&)
        void sort()
        void push(T)
        void pop()

    cdef struct Buffer:
        const void* data
        i64 bytes

    cdef cppclass Span[T]:
        T& operator[](i64)
        i64 size()
        void view(Buffer)

    cdef struct Keyed:
        i64 key
        i64 tie
        i64 item

    cdef cppclass KeySet:
        bint add(i64)

    cdef cppclass Stretches:
        void clear()
        void add(i64 start, i64 end)
        i64 skip(i64 start, i64 end)

    void give_up(const char* reason)
    void report_fault(const char* fault)
    int catching(int (*work)(void*) noexcept nogil, void* argument) except +

ctypedef Vector[i32] IntVector
ctypedef Vector[i64] LongVector
ctypedef Vector[Keyed] KeyedVector
ctypedef Span[i64] LongSpan
ctypedef void* Address
ctypedef int (*Work)(void*) noexcept nogil


cdef inline Keyed keyed(i64 key, i64 tie, i64 item) noexcept nogil:
    cdef Keyed made
    made.key, made.tie, made.item = key, tie, item
    return made
