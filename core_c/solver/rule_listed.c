/* A maximal group lies in no larger one that has been listed. So for each listed group that holds
 * all the members, a candidate outside it must join: if there is none the branch is closed, and if
 * there is one it is forced. With several networks this holds of what they all agree on. */
#include "frame.h"

/* The tally has each live node's number, plus one. */
static iqc_status load_page(Worker *worker, Level *level, const Page *page, int members) {
    const Listed *listed = &worker->solver->listing->listed;
    const int32_t *ranks = listed->ranks.at + page->first, *place = worker->tally.at;
    const Word *holders = listed->holders.at + page->first;
    Cover *cover = &level->cover;
    const int words = level->words;
    Word groups = first_bits(page->groups), lost[3] = {0}; /* Those that have lost 1, 2, 3. */
    for (int32_t i = 0; i < page->count; i++) {
        const int u = place[ranks[i]] - 1;
        if (u < 0) {
            lost[2] |= lost[1] & holders[i];
            lost[1] |= lost[0] & holders[i];
            lost[0] |= holders[i];
        } else if (has(level->members, u)) {
            groups &= holders[i];
            members--;
        }
    }
    worker->job->work += 10 + 2 * page->count;
    const int spare = page->size - worker->job->target;
    /* A group that has lost more than this is too small to hold a find. */
    if (spare < 3)
        groups &= ~lost[spare];
    if (members || !groups)
        return IQC_OK;
    NEED(RESERVE(cover->tiles, 64 * words) && RESERVE(cover->sets, cover->sets.count + 64 * words));
    Word *tiles = cover->tiles.at;
    clear_set(tiles, 64 * words);
    for (int32_t i = 0; i < page->count; i++)
        if (place[ranks[i]])
            tiles[place[ranks[i]] - 1] = holders[i];
    for (int w = 0; w < words; w++)
        worker->solver->kernel->transpose(tiles + 64 * w);
    FOR_EACH (group, groups)
        for (int w = 0; w < words; w++)
            cover->sets.at[cover->sets.count++] = tiles[64 * w + group];
    worker->job->work += 200 * words;
    return IQC_OK;
}

/* For the level's first branch, which holds all that follow. */
static iqc_status load_cover(Worker *worker, Level *level) {
    const Listing *listing = worker->solver->listing;
    const Listed *listed = &listing->listed;
    Cover *cover = &level->cover;
    cover->loaded = true;
    cover->sets.count = 0;
    const Ints *pages = NULL;
    FOR_BITS (u, level->words, level->members[w]) {
        if (level->node[u] >= listed->pages_of.count)
            return IQC_OK;
        const Ints *own = &listed->pages_of.at[level->node[u]];
        pages = pages && pages->count <= own->count ? pages : own;
    }
    FOR_BITS (u, level->words, level->live[w])
        worker->tally.at[level->node[u]] = u + 1;
    const int members = set_size(level->members, level->words);
    iqc_status status = IQC_OK;
    for (int64_t i = 0; i < pages->count && pages->at[i] < listing->larger_pages && !status; i++)
        if (!(status = load_page(worker, level, &listed->pages.at[pages->at[i]], members)))
            status = check_stop(worker);
    FOR_BITS (u, level->words, level->live[w])
        worker->tally.at[level->node[u]] = 0;
    return status;
}

/* A layer that has lost one of them is no longer possible. */
static Verdict force(const Solver *s, Level *level, const Word *forced) {
    FOR_EACH (i, level->possible) {
        Branch *b = &level->layers[i].branch;
        for (int w = 0; w < level->words; w++) {
            if (forced[w] & ~b->layer->live[w])
                level->possible &= ~bit(i);
            b->members[w] |= forced[w];
            b->candidates[w] &= ~forced[w];
        }
    }
    return popcount(level->possible) < s->quorum ? CLOSED : NARROWED;
}

/* Branching on the few candidates outside one group ends the branch after as many steps, whereas
 * those inside could be tried in every combination. */
static void set_pivots(Level *level, const Word *group) {
    FOR_EACH (i, level->possible) {
        Branch *b = &level->layers[i].branch;
        Word any = 0;
        for (int w = 0; w < level->words; w++)
            any |= b->layer->pivots[w] = b->candidates[w] & ~group[w];
        b->pivoted = any;
    }
}

iqc_status iqc_apply_listed(Worker *worker, Level *level, Verdict *verdict) {
    Cover *cover = &level->cover;
    const int words = level->words, size = worker->solver->upper;
    const int members = set_size(level->members, words);
    *verdict = CLOSED;
    if (members > size)
        return IQC_OK; /* Its sets are larger than any that is still to be listed. */
    Note note = get_note(level);
    if (!cover->loaded) {
        TRY(load_cover(worker, level));
        note.covers = (int32_t)(cover->sets.count / words);
    }
    Word *forced = level->layers->sets[0];
    clear_set(forced, words);
    Sifting sifting = {cover->sets.at, note.covers, words, worker->job->target,
                       level->members, level->live, forced};
    const int lacked = note.covers ? worker->solver->kernel->sift(&sifting) : -1;
    worker->job->work += 20 + 2 * words * (int64_t)note.covers;
    note.covers = sifting.count;
    set_note(level, note);
    /* With `size` members, they are the only set that is left to list. */
    if (lacked == 0 || (lacked > 0 && members == size))
        return IQC_OK;
    if (lacked > 1)
        set_pivots(level, cover->sets.at);
    *verdict = lacked == 1 ? force(worker->solver, level, forced) : UNCHANGED;
    return IQC_OK;
}
