/* Lists the maximal γ-quasi-cliques, size by size from the largest down.
 *
 * Those of size t are k-plexes for k = get-k(t), so the solver's search finds them all if its
 * target stays at t. A group that is not maximal lies in a larger one that is, which has been
 * listed by then: rule_listed.c keeps those out. */
#include "worker.h"

enum { LEAST_AHEAD = 2, MOST_AHEAD = 8 }; /* Sizes that looking ahead may be expected to save. */

static iqc_status hand_over(Solver *s) {
    Listing *listing = s->listing;
    const int64_t count = listing->batch.count / s->upper;
    listing->batch.count = 0;
    if (count && listing->take(s->options.user, listing->batch.at, s->upper, count) != IQC_GO_ON)
        atomic_set(&s->stop, 1);
    return iqc_poll(s);
}

iqc_status iqc_list_finds(Solver *s, const Ints *finds) {
    Listing *listing = s->listing;
    const int32_t size = s->upper;
    for (int64_t at = 0; at < finds->count; at += size) {
        if (size > wanted_size(s))
            TRY(iqc_remember(s, finds->at + at, size));
        NEED(iqc_append(&listing->batch, finds->at + at, size));
        if (!--listing->room)
            return IQC_STOPPED;
        if (listing->batch.count >= BATCH)
            TRY(hand_over(s));
    }
    return IQC_OK;
}

/* Most roots have nothing new at most sizes. So one that has just had nothing is asked once for
 * its largest k-plex in the rest of the band that no listed group holds, and is capped at that
 * size. If that costs more than it could save, it is given up. */
static iqc_status look_ahead(Worker *worker, int32_t root, int64_t price) {
    Solver *s = worker->solver;
    Job *job = worker->job;
    const int32_t foot = MAX(foot_of_band(s, job->k), wanted_size(s)), sizes = job->target - foot;
    if (sizes < LEAST_AHEAD || !hands_down(s))
        return IQC_OK;
    Job ahead = {.k = job->k, .target = foot, .work = job->work};
    ahead.budget = job->work + price * MIN(sizes, MOST_AHEAD) / 2;
    worker->job = &ahead;
    const iqc_status status = iqc_search_subproblem(worker, root);
    worker->job = job;
    job->work = ahead.work;
    job->branches += ahead.branches;
    for (int i = 0; status == IQC_OK && !ahead.left_over.count && i < s->networks; i++)
        *cap_of(s, root, i) = MIN(*cap_of(s, root, i), ahead.target - 1);
    iqc_free_job(&ahead);
    return status;
}

iqc_status iqc_list_subproblem(Worker *worker, int32_t root) {
    const Job *job = worker->job;
    const int64_t work = job->work, found = job->found.count;
    if (root < worker->solver->listing->first_root)
        return IQC_OK;
    Task task;
    Word networks;
    TRY(iqc_screen_root(worker, root, &task, &networks));
    if (!task.members)
        return IQC_OK;
    TRY(iqc_search_branch(worker, &task));
    if (job->found.count > found || job->left_over.count)
        return IQC_OK;
    return look_ahead(worker, root, job->work - work);
}

static iqc_status list_size(Solver *s) {
    Ints none = {0};
    s->listing->larger_pages = s->listing->listed.pages.count;
    s->listing->first_root = s->listing->listed.first_ranks;
    s->step = (iqc_step){.k = get_k(s, s->upper), .threshold = s->upper};
    const iqc_status status = iqc_largest_plex(s, s->step.k, s->upper, &none);
    if (status == IQC_NO_MEMORY)
        return status;
    hand_over(s);
    return status;
}

iqc_status iqc_list(Solver *s, iqc_take *take, int64_t most) {
    /* The bands above the largest group are refuted whole, which is far quicker. */
    TRY(iqc_iterate(s));
    Listing listing = {.take = take, .room = most};
    s->listing = &listing;
    s->upper = (int32_t)s->best.count;
    /* The caps are bounds whatever was wanted when they were found, so they stay. */
    s->best.count = 0;
    s->nodes_left = s->n;
    s->core.refuted.count = 0;
    iqc_status status = IQC_OK;
    while (s->upper >= wanted_size(s) && (status = iqc_check_limits(s)) == IQC_OK &&
           (status = list_size(s)) == IQC_OK)
        s->upper--;
    s->listing = NULL;
    iqc_free_listed(&listing.listed);
    free(listing.batch.at);
    return status;
}
