/* Compiler built-ins, for GCC and Clang. */
#ifndef CCTCSP_BUILTINS_H
#define CCTCSP_BUILTINS_H
#include <stdint.h>

/* The loader picks the widest version that the processor runs. That takes glibc. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default"), unused))
#else
#define WIDEST_VECTORS __attribute__((unused))
#endif

/* Volatile, since another thread raises the flag. */
static inline int is_raised(const uint8_t *flag) { return *(const volatile uint8_t *)flag; }

typedef uint64_t four_words __attribute__((vector_size(32), aligned(8), may_alias));

/* `vectors` is a constant at each call, so the union stays in registers. */
static inline __attribute__((always_inline)) void unite_strip(
    uint64_t *united, const uint64_t *rows, int width, const uint64_t *chosen, int words, int vectors)
{
    four_words sum[4] = {{0}};
    for (int word = 0; word < words; word++, rows += 64 * width)
        for (uint64_t bits = chosen[word]; bits; bits &= bits - 1) {
            const four_words *row = (const four_words *)(rows + __builtin_ctzll(bits) * width);
            for (int k = 0; k < vectors; k++) sum[k] |= row[k];
        }
    for (int k = 0; k < vectors; k++) ((four_words *)united)[k] = sum[k];
}

/* The union of the rows that a bitset chooses. A row has `width` words, a multiple of 4. */
static WIDEST_VECTORS void unite_rows(
    uint64_t *united, const uint64_t *rows, int width, const uint64_t *chosen, int words)
{
    for (int done = 0; done < width; done += 16) {
        int left = width - done;
        if (left >= 16) unite_strip(united + done, rows + done, width, chosen, words, 4);
        else if (left == 12) unite_strip(united + done, rows + done, width, chosen, words, 3);
        else if (left == 8) unite_strip(united + done, rows + done, width, chosen, words, 2);
        else unite_strip(united + done, rows + done, width, chosen, words, 1);
    }
}

#endif
