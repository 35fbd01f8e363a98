/* Bounds from the members' slack: of the candidates that a member misses, it can take only so
 * many. What those parts cannot give must come from the rest, and that rules out candidates. */
#include "worker.h"

/* The parts that have been split off so far. */
typedef struct {
    int count, members[2];
    int slack, size;
} Parts;

static void add_part(Parts *parts, int member, int spare, int missed) {
    if (parts->count < 2)
        parts->members[parts->count] = member;
    parts->count++;
    parts->slack += spare;
    parts->size += missed;
}

/* Member u's part would be the next, and then the parts and the rest could not fill the target. */
static void testify(const Branch *b, const Parts *parts, int u) {
    int neighbours = b->layer->counts[u] - b->layer->inside[u];
    int missed = b->live_count - b->member_count - parts->size - neighbours;
    TESTIFY(b->worker, IQC_PARTS_FALL_SHORT, b->node[u], slack(b, u), missed,
            b->member_count + parts->slack + slack(b, u) + neighbours, parts->count, parts->slack,
            parts->size);
    for (int i = 0; i < MIN(2, parts->count); i++)
        b->worker->tree->evidence.nodes[1 + i] =
            node_at(b->worker->solver, b->node[parts->members[i]]);
}

/* Of the new members, those that the parts cannot give must lie in `rest`. A node can take its
 * neighbours there, its slack in non-neighbours, and itself; and one outside `rest` is not among
 * those wanted. */
static Verdict demand(Branch *b, const Word *rest, const Parts *parts) {
    Layer *layer = b->layer;
    const Kernel *kernel = b->worker->solver->kernel;
    Word *doomed = layer->sets[1], *doomed_outside = layer->sets[2];
    int wanted = b->target - b->member_count - parts->slack;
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
        if (doomed[w] & b->members[w]) {
            if (b->worker->tree)
                testify(b, parts, 64 * w + lowest_bit(doomed[w] & b->members[w]));
            return CLOSED;
        }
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
    int neighbours = b->layer->degree[b->newest] - b->layer->inside[b->newest];
    Parts parts = {0};
    add_part(&parts, b->newest, slack(b, b->newest), b->live_count - b->member_count - neighbours);
    return demand(b, rest, &parts);
}

/* Parts are taken greedily: the most candidates for each unit of slack first. */
Verdict iqc_apply_partition(Branch *b) {
    if (b->k == 1)
        return UNCHANGED; /* There is no slack. */
    Layer *layer = b->layer;
    Word *rest = layer->sets[0];
    int32_t *useful = layer->list;
    int count = 0, wanted = b->target - b->member_count, left = b->live_count - b->member_count;
    Parts parts = {0};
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
        assert(left >= wanted); /* Or the last demand, or the degrees, would have closed it. */
        add_part(&parts, chosen, chosen_slack, chosen_missed);
        Verdict verdict = demand(b, rest, &parts);
        if (verdict != UNCHANGED)
            return verdict;
    }
    return UNCHANGED;
}
