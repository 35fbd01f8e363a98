/* Degree-preserving shuffles of a simple graph by edge swaps (Maslov and Sneppen 2002). */
#ifndef IQS_SHUFFLE_H
#define IQS_SHUFFLE_H

#include <stdint.h>

/* The caller owns the arrays, so nothing here allocates, and work can be done in short calls. */
typedef struct {
    int32_t *edges; /* edge_count pairs with u < v and no repeats; they stay so */
    uint64_t edge_count;
    uint32_t *links; /* edge_count of them */
    uint32_t *slots; /* zeroed; how many there are changes only the speed */
    uint32_t slot_count;
    uint64_t indexed; /* 0 at first */
    uint64_t random;  /* the seed at first */
} iqs_shuffle;

enum { IQS_OK, IQS_INVALID };

/* Take `steps` steps, each O(1) expected. The first edge_count steps index the edges, and each
 * later one tries a swap. How the steps are split among calls changes nothing. */
int iqs_advance(iqs_shuffle *shuffle, uint64_t steps);

#endif
