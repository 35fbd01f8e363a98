/* Asks of each candidate v what the relaxation's proof would say if v were a member.
 *
 * Then x(N(v)) − d ≥ 0 would hold, so it may be added to the proof with any weight: that raises
 * the coefficient of each of v's neighbours by the weight. As in rule_relaxation.c, the wanted
 * candidates sum to at most wanted · high + their excess over `high`, for any `high`. Raising a
 * coefficient adds to that excess by as much as it lies above low = high − weight, and by at most
 * the weight. So each candidate needs one sum over its neighbours, rounded up to fit in bytes. If
 * the total is negative, v is out.
 *
 * The relaxation alone lets many weak nodes each be a little in. This drops them all at once. */
#include "worker.h"

enum { PROBE_SHIFT = 5, WEIGHT = WHOLE << PROBE_SHIFT }; /* About two rounds of the descent. */

Verdict iqc_probe(Branch *b, int64_t settled, int32_t limit) {
    const Kernel *kernel = b->worker->solver->kernel;
    Relaxation *r = &b->layer->relaxation;
    const int32_t low = limit - WEIGHT / 2, high = low + WEIGHT;
    const int n = 64 * b->words, wanted = b->target - b->member_count, d = b->target - b->k;
    int count;
    const int64_t common = settled + (int64_t)wanted * high +
                           kernel->excess(r->free_proof, n, high, &count) - (int64_t)WEIGHT * d;
    kernel->soften(r, n, low, PROBE_SHIFT);
    FOR_BITS (u, b->words, b->members[w])
        r->part[u] = WHOLE;
    count = 0;
    FOR_BITS (u, b->words, b->candidates[w])
        r->rows[count++] = u;
    r->row_count = count;
    kernel->support(b->block, r, WHOLE, r->outlook);
    b->worker->job->work += 60 + count * (4 + b->words / 2);
    Word *doomed = b->layer->sets[0];
    clear_set(doomed, b->words);
    for (int i = 0; i < count; i++) {
        const int v = r->rows[i];
        /* v itself is taken, even if that lowers the sum. */
        if (common + ((int64_t)r->outlook[v] << PROBE_SHIFT) + MIN(0, r->proof[v] - high) < 0)
            put(doomed, v);
    }
    return discard(b, doomed);
}
