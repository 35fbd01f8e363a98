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

static int choose_in(const Branch *b) {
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
        if (score < least) {
            least = score;
            chosen = u;
        }
    }
    b->worker->job->work += 50 + 2 * b->live_count;
    return chosen;
}

/* A branch closes when fewer than a quorum of layers are left, so the one to bring down is the
 * last of the quorum with most edges. Those in which all that is left is a k-plex cannot fall. */
Branch *iqc_guide(Worker *worker, Level *level, Word satisfied) {
    if (level->count == 1)
        return &level->layers->branch;
    int32_t edges[MOST_NETWORKS] = {0};
    FOR_EACH (i, level->possible) {
        const Layer *layer = &level->layers[i];
        int64_t sum = 1;
        FOR_BITS (u, level->words, layer->live[w])
            sum += layer->degree[u];
        edges[i] = (int32_t)MIN(sum, INT32_MAX);
        worker->job->work += 10 + layer->branch.live_count;
    }
    int32_t last = iqc_reached(worker->solver, edges);
    Word chosen = 0, open = level->possible & ~satisfied;
    int32_t least = INT32_MAX;
    FOR_EACH (i, open ? open : level->possible)
        if (abs(edges[i] - last) < least) {
            least = abs(edges[i] - last);
            chosen = i;
        }
    return &level->layers[chosen].branch;
}

int iqc_choose(const Level *level, const Branch *guide) {
    if (guide->live_count > guide->member_count)
        return choose_in(guide);
    /* Its k-plex is settled, but the layers do not agree on it. */
    int w = 0;
    while (!(level->live[w] & ~level->members[w]))
        w++;
    return 64 * w + lowest_bit(level->live[w] & ~level->members[w]);
}
