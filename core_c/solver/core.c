/* The dense end of the graph, numbered by rank. Each list holds the lower ranks, then the higher
 * ranks in rising order. All O(n + m). */
#include "solver.h"

enum {
    AHEAD = 32,
    MANY_EDGES = 1 << 21, /* From here on, memory matters more than building the core twice. */
    REACH = 4,            /* A rebuilt core may have this many times the edges that are needed. */
};
enum { LARGE = 1 << 15 }; /* Ranks beyond which the ends of their lists outgrow the cache. */

/* While the lists are being filled, first[r + 1] is where the next entry of r goes. */
static iqc_status lower_from_graph(Solver *s, Graph *core, int32_t n) {
    const Graph *g = &s->graph;
    const int32_t *rank = s->peel.rank;
    const bool huge = is_huge(s);
    for (int32_t r = 0; r < n; r++) {
        if (r + AHEAD < n) {
            prefetch(&g->first[node_at(s, r + AHEAD)]);
            prefetch(&g->next[g->first[node_at(s, r + AHEAD / 2)]]);
            const uint32_t *soon = &g->first[node_at(s, r + AHEAD / 4)];
            for (int64_t e = soon[0]; huge && e < MIN(soon[1], soon[0] + 2 * AHEAD); e++)
                prefetch(&rank[g->next[e]]);
        }
        int32_t u = node_at(s, r), *lower = core->next + core->first[r + 1];
        uint32_t degree = 0;
        for (int64_t e = g->first[u], end = g->first[u + 1], count = 0; e < end; e++) {
            if (huge && e + 2 * AHEAD < end)
                prefetch(&rank[g->next[e + 2 * AHEAD]]);
            int32_t other = rank[g->next[e]];
            lower[count] = other;
            count += other < r;
            degree += other < n;
        }
        core->first[r + 2] = core->first[r + 1] + degree;
        core->first[r + 1] += core->lower[r];
        TRY(iqc_spend(s, 10 + 2 * (g->first[u + 1] - g->first[u])));
    }
    return IQC_OK;
}

/* Builds the whole graph's ranked lists. Writing over the input's halves peak memory. */
static iqc_status lower_from_edges(Solver *s, Graph *core) {
    const int32_t *rank = s->peel.rank;
    TOUCH(core->first, s->n);
    for (int32_t u = 0; u < s->n; u++) {
        prefetch(&core->first[rank[MIN(u + 2 * AHEAD, s->n - 1)] + 1]);
        core->first[rank[u] + 1] = s->graph.first[u + 1] - s->graph.first[u];
        TRY(iqc_spend(s, 4));
    }
    core->next = s->graph.next;
    s->graph.next = NULL;
    iqc_free_graph(&s->graph);
    if (is_huge(s))
        return iqc_lower_by_groups(s, core, rank);
    for (uint32_t r = 0, sum = 0; r < (uint32_t)s->n; r++) {
        uint32_t degree = core->first[r + 1];
        core->first[r + 1] = sum;
        sum += degree;
    }
    const int32_t *edge = s->edges;
    for (int64_t left = s->m; left; left--, edge += 2) {
        if (left > 3 * AHEAD) {
            prefetch(&rank[edge[6 * AHEAD + 1]]);
            prefetch(&core->first[MAX(rank[edge[4 * AHEAD]], rank[edge[4 * AHEAD + 1]]) + 1]);
            int32_t soon = MAX(rank[edge[2 * AHEAD]], rank[edge[2 * AHEAD + 1]]);
            prefetch(&core->next[core->first[soon + 1]]);
        }
        int32_t a = rank[edge[0]], b = rank[edge[1]];
        core->next[core->first[MAX(a, b) + 1]++] = MIN(a, b);
        TRY(iqc_spend(s, 4));
    }
    return IQC_OK;
}

/* Only higher ranks add to a list, so until its own turn it ends with its lower ranks. */
static const int32_t *lower_so_far(const Graph *core, int32_t r) {
    return core->next + core->first[r + 1] - core->lower[r];
}

static iqc_status add_higher(Solver *s, Graph *core, int32_t n) {
    for (int32_t r = 0; r < n; r++) {
        if (n > LARGE && r + AHEAD < n) {
            const int32_t *later = lower_so_far(core, r + AHEAD);
            for (int32_t i = 0; i < core->lower[r + AHEAD]; i++)
                prefetch(&core->first[later[i] + 1]);
            const int32_t *soon = lower_so_far(core, r + AHEAD / 2);
            for (int32_t i = 0; i < core->lower[r + AHEAD / 2]; i++)
                prefetch(&core->next[core->first[soon[i] + 1]]);
        }
        int32_t degree = core->lower[r];
        const int32_t *lower = lower_so_far(core, r);
        for (int32_t i = 0; i < degree; i++)
            core->next[core->first[lower[i] + 1]++] = r;
        TRY(iqc_spend(s, 5 + 2 * (int64_t)degree));
    }
    return IQC_OK;
}

/* Counts or fills each network's lower ranks. The filling is as in `lower_from_graph`. */
static iqc_status lower_by_network(Solver *s, int32_t n, bool fill) {
    const Graph *g = &s->graph;
    for (int32_t r = 0; r < n; r++) {
        int32_t u = node_at(s, r);
        int64_t work = 10 + 2 * (g->first[u + 1] - g->first[u]);
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++) {
            int32_t other = s->peel.rank[g->next[e]];
            FOR_EACH (network, other < r ? g->bits[e] : 0) {
                Graph *own = &s->core.networks[network];
                if (fill) {
                    own->next[own->first[r + 1]++] = other;
                } else {
                    own->lower[r]++;
                    own->first[other + 2]++;
                }
                work += 2;
            }
        }
        TRY(iqc_spend(s, work));
    }
    return IQC_OK;
}

static iqc_status build_networks(Solver *s, int32_t n) {
    NEED(ALLOCATE(s->core.networks, s->networks));
    Graph *begin = s->core.networks, *end = begin + s->networks;
    for (Graph *g = begin; g < end; g++)
        NEED(ALLOCATE(g->first, (int64_t)n + 2) && ALLOCATE(g->lower, n));
    TRY(lower_by_network(s, n, false));
    for (Graph *g = begin; g < end; g++) {
        for (int32_t r = 0; r < n; r++)
            g->first[r + 2] += g->first[r + 1] + g->lower[r];
        NEED(ALLOCATE(g->next, g->first[n + 1]));
        TOUCH(g->next, g->first[n + 1]);
    }
    TRY(lower_by_network(s, n, true));
    for (Graph *g = begin; g < end; g++)
        TRY(add_higher(s, g, g->n = n));
    return IQC_OK;
}

void iqc_free_core(Solver *s) {
    Core *core = &s->core;
    if (is_layered(s) && core->networks) {
        for (int i = 0; i < s->networks; i++)
            iqc_free_graph(&core->networks[i]);
        free(core->networks);
    }
    core->networks = NULL;
    iqc_free_graph(&core->graph);
}

static bool takes_whole(const Solver *s, int64_t edges) {
    const int64_t many_edges = s->options.slice ? 0 : MANY_EDGES;
    return !is_layered(s) && s->m > many_edges && edges > s->m / 2;
}

/* For the first n ranks, which have this many edges. */
iqc_status iqc_rebuild_core(Solver *s, int32_t n, int64_t edges) {
    Core *core = &s->core;
    int64_t caps = (int64_t)n * s->networks;
    iqc_free_core(s);
    NEED(ALLOCATE(core->graph.first, (int64_t)n + 2) && ALLOCATE(core->graph.lower, n) &&
         RESERVE(core->cap, caps) && RESERVE(core->reason, n) && RESERVE(core->searched, n));
    for (int32_t r = 0; r < n; r++) {
        core->graph.lower[r] = s->peel.lower[s->n - 1 - r];
        TRY(iqc_spend_on_pass(s, r));
    }
    if (n == s->n && takes_whole(s, edges)) {
        TRY(lower_from_edges(s, &core->graph));
    } else {
        NEED(ALLOCATE(core->graph.next, 2 * edges + 1));
        TRY(lower_from_graph(s, &core->graph, n));
    }
    TRY(add_higher(s, &core->graph, n));
    if (is_layered(s))
        TRY(build_networks(s, n));
    else
        core->networks = &core->graph;
    while (core->cap.count < caps) {
        core->cap.at[core->cap.count] = s->n;
        TRY(iqc_spend_on_pass(s, core->cap.count++));
    }
    while (core->reason.count < n) {
        core->reason.at[core->reason.count] = IQC_THIN_NEIGHBOURHOOD;
        TRY(iqc_spend_on_pass(s, core->reason.count++));
    }
    core->graph.n = n;
    return iqc_build_dense(s);
}

/* Makes sure that the core holds the d-core. Later iterations ask for ever lower d, so each
 * rebuild reaches ahead, to keep the total linear. */
iqc_status iqc_build_core(Solver *s, int32_t d) {
    if (s->core.graph.n >= core_nodes(s, d))
        return IQC_OK;
    int64_t allowed = REACH * core_edges(s, d);
    while (d > 0 && core_edges(s, d - 1) <= allowed && core_nodes(s, d - 1) <= s->nodes_left)
        d--;
    if (takes_whole(s, core_edges(s, d)))
        d = 0;
    return iqc_rebuild_core(s, core_nodes(s, d), core_edges(s, d));
}
