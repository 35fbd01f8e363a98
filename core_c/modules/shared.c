#include "modules.h"

void iqm_sum_shared(const iqm_lists *lists, int32_t node, double *row, double *sums) {
    const int64_t *offsets = lists->offsets, begin = offsets[node], end = offsets[node + 1];
    for (int64_t e = begin; e < end; e++)
        row[lists->neighbours[e]] = lists->weights[e];
    for (int64_t e = begin; e < end; e++) {
        /* Only the shorter of an edge's two lists is walked. */
        const int32_t other = lists->neighbours[e];
        const int64_t longer = offsets[other + 1] - offsets[other] - (end - begin);
        if (longer > 0 || (longer == 0 && other > node))
            continue;
        double sum = 0;
        for (int64_t f = offsets[other]; f < offsets[other + 1]; f++)
            sum += lists->weights[f] * row[lists->neighbours[f]];
        sums[lists->edges[e]] = sum;
    }
    for (int64_t e = begin; e < end; e++)
        row[lists->neighbours[e]] = 0;
}
