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

#endif
