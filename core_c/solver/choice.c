/* Which candidate to branch on. It changes the size of the tree, never the answer.
 *
 * Taking a candidate in should fail fast: so prefer one with few neighbours among the nodes that
 * are likely members. Leaving it out should count too: so prefer a neighbour of the member that
 * can spare fewest, all the more if it can spare few compared with the branch as a whole. */
#include "worker.h"

/* A score is in sixteenths of a neighbour. These weights were found by measuring. */
enum {
    NEIGHBOUR = 16,
    SPARE = 3,            /* For each partner that a candidate can spare, */
    MOST_SPARE = 32,      /* up to this many. */
    BONUS_SQUARED = 64,   /* If the member can spare as many as the branch. */
    PULL_PER_POINT = 128, /* Leaving out a candidate that the relaxation likes counts more. */
};

/* -1 if no member is short of partners. The relaxation knows who really is. */
static int neediest_member(const Branch *b) {
    const Layer *layer = b->layer;
    int d = b->target - b->k, chosen = -1, least = INT32_MAX;
    FOR_BITS (u, b->words, b->members[w]) {
        bool needy = b->relaxed ? layer->relaxation.support[u] <= d * WHOLE : layer->inside[u] < d;
        if (needy && layer->degree[u] < least) {
            least = layer->degree[u];
            chosen = u;
        }
    }
    return chosen;
}

/* Each node's neighbours among those of which the relaxation takes three quarters. */
static const int32_t *count_likely(const Branch *b) {
    Layer *layer = b->layer;
    Word *set = layer->sets[0];
    b->worker->solver->kernel->below(layer->relaxation.pull, b->words, 3 * FULL_PULL / 4, set);
    for (int w = 0; w < b->words; w++)
        set[w] = ~set[w] & layer->live[w];
    return iqc_recount(b->worker, b->block, set, &layer->likely);
}

/* Without the relaxation, the likely members are the neighbours of one member. */
static const int32_t *count_helpers(const Branch *b, const Word *helps) {
    Layer *layer = b->layer;
    for (int w = 0; w < b->words; w++)
        layer->sets[0][w] = (helps[w] & b->candidates[w]) | b->members[w];
    return iqc_recount(b->worker, b->block, layer->sets[0], &layer->likely);
}

/* With several layers, u is also likelier to fail if few have it, with few neighbours to spare. */
static int standing_in_all(const Level *level, int u, int d) {
    int count = 0, spare = 0;
    FOR_EACH (i, level->possible)
        if (has(level->layers[i].live, u)) {
            count++;
            spare += MIN(level->layers[i].degree[u] - d, MOST_SPARE);
        }
    return NEIGHBOUR * count + NEIGHBOUR * spare / count;
}

static int choose_in(const Level *level, const Branch *b) {
    Layer *layer = b->layer;
    int d = b->target - b->k, needy = neediest_member(b), bonus = 0;
    const Word *helps = row(b->block, needy < 0 ? b->newest : needy);
    if (needy >= 0)
        bonus = (int)rough_root(BONUS_SQUARED * (int64_t)(b->live_count - b->target) /
                                (layer->degree[needy] - d + 1));
    const int32_t *likely = b->relaxed ? count_likely(b) : count_helpers(b, helps);
    const Relaxation *r = &layer->relaxation;
    const Word *choices = b->pivoted ? layer->pivots : b->candidates;
    int chosen = -1, least = INT32_MAX;
    FOR_BITS (u, b->words, choices[w]) {
        int score = NEIGHBOUR * (likely[u] - bonus * has(helps, u)) +
                    SPARE * MIN(layer->degree[u] - d, MOST_SPARE);
        score += b->relaxed ? NEIGHBOUR * r->outlook[u] / WHOLE - r->pull[u] / PULL_PER_POINT
                            : NEIGHBOUR * likely[u];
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
