/* The vector loops of belief propagation. They work on 64 values at a time, one word of a domain.
 * A message is a byte for each value: how much of the sender's weight, of WHOLE in all, supports
 * it. Arrays start on a cache line. Every version of a loop gives the same bits, so a seed gives
 * one search on every processor. */
#ifndef CCTCSP_MESSAGES_H
#define CCTCSP_MESSAGES_H
#include <string.h>
#include "native_search/kernel/builtins.h"

enum { WHOLE = 240 }; /* under 255, since rounding each weight can add to their sum */

#define LEAST_FACTOR 1e-3f /* it keeps a division safe, and a wrong belief revisable */
#define LEAST_BELIEF 1e-30f /* it keeps floats normal, and so fast */
#define INLINED static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

typedef float Floats8 __attribute__((vector_size(32), may_alias));
typedef int32_t Ints8 __attribute__((vector_size(32), may_alias));

/* A word's floats are eight vectors. Vector v has byte v % 4 of each integer in half v / 4 of a
 * message, since shifts cost less than shuffles. */
INLINED long lane_of(long value) { return (value & ~31L) + value % 4 * 8 + value % 32 / 4; }

#define SUM_OF_LANES(x) \
  ((((x)[0] + (x)[4]) + ((x)[2] + (x)[6])) + (((x)[1] + (x)[5]) + ((x)[3] + (x)[7])))

INLINED float sum_of_word(const Floats8 *vectors) {
  Floats8 sum = SUM_OF_LANES(vectors);
  return SUM_OF_LANES(sum);
}

INLINED void multiply(Floats8 *product, Floats8 *factors, const Ints8 *message) {
  UNROLLED for (int v = 0; v < 8; v++) {
    Floats8 support = __builtin_convertvector(message[v / 4] >> v % 4 * 8 & 255, Floats8);
    Floats8 factor = support * (1.0f / WHOLE) + LEAST_FACTOR;
    product[v] = product[v] * factor + LEAST_BELIEF;
    factors[v] = factor;
  }
}

INLINED void keep_domain(Floats8 *product, uint64_t domain) {
  const Ints8 bits = {1, 1 << 4, 1 << 8, 1 << 12, 1 << 16, 1 << 20, 1 << 24, 1 << 28};
  UNROLLED for (int v = 0; v < 8; v++) {
    int32_t part = (int32_t)(domain >> (v / 4 * 32 + v % 4));
    product[v] = (Floats8)((Ints8)product[v] & ((bits & part) == bits));
  }
}

/* The product of `count` messages over a domain. Keeps each one in `factors`; returns the sum. */
static WIDEST_VECTORS float gather_messages(float *beliefs, float *factors, const uint64_t *domain,
                                            long words, const uint8_t *messages,
                                            const int32_t *places, long count) {
  float total = 0;
  for (long word = 0; word < words; word++) {
    Floats8 product[8];
    UNROLLED for (int v = 0; v < 8; v++) product[v] = (Floats8){0} + 1;
    for (long k = 0; k < count; k++)
      multiply(product, (Floats8 *)factors + 8 * (k * words + word),
               (const Ints8 *)(messages + places[k]) + 2 * word);
    keep_domain(product, domain[word]);
    UNROLLED for (int v = 0; v < 8; v++) ((Floats8 *)beliefs)[8 * word + v] = product[v];
    total += sum_of_word(product);
  }
  return total;
}

/* The chance that two draws give the same value. */
static WIDEST_VECTORS float sureness(const float *beliefs, long words, float total) {
  Floats8 squares = {0};
  for (long v = 0; v < 8 * words; v++) {
    Floats8 share = ((const Floats8 *)beliefs)[v] * (1 / total) + 1e-9f;
    squares += share * share;
  }
  return SUM_OF_LANES(squares);
}

INLINED float round_to_bytes(Ints8 *weights, const Floats8 *shares, float scale) {
  Ints8 sum = {0}, halves[2] = {{0}};
  UNROLLED for (int v = 0; v < 8; v++) {
    Ints8 rounded = __builtin_convertvector(shares[v] * scale + 0.5f, Ints8);
    halves[v / 4] |= rounded << v % 4 * 8;
    sum += rounded;
  }
  weights[0] = halves[0], weights[1] = halves[1];
  return SUM_OF_LANES(sum) * (1.0f / WHOLE);
}

/* What a neighbour said is not told back to it. For each of `count` neighbours and each word, gives
 * the beliefs without that factor as bytes, their sum before, and the ratio by which rounding
 * raised it. A word is scaled alone, or a wide domain would round to nothing. */
static WIDEST_VECTORS void leave_each_out(uint8_t *weights, float *sums, float *roundings,
                                          const float *beliefs, float *factors, long words,
                                          long count) {
  Floats8 *shares = (Floats8 *)factors;
  for (long k = 0, part = 0; k < count; k++)
    for (long word = 0; word < words; word++, part++) {
      UNROLLED for (int v = 0; v < 8; v++)
        shares[8 * part + v] = ((const Floats8 *)beliefs)[8 * word + v] / shares[8 * part + v];
      sums[part] = sum_of_word(shares + 8 * part) + LEAST_BELIEF;
    }
  for (long part = 0; part < count * words; part++)
    roundings[part] =
        round_to_bytes((Ints8 *)weights + 2 * part, shares + 8 * part, WHOLE / sums[part]);
}

static WIDEST_VECTORS void add_share(uint8_t *restrict message, const uint8_t *restrict part,
                                     float share) {
  uint16_t of_256 = (uint16_t)(share * 256 + 0.5f);
  for (int value = 0; value < 64; value++) {
    uint16_t sum = message[value] + ((uint16_t)(part[value] * of_256 + 128) >> 8);
    message[value] = sum < 255 ? sum : 255;
  }
}

/* For each of 64 values, the weight of the senders that support it, up to 255. A block has 64 bytes
 * for each group of eight senders, with a bit for each of them. */
static WIDEST_VECTORS void sum_supports_plainly(uint8_t *restrict message, const uint8_t *weights,
                                                const uint8_t *block, long groups) {
  uint16_t sums[64] = {0};
  for (long sender = 0; sender < 8 * groups; sender++) {
    const uint8_t *supports = block + 64 * (sender / 8);
    uint8_t bit = 1 << sender % 8, weight = weights[sender];
    for (int value = 0; weight && value < 64; value++)
      sums[value] += (uint8_t)(supports[value] & bit ? weight : 0);
  }
  for (int value = 0; value < 64; value++) message[value] = sums[value] < 255 ? sums[value] : 255;
}

#if defined(__x86_64__)
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2"), unused))

/* Byte i of each half is the sum of the weights that the bits of i choose: from the first four
 * in the low half, from the next four in the high one. */
AVX2 INLINED __m256i subset_sums(const uint8_t *weights) {
  const __m256i subsets = _mm256_broadcastsi128_si256(
      _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  const __m256i first = _mm256_setr_m128i(_mm_set1_epi8(0), _mm_set1_epi8(4));
  int64_t eight;
  memcpy(&eight, weights, 8);
  __m256i all = _mm256_set1_epi64x(eight), sums = _mm256_setzero_si256();
  for (int k = 0; k < 4; k++) {
    __m256i absent = _mm256_cmpeq_epi8(subsets & _mm256_set1_epi8(1 << k), _mm256_setzero_si256());
    sums = _mm256_adds_epu8(sums, _mm256_shuffle_epi8(all, first | _mm256_set1_epi8(k) | absent));
  }
  return sums;
}

/* One shuffle looks up the sum over four senders for 32 values. */
AVX2 static void sum_supports_by_lookup(uint8_t *message, const uint8_t *weights,
                                        const uint8_t *block, long groups) {
  const __m256i nibble = _mm256_set1_epi8(15), *supports = (const __m256i *)block;
  __m256i sums[2] = {{0}};
  for (long group = 0; group < groups; group++) {
    __m256i both = subset_sums(weights + 8 * group);
    __m256i low = _mm256_permute2x128_si256(both, both, 0x00);
    __m256i high = _mm256_permute2x128_si256(both, both, 0x11);
    for (int half = 0; half < 2; half++) {
      __m256i bits = _mm256_loadu_si256(supports++);
      __m256i four = _mm256_shuffle_epi8(low, bits & nibble);
      __m256i more = _mm256_shuffle_epi8(high, _mm256_srli_epi16(bits, 4) & nibble);
      sums[half] = _mm256_adds_epu8(sums[half], _mm256_adds_epu8(four, more));
    }
  }
  for (int half = 0; half < 2; half++) _mm256_storeu_si256((__m256i *)message + half, sums[half]);
}

#define sum_supports \
  (__builtin_cpu_supports("avx2") ? sum_supports_by_lookup : sum_supports_plainly)
#else
#define sum_supports sum_supports_plainly
#endif

#endif
