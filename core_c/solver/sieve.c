/* Where a few hubs touch most nodes, every node is two hops from every root, and each subproblem
 * that passes would hold the whole graph. But the neighbourhood rule is true of every member, not
 * only of the root. So here it is applied to all nodes first, until few more fall. */
#include "worker.h"

enum {
    LEAST_HUB_DEGREE = 1024,
    HUB = 4,         /* Times the square of the mean degree. */
    WORTH_A_PASS = 8 /* There is another while one node in this many falls. */
};

/* The degree above which a node is a hub. Tests have tiny hubs. */
static int64_t hub_degree(const Solver *s, int32_t d) {
    const int64_t n = core_nodes(s, d), mean = 2 * core_edges(s, d) / n;
    return s->options.slice ? 3 * n / 4 : MAX(LEAST_HUB_DEGREE, HUB * mean * mean);
}

/* Two members without an edge share d − k + 2 neighbours. That is enough, unless hubs give them. */
static bool is_due(const Solver *s, int32_t k, int32_t d) {
    const Graph *g = &s->core.graph;
    const int32_t n = core_nodes(s, d);
    const int64_t least = hub_degree(s, d);
    int64_t hubs = 0, touched = 0;
    for (int32_t u = 0; u < n; u++)
        if (has_more_below(g, u, least, n)) {
            hubs++;
            for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
                touched += g->next[e] < n;
        }
    return k > 1 && hubs >= d - k + 2 && 2 * touched >= n;
}

/* Of several networks it takes the union, in which a k-plex of any of them is one too. */
static iqc_status sieve_once(Worker *worker, int32_t *tried, int32_t *fallen) {
    const Solver *s = worker->solver;
    const Graph *g = &s->core.graph;
    const int32_t d = worker->job->target - worker->job->k, n = core_nodes(s, d);
    const int64_t least = hub_degree(s, d);
    Ints *near = &worker->near;
    for (int32_t u = n; u--;) {
        if (is_out(s, u) || has_more_below(g, u, least, n))
            continue;
        const int64_t degree = g->first[u + 1] - g->first[u];
        NEED(RESERVE(*near, degree) && RESERVE(worker->histogram, 2 * degree + 2));
        near->count = 0;
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
            if (g->next[e] < n && !is_out(s, g->next[e]))
                near->at[near->count++] = g->next[e];
        worker->job->work += 10 + degree;
        *tried += 1;
        *fallen += s->core.sieved.at[u] = near->count < d || !iqc_may_be_member(worker, g, u, n);
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

static iqc_status run_sieve(Worker *worker) {
    const int32_t n = worker->solver->core.graph.n;
    NEED(iqc_reserve_tally(worker, n) && RESERVE(worker->nodes, n));
    for (;;) {
        int32_t tried = 0, fallen = 0;
        TRY(sieve_once(worker, &tried, &fallen));
        worker->job->counts.fired[IQC_NEIGHBOURHOOD] += fallen;
        if (fallen <= tried / WORTH_A_PASS)
            return IQC_OK;
    }
}

iqc_status iqc_sieve(Solver *s, int32_t k, int32_t threshold) {
    Core *core = &s->core;
    const int32_t n = core_nodes(s, threshold - k);
    core->sieved.count = 0;
    if (!rule_on(s, IQC_NEIGHBOURHOOD) || !is_due(s, k, threshold - k))
        return IQC_OK;
    NEED(RESERVE(core->sieved, n));
    memset(core->sieved.at, 0, (size_t)(core->sieved.count = n));
    Job job = {.k = k, .target = threshold};
    const iqc_status status = iqc_run_jobs(s, &job, 1, run_sieve);
    s->work += job.work;
    if (!job.counts.fired[IQC_NEIGHBOURHOOD])
        core->sieved.count = 0;
    if (s->step.ledger) {
        current_ledger(s)->counts.fired[IQC_NEIGHBOURHOOD] += job.counts.fired[IQC_NEIGHBOURHOOD];
        current_ledger(s)->counts.work[IQC_NEIGHBOURHOOD] += job.work;
    }
    return status;
}
