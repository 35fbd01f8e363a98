/* Keeps the groups that have been listed. See listed.h. */
#include "solver.h"

static iqc_status reach_rank(Listed *listed, int32_t ranks) {
    NEED(RESERVE(listed->pages_of, ranks) && RESERVE(listed->entry_of, ranks));
    while (listed->pages_of.count < ranks) {
        listed->pages_of.at[listed->pages_of.count++] = (Ints){0};
        listed->entry_of.at[listed->entry_of.count++] = 0;
    }
    return IQC_OK;
}

iqc_status iqc_remember(Solver *s, const int32_t *nodes, int32_t size) {
    Listed *listed = &s->listing->listed;
    TRY(reach_rank(listed, s->core.graph.n));
    Page *page = listed->pages.count ? &listed->pages.at[listed->pages.count - 1] : NULL;
    if (!page || page->size != size || page->groups == 64) {
        NEED(listed->pages.count < INT32_MAX &&
             PUSH(listed->pages, ((Page){.first = listed->ranks.count, .size = size})));
        page = &listed->pages.at[listed->pages.count - 1];
    }
    const Word group = bit((Word)page->groups++);
    for (int32_t i = 0; i < size; i++) {
        const int32_t rank = s->peel.rank[nodes[i]];
        int64_t *entry = &listed->entry_of.at[rank];
        if (*entry <= page->first) {
            NEED(PUSH(listed->ranks, rank) && PUSH(listed->holders, 0) &&
                 PUSH(listed->pages_of.at[rank], (int32_t)listed->pages.count - 1));
            *entry = page->first + ++page->count;
        }
        listed->holders.at[*entry - 1] |= group;
    }
    for (int32_t rank = 0; rank < size; rank++) {
        const int64_t entry = listed->entry_of.at[rank];
        if (entry <= page->first || !(listed->holders.at[entry - 1] & group))
            break;
        listed->first_ranks = MAX(listed->first_ranks, rank + 1);
    }
    return IQC_OK;
}

void iqc_free_listed(Listed *listed) {
    for (int64_t rank = 0; rank < listed->pages_of.count; rank++)
        free(listed->pages_of.at[rank].at);
    free(listed->pages_of.at);
    free(listed->entry_of.at);
    free(listed->pages.at);
    free(listed->ranks.at);
    free(listed->holders.at);
}
