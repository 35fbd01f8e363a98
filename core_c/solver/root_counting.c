/* The nodes within two hops of a root, by what they share with it. See subproblem.c for t and d.
 *
 * `nodes` lists those seen so far, neighbours first. Their tally is one more than the neighbours
 * that they share with the root. */
#include "worker.h"

static int64_t list_length(const Graph *g, int32_t u) {
    return g->first[u + 1] - g->first[u];
}

static void count_through(Worker *worker, int32_t root, int32_t neighbour) {
    int32_t *tally = worker->tally.at, *nodes = worker->nodes.at;
    int64_t count = worker->nodes.count;
    const int32_t *begin = lower_neighbours(screened_graph(worker), neighbour), *next = begin;
    /* The root is the first in the list that is not lower, and ends the loop. */
    for (; *next < root; next++) {
        int32_t fresh = tally[*next] == 0;
        nodes[count] = *next;
        count += fresh;
        tally[*next] += 1 + fresh;
    }
    worker->nodes.count = count;
    worker->job->work += 15 + 3 * (next - begin) / 2;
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

static int32_t cap_by_counting(const Worker *worker, const int32_t *near, const int32_t *far,
                               int most) {
    const Solver *s = worker->solver;
    int32_t size = worker->job->target - 1;
    for (int64_t sum; size >= wanted_size(s); size--) {
        int d = partners_needed(s, size);
        if (least_share(near, far, most, size, d, &sum) <= d)
            break;
    }
    return size;
}

/* `least_share` of the tally. With `hub_left`, one neighbour has not been counted through, and is
 * taken to touch every node: that can only raise the sum. */
static int share_needed(Worker *worker, int32_t root, bool hub_left, bool all_neighbours) {
    Solver *s = worker->solver;
    const Ints *nodes = &worker->nodes;
    int t = worker->job->target, d = t - worker->job->k, degree = (int)worker->near.count;
    int32_t *near = worker->histogram.at, *far = near + degree + 1;
    memset(near, 0, 2 * (size_t)(degree + 1) * sizeof *near);
    for (int64_t i = 0; i < nodes->count; i++)
        (i < degree ? near : far)[worker->tally.at[nodes->at[i]] - 1 + hub_left]++;
    if (hub_left)
        far[1] += t;
    int64_t sum;
    int share = least_share(near, far, degree, t, d, &sum);
    if (degree < d)
        TESTIFY(worker, IQC_ROOT_FEW_PARTNERS, -1, degree);
    else if (sum < 0)
        TESTIFY(worker, IQC_ROOT_FEW_NEAR, -1, nodes->count, 1);
    else
        TESTIFY(worker, IQC_ROOT_LOW_SUM, -1, sum, (int64_t)d * (d - 1));
    if (share > d && all_neighbours && hands_down(s))
        *cap_of(s, root, worker->network) = cap_by_counting(worker, near, far, degree);
    return share;
}

/* A neighbour whose list is far longer than all the others together, or -1. Were it walked for
 * each of its neighbours in turn, the time would be quadratic. */
static int32_t find_hub(const Worker *worker) {
    const Graph *g = screened_graph(worker);
    int64_t total = 0, longest = 0;
    int32_t hub = -1;
    for (int64_t i = 0; i < worker->near.count; i++) {
        int64_t length = list_length(g, worker->near.at[i]);
        total += length;
        if (length > longest) {
            longest = length;
            hub = worker->near.at[i];
        }
    }
    /* Tests, with their tiny graphs, treat the longest list as a hub's. */
    return longest > 2 * (total - longest) || worker->solver->options.slice ? hub : -1;
}

bool iqc_has_rich_neighbourhood(Worker *worker, int32_t root, bool all_neighbours) {
    const Solver *s = worker->solver;
    Job *job = worker->job;
    Ints *nodes = &worker->nodes;
    int32_t *tally = worker->tally.at;
    const bool on = rule_on(s, IQC_NEIGHBOURHOOD);
    int d = job->target - job->k, degree = (int)worker->near.count;
    for (nodes->count = 0; nodes->count < degree; nodes->count++)
        tally[nodes->at[nodes->count] = worker->near.at[nodes->count]] = 1;
    int32_t hub = on ? find_hub(worker) : -1;
    for (int i = 0; i < degree; i++)
        if (worker->near.at[i] != hub)
            count_through(worker, root, worker->near.at[i]);
    int share = on ? share_needed(worker, root, hub >= 0, all_neighbours) : 0;
    if (hub >= 0 && share <= d) {
        count_through(worker, root, hub);
        share = share_needed(worker, root, false, all_neighbours);
    }
    /* Two members without an edge each miss at most k − 2 of the other t − 2. */
    int least = job->k == 1 ? degree + 1 : rule_on(s, IQC_COMMON_NEIGHBOURS) ? d - job->k + 2 : 0;
    job->counts.fired[IQC_NEIGHBOURHOOD] += share > MIN(least, d);
    worker->screen = share > MIN(least, d) ? IQC_NEIGHBOURHOOD
                     : job->k > 1 && least ? IQC_COMMON_NEIGHBOURS
                                           : IQC_DEGREE;
    least = MAX(least, share);
    int64_t count = nodes->count;
    job->work += 3 * count;
    nodes->count = 0;
    for (int64_t i = 0; i < count; i++) {
        int32_t u = nodes->at[i];
        if (i < degree || (tally[u] > least && !is_far(s, u)))
            nodes->at[nodes->count++] = u;
        tally[u] = 0;
    }
    if (share <= d)
        TESTIFY(worker, IQC_ROOT_FEW_NEAR, -1, nodes->count, least);
    return share <= d && nodes->count + 1 >= job->target;
}
