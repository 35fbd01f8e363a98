/* Looks for larger groups without proof: picks an area around a seed, and walks in it. */
#include "worker.h"

enum {
    JOBS = 4,
    RECALL_EVERY = 8, /* One search in so many starts from the best group. */
    LEAST_AREA = 96,  /* In nodes, as long as twice the target is no more. */
    MOST_AREA = 1024,
    NARROWINGS = 4, /* A seed is drawn from the first third of the ranks fewer times than this. */
    GATHERINGS = 3, /* The most, around a seed. */
    FAR_APART = 4,  /* The bounds are, if they differ by this part of the lower. */
    /* When the search is due, in work: */
    FIRST_DUE = 1000000,
    PROOF_PER_SEARCH = 4,
    PROOF_PER_FRUITLESS = 10, /* On top of that, for what has found nothing, */
    PATIENCE = 1000000000,    /* but for this much while the bounds are far apart. */
};

/* Replaces `nodes` by the `wanted` nodes that have most neighbours among them, of those that
 * could be in a larger group. */
static iqc_status gather(Worker *worker, int wanted) {
    const Solver *s = worker->solver;
    const Graph *g = &s->core.graph;
    Ints *nodes = &worker->nodes, *seen = &worker->near;
    int32_t *tally = worker->tally.at, ranks = core_nodes(s, partners_needed(s, wanted_size(s)));
    int most = (int)nodes->count + 1;
    NEED(RESERVE(*seen, g->n) && RESERVE(worker->histogram, most + 1) && RESERVE(*nodes, wanted));
    seen->count = 0;
    iqc_status status = IQC_OK;
    for (int64_t i = 0; i < nodes->count && status == IQC_OK; i++) {
        int32_t u = nodes->at[i];
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++) {
            seen->at[seen->count] = g->next[e];
            seen->count += tally[g->next[e]]++ == 0;
        }
        worker->job->work += 20 + 2 * (g->first[u + 1] - g->first[u]);
        status = check_stop(worker);
    }
    int32_t *histogram = worker->histogram.at;
    memset(histogram, 0, (size_t)(most + 1) * sizeof *histogram);
    for (int64_t i = 0; i < seen->count; i++) {
        int32_t u = seen->at[i];
        if (u >= ranks || is_far(s, u))
            tally[u] = 0;
        histogram[tally[u]]++;
    }
    int least = most;
    for (; least > 1 && histogram[least] < wanted; least--)
        wanted -= histogram[least];
    nodes->count = 0;
    for (int64_t i = 0; i < seen->count; i++) {
        int32_t u = seen->at[i];
        if (tally[u] > least || (tally[u] == least && wanted-- > 0))
            nodes->at[nodes->count++] = u;
        tally[u] = 0;
    }
    worker->job->work += 4 * seen->count;
    return status;
}

/* Leaves in `nodes` a first guess at a group. Seeds in high cores are likelier, but the largest
 * group may lie far from the densest core. */
static iqc_status guess(Worker *worker, uint64_t *random) {
    const Solver *s = worker->solver;
    const Graph *g = &s->core.graph;
    int32_t ranks = core_nodes(s, partners_needed(s, wanted_size(s)));
    for (uint32_t i = random_below(random, NARROWINGS); i--;)
        ranks = MIN(ranks, ranks / 3 + 1);
    int32_t seed = (int32_t)random_below(random, (uint32_t)ranks);
    if (s->options.include_count)
        seed =
            s->peel
                .rank[s->options.include[random_below(random, (uint32_t)s->options.include_count)]];
    NEED(assign(&worker->nodes, g->next + g->first[seed], g->first[seed + 1] - g->first[seed]));
    for (uint32_t i = 1 + random_below(random, GATHERINGS); i--;)
        TRY(gather(worker, worker->job->target));
    return IQC_OK;
}

static iqc_status recall_best(Worker *worker) {
    const Solver *s = worker->solver;
    NEED(RESERVE(worker->nodes, s->best.count));
    worker->nodes.count = 0;
    for (int64_t i = 0; i < s->best.count; i++)
        if (s->peel.rank[s->best.at[i]] < s->core.graph.n)
            worker->nodes.at[worker->nodes.count++] = s->peel.rank[s->best.at[i]];
    return IQC_OK;
}

static void add_unseen(Worker *worker, Ints *list, const int32_t *nodes, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        if (!worker->tally.at[nodes[i]]++)
            list->at[list->count++] = nodes[i];
}

/* Loads the included nodes, the group in `nodes`, and those around it, in that order. */
static iqc_status load_area(Worker *worker, int around, int *group_size) {
    const Solver *s = worker->solver;
    const iqc_options *options = &s->options;
    Ints *group = &worker->group, *area = &worker->near;
    NEED(assign(group, worker->nodes.at, worker->nodes.count));
    TRY(gather(worker, around));
    NEED(RESERVE(*area, options->include_count + group->count + worker->nodes.count));
    area->count = 0;
    for (int32_t i = 0; i < options->include_count; i++)
        add_unseen(worker, area, &s->peel.rank[options->include[i]], 1);
    add_unseen(worker, area, group->at, group->count);
    *group_size = (int)area->count;
    add_unseen(worker, area, worker->nodes.at, worker->nodes.count);
    for (int64_t i = 0; i < area->count; i++)
        worker->tally.at[area->at[i]] = 0;
    return iqc_load_level(worker, area->at, NULL, (int)area->count, first_bits(s->networks));
}

/* Walks from the first `size` nodes of the area, and leaves the nearest miss in `nodes`. */
static iqc_status walk_area(Worker *worker, int size, uint64_t *random, int *missing) {
    Level *level = worker->levels;
    const Block *block = &level->layers->block;
    Word **sets = level->layers->sets;
    clear_set(sets[WALK_GROUP], block->words);
    clear_set(level->members, block->words);
    clear_set(level->live, block->words);
    for (int u = 0; u < block->n; u++) {
        put(level->live, u);
        if (u < size)
            put(sets[WALK_GROUP], u);
        if (u < worker->solver->options.include_count)
            put(level->members, u);
    }
    TRY(iqc_walk(worker, level, random, missing));
    NEED(RESERVE(worker->nodes, block->n));
    worker->nodes.count = 0;
    FOR_BITS (u, block->words, sets[WALK_NEAREST][w])
        worker->nodes.at[worker->nodes.count++] = level->node[u];
    return IQC_OK;
}

/* As long as a walk ends nearer to a group than the one before, the area moves along with it. */
static iqc_status run_search(Worker *worker) {
    const Solver *s = worker->solver;
    Job *job = worker->job;
    uint64_t random = (uint64_t)job->task.from << 32;
    NEED(iqc_reserve_tally(worker, s->core.graph.n));
    job->target = iqc_next_target(s, (int32_t)s->best.count, &random);
    if (job->task.from % RECALL_EVERY == 0 && s->best.count > 1)
        TRY(recall_best(worker));
    else
        TRY(guess(worker, &random));
    int around = MAX(2 * job->target,
                     MIN(MOST_AREA, MAX(LEAST_AREA, job->target) << random_below(&random, 3)));
    for (int before = INT32_MAX; job->target <= s->upper;) {
        int size, missing, target = job->target;
        TRY(load_area(worker, around, &size));
        TRY(walk_area(worker, size, &random, &missing));
        if (job->target == target && (missing >= before || missing > 2 * target * s->quorum))
            break;
        before = missing;
    }
    return IQC_OK;
}

/* The search gets a share of the proof's work, so easy cases never pay for it. The share is
 * large while the bounds are far apart, and shrinks while the search finds nothing. */
bool iqc_local_search_due(const Solver *s) {
    if (!rule_on(s, IQC_LOCAL_SEARCH) || wanted_size(s) > s->upper)
        return false;
    int64_t fruitless = s->search_work - s->search_work_at_best;
    /* It needs the core of every node that could be in a larger group. */
    int32_t d = partners_needed(s, wanted_size(s));
    int64_t first_due = s->options.slice ? s->options.slice : MAX(FIRST_DUE, 4 * core_edges(s, d));
    for (int32_t i = 0; i < s->options.include_count; i++)
        if (s->peel.rank[s->options.include[i]] >= core_nodes(s, d))
            return false;
    bool far_apart = s->upper > s->best.count + s->best.count / FAR_APART;
    int64_t price = far_apart ? MAX(0, fruitless - PATIENCE) : fruitless;
    return s->proof_work >=
           first_due + PROOF_PER_SEARCH * s->search_work + PROOF_PER_FRUITLESS * price;
}

iqc_status iqc_local_search(Solver *s) {
    TRY(iqc_build_core(s, partners_needed(s, wanted_size(s))));
    Job jobs[JOBS];
    for (int i = 0; i < JOBS; i++)
        jobs[i] = (Job){.task.from = (int32_t)(s->searches++ & INT32_MAX)};
    iqc_status status = iqc_run_jobs(s, jobs, JOBS, run_search);
    int64_t work = 0, before = s->best.count;
    const Ints *largest = &jobs[0].found;
    for (int i = 0; i < JOBS; i++) {
        work += jobs[i].work + 1000;
        if (jobs[i].found.count > largest->count)
            largest = &jobs[i].found;
    }
    s->search_work += work;
    if (iqc_offer_and_log(s, largest->at, largest->count, IQC_BY_SEARCH) != IQC_OK)
        status = IQC_NO_MEMORY;
    current_ledger(s)->counts.fired[IQC_LOCAL_SEARCH] += s->best.count > before;
    current_ledger(s)->counts.work[IQC_LOCAL_SEARCH] += work;
    for (int i = 0; i < JOBS; i++)
        free(jobs[i].found.at);
    s->work += work;
    TRY(status);
    return iqc_spend(s, 0);
}
