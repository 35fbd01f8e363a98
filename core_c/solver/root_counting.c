/* The nodes within two hops of a root, by what they share with it. See subproblem.c for t and d.
 *
 * `nodes` lists those seen so far, neighbours first. Their tally is one more than the neighbours
 * that they share with the root. */
#include "worker.h"

/* The first `hubs` of the neighbours have not been counted through. Their lists are so long that
 * the time would be quadratic, and they say little, since they touch nearly everything. */
typedef struct {
    Worker *worker;
    const Graph *g;
    int32_t limit; /* On the ranks. */
    int degree, hubs;
    int32_t *near, *far; /* How many neighbours, and how many others, share each number. */
} Count;

static void count_through(const Count *c, int32_t neighbour) {
    Worker *worker = c->worker;
    int32_t *tally = worker->tally.at, *nodes = worker->nodes.at;
    int64_t count = worker->nodes.count;
    const int32_t *begin = lower_neighbours(c->g, neighbour), *next = begin;
    const int32_t *end = lower_neighbours(c->g, neighbour + 1), limit = c->limit;
    for (; next < end && *next < limit; next++) {
        int32_t fresh = tally[*next] == 0;
        nodes[count] = *next;
        count += fresh;
        tally[*next] += 1 + fresh;
    }
    worker->nodes.count = count;
    worker->job->work += 15 + 3 * (next - begin) / 2;
}

/* The same for all neighbours at once, of a root in the dense matrix. */
static void count_in_dense(const Count *c) {
    Worker *worker = c->worker;
    const Block block = dense_below(worker->solver, c->limit);
    int32_t *tally = worker->tally.at, *nodes = worker->nodes.at, *shares = worker->shares.at;
    clear_set(worker->sets.at, block.words);
    for (int i = 0; i < c->degree; i++)
        put(worker->sets.at, nodes[i]);
    count_within(worker, &block, worker->sets.at, shares);
    int64_t count = c->degree;
    for (int32_t u = 0; u < c->limit; u++) {
        const int32_t fresh = !tally[u] & (shares[u] > 0);
        nodes[count] = u;
        count += fresh;
        tally[u] += shares[u] + fresh;
    }
    worker->nodes.count = count;
    worker->job->work += c->limit;
}

/* Lists the neighbours, hubs first, and counts through the others. */
static Count begin_count(Worker *worker, const Graph *g, int32_t limit, bool in_dense) {
    enum { HUB = 4 }; /* Times the square of the root's degree. Tests have tiny hubs. */
    const Solver *s = worker->solver;
    const int degree = (int)worker->near.count;
    const int64_t hub_degree = s->options.slice ? 2 * limit / 3 : HUB * (int64_t)degree * degree;
    Count c = {
        worker, g, limit, degree, 0, worker->histogram.at, worker->histogram.at + degree + 1};
    const bool spares_hubs = !in_dense && rule_on(s, IQC_NEIGHBOURHOOD);
    int32_t *nodes = worker->nodes.at;
    for (int i = 0; i < degree; i++) {
        const int32_t u = nodes[i] = worker->near.at[i];
        worker->tally.at[u] = 1;
        if (spares_hubs && has_more_below(g, u, hub_degree, limit)) {
            nodes[i] = nodes[c.hubs];
            nodes[c.hubs++] = u;
        }
    }
    worker->nodes.count = degree;
    if (in_dense)
        count_in_dense(&c);
    else
        for (int i = c.hubs; i < degree; i++)
            count_through(&c, nodes[i]);
    return c;
}

static void fill_histograms(const Count *c) {
    const Worker *worker = c->worker;
    const Solver *s = worker->solver;
    const int32_t *nodes = worker->nodes.at, *tally = worker->tally.at;
    memset(c->near, 0, 2 * (size_t)(c->degree + 1) * sizeof *c->near);
    for (int i = c->hubs; i < c->degree; i++)
        c->near[tally[nodes[i]] - 1]++;
    const bool all_in = !s->far && !s->core.sieved.count;
    for (int64_t i = c->degree; i < worker->nodes.count; i++)
        c->far[tally[nodes[i]] - 1] += all_in || !is_out(s, nodes[i]);
    /* Any number may be reached through a hub alone. */
    c->far[0] += c->hubs ? worker->job->target : 0;
}

/* Take d of the root's partners. Each has d − 1 partners besides the root, so summed over the
 * other t − 1 members, the neighbours shared with the root come to d·(d − 1) or more. Returns
 * the least that a member must share if all others share as much as any can; more than d if
 * that is not enough. The histograms count neighbours and non-neighbours by what they share.
 * `sum` is the most that can be shared, or -1 if there are not even nodes enough. */
static int least_share(const int32_t *near, const int32_t *far, int most, int t, int d,
                       int64_t *sum) {
    int64_t missing = (int64_t)d * (d - 1);
    int near_left = d, any_left = t - 1 - d, last = 0;
    /* The d best neighbours, and the best of all the rest. */
    for (int c = most; c >= 0 && near_left + any_left; c--) {
        int first = MIN(near[c], near_left), second = MIN(near[c] - first + far[c], any_left);
        near_left -= first;
        any_left -= second;
        missing -= (int64_t)(first + second) * MIN(c, d);
        if (second)
            last = MIN(c, d);
    }
    *sum = near_left + any_left ? -1 : (int64_t)d * (d - 1) - missing;
    if (near_left + any_left || missing > 0)
        return d + 1;
    return (int)MAX(0, last + missing);
}

/* If j of the hubs are members, the rest is a set of t − j in which each has d − j partners, and
 * the same argument holds for that. Returns the least share for any j. */
static int share_needed(const Count *c, int t, int d, int64_t *sum) {
    int least = d + 1;
    for (int j = MIN(c->hubs, d); j >= 0 && least; j--) {
        const int share = least_share(c->near, c->far, c->degree, t - j, d - j, sum);
        least = share <= d - j ? MIN(least, share) : least;
    }
    return least;
}

static int32_t cap_by_counting(const Count *c) {
    const Solver *s = c->worker->solver;
    int32_t size = c->worker->job->target - 1;
    for (int64_t sum; size >= wanted_size(s); size--) {
        int d = partners_needed(s, size);
        if (share_needed(c, size, d, &sum) <= d)
            break;
    }
    return size;
}

/* `share_needed` for the target, with what follows for a root that fails. */
static int screen_root(const Count *c, bool all_neighbours) {
    Worker *worker = c->worker;
    const int t = worker->job->target, d = t - worker->job->k;
    int64_t sum;
    fill_histograms(c);
    const int share = share_needed(c, t, d, &sum);
    if (share <= d)
        return share;
    if (c->degree < d)
        TESTIFY(worker, IQC_ROOT_FEW_PARTNERS, -1, c->degree);
    else if (c->hubs)
        TESTIFY(worker, IQC_ROOT_THIN_BESIDE_HUBS, worker->nodes.at[0], c->hubs);
    else if (sum < 0)
        TESTIFY(worker, IQC_ROOT_FEW_NEAR, -1, worker->nodes.count, 1);
    else
        TESTIFY(worker, IQC_ROOT_LOW_SUM, -1, sum, (int64_t)d * (d - 1));
    /* Neighbours that were dropped for this size may be back at a smaller one. */
    if (all_neighbours && hands_down(worker->solver))
        *cap_of(worker->solver, c->limit, worker->network) = cap_by_counting(c);
    return share;
}

/* Lists the neighbours with those that share most first. A greedy colouring in that order needs
 * far fewer colours. */
static void sort_neighbours(const Count *c) {
    const Worker *worker = c->worker;
    int32_t *start = c->near;
    memset(start, 0, (size_t)(c->degree + 2) * sizeof *start);
    for (int i = 0; i < c->degree; i++)
        start[c->degree + 2 - worker->tally.at[worker->near.at[i]]]++;
    for (int i = 0; i < c->degree; i++)
        start[i + 1] += start[i];
    for (int i = 0; i < c->degree; i++) {
        const int32_t u = worker->near.at[i];
        worker->nodes.at[start[c->degree + 1 - worker->tally.at[u]]++] = u;
    }
}

/* Keeps the neighbours and those that share `least`, and clears the tally. */
static void end_count(const Count *c, int least) {
    Ints *nodes = &c->worker->nodes;
    int32_t *tally = c->worker->tally.at;
    const int64_t count = nodes->count;
    c->worker->job->work += 3 * count;
    nodes->count = 0;
    for (int64_t i = 0; i < count; i++) {
        int32_t u = nodes->at[i];
        if (i < c->degree || (tally[u] > least && !is_out(c->worker->solver, u)))
            nodes->at[nodes->count++] = u;
        tally[u] = 0;
    }
}

bool iqc_has_rich_neighbourhood(Worker *worker, int32_t root, bool all_neighbours) {
    const Solver *s = worker->solver;
    Job *job = worker->job;
    const int d = job->target - job->k;
    Count c = begin_count(worker, screened_graph(worker), root, root < s->core.dense.n);
    int share = rule_on(s, IQC_NEIGHBOURHOOD) ? screen_root(&c, all_neighbours) : 0;
    if (c.hubs && !share) {
        while (c.hubs)
            count_through(&c, worker->nodes.at[--c.hubs]);
        share = screen_root(&c, all_neighbours);
    }
    /* Two members without an edge each miss at most k − 2 of the other t − 2. */
    int least = job->k == 1                         ? c.degree + 1
                : rule_on(s, IQC_COMMON_NEIGHBOURS) ? MAX(0, d - job->k + 2 - c.hubs)
                                                    : 0;
    job->counts.fired[IQC_NEIGHBOURHOOD] += share > MIN(least, d);
    worker->screen = share > MIN(least, d) ? IQC_NEIGHBOURHOOD
                     : job->k > 1 && least ? IQC_COMMON_NEIGHBOURS
                                           : IQC_DEGREE;
    least = MAX(least, share);
    if (job->k == 1 && share <= d)
        sort_neighbours(&c);
    end_count(&c, least);
    if (share <= d)
        TESTIFY(worker, IQC_ROOT_FEW_NEAR, -1, worker->nodes.count, least);
    return share <= d && worker->nodes.count + 1 >= job->target;
}

bool iqc_may_be_member(Worker *worker, const Graph *g, int32_t node, int32_t limit) {
    const int t = worker->job->target, d = t - worker->job->k;
    int64_t sum;
    worker->tally.at[node] = 1; /* So that it is not listed. */
    const Count c = begin_count(worker, g, limit, false);
    worker->tally.at[node] = 0;
    fill_histograms(&c);
    end_count(&c, INT32_MAX);
    return share_needed(&c, t, d, &sum) <= d;
}
