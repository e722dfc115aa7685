# Bitsets are arrays of 64-bit words. Ranges of bits include both ends.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from cctcsp.invariants cimport ensure

ctypedef uint8_t u8
ctypedef int32_t i32
ctypedef int64_t i64
ctypedef uint64_t u64
ctypedef float f32
ctypedef double f64
ctypedef bint Bool
ctypedef u8* Bytes
ctypedef i32* Ints
ctypedef i64* Longs
ctypedef u64* Words
ctypedef f32* Floats

cdef extern from "native_search/kernel/builtins.h" nogil:
    int popcount "__builtin_popcountll"(u64 word)
    int lowest_bit "__builtin_ctzll"(u64 word)
    int leading_zeros "__builtin_clzll"(u64 word)
    bint is_raised(const u8* flag)
    void unite_rows(u64* united, const u64* rows, int width, const u64* chosen, int words)


cdef inline u64 bit(i64 index) noexcept nogil:
    return (<u64>1) << (index & 63)


cdef inline bint has_bit(const u64* words, i64 index) noexcept nogil:
    return (words[index >> 6] >> (index & 63)) & 1


cdef inline u64 range_in_word(i64 word, i64 low, i64 high) noexcept nogil:
    """The bits of a range that lie in one word, which the range must touch."""
    cdef u64 bits = ~(<u64>0)
    if word == low >> 6:
        bits <<= low & 63
    if word == high >> 6:
        bits &= ~(<u64>0) >> (63 - (high & 63))
    return bits


cdef inline i64 first_bit(const u64* words, i64 low, i64 high) noexcept nogil:
    """The first set bit of a range, or -1."""
    cdef i64 word
    cdef u64 bits
    for word in range(low >> 6, (high >> 6) + 1):
        bits = words[word] & range_in_word(word, low, high)
        if bits:
            return word * 64 + lowest_bit(bits)
    return -1


cdef inline i64 last_bit(const u64* words, i64 low, i64 high) noexcept nogil:
    """The last set bit of a range, or -1."""
    cdef i64 word
    cdef u64 bits
    for word in range(high >> 6, (low >> 6) - 1, -1):
        bits = words[word] & range_in_word(word, low, high)
        if bits:
            return word * 64 + 63 - leading_zeros(bits)
    return -1


cdef inline i64 end_of_run(const u64* words, i64 low, i64 high) noexcept nogil:
    """The last of the set bits that follow bit `low` without a gap, up to `high`."""
    cdef i64 word
    cdef u64 gaps
    for word in range(low >> 6, (high >> 6) + 1):
        gaps = ~words[word] & range_in_word(word, low, high)
        if gaps:
            return word * 64 + lowest_bit(gaps) - 1
    return high


cdef inline void set_bits(u64* words, i64 low, i64 high) noexcept nogil:
    cdef i64 word
    for word in range(low >> 6, (high >> 6) + 1):
        words[word] |= range_in_word(word, low, high)


cdef inline i64 floor_div(i64 dividend, i64 divisor) noexcept nogil:
    """Most steps are 1, and division is slow."""
    ensure(divisor > 0, "a divisor is positive")
    if divisor == 1:
        return dividend
    return dividend // divisor - (dividend % divisor < 0)


cdef inline i64 ceil_div(i64 dividend, i64 divisor) noexcept nogil:
    return -floor_div(-dividend, divisor)


cdef inline u64 random_word(u64* state) noexcept nogil:
    """SplitMix64, for which every state is a good seed."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef u64 word = (state[0] ^ (state[0] >> 30)) * 0xBF58476D1CE4E5B9ULL
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBULL
    return word ^ (word >> 31)


cdef inline f64 random_fraction(u64* state) noexcept nogil:
    return (random_word(state) >> 11) * (1.0 / 9007199254740992.0)
