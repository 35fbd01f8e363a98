/* The colouring bound, for cliques. From k = 2 on it was measured to cost more than it saves. */
#include "worker.h"

/* Takes an independent set out of `rest`. */
static void take_class(Branch *b, Word *rest) {
    Word *open = b->layer->sets[0];
    copy_set(open, rest, b->words);
    for (int w = 0; w < b->words; w++)
        while (open[w]) {
            int u = 64 * w + lowest_bit(open[w]);
            drop(open, u);
            drop(rest, u);
            for (int x = w; x < b->words; x++)
                open[x] &= ~row(b->block, u)[x];
            b->worker->job->work += 4 + b->words / 2;
        }
}

/* A clique takes at most one node of each independent set. So what is left after one set fewer
 * than the members still wanted holds a member: those are the `pivots`. */
Verdict iqc_apply_colours(Branch *b) {
    Word *rest = b->layer->pivots;
    int wanted = b->target - b->member_count;
    b->coloured = b->k == 1 && wanted > 0;
    if (!b->coloured)
        return UNCHANGED;
    copy_set(rest, b->candidates, b->words);
    while (--wanted)
        take_class(b, rest);
    return set_size(rest, b->words) ? UNCHANGED : CLOSED;
}
