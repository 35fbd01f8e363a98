/* Bounds from the members' slack: of the candidates that a member misses, it can take only so
 * many. What those parts cannot give must come from the rest, and that rules out candidates. */
#include "worker.h"

/* `wanted` of the new members must lie in `rest`. A candidate can take its neighbours there,
 * its slack in non-neighbours, and itself; and one outside `rest` is not among those wanted. */
static Verdict demand(Branch *b, const Word *rest, int wanted) {
    Layer *layer = b->layer;
    const Kernel *kernel = b->worker->solver->kernel;
    Word *doomed = layer->sets[1], *doomed_outside = layer->sets[2];
    int least = wanted + b->member_count - b->k;
    if (wanted <= 0)
        return UNCHANGED;
    for (int w = 0; w < b->words; w++)
        doomed[w] = rest[w] | b->members[w];
    count_within(b->worker, b->block, doomed, layer->counts);
    kernel->below(layer->counts, b->words, least, doomed);
    kernel->below(layer->counts, b->words, least + 1, doomed_outside);
    b->worker->job->work += 15 + 5 * b->words;
    for (int w = 0; w < b->words; w++) {
        if (doomed[w] & b->members[w])
            return CLOSED;
        doomed[w] |= doomed_outside[w] & ~rest[w];
    }
    return discard(b, doomed);
}

/* One part: the candidates that the newest member misses. */
Verdict iqc_apply_pairs(Branch *b) {
    if (!slack(b, b->newest))
        return UNCHANGED; /* It misses none. */
    Word *rest = b->layer->sets[0];
    for (int w = 0; w < b->words; w++)
        rest[w] = b->candidates[w] & row(b->block, b->newest)[w];
    return demand(b, rest, b->target - b->member_count - slack(b, b->newest));
}

/* Parts are taken greedily: the most candidates for each unit of slack first. */
Verdict iqc_apply_partition(Branch *b) {
    if (b->k == 1)
        return UNCHANGED; /* There is no slack. */
    Layer *layer = b->layer;
    Word *rest = layer->sets[0];
    int32_t *useful = layer->list;
    int count = 0, wanted = b->target - b->member_count, left = b->live_count - b->member_count;
    copy_set(rest, b->candidates, b->words);
    /* Each `demand` leaves the counts for the new `rest`. */
    FOR_BITS (u, b->words, b->members[w]) {
        useful[count++] = u;
        layer->counts[u] = layer->degree[u];
    }
    while (wanted > 0) {
        int chosen = -1, chosen_missed = 0, chosen_slack = 1, before = count;
        count = 0;
        for (int i = 0; i < before; i++) {
            int u = useful[i], spare = slack(b, u);
            int missed = left - (layer->counts[u] - layer->inside[u]);
            if (missed <= spare)
                continue;
            useful[count++] = u;
            if ((int64_t)missed * chosen_slack > (int64_t)chosen_missed * spare) {
                chosen = u;
                chosen_missed = missed;
                chosen_slack = spare;
            }
        }
        b->worker->job->work += 3 * before;
        if (chosen < 0)
            break;
        for (int w = 0; w < b->words; w++)
            rest[w] &= row(b->block, chosen)[w];
        left -= chosen_missed;
        wanted -= chosen_slack;
        if (left < wanted)
            return CLOSED;
        Verdict verdict = demand(b, rest, wanted);
        if (verdict != UNCHANGED)
            return verdict;
    }
    return UNCHANGED;
}
