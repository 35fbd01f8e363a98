/* The k-plexes whose highest rank is one given root: rules on adjacency lists that close most
 * such subproblems, and shrink the others, before any bit matrix is built.
 *
 * Throughout, t is the target size and d = t − k the partners that each member needs. Part of a
 * k-plex is a k-plex, so if there is one of t or more there is one of exactly t with this root,
 * and with any included nodes. */
#include "checking.h"

/* Puts the root and the included nodes first. Returns how many they are; 0 if one is missing. */
static int fix_members(Worker *worker, int32_t root) {
    const Solver *s = worker->solver;
    int32_t *nodes = worker->nodes.at;
    nodes[worker->nodes.count] = worker->nodes.count ? nodes[0] : root;
    worker->nodes.count++;
    nodes[0] = root;
    int members = 1;
    for (int32_t i = 0; i < s->options.include_count; i++) {
        int32_t rank = s->peel.rank[s->options.include[i]];
        int64_t place = 0;
        while (place < worker->nodes.count && nodes[place] != rank)
            place++;
        if (place == worker->nodes.count) {
            TESTIFY(worker, IQC_INCLUDED_LOST, rank, 0);
            worker->screen = IQC_DEGREE;
            return 0;
        }
        if (place >= members) {
            nodes[place] = nodes[members];
            nodes[members++] = rank;
        }
    }
    return members;
}

static bool suits_included(Worker *worker, int32_t root) {
    const Solver *s = worker->solver;
    for (int32_t i = 0; i < s->options.include_count; i++)
        if (s->peel.rank[s->options.include[i]] > root) {
            TESTIFY(worker, IQC_INCLUDED_EARLIER, s->peel.rank[s->options.include[i]], 0);
            return false;
        }
    TESTIFY(worker, IQC_ROOT_FAR, -1, 0);
    return !is_far(s, root);
}

static iqc_status rule_out(Solver *s, int32_t root, iqc_reason reason) {
    s->core.reason.at[root] = (uint8_t)reason;
    return IQC_OK;
}

/* Screens the root in the worker's network. If it passes, `nodes` lists its candidates. */
static iqc_status screen(Worker *worker, int32_t root, bool *passed) {
    Solver *s = worker->solver;
    const Graph *g = screened_graph(worker);
    int degree = g->lower[root];
    *passed = false;
    /* The next root's lists are asked for now, to arrive while this one is worked on. */
    if (root + 1 < worker->job->task.to)
        for (int i = 0; i < g->lower[root + 1]; i++) {
            int32_t u = lower_neighbours(g, root + 1)[i];
            prefetch(&g->first[u]);
            prefetch(&g->lower[u]);
            prefetch(&worker->tally.at[u]);
        }
    NEED(RESERVE(worker->nodes, root + 1) && RESERVE(worker->near, degree) &&
         RESERVE(worker->histogram, 2 * degree + 2));
    worker->near.count = 0;
    for (const int32_t *u = lower_neighbours(g, root); degree--; u++)
        if (!is_out(s, *u))
            worker->near.at[worker->near.count++] = *u;
    Job *job = worker->job;
    int64_t neighbours = worker->near.count, before = job->work;
    bool close;
    TRY(iqc_screen_by_shared(worker, root, &close));
    job->counts.work[worker->screen = IQC_COMMON_NEIGHBOURS] += job->work - before;
    if (!close)
        return rule_out(s, root, is_layered(s) ? IQC_THIN_NEIGHBOURHOOD : IQC_FEW_SHARED);
    NEED(root >= s->core.dense.n ||
         (RESERVE(worker->sets, root / 64 + 1) && RESERVE(worker->shares, root + 64)));
    before = job->work;
    *passed = iqc_has_rich_neighbourhood(worker, root, worker->near.count == neighbours);
    /* Without that rule, this only lists the nodes within two hops. */
    if (rule_on(s, IQC_NEIGHBOURHOOD))
        job->counts.work[IQC_NEIGHBOURHOOD] += job->work - before;
    return rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
}

/* Screens it in each of the `possible` networks, and drops those in which it fails. The nodes
 * that any of them lists gather in `group`, with their votes. */
static iqc_status screen_each(Worker *worker, int32_t root, Word *possible) {
    NEED(RESERVE(worker->group, root + 1));
    FOR_EACH (network, *possible) {
        bool passed;
        worker->network = (int)network;
        TRY(screen(worker, root, &passed));
        TRY(check_stop(worker));
        if (!passed && popcount(*possible &= ~bit(network)) < worker->solver->quorum) {
            if (worker->tree) {
                worker->tree->evidence.network = (int32_t)network;
                worker->tree->evidence.networks_left = popcount(*possible);
            }
            break;
        }
        for (int64_t i = 0; passed && i < worker->nodes.count; i++) {
            int32_t u = worker->nodes.at[i];
            if (!worker->votes.at[u])
                worker->group.at[worker->group.count++] = u;
            worker->votes.at[u] |= bit(network);
        }
        worker->job->work += 2 * passed * worker->nodes.count;
    }
    return IQC_OK;
}

/* A member is a candidate in every network of the quorum, so it needs that many votes. Leaves
 * the members and candidates in `nodes` and `held`; `members` is 0 if the root is out. */
static iqc_status screen_by_vote(Worker *worker, int32_t root, Word possible, int *members) {
    const int quorum = worker->solver->quorum;
    Ints *nodes = &worker->nodes, *listed = &worker->group;
    Word *votes = worker->votes.at;
    listed->count = 0;
    iqc_status status = screen_each(worker, root, &possible);
    if (status == IQC_OK && !RESERVE(worker->held, listed->count + 1))
        status = IQC_NO_MEMORY;
    if (status == IQC_OK && popcount(possible) >= quorum) {
        nodes->count = 0;
        for (int64_t i = 0; i < listed->count; i++)
            if (popcount(votes[listed->at[i]]) >= quorum)
                nodes->at[nodes->count++] = listed->at[i];
        TESTIFY(worker, IQC_ROOT_FEW_VOTES, -1, nodes->count);
        worker->screen = IQC_DEGREE;
        if (nodes->count + 1 >= worker->job->target)
            *members = fix_members(worker, root);
        for (int i = 1; i < *members; i++)
            if (popcount(possible &= votes[nodes->at[i]]) < quorum) {
                TESTIFY(worker, IQC_INCLUDED_LOST, nodes->at[i], 0);
                *members = 0;
            }
        for (int64_t i = 0; i < nodes->count; i++)
            worker->held.at[i] = i ? votes[nodes->at[i]] : possible;
    }
    for (int64_t i = 0; i < listed->count; i++)
        votes[listed->at[i]] = 0;
    return status;
}

iqc_status iqc_screen_root(Worker *worker, int32_t root, Task *task, Word *networks) {
    Solver *s = worker->solver;
    Job *job = worker->job;
    int d = job->target - job->k;
    task->members = 0;
    job->work += 3;
    worker->screen = IQC_DEGREE;
    if (!suits_included(worker, root))
        return rule_out(s, root, is_far(s, root) ? IQC_FAR_FROM_INCLUDED : IQC_THIN_NEIGHBOURHOOD);
    if (peeled_degree(s, root) < d) {
        TESTIFY(worker, IQC_ROOT_FEW_PARTNERS, -1, peeled_degree(s, root));
        return rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
    }
    if (root + 1 < job->target) {
        TESTIFY(worker, IQC_ROOT_FEW_LATER, -1, root + 1);
        return rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
    }
    if (is_refuted(s, root)) {
        worker->screen = IQC_SEMIDEFINITE;
        return IQC_OK;
    }
    if (is_out(s, root)) {
        TESTIFY(worker, IQC_ROOT_SIEVED, -1, 0);
        worker->screen = IQC_NEIGHBOURHOOD;
        return rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
    }
    *networks = 0;
    for (int i = 0; i < s->networks; i++)
        if (s->core.networks[i].lower[root] >= d && *cap_of(s, root, i) >= job->target)
            *networks |= bit(i);
    job->work += 2 * (s->networks - 1);
    if (popcount(*networks) < s->quorum) {
        job->counts.fired[worker->screen = IQC_HAND_DOWN]++;
        return IQC_OK;
    }
    atomic_set(&worker->root, root + 1);
    int members = 0;
    if (is_layered(s)) {
        TRY(screen_by_vote(worker, root, *networks, &members));
    } else {
        bool passed;
        TRY(screen(worker, root, &passed));
        members = passed ? fix_members(worker, root) : 0;
    }
    *task = (Task){.ranks = worker->nodes.at,
                   .held = worker->held.at,
                   .members = members,
                   .count = (int32_t)worker->nodes.count,
                   .root = root};
    return IQC_OK;
}

iqc_status iqc_search_subproblem(Worker *worker, int32_t root) {
    Job *job = worker->job;
    const int64_t before = job->work;
    Task task;
    Word networks;
    if (CHECKED_IF(iqc_check_skips_root(worker, root)))
        return IQC_OK;
    TRY(iqc_screen_root(worker, root, &task, &networks));
    CHECKED(iqc_check_root(worker, root, &task));
    if (!worker->solver->options.record)
        return task.members ? iqc_search_branch(worker, &task) : IQC_OK;
    TRY(iqc_note_screening(worker, root, job->work - before, task.members));
    if (!task.members)
        return IQC_OK;
    iqc_turn turn = {.target = job->target,
                     .work = job->work,
                     .branches = (int32_t)job->branches,
                     .networks = networks};
    iqc_status status = iqc_search_branch(worker, &task);
    NEED(PUSH(job->turns, iqc_turn_of(job, root, turn, status)));
    return status;
}
