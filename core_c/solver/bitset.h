/* Sets of a block's nodes. */
#ifndef IQC_BITSET_H
#define IQC_BITSET_H

#include <string.h>

#include "system.h"

typedef uint64_t Word;

static inline bool has(const Word *set, int u) {
    return set[u >> 6] >> (u & 63) & 1;
}

static inline void put(Word *set, int u) {
    set[u >> 6] |= (Word)1 << (u & 63);
}

static inline void drop(Word *set, int u) {
    set[u >> 6] &= ~((Word)1 << (u & 63));
}

static inline void clear_set(Word *set, int words) {
    memset(set, 0, (size_t)words * sizeof *set);
}

static inline void copy_set(Word *to, const Word *from, int words) {
    memcpy(to, from, (size_t)words * sizeof *to);
}

static inline int set_size(const Word *set, int words) {
    int size = 0;
    for (int w = 0; w < words; w++)
        size += popcount(set[w]);
    return size;
}

/* Runs the next statement for each bit u of `word`, an expression in `w`. Do not `break`. */
#define FOR_BITS(u, words, word)                                                                   \
    for (int w = 0, u; w < (words); w++)                                                           \
        for (Word u##_rest = (word); u##_rest && (u = 64 * w + lowest_bit(u##_rest), true);        \
             u##_rest &= u##_rest - 1)

/* The same for the bits of one word, such as a set of networks. Here `break` works. */
#define FOR_EACH(i, word)                                                                          \
    for (Word i##_rest = (word), i; i##_rest && (i = (Word)lowest_bit(i##_rest), true);            \
         i##_rest &= i##_rest - 1)

static inline Word bit(Word i) {
    return (Word)1 << i;
}

/* The first `count` bits, of 1 to 64. */
static inline Word first_bits(int count) {
    return ~(Word)0 >> (64 - count);
}

#endif
