/* What follows from degrees alone. */
#include "worker.h"

enum { SMALL_WORDS = 64 };

/* No member may miss more than k members, itself counted. */
static Verdict limit_misses(Branch *b) {
    const Kernel *kernel = b->worker->solver->kernel;
    Layer *layer = b->layer;
    Word *full = layer->sets[0];
    b->member_count = set_size(b->members, b->words);
    iqc_recount(b->worker, b->block, b->members, &(Tally){layer->taken, layer->inside});
    kernel->below(layer->inside, b->words, b->member_count - b->k + 1, full);
    discard(b, full);
    FOR_BITS (u, b->words, full[w] & b->members[w]) {
        if (slack(b, u) < 0) {
            TESTIFY(b->worker, IQC_MISSES_TOO_MANY, b->node[u], b->k - 1 - slack(b, u));
            return CLOSED;
        }
        for (int x = 0; x < b->words; x++)
            b->candidates[x] &= row(b->block, u)[x];
    }
    return UNCHANGED;
}

/* Every member of a k-plex of the target size has target − k neighbours in it. On a small block
 * this runs to its fixed point; on a large one it returns to let Stop be noticed. */
Verdict iqc_apply_degrees(Branch *b) {
    Layer *layer = b->layer;
    Word *weak = layer->sets[0], *left = layer->sets[1];
    if (limit_misses(b) == CLOSED)
        return CLOSED;
    for (;;) {
        for (int w = 0; w < b->words; w++)
            left[w] = b->members[w] | b->candidates[w];
        b->live_count = set_size(left, b->words);
        if (b->live_count < b->target) {
            TESTIFY(b->worker, IQC_FEW_LEFT, -1, b->live_count);
            return CLOSED;
        }
        iqc_recount(b->worker, b->block, left, &(Tally){layer->live, layer->degree});
        b->worker->solver->kernel->below(layer->degree, b->words, b->target - b->k, weak);
        b->worker->job->work += 20 + 4 * b->words;
        FOR_BITS (u, b->words, weak[w] & b->members[w]) {
            TESTIFY(b->worker, IQC_FEW_PARTNERS_LEFT, b->node[u], layer->degree[u]);
            return CLOSED;
        }
        if (discard(b, weak) == UNCHANGED)
            return UNCHANGED;
        if (b->words > SMALL_WORDS)
            return NARROWED;
    }
}

/* A member with just the neighbours that it needs must keep them all. */
Verdict iqc_apply_forced(Branch *b) {
    Layer *layer = b->layer;
    Word *tight = layer->sets[0], any = 0;
    b->worker->solver->kernel->below(layer->degree, b->words, b->target - b->k + 1, tight);
    for (int w = 0; w < b->words; w++)
        tight[w] &= b->members[w];
    FOR_BITS (u, b->words, tight[w])
        for (int x = 0; x < b->words; x++) {
            Word needed = b->candidates[x] & row(b->block, u)[x];
            b->members[x] |= needed;
            b->candidates[x] &= ~needed;
            any |= needed;
        }
    return any ? NARROWED : UNCHANGED;
}
