/* A root's neighbours, by what they share with it. See subproblem.c for t and d.
 *
 * Two members with an edge each miss at most k − 1 of the other t − 2, so they share t − 2k
 * neighbours. So the root's partners lie in that core of the graph on its neighbours. */
#include "worker.h"

/* The least that this size or any larger one asks for. Within a band the need rises by one with
 * each size, and at the foot of the next it falls by one, so the next size is the only rival. */
static int least_share_from(const Solver *s, int32_t size) {
    return MIN(size - 2 * get_k(s, size), size + 1 - 2 * get_k(s, size + 1));
}

/* Most roots fall here, after a few short lists: too many of their neighbours share less than
 * `shared` for d to be left. The filter stays in the cache, and can only count too much. */
static bool has_too_many_loose(Worker *worker, int32_t root, int shared, int d) {
    enum { LONG_LIST = 8 }; /* Times the root's. Such a neighbour is given the benefit of doubt. */
    const Graph *g = screened_graph(worker);
    const int32_t *near = worker->near.at;
    const int degree = (int)worker->near.count;
    uint8_t *filter = worker->filter;
    int spare = degree - d;
    if (degree > UINT8_MAX)
        return false;
    for (int i = 0; i < degree; i++) {
        filter[near[i] & (FILTER - 1)]++;
        prefetch(lower_neighbours(g, near[i]));
        prefetch(lower_neighbours(g, near[i]) + 16);
    }
    /* Those of higher rank have fewer neighbours, so they go first. */
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < degree && spare >= 0; i++) {
            const int32_t u = near[i], *begin = lower_neighbours(g, u), *next = begin;
            if ((u < root - root / 4) != pass || has_more_below(g, u, LONG_LIST * degree, root))
                continue;
            int count = 0;
            for (; *next < root; next++) /* The root itself ends the loop. */
                count += filter[*next & (FILTER - 1)];
            const int loose = count < shared;
            spare -= loose;
            filter[u & (FILTER - 1)] -= (uint8_t)loose;
            worker->job->work += 15 + (next - begin) / 2;
        }
    for (int i = 0; i < degree; i++)
        filter[near[i] & (FILTER - 1)] = 0;
    worker->job->work += 3 * degree;
    TESTIFY(worker, IQC_ROOT_FEW_SHARED, -1, degree, d + spare, shared);
    return spare < 0;
}

/* Whether its neighbours fill enough of the dense matrix to be counted where they are. */
static bool fills_dense(const Worker *worker, int32_t root) {
    enum { RANKS_PER_NEIGHBOUR = 6 };
    return root < worker->solver->core.dense.n && root <= RANKS_PER_NEIGHBOUR * worker->near.count;
}

/* The root's neighbours in a block. */
typedef struct {
    Block block;
    Word *all, *left, *loose;
    Tally shares;
    bool by_rank; /* Or else by place in `near`. */
} Circle;

static iqc_status open_circle(Worker *worker, int32_t root, Circle *c) {
    const Solver *s = worker->solver;
    const Ints *near = &worker->near;
    if ((c->by_rank = fills_dense(worker, root))) {
        c->block = dense_below(s, root);
    } else {
        TRY(iqc_load_level(worker, near->at, NULL, (int)near->count, bit(worker->network)));
        c->block = worker->levels->layers->block;
    }
    const int words = c->block.words;
    NEED(RESERVE(worker->sets, SCREENING_SETS * words) && RESERVE(worker->shares, 64 * words));
    clear_set(worker->sets.at, SCREENING_SETS * words);
    memset(worker->shares.at, 0, 64 * (size_t)words * sizeof *worker->shares.at);
    c->all = worker->sets.at;
    c->left = c->all + words;
    c->loose = c->left + words;
    c->shares = (Tally){c->loose + words, worker->shares.at};
    for (int i = 0; i < near->count; i++)
        put(c->all, c->by_rank ? near->at[i] : i);
    copy_set(c->left, c->all, words);
    return IQC_OK;
}

/* Drops those that share less until none does, or fewer than d are left. Returns how many are. */
static int peel(Worker *worker, Circle *c, int shared, int d) {
    const int words = c->block.words;
    for (int before = -1;;) {
        const int left = set_size(c->left, words);
        if (left < d || left == before)
            return left;
        before = left;
        const int32_t *shares = iqc_recount(worker, &c->block, c->left, &c->shares);
        worker->solver->kernel->below(shares, words, shared, c->loose);
        for (int w = 0; w < words; w++)
            c->left[w] &= ~c->loose[w];
        worker->job->work += 10 + 6 * words;
    }
}

/* A size that fails like this rules out all larger ones too. */
static int32_t cap_by_shared(Worker *worker, Circle *c) {
    const Solver *s = worker->solver;
    copy_set(c->left, c->all, c->block.words);
    int32_t size = wanted_size(s);
    for (int peeled = 0, left = (int)worker->near.count; size < worker->job->target; size++) {
        const int shared = least_share_from(s, size);
        if (shared > peeled)
            left = peel(worker, c, peeled = shared, partners_needed(s, size));
        if (left < partners_needed(s, size))
            break;
    }
    return size - 1;
}

static iqc_status screen_by_shared(Worker *worker, int32_t root, bool *passed) {
    Solver *s = worker->solver;
    Job *job = worker->job;
    Ints *near = &worker->near;
    const int d = job->target - job->k, shared = d - job->k, degree = (int)near->count;
    const int64_t before = job->work;
    int32_t *cap = hands_down(s) ? cap_of(s, root, worker->network) : NULL;
    if ((*passed = shared <= 0 || degree < d || !rule_on(s, IQC_COMMON_NEIGHBOURS)))
        return IQC_OK;
    /* A root that has a cap has been through this. */
    if (!fills_dense(worker, root) && (!cap || *cap == s->n) &&
        (cap ? has_too_many_loose(worker, root, least_share_from(s, wanted_size(s)),
                                  partners_needed(s, wanted_size(s)))
             : has_too_many_loose(worker, root, shared, d))) {
        job->counts.fired[IQC_COMMON_NEIGHBOURS]++;
        if (cap)
            *cap = wanted_size(s) - 1;
        return IQC_OK;
    }
    job->work = before;
    Circle c;
    TRY(open_circle(worker, root, &c));
    const int left = peel(worker, &c, shared, d);
    job->counts.fired[IQC_COMMON_NEIGHBOURS] += left < degree;
    TESTIFY(worker, IQC_ROOT_FEW_SHARED, -1, degree, left, shared);
    if (cap)
        *cap = left < d ? cap_by_shared(worker, &c) : MIN(*cap, s->upper);
    if ((*passed = left >= d)) {
        near->count = 0;
        for (int i = 0; i < degree; i++)
            if (has(c.left, c.by_rank ? near->at[i] : i))
                near->at[near->count++] = near->at[i];
    }
    return IQC_OK;
}

/* A replay knows no caps, and must count the same work for a root that is searched. So the quick
 * test is free for one that passes it, and of several networks, one that fails has a flat price. */
iqc_status iqc_screen_by_shared(Worker *worker, int32_t root, bool *passed) {
    const int64_t flat = worker->job->work + 20 * worker->near.count;
    TRY(screen_by_shared(worker, root, passed));
    if (!*passed && is_layered(worker->solver))
        worker->job->work = flat;
    return IQC_OK;
}
