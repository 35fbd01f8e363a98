/* What differs between compilers and operating systems: clock, threads, atomics, bit counts. */
#ifndef IQC_SYSTEM_H
#define IQC_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Seconds on a clock that never goes back. */
double iqc_clock(void);

/* A hint that a large array will be read at random. */
void iqc_prefer_large_pages(void *start, size_t bytes);

/* Gives up the processor for a moment. */
void iqc_nap(void);

/* Gives it up for some milliseconds. */
void iqc_doze(void);

typedef struct Thread Thread;

/* NULL if the system has no thread to give. */
Thread *iqc_thread_start(void (*run)(void *), void *argument);
void iqc_thread_join(Thread *thread);

#if defined(__GNUC__) || defined(__clang__)

typedef int32_t Atomic;
#define atomic_get(place) __atomic_load_n(place, __ATOMIC_RELAXED)
#define atomic_set(place, value) __atomic_store_n(place, value, __ATOMIC_RELAXED)
#define atomic_add(place, value) __atomic_fetch_add(place, value, __ATOMIC_RELAXED)
#define prefetch(address) __builtin_prefetch(address)

static inline int lowest_bit(uint64_t word) {
    return __builtin_ctzll(word);
}

static inline int highest_bit(uint64_t word) {
    return 63 - __builtin_clzll(word);
}

#else

#include <intrin.h>
typedef volatile long Atomic;
#define atomic_get(place) (*(place))
#define atomic_set(place, value) ((void)(*(place) = (value)))
#define atomic_add(place, value) _InterlockedExchangeAdd(place, value)
#define prefetch(address) ((void)(address))

static inline int lowest_bit(uint64_t word) {
    unsigned long index;
    _BitScanForward64(&index, word);
    return (int)index;
}

static inline int highest_bit(uint64_t word) {
    unsigned long index;
    _BitScanReverse64(&index, word);
    return (int)index;
}

#endif

/* One step of Newton's method from a power of two: at least the root rounded down, and 1, and at
 * most 7% more. */
static inline int64_t rough_root(int64_t value) {
    int half = (highest_bit((uint64_t)value | 1) + 1) / 2;
    return (((int64_t)1 << half) + (value >> half) + 1) / 2;
}

/* Needs no special instruction; inside a kernel that has one, compilers recognise the idiom. */
static inline int popcount(uint64_t word) {
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu;
    return (int)(word * 0x0101010101010101u >> 56);
}

#endif
