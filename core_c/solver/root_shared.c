/* A root's neighbours, by what they share with it. See subproblem.c for t and d. */
#include "worker.h"

/* Two members with an edge each miss at most k − 1 of the other t − 2, so they share t − 2k
 * neighbours. Drops from `near` those that share fewer with the root, and says whether any went.
 * In histogram[c] it leaves how many shared c. */
static bool drop_loose_neighbours(Worker *worker, int shared) {
    const Graph *g = screened_graph(worker);
    Ints *near = &worker->near;
    int32_t *tally = worker->tally.at, *histogram = worker->histogram.at,
            *likely = worker->nodes.at;
    uint8_t *filter = worker->filter;
    for (int64_t i = 0; i < near->count; i++) {
        tally[near->at[i]] = 1;
        filter[near->at[i] & (FILTER - 1)] = 1;
        histogram[i] = 0;
        prefetch(lower_neighbours(g, near->at[i]));
        prefetch(lower_neighbours(g, near->at[i]) + 16);
    }
    for (int64_t i = 0; i < near->count; i++) {
        const int32_t *next = lower_neighbours(g, near->at[i]);
        /* On a large graph the filter stays in the cache, and the tally does not. */
        int32_t degree = g->lower[near->at[i]], count = 0, own = 0;
        for (int32_t e = 0; e < degree; e++) {
            likely[count] = next[e];
            count += filter[next[e] & (FILTER - 1)];
        }
        while (count--) {
            int32_t hit = tally[likely[count]] > 0;
            tally[likely[count]] += hit;
            own += hit;
        }
        tally[near->at[i]] += own;
        worker->job->work += 15 + degree;
    }
    int64_t before = near->count;
    near->count = 0;
    for (int64_t i = 0; i < before; i++) {
        int32_t u = near->at[i];
        histogram[tally[u] - 1]++;
        if (tally[u] > shared)
            near->at[near->count++] = u;
        tally[u] = filter[u & (FILTER - 1)] = 0;
    }
    return near->count < before;
}

/* The largest size below the target at which enough neighbours share enough, by the histogram
 * over all `degree` of them. */
static int32_t cap_by_shared(const Worker *worker, int degree) {
    const Solver *s = worker->solver;
    int32_t size = worker->job->target - 1;
    for (int c = degree, enough = 0; size >= wanted_size(s); size--) {
        /* The need is not monotone in the size; counting those that met a lower one is safe. */
        while (c > 0 && c > size - 2 * get_k(s, size))
            enough += worker->histogram.at[--c];
        if (enough >= partners_needed(s, size))
            break;
    }
    return size;
}

bool iqc_has_close_neighbours(Worker *worker, int32_t root) {
    Solver *s = worker->solver;
    Job *job = worker->job;
    int d = job->target - job->k, shared = d - job->k, degree = (int)worker->near.count;
    if (shared <= 0 || !rule_on(s, IQC_COMMON_NEIGHBOURS))
        return true;
    for (bool first = true; drop_loose_neighbours(worker, shared); first = false) {
        job->counts.fired[IQC_COMMON_NEIGHBOURS]++;
        if (worker->near.count < d) {
            if (first && hands_down(s))
                *cap_of(s, root, worker->network) = cap_by_shared(worker, degree);
            TESTIFY(worker, IQC_ROOT_FEW_SHARED, -1, degree, worker->near.count, shared);
            return false;
        }
    }
    return true;
}
