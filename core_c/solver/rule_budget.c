/* The slack of several members, pooled. */
#include "worker.h"

/* A new member uses one unit of slack of each member that it misses. If even the cheapest
 * candidates cost more than there is, the branch is closed; and one goes that cannot replace
 * the dearest of them. */
Verdict iqc_apply_budget(Branch *b) {
    Layer *layer = b->layer;
    int wanted = b->target - b->member_count, count = 0, left = b->live_count - b->member_count;
    if (wanted <= 0 || !is_worth_weighing(b))
        return UNCHANGED;
    Word *pooled = layer->sets[0];
    int64_t budget = 0;
    clear_set(pooled, b->words);
    /* A member whose slack covers its share of an average choice would only add spare budget. */
    FOR_BITS (u, b->words, b->members[w]) {
        int missed = left - (layer->degree[u] - layer->inside[u]);
        if ((int64_t)missed * wanted > (int64_t)slack(b, u) * left) {
            put(pooled, u);
            budget += slack(b, u);
            count++;
        }
    }
    if (count < 2)
        return UNCHANGED;
    const int32_t *counts = iqc_recount(b->worker, b->block, pooled, &layer->pooled);
    memset(layer->histogram, 0, (size_t)(count + 1) * sizeof *layer->histogram);
    FOR_BITS (u, b->words, b->candidates[w])
        layer->histogram[count - counts[u]]++;
    b->worker->job->work += 2 * b->live_count;
    const int64_t pool = budget;
    int cost = -1;
    while (wanted) {
        cost++;
        int taken = MIN(wanted, layer->histogram[cost]);
        wanted -= taken;
        budget -= (int64_t)taken * cost;
    }
    if (budget < 0) {
        TESTIFY(b->worker, IQC_OVER_BUDGET, -1, count, pool, b->target - b->member_count,
                pool - budget);
        return CLOSED;
    }
    if (cost + budget >= count)
        return UNCHANGED;
    b->worker->solver->kernel->below(counts, b->words, count - cost - (int)budget, pooled);
    return discard(b, pooled);
}
