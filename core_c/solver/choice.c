/* Which candidate to branch on. It changes the size of the tree, never the answer.
 *
 * Taking a candidate in should fail fast: so prefer one with few neighbours among the nodes that
 * are likely members. Leaving it out should count too: so prefer a neighbour of the member that
 * can spare fewest, all the more if it can spare few compared with the branch as a whole. */
#include "worker.h"

/* -1 if no member is short of partners. The relaxation knows who really is. */
static int neediest_member(const Branch *b) {
    const Layer *layer = b->layer;
    int d = b->target - b->k, chosen = -1, least = INT32_MAX;
    FOR_BITS (u, b->words, b->members[w]) {
        bool needy =
            b->relaxed ? layer->relaxation.support[u] <= d * whole_part(b) : layer->inside[u] < d;
        if (needy && layer->degree[u] < least) {
            least = layer->degree[u];
            chosen = u;
        }
    }
    return chosen;
}

/* Counts neighbours among the nodes of which the relaxation takes this many quarters. */
static void count_likely(const Branch *b, int quarters, int32_t *counts) {
    Word *set = b->layer->sets[0];
    int32_t limit = (quarters * whole_part(b) << PULL_SHIFT) / 4;
    b->worker->solver->kernel->below(b->layer->relaxation.pull, b->words, limit, set);
    for (int w = 0; w < b->words; w++)
        set[w] = ~set[w] & b->layer->live[w];
    count_within(b->worker, b->block, set, counts);
}

/* With several layers, u is also likelier to fail if few have it, with few neighbours to spare. */
static int standing_in_all(const Level *level, int u, int d) {
    int count = 0, spare = 0;
    FOR_EACH (i, level->possible)
        if (has(level->layers[i].live, u)) {
            count++;
            spare += MIN(level->layers[i].degree[u] - d, 32);
        }
    return 16 * count + 16 * spare / count;
}

static int choose_in(const Level *level, const Branch *b) {
    Layer *layer = b->layer;
    int d = b->target - b->k, needy = neediest_member(b), bonus = 0;
    const Word *helps = row(b->block, needy < 0 ? b->newest : needy);
    if (needy >= 0)
        bonus = (int)square_root(64 * (int64_t)(b->live_count - b->target) /
                                 (layer->degree[needy] - d + 1));
    int32_t *likely = layer->counts, *very_likely = layer->counts;
    if (b->relaxed) {
        count_likely(b, 1, likely);
        count_likely(b, 3, very_likely = layer->histogram);
    } else {
        for (int w = 0; w < b->words; w++)
            layer->sets[0][w] = (helps[w] & b->candidates[w]) | b->members[w];
        count_within(b->worker, b->block, layer->sets[0], likely);
    }
    int chosen = -1, least = INT32_MAX;
    const Word *choices = b->coloured ? layer->pivots : b->candidates;
    FOR_BITS (u, b->words, choices[w]) {
        int score = 16 * (likely[u] + very_likely[u] - bonus * has(helps, u)) +
                    3 * MIN(layer->degree[u] - d, 32);
        if (b->relaxed)
            score -= layer->relaxation.pull[u] >> 7;
        if (level->count > 1)
            score += standing_in_all(level, u, d);
        if (score < least) {
            least = score;
            chosen = u;
        }
    }
    b->worker->job->work += 50 + 2 * b->live_count * popcount(level->possible);
    return chosen;
}

/* A branch closes when fewer than a quorum of layers are left, so the one to bring down is the
 * last of the quorum with most edges. */
Word iqc_marginal_layer(Worker *worker, const Level *level, Word among) {
    if (popcount(among) == 1)
        return (Word)lowest_bit(among);
    int32_t edges[MOST_NETWORKS] = {0};
    FOR_EACH (i, level->possible) {
        const Layer *layer = &level->layers[i];
        int64_t sum = 0;
        FOR_BITS (u, level->words, layer->live[w])
            sum += layer->degree[u];
        edges[i] = (int32_t)MIN(sum, INT32_MAX);
        worker->job->work += 10 + layer->branch.live_count;
    }
    int32_t last = iqc_reached(worker->solver, edges);
    Word chosen = (Word)lowest_bit(among);
    FOR_EACH (i, among)
        chosen = abs(edges[i] - last) < abs(edges[chosen] - last) ? i : chosen;
    return chosen;
}

/* With small k, the layer that falls soonest is the one whose member can spare fewest. */
static Word neediest_layer(const Level *level, Word among) {
    Word chosen = (Word)lowest_bit(among);
    int least = INT32_MAX;
    FOR_EACH (i, among) {
        int u = neediest_member(&level->layers[i].branch);
        if (u >= 0 && level->layers[i].degree[u] < least) {
            least = level->layers[i].degree[u];
            chosen = i;
        }
    }
    return chosen;
}

/* A `satisfied` layer, in which all that is left is a k-plex, cannot be brought down. */
const Branch *iqc_guide(Worker *worker, const Level *level, Word satisfied) {
    if (level->count == 1)
        return &level->layers->branch;
    Word among = level->possible & ~satisfied, relaxed = 0;
    if (!has_large_k(worker))
        return &level->layers[neediest_layer(level, among)].branch;
    FOR_EACH (i, among)
        relaxed |= level->layers[i].branch.relaxed ? bit(i) : 0;
    return &level->layers[iqc_marginal_layer(worker, level, relaxed ? relaxed : among)].branch;
}

int iqc_choose(const Level *level, const Branch *guide) {
    if (guide->live_count > guide->member_count)
        return choose_in(level, guide);
    /* Its k-plex is settled, but the layers do not agree on it. */
    int w = 0;
    while (!(level->live[w] & ~level->members[w]))
        w++;
    return 64 * w + lowest_bit(level->live[w] & ~level->members[w]);
}
