/* A rule that gives up one clique for another, with which test_checking.py tries EXCHANGED. */
#include "checking.h"

/* A candidate that misses at most one other can take its place in any clique, so it joins. With
 * `most` above 1 that is wrong. */
Verdict dominate(Branch *b, int most, bool declared) {
    if (b->k > 1 || b->worker->solver->networks > 1)
        return UNCHANGED;
    FOR_BITS (in, b->words, b->candidates[w]) {
        if (b->live_count - 1 - b->layer->degree[in] > most)
            continue;
        for (int out = 0; declared && out < b->block->n; out++)
            if (out != in && has(b->candidates, out) && !has(row(b->block, in), out))
                EXCHANGED(b, out, in);
        drop(b->candidates, in);
        put(b->members, in);
        return NARROWED;
    }
    return UNCHANGED;
}
