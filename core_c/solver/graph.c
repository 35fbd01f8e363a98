/* Adjacency lists of the graph as it was given. */
#include "solver.h"

enum { AHEAD = 16 };

iqc_status iqc_build_graph(Solver *s) {
    Graph *g = &s->graph;
    g->n = s->n;
    NEED(ALLOCATE(g->first, (int64_t)s->n + 2) && ALLOCATE(g->next, 2 * s->m));
    TOUCH(g->first, s->n);
    TOUCH(g->next, 2 * s->m);
    const Word *bits = is_layered(s) ? s->options.edge_bits : NULL;
    if (is_layered(s)) {
        NEED(ALLOCATE(g->bits, 2 * s->m));
        TOUCH(g->bits, 2 * s->m);
    }
    /* Counted two places on, so that filling the lists moves each offset to where it belongs. */
    for (int64_t e = 0; e < s->m; e++) {
        int32_t u = s->edges[2 * e], v = s->edges[2 * e + 1];
        if (u < 0 || u >= v || v >= s->n || (bits && bits[e] > first_bits(s->networks)))
            return IQC_INVALID;
        g->first[u + 2]++;
        g->first[v + 2]++;
        TRY(iqc_spend(s, 1));
    }
    for (int32_t u = 0; u < s->n; u++) {
        if (g->first[u + 2] >= s->n)
            return IQC_INVALID;
        g->first[u + 2] += g->first[u + 1];
    }
    for (int64_t e = 0; e < s->m; e++) {
        int32_t u = s->edges[2 * e], v = s->edges[2 * e + 1];
        if (e + 2 * AHEAD < s->m) {
            prefetch(&g->first[s->edges[2 * (e + 2 * AHEAD) + 1] + 1]);
            prefetch(&g->next[g->first[s->edges[2 * (e + AHEAD) + 1] + 1]]);
        }
        if (bits)
            g->bits[g->first[u + 1]] = g->bits[g->first[v + 1]] = bits[e];
        g->next[g->first[u + 1]++] = v;
        g->next[g->first[v + 1]++] = u;
        TRY(iqc_spend(s, 3));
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
