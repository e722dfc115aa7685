/* The two loops in which a walk over tables spends its time, shaped for the vectoriser.
 * A variable has one 16-bit count, a lane, for each value: the weight of the tables that the
 * value would break. */
#ifndef CCTCSP_LANES_H
#define CCTCSP_LANES_H
#include "native_search/kernel/builtins.h"

enum { LANE_BLOCK = 32, VALUE_BITS = 10, TAG_BITS = 17 };

/* One side of a table: its cells for `to` lie at `column` of a row, and its counts at `lanes`. */
typedef struct { int32_t to, edge, lanes, width, column; } Arc;

static inline void shift_block(int16_t *restrict counts, const int8_t *restrict was,
                               const int8_t *restrict now, int16_t weight) {
#pragma GCC unroll 1
  for (int lane = 0; lane < LANE_BLOCK; lane++)
    counts[lane] += (int8_t)(now[lane] - was[lane]) * weight;
}

static inline void shift_arc(const Arc *arc, int16_t *counts, const int8_t *was, const int8_t *now,
                             int16_t weight) {
  counts += arc->lanes, was += arc->column, now += arc->column;
  long lane = 0, width = arc->width;
  do shift_block(counts + lane, was + lane, now + lane, weight);
  while ((lane += LANE_BLOCK) < width);
}

/* Replaces row `was` by row `now` in the counts of all neighbours. Lists the arcs whose cell under
 * the neighbour's value changed, without a branch, and returns their number. */
static WIDEST_VECTORS int32_t shift_counts(const Arc *arcs, int32_t count, int16_t *counts,
                                           const int8_t *was, const int8_t *now,
                                           const int32_t *weights, const int32_t *values,
                                           int32_t *changed) {
  long found = 0;
  for (int32_t index = 0; index < count; index++) {
    const Arc *arc = arcs + index;
    long cell = arc->column + values[arc->to];
    changed[found] = index;
    found += was[cell] != now[cell];
    shift_arc(arc, counts, was, now, (int16_t)weights[arc->edge]);
  }
  return (int32_t)found;
}

static WIDEST_VECTORS void add_to_counts(const Arc *arc, int16_t *counts, const int8_t *blank,
                                         const int8_t *row, int16_t weight) {
  shift_arc(arc, counts, blank, row, weight);
}

/* The value other than `current` with the least count; among equals the one left longest ago.
 * A tag is the time of leaving above the value's number, so one minimum settles all three. */
static WIDEST_VECTORS int32_t best_lane(const int16_t *counts, const uint32_t *tags, int32_t width,
                                        uint32_t current, uint32_t clock) {
  uint32_t best = UINT32_MAX, oldest = (clock + 1) << VALUE_BITS, own = tags[current];
  for (int32_t lane = 0; lane < (width & -LANE_BLOCK); lane++) {
    uint32_t recency = (tags[lane] - oldest) & ((1 << TAG_BITS) - 1);
    uint32_t key = (uint32_t)counts[lane] << TAG_BITS | recency;
    key |= -(uint32_t)(tags[lane] == own);
    best = key < best ? key : best;
  }
  return best & ((1 << VALUE_BITS) - 1);
}

#endif
