/* A small induced subgraph as a bit matrix, and the vector kernels that work on it. */
#ifndef IQC_BLOCK_H
#define IQC_BLOCK_H

#include "bitset.h"
#include "memory.h"

typedef struct {
    int n, words;
    int stride; /* Words from row to row. It is more than `words` in a view of the first nodes. */
    Word *rows;
    /* The matrix again, as 32-bit pieces, piece-major. Counting within a set then takes one
     * broadcast for each piece and no sum across lanes. */
    uint32_t *pieces;
    Arena arena;
} Block;

static inline Word *row(const Block *block, int u) {
    return block->rows + (int64_t)u * block->stride;
}

/* The linear relaxation's arrays; rule_relaxation.c explains them. */
typedef struct {
    int32_t *pull, *proof; /* By node. They belong to the branch. */
    Word *watched;         /* The nodes whose cuts were nearly violated when last looked at. */
    int32_t *least, *most, *free_proof, *support; /* By node. */
    int32_t *outlook;                /* Likewise: its neighbours' worth, by rule_probe.c. */
    uint8_t *part;                   /* Likewise. */
    uint16_t *gain;                  /* Likewise. */
    int32_t *rows, *weight, *higher; /* By row. Weights fit in a byte. */
    int row_count;
    int32_t limit;   /* The last that best_sum found, from which the next starts. */
    unsigned rounds; /* Since the layer was made. */
} Relaxation;

enum {
    WHOLE = 126,    /* The part that stands for 1. One more still fits in a signed byte. */
    PULL_SHIFT = 6, /* A pull has this many bits more than a part, */
    GAIN_SHIFT = 3, /* and a coefficient of the proof this many more than a weight. */
    NORM_SHIFT = 8 + GAIN_SHIFT, /* The length of a round's weights, as coefficients. */
    MOST_FORCE = 1 << 20,        /* Keeps force · pace within 31 bits. */
    FULL_PULL = WHOLE << PULL_SHIFT,
    FAR_PULL = 1 << 24,
    NOT_FREE = INT32_MIN / 2,
};

/* Some sets of a block's nodes, held against a branch. See rule_listed.c. */
typedef struct {
    Word *sets; /* `count` of them, each of `words`. */
    int32_t count;
    int words, least;
    const Word *members, *live;
    Word *forced;
} Sifting;

enum { TILE_WIDTH = 16 };

/* Arrays by node have 64 · words entries and start on a cache line. Kernels are integer
 * arithmetic, but for the last, and all of them give the same numbers. */
typedef struct {
    const char *name;
    /* counts[u] = |N(u) ∩ set| */
    void (*count)(const Block *block, const Word *set, int32_t *counts);
    /* counts[u] += step for the neighbours u of v */
    void (*adjust)(const Block *block, int v, int32_t step, int32_t *counts);
    /* Of 64 by 64 bits. */
    void (*transpose)(Word *tile);
    /* out = {u : values[u] < limit} */
    void (*below)(const int32_t *values, int words, int32_t limit, Word *out);
    /* Sets `least`, `most` and `free_proof`, and brings each pull between them. */
    void (*pin)(const Relaxation *r, int words, const Word *members, const Word *candidates,
                int32_t margin);
    /* part = (pull − shift) / 2^PULL_SHIFT, kept within 0 and WHOLE. Returns their sum, and
     * counts those strictly between. */
    int32_t (*spread)(const Relaxation *r, int n, int32_t shift, int *between);
    /* part = (free_proof − from) / 2^shift, rounded up, and kept within 0 and WHOLE. */
    void (*soften)(const Relaxation *r, int n, int32_t from, int shift);
    /* For each row v: sums[v] = Σ min(part[u], max(part[v], least)) over its neighbours u */
    void (*support)(const Block *block, const Relaxation *r, int least, int32_t *sums);
    /* Each row gives its weight to the `gain` of its neighbours with a smaller part, and counts
     * the other neighbours in `higher`. */
    void (*cut)(const Block *block, const Relaxation *r);
    /* Fades the proof and adds the gain to it; moves the pull along both. */
    void (*advance)(const Relaxation *r, int n, int32_t shift, int32_t pace);
    /* Σ (values[u] − limit) over the values above the limit, which it also counts. */
    int64_t (*excess)(const int32_t *values, int n, int32_t limit, int *count);
    /* Keeps the sets with all the members and `least` live nodes, but not each whose live nodes
     * lie in another, and moves the rest behind them. The first then lacks fewest live nodes:
     * returns how many, or -1 if none is kept. A node that alone is lacking is put in `forced`. */
    int (*sift)(Sifting *sifting);
    /* out = a·b, where a has TILE_WIDTH rows of `inner` and b has `inner` rows of `width`, which is
     * a multiple of TILE_WIDTH. Each sum is taken in order. */
    void (*multiply)(const float *a, const float *b, int inner, int width, float *out);
} Kernel;

const Kernel *iqc_kernel(int32_t index);

#endif
