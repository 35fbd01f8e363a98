/* What the peel tells: Get-Bounds (the paper's Algorithm 5), the reduction of Algorithm 2, and
 * Plex-Heu. */
#include "solver.h"

/* A group's highest rank has all its partners among lower ranks, and a member with d partners
 * is in a group of at most 1 + d/γ. The paper rounds that up; rounding down is as valid. */
static int32_t size_allowed(const Solver *s, int32_t rank) {
    int64_t numerator = s->options.gamma_numerator;
    int64_t scaled = (int64_t)peeled_degree(s, rank) * s->options.gamma_denominator;
    if (s->options.algorithm != IQC_FAST)
        scaled += numerator - 1;
    return (int32_t)MIN(1 + scaled / numerator, rank + 1);
}

int32_t iqc_size_in_reach(const Solver *s, int32_t rank) {
    if (is_far(s, rank))
        return 0;
    const int32_t cap = iqc_reached(s, &s->core.cap.at[(int64_t)rank * s->networks]);
    return s->options.gamma_numerator ? MIN(cap, size_allowed(s, rank)) : cap;
}

/* The group's highest rank is no lower than that of an included node. */
static int32_t lowest_root(const Solver *s) {
    int32_t lowest = 0;
    for (int32_t i = 0; i < s->options.include_count; i++)
        lowest = MAX(lowest, s->peel.rank[s->options.include[i]]);
    return lowest;
}

/* The most nodes that the peel had left while they were a group with the included nodes. */
static int32_t peeled_group(const Solver *s) {
    int32_t lowest = lowest_root(s);
    for (int32_t rank = MIN(s->n - 1, 2 * s->peel.max_core); rank >= lowest; rank--)
        if (least_degree(s, rank) >= partners_needed(s, rank + 1))
            return rank + 1;
    return 0;
}

iqc_status iqc_get_bounds(Solver *s) {
    int32_t lb = peeled_group(s), ub = 0, most = -1, lowest = lowest_root(s);
    for (int32_t rank = s->n - 1; rank >= lowest; rank--)
        if (peeled_degree(s, rank) > most) {
            most = peeled_degree(s, rank);
            ub = MAX(ub, size_allowed(s, rank));
        }
    s->upper = MIN(s->upper, ub);
    bool taken;
    TRY(iqc_offer(s, s->peel.order + s->n - lb, lb, &taken));
    return iqc_log(s, (iqc_step){.kind = IQC_PEEL, .source = taken ? IQC_BY_PEEL : IQC_NO_SOURCE});
}

/* Without Get-Bounds, a run may know no group until its very end. One that is stopped takes the
 * peel's. It is not offered, since Stop may have come when there are no lists to check it by. */
iqc_status iqc_salvage(Solver *s) {
    int32_t size = s->peel.complete ? peeled_group(s) : 0;
    if (size < wanted_size(s) || size > s->upper)
        return IQC_OK;
    TRY(iqc_accept(s, s->peel.order + s->n - size, size));
    return iqc_log(s, (iqc_step){.kind = IQC_GROUP, .source = IQC_BY_PEEL});
}

/* Members of a larger group than the best have partners_needed(|best| + 1) partners each, so
 * they lie in that core. This may remove the best group itself, which is why it is kept apart
 * and only larger ones are looked for. The paper's modes use its ⌊(lb − 1)·γ⌋ + 1, which is
 * never more. */
iqc_status iqc_reduce(Solver *s) {
    int32_t size = wanted_size(s), needed = partners_needed(s, size);
    if (s->options.algorithm != IQC_FAST && size > 1)
        needed = (int32_t)((int64_t)(size - 2) * s->options.gamma_numerator /
                           s->options.gamma_denominator) +
                 1;
    if (core_nodes(s, needed) >= s->nodes_left)
        return IQC_OK;
    iqc_step step = {.kind = IQC_REDUCE};
    iqc_note_core(s, &step, size, needed);
    s->nodes_left = step.nodes_left;
    s->edges_left = step.edges_left;
    return iqc_log(s, step);
}

/* The most nodes that the peel had left while they were a k-plex. The table makes the thousands
 * of empty iterations of `basic` cheap, so `plex` is filled only where it can matter. */
iqc_status iqc_plex_heuristic(Solver *s, int32_t k, Ints *plex) {
    Peel *p = &s->peel;
    if (!p->plex_nodes) {
        NEED(ALLOCATE(p->plex_nodes, (int64_t)s->n + 1));
        for (int32_t rank = 0; rank < s->nodes_left; rank++)
            p->plex_nodes[rank + 1 - least_degree(s, rank)] = rank + 1;
        for (int32_t j = 1; j <= s->n; j++)
            p->plex_nodes[j] = MAX(p->plex_nodes[j], p->plex_nodes[j - 1]);
    }
    int32_t size = MIN(p->plex_nodes[k], s->upper);
    for (int32_t i = 0; i < s->options.include_count; i++)
        if (p->rank[s->options.include[i]] >= size)
            size = 0;
    s->step.heuristic = size;
    return size < 2 * k - 1 || assign(plex, p->order + s->n - size, size) ? IQC_OK : IQC_NO_MEMORY;
}
