/* A bound that rules out a whole part of the core at once, without branching.
 *
 * rule_semidefinite.c says when it is tried, and checks a proof in exact arithmetic. embedding.c
 * looks for one in floating point, and nothing that it does needs to be trusted. */
#ifndef IQC_SEMIDEFINITE_H
#define IQC_SEMIDEFINITE_H

#include <math.h>

#include "worker.h"

enum { REMEMBERED = 6 }; /* Steps of the descent. */

/* Each node is a vector y[v], and stands in for x[v], which is 1 on a k-plex and 0 elsewhere:
 * y[u]·y[v] for x[u]·x[v], and the first coordinate for x[v] itself. */
struct Embedding {
    Ints nodes; /* Their ranks. */
    Ints place; /* By rank: its number among them, plus one, or 0. */
    const Graph *graph;
    int32_t core; /* They are a connected part of the core with this degree. */
    int t;        /* The size and the partners that the descent aims at. */
    float d;
    int n, width, depth; /* The width is n rounded up, and the depth is a vector's length. */
    Arena arena;
    float *z; /* The variables: a direction for each node, in rows of `depth`. */
    /* Of the point that was last measured: */
    float *y, *columns;  /* Its rows, and the same transposed. */
    float *products;     /* y[u]·y[v], in rows of `width`. */
    float *x, *lacking;  /* By node: the first coordinate, and how far its partners fall short. */
    float *tension;      /* By node: the multiplier of x[v]² = x[v]. */
    float *violation;    /* By node: weighted squares, of its own constraints. */
    float *length, *sum; /* Of each z; and of all y, less t in the first coordinate. */
    float *gradient, *pushes;
    double violations, value;
    /* Of the descent: */
    float *steps[REMEMBERED], *changes[REMEMBERED], *direction, *last_gradient;
    double curvatures[REMEMBERED];
    int moves;
};

/* Runs the next statement for each neighbour u of v, both by their numbers here. */
#define FOR_NEIGHBOURS(u, e, v)                                                                    \
    for (int64_t at = (e)->graph->first[(e)->nodes.at[v]], u;                                      \
         at < (e)->graph->first[(e)->nodes.at[v] + 1]; at++)                                       \
        if ((u = (e)->place.at[(e)->graph->next[at]] - 1) >= 0)

enum { PAIR_WEIGHT = 160 }; /* Of a pair's violation, where a degree's has 1. */

/* Without a comparison, so that loops over it are vectorised. */
static inline float positive_part(float value) {
    return (value + fabsf(value)) * 0.5f;
}

/* By how much a pair violates each of its three kinds of constraint. */
static inline float below_zero(float product) {
    return positive_part(-product);
}

static inline float above_one(float product, float x) {
    return positive_part(product - x);
}

static inline float below_both(float product, float x, float other) {
    return positive_part(x + other - 1.0f - product);
}

/* Takes these ranks for its nodes. Those that it had before start from where they were. */
iqc_status iqc_embed(Solver *s, Embedding *e, const Ints *ranks);
iqc_status iqc_descend(Solver *s, Embedding *e);
int64_t iqc_descent_work(int64_t n);

#endif
