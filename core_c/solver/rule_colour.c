/* The colouring bound, for cliques. From k = 2 on it was measured to cost more than it saves. */
#include "worker.h"

/* Takes an independent set out of `rest`. False if that was empty. */
static bool take_class(Branch *b, Word *rest) {
    Word *open = b->layer->sets[0];
    bool any = false;
    copy_set(open, rest, b->words);
    for (int w = 0; w < b->words; w++)
        while (open[w]) {
            int u = 64 * w + lowest_bit(open[w]);
            any = true;
            drop(open, u);
            drop(rest, u);
            for (int x = w; x < b->words; x++)
                open[x] &= ~row(b->block, u)[x];
            b->worker->job->work += 4 + b->words / 2;
        }
    return any;
}

/* A clique takes at most one node of each independent set. So what is left after one set fewer
 * than the members still wanted holds a member: those are the `pivots`. */
Verdict iqc_apply_colours(Branch *b) {
    Word *rest = b->layer->pivots;
    int wanted = b->target - b->member_count;
    b->pivoted = b->k == 1 && wanted > 0;
    if (!b->pivoted)
        return UNCHANGED;
    copy_set(rest, b->candidates, b->words);
    int classes = 0;
    while (--wanted)
        classes += take_class(b, rest);
    if (set_size(rest, b->words))
        return UNCHANGED;
    TESTIFY(b->worker, IQC_FEW_COLOURS, -1, b->member_count, b->live_count - b->member_count,
            classes);
    return CLOSED;
}
