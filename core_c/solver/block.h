/* A small induced subgraph as a bit matrix, and the vector kernels that work on it. */
#ifndef IQC_BLOCK_H
#define IQC_BLOCK_H

#include "bitset.h"
#include "memory.h"

typedef struct {
    int n, words;
    Word *rows;
    /* The matrix again, as 32-bit pieces, piece-major. Counting within a set then takes one
     * broadcast for each piece and no sum across lanes. */
    uint32_t *pieces;
    Arena arena;
} Block;

static inline Word *row(const Block *block, int u) {
    return block->rows + (int64_t)u * block->words;
}

/* The linear relaxation's arrays; rule_relaxation.c explains them. */
typedef struct {
    int32_t *pull, *proof;              /* By node. They belong to the branch. */
    int32_t *least, *most, *free_proof; /* By node. */
    int16_t *part, *support, *gain;     /* By node. */
    int32_t *rows, *weight, *higher;    /* By row. */
    int row_count;
} Relaxation;

enum { PULL_SHIFT = 6, NOT_FREE = INT32_MIN / 2 };

/* Arrays by node have 64 · words entries and start on a cache line. Kernels are exact integer
 * arithmetic, so all of them give the same numbers. */
typedef struct {
    const char *name;
    /* counts[u] = |N(u) ∩ set| */
    void (*count)(const Block *block, const Word *set, int32_t *counts);
    /* out = {u : values[u] < limit} */
    void (*below)(const int32_t *values, int words, int32_t limit, Word *out);
    /* part = (pull − shift) / 2^PULL_SHIFT, kept within 0 and `whole`. Returns their sum, and
     * counts those strictly between. */
    int32_t (*spread)(const Relaxation *r, int n, int32_t shift, int32_t whole, int *between);
    /* support[v] = Σ min(part[u], part[v]) over the rows u that are neighbours of v */
    void (*support)(const Block *block, const Relaxation *r);
    /* Each row gives its weight to the `gain` of its neighbours with a smaller part, and counts
     * the other neighbours in `higher`. */
    void (*cut)(const Block *block, const Relaxation *r);
    /* Fades the proof and adds the gain to it; moves the pull along both. */
    void (*advance)(const Relaxation *r, int n, int32_t shift, int32_t pace);
    /* Σ (values[u] − limit) over the values above the limit, which it also counts. */
    int64_t (*excess)(const int32_t *values, int n, int32_t limit, int *count);
} Kernel;

const Kernel *iqc_kernel(int32_t index);

#endif
