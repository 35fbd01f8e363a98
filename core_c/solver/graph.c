/* Adjacency lists of the graph as it was given. */
#include "solver.h"

enum { AHEAD = 16, STRETCH = 256 };

/* Counted two places on, so that filling the lists moves each offset to where it belongs. */
static bool count_ends(const Solver *s, int64_t from, int64_t to) {
    const int32_t *edges = s->edges, n = s->n;
    const int64_t last = s->m - 1;
    uint32_t *count = s->graph.first + 2;
    for (int64_t e = from; e < to; e++) {
        int32_t u = edges[2 * e], v = edges[2 * e + 1];
        uint32_t soon = (uint32_t)edges[2 * MIN(e + 2 * AHEAD, last) + 1];
        prefetch(&count[MIN(soon, (uint32_t)n)]);
        if (u < 0 || u >= v || v >= n)
            return false;
        count[u]++;
        count[v]++;
    }
    for (int64_t e = from; is_layered(s) && e < to; e++)
        if (s->options.edge_bits[e] > first_bits(s->networks))
            return false;
    return true;
}

static void fill_lists(const Solver *s, int64_t from, int64_t to) {
    const int32_t *edges = s->edges;
    const int64_t last = s->m - 1;
    uint32_t *end = s->graph.first + 1;
    int32_t *next = s->graph.next;
    Word *bits = s->graph.bits;
    for (int64_t e = from; e < to; e++) {
        int32_t u = edges[2 * e], v = edges[2 * e + 1];
        prefetch(&end[edges[2 * MIN(e + 2 * AHEAD, last) + 1]]);
        prefetch(&next[end[edges[2 * MIN(e + AHEAD, last) + 1]]]);
        uint32_t of_u = end[u]++, of_v = end[v]++;
        next[of_u] = v;
        next[of_v] = u;
        if (bits)
            bits[of_u] = bits[of_v] = s->options.edge_bits[e];
    }
}

/* A huge graph's lists are filled a group of nodes at a time, which stays in the cache. */
enum { GROUP = IQC_HUGE / 16 };

/* Counts each node's higher neighbours, and each group's edges to lower nodes, two places on. */
static iqc_status count_by_group(Solver *s, uint32_t *start) {
    const int32_t *edges = s->edges, n = s->n;
    uint32_t *count = s->graph.first + 1;
    for (int64_t e = 0, m = s->m; e < m; e++) {
        int32_t u = edges[2 * e], v = edges[2 * e + 1];
        if (u < 0 || u >= v || v >= n)
            return IQC_INVALID;
        count[u]++;
        start[(uint32_t)v / GROUP + 2] += 2;
        TRY(iqc_spend_on_pass(s, e));
    }
    return IQC_OK;
}

/* Likewise for ranks, of which the lower neighbours have been counted. */
static iqc_status count_ranks_by_group(Solver *s, Graph *core, uint32_t *start) {
    for (int32_t r = 0; r < s->n; r++) {
        core->first[r + 1] -= (uint32_t)core->lower[r];
        start[r / GROUP + 2] += 2 * (uint32_t)core->lower[r];
        TRY(iqc_spend_on_pass(s, r));
    }
    return IQC_OK;
}

/* Sorts the edges into `next` by the group of their higher end. Then those of group i lie from
 * `start[i]` up to `start[i + 1]`. */
static iqc_status sort_into_groups(Solver *s, int32_t *next, const int32_t *rank, uint32_t *start) {
    const int32_t *edges = s->edges;
    for (int64_t e = 0, m = s->m; e < m; e++) {
        int32_t u = edges[2 * e], v = edges[2 * e + 1];
        if (rank) {
            prefetch(&rank[edges[2 * MIN(e + 2 * AHEAD, m - 1) + 1]]);
            int32_t a = rank[u], b = rank[v];
            u = MIN(a, b);
            v = MAX(a, b);
        }
        uint32_t at = start[(uint32_t)v / GROUP + 1];
        start[(uint32_t)v / GROUP + 1] = at + 2;
        prefetch(&next[MIN(at + (int64_t)AHEAD, 2 * m)]);
        next[at] = u;
        next[at + 1] = v;
        TRY(iqc_spend_on_pass(s, e));
    }
    return IQC_OK;
}

/* Places a group's lists to end where `*top` says, and fills in the lower neighbours. This never
 * writes over the edges of lower groups, since both their ends have entries below these lists. */
static iqc_status fill_group(Solver *s, Graph *g, int32_t group, const Ints *edges, uint32_t *top) {
    uint32_t *end = g->first + 1;
    int32_t *next = g->next;
    for (int64_t i = 0; i < edges->count; i += 2) {
        end[edges->at[i + 1]]++;
        TRY(iqc_spend_on_pass(s, i / 2));
    }
    for (int32_t u = MIN(s->n, (group + 1) * GROUP); u-- > group * GROUP;) {
        if (end[u] >= (uint32_t)s->n)
            return IQC_INVALID;
        end[u] = *top -= end[u];
    }
    for (int64_t i = 0; i < edges->count; i += 2) {
        next[end[edges->at[i + 1]]++] = edges->at[i];
        TRY(iqc_spend_on_pass(s, i / 2));
    }
    return iqc_spend(s, GROUP + edges->count);
}

iqc_status iqc_lower_by_groups(Solver *s, Graph *g, const int32_t *rank) {
    const int32_t groups = (s->n + GROUP - 1) / GROUP;
    uint32_t *start, top = (uint32_t)(2 * s->m);
    NEED(ALLOCATE(start, groups + 2));
    iqc_status status = rank ? count_ranks_by_group(s, g, start) : count_by_group(s, start);
    for (int32_t i = 0; i < groups; i++)
        start[i + 2] += start[i + 1];
    if (status == IQC_OK)
        status = sort_into_groups(s, g->next, rank, start);
    Ints own = {0};
    for (int32_t i = groups; i-- && status == IQC_OK;)
        status = assign(&own, g->next + start[i], start[i + 1] - start[i])
                     ? fill_group(s, g, i, &own, &top)
                     : IQC_NO_MEMORY;
    free(own.at);
    free(start);
    return status;
}

static iqc_status fill_by_groups(Solver *s) {
    TRY(iqc_lower_by_groups(s, &s->graph, NULL));
    const int32_t *edges = s->edges;
    uint32_t *end = s->graph.first + 1;
    int32_t *next = s->graph.next;
    for (int64_t e = 0, m = s->m; e < m; e++) {
        next[end[edges[2 * e]]++] = edges[2 * e + 1];
        TRY(iqc_spend_on_pass(s, e));
    }
    return IQC_OK;
}

iqc_status iqc_build_graph(Solver *s) {
    Graph *g = &s->graph;
    g->n = s->n;
    /* The core may take over `next`, and writes one entry past its lists. */
    NEED(ALLOCATE(g->first, (int64_t)s->n + 2) && ALLOCATE(g->next, 2 * s->m + 1));
    TOUCH(g->first, s->n);
    TOUCH(g->next, 2 * s->m);
    if (is_huge(s))
        return fill_by_groups(s);
    if (is_layered(s)) {
        NEED(ALLOCATE(g->bits, 2 * s->m));
        TOUCH(g->bits, 2 * s->m);
    }
    for (int64_t from = 0, to; from < s->m; from = to) {
        if (!count_ends(s, from, to = MIN(from + STRETCH, s->m)))
            return IQC_INVALID;
        TRY(iqc_spend(s, to - from));
    }
    for (uint32_t u = 0, n = (uint32_t)s->n, sum = 0; u < n; u++) {
        if (g->first[u + 2] >= n)
            return IQC_INVALID;
        g->first[u + 2] = sum += g->first[u + 2];
        TRY(iqc_spend_on_pass(s, u));
    }
    for (int64_t from = 0, to; from < s->m; from = to) {
        fill_lists(s, from, to = MIN(from + STRETCH, s->m));
        TRY(iqc_spend(s, 3 * (to - from)));
    }
    return IQC_OK;
}

void iqc_free_graph(Graph *graph) {
    free(graph->first);
    free(graph->next);
    free(graph->bits);
    free(graph->lower);
    *graph = (Graph){0};
}

/* In a k-plex of 2k − 1 or more nodes, two members without an edge have a common neighbour:
 * each misses at most k − 2 of the other 2k − 3. So a member is within two hops of every
 * included node. */
iqc_status iqc_mark_far(Solver *s) {
    enum { FAR = 1, NEAR = 2 };
    if (!s->options.include_count)
        return IQC_OK;
    NEED(ALLOCATE(s->far, s->n));
    const Graph *g = &s->graph;
    for (int32_t i = 0; i < s->options.include_count; i++) {
        int32_t v = s->options.include[i];
        s->far[v] |= NEAR;
        for (int64_t e = g->first[v]; e < g->first[v + 1]; e++) {
            int32_t u = g->next[e];
            s->far[u] |= NEAR;
            for (int64_t f = g->first[u]; f < g->first[u + 1]; f++)
                s->far[g->next[f]] |= NEAR;
            TRY(iqc_spend(s, 4 + g->first[u + 1] - g->first[u]));
        }
        for (int32_t u = 0; u < s->n; u++)
            s->far[u] = s->far[u] == NEAR ? 0 : FAR;
        TRY(iqc_spend(s, s->n));
    }
    return IQC_OK;
}
