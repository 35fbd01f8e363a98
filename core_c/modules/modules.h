/* The inner loops of listing modules and complexes.
 *
 * The caller owns the arrays, so nothing here allocates, and work can be done in short calls. */
#ifndef IQM_MODULES_H
#define IQM_MODULES_H

#include <stdint.h>

/* begin declarations */
enum { IQM_MOST_MEMBERS = 64 };

/* Takes disjoint groups of one size. It may overlook some, and so proves nothing. */
typedef struct {
    int32_t size;     /* From 2 to IQM_MOST_MEMBERS. */
    int32_t needed;   /* The partners of each member. */
    int32_t quorum;   /* In so many networks, if there are `bits`. */
    int64_t patience; /* It gives up after so much work without a find. */

    int32_t node_count;
    int64_t *first;     /* By node: where its list begins, with room for its degree. */
    int32_t *length;    /* By node. This and the next four are zeroed at first. */
    int32_t *next;      /* The lists. */
    int32_t *partners;  /* By node: among the members. */
    uint8_t *closed;    /* By node: whether it cannot join. */
    int32_t *set_aside; /* As many as there are nodes. */
    uint64_t *bits;     /* Beside `next`: the networks that hold each edge. NULL for one network. */

    int32_t root; /* The next to try. These two are 0 at first. */
    int64_t wasted;
} iqm_packing;

/* Begins the lists. The edges are distinct pairs of distinct nodes. */
void iqm_add_edges(iqm_packing *packing, int64_t count, const int32_t *edges, const uint64_t *bits);

/* Goes on for about so much work, or to the end, when `root` is `node_count`. Writes the members of
 * the groups in a row, and returns how many groups. How the work is split changes nothing. */
int32_t iqm_pack(iqm_packing *packing, int64_t work, int32_t *groups);

/* Neighbour lists in rising order, with each entry's edge and weight. */
typedef struct {
    const int64_t *offsets;
    const int32_t *neighbours;
    const int64_t *edges;
    const double *weights;
} iqm_lists;

/* Sums, for an edge, the products of its two ends' weights to their common neighbours. Each edge is
 * done with one of its ends. `row` has a zero for each node, before and after. */
void iqm_sum_shared(const iqm_lists *lists, int32_t node, double *row, double *sums);
/* end declarations */

#endif
