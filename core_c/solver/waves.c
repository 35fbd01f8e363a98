/* The start of the peel, for graphs that outgrow the cache. O(n + m).
 *
 * For d = 0, 1, 2 and so on, the nodes with at most d neighbours left go, first come first served.
 * That leaves the same cores as always taking the very lowest, and no node has more later
 * neighbours than its core number. But the next nodes are known early, so their lists can be
 * fetched ahead, and a node needs only one number. */
#include "solver.h"

enum { AHEAD = 16, FAR_AHEAD = 32 };

typedef struct {
    /* By node: its neighbours left, or ~rank once it has gone. It becomes the peel's ranks. */
    int32_t *left;
    int32_t gone, queued; /* The order is the queue. */
    Ints waiting;         /* Holds all that are not queued, once those are few. */
} Waves;

/* With an empty queue: queues the nodes that have just d neighbours left. None has fewer. */
static iqc_status begin_level(Solver *s, Waves *w, int32_t d) {
    int32_t *order = s->peel.order, queued = w->queued, count = 0;
    const int32_t *from = w->waiting.at;
    const int64_t candidates = from ? w->waiting.count : s->n;
    /* Every node left has d neighbours, so looking at four times as many stays within O(m). */
    if (!from && s->n - queued < s->n / 4)
        NEED(RESERVE(w->waiting, s->n - queued));
    int32_t *to = w->waiting.at;
    for (int32_t i = 0; i < candidates; i++) {
        int32_t u = from ? from[i] : i, left = w->left[u];
        order[queued] = u;
        queued += left == d;
        if (to) {
            to[count] = u;
            count += left > d;
        }
        TRY(iqc_spend_on_pass(s, i));
    }
    w->queued = queued;
    w->waiting.count = count;
    return iqc_spend(s, candidates);
}

static iqc_status run_level(Solver *s, Waves *w, int32_t d, int32_t end) {
    const uint32_t *first = s->graph.first;
    const int32_t *next = s->graph.next;
    int32_t *order = s->peel.order, *left = w->left, i = w->gone, queued = w->queued;
    for (; i < MIN(queued, end); i++) {
        if (i + 3 * AHEAD < queued) {
            prefetch(&first[order[i + 3 * AHEAD]]);
            prefetch(&left[order[i + 3 * AHEAD]]);
        }
        if (i + 2 * AHEAD < queued)
            prefetch(&next[first[order[i + 2 * AHEAD]]]);
        if (i + AHEAD < queued) {
            int64_t from = first[order[i + AHEAD]], to = first[order[i + AHEAD] + 1];
            for (int64_t e = from; e < MIN(to, from + FAR_AHEAD); e++)
                prefetch(&left[next[e]]);
        }
        const int32_t u = order[i];
        const int64_t from = first[u], to = first[u + 1];
        s->peel.degree[i] = left[u];
        left[u] = ~(s->n - 1 - i);
        for (int64_t e = from; e < to; e++) {
            if (e + FAR_AHEAD < to)
                prefetch(&left[next[e + FAR_AHEAD]]);
            int32_t v = next[e], had = left[v];
            left[v] = had - (had > 0);
            order[queued] = v;
            queued += had == d + 1;
        }
        TRY(iqc_spend(s, 10 + 4 * (to - from)));
    }
    w->gone = i;
    w->queued = queued;
    return IQC_OK;
}

static iqc_status take_out_rest(Solver *s, Waves *w, Graph *rest) {
    const Graph *g = &s->graph;
    int32_t *nodes = s->peel.order + w->gone, *left = w->left;
    NEED(ALLOCATE(rest->first, s->n - w->gone + 1));
    for (int32_t u = 0; u < s->n; u++) {
        if (left[u] >= 0) {
            rest->first[rest->n + 1] = rest->first[rest->n] + (uint32_t)left[u];
            nodes[rest->n] = u;
            left[u] = ~rest->n++;
        }
        /* A number in the rest lies below the rank of any node that has gone. */
        left[u] = ~left[u];
        TRY(iqc_spend_on_pass(s, u));
    }
    NEED(ALLOCATE(rest->next, (int64_t)rest->first[rest->n] + 1));
    int64_t count = 0;
    for (int32_t i = 0, n = rest->n; i < n; i++) {
        if (i + 2 * AHEAD < n) {
            prefetch(&g->first[nodes[i + 2 * AHEAD]]);
            prefetch(&g->next[g->first[nodes[i + AHEAD]]]);
        }
        const int64_t from = g->first[nodes[i]], to = g->first[nodes[i] + 1];
        for (int64_t e = from; e < to; e++) {
            rest->next[count] = left[g->next[e]];
            count += rest->next[count] < n;
        }
        TRY(iqc_spend(s, 10 + 2 * (to - from)));
    }
    return IQC_OK;
}

static iqc_status run_levels(Solver *s, Waves *w, int32_t end) {
    for (int32_t u = 0; u < s->n; u++) {
        w->left[u] = (int32_t)(s->graph.first[u + 1] - s->graph.first[u]);
        TRY(iqc_spend_on_pass(s, u));
    }
    for (int32_t d = 0; w->gone < end; d++) {
        TRY(begin_level(s, w, d));
        TRY(run_level(s, w, d, end));
    }
    return IQC_OK;
}

iqc_status iqc_peel_in_waves(Solver *s, int32_t kept, Graph *rest) {
    Waves waves = {.left = s->peel.rank};
    iqc_status status = run_levels(s, &waves, s->peel.waved = s->n - kept);
    free(waves.waiting.at);
    TRY(status);
    return take_out_rest(s, &waves, rest);
}
