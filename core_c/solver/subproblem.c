/* The k-plexes whose highest rank is one given root: rules on adjacency lists that close most
 * such subproblems, and shrink the others, before any bit matrix is built.
 *
 * Throughout, t is the target size and d = t − k the partners that each member needs. Part of a
 * k-plex is a k-plex, so if there is one of t or more there is one of exactly t with this root,
 * and with any included nodes. */
#include "worker.h"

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
        if (place == worker->nodes.count)
            return 0;
        if (place >= members) {
            nodes[place] = nodes[members];
            nodes[members++] = rank;
        }
    }
    return members;
}

static bool suits_included(const Solver *s, int32_t root) {
    for (int32_t i = 0; i < s->options.include_count; i++)
        if (s->peel.rank[s->options.include[i]] > root)
            return false;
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
        }
    NEED(RESERVE(worker->nodes, root + 1) && RESERVE(worker->near, degree) &&
         RESERVE(worker->histogram, 2 * degree + 2));
    worker->near.count = 0;
    for (const int32_t *u = lower_neighbours(g, root); degree--; u++)
        if (!is_far(s, *u))
            worker->near.at[worker->near.count++] = *u;
    int64_t neighbours = worker->near.count;
    if (!iqc_has_close_neighbours(worker, root))
        return rule_out(s, root, is_layered(s) ? IQC_THIN_NEIGHBOURHOOD : IQC_FEW_SHARED);
    rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
    *passed = iqc_has_rich_neighbourhood(worker, root, worker->near.count == neighbours);
    return IQC_OK;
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
        if (!passed && popcount(*possible &= ~bit(network)) < worker->solver->quorum)
            break;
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
        if (nodes->count + 1 >= worker->job->target)
            *members = fix_members(worker, root);
        for (int64_t i = 0; i < nodes->count; i++)
            worker->held.at[i] = i ? votes[nodes->at[i]] : possible;
    }
    for (int64_t i = 0; i < listed->count; i++)
        votes[listed->at[i]] = 0;
    return status;
}

iqc_status iqc_search_subproblem(Worker *worker, int32_t root, double share) {
    Solver *s = worker->solver;
    Job *job = worker->job;
    int d = job->target - job->k;
    job->work += 3;
    if (!suits_included(s, root))
        return rule_out(s, root, is_far(s, root) ? IQC_FAR_FROM_INCLUDED : IQC_THIN_NEIGHBOURHOOD);
    if (peeled_degree(s, root) < d || root + 1 < job->target)
        return rule_out(s, root, IQC_THIN_NEIGHBOURHOOD);
    Word possible = 0;
    for (int i = 0; i < s->networks; i++)
        if (s->core.networks[i].lower[root] >= d && *cap_of(s, root, i) >= job->target)
            possible |= bit(i);
    job->work += 2 * (s->networks - 1);
    if (popcount(possible) < s->quorum) {
        job->fired[IQC_HAND_DOWN]++;
        return IQC_OK;
    }
    int members = 0;
    if (is_layered(s)) {
        TRY(screen_by_vote(worker, root, possible, &members));
    } else {
        bool passed;
        TRY(screen(worker, root, &passed));
        members = passed ? fix_members(worker, root) : 0;
    }
    if (!members)
        return IQC_OK;
    job->fresh = true;
    Task task = {.ranks = worker->nodes.at,
                 .held = worker->held.at,
                 .members = members,
                 .count = (int32_t)worker->nodes.count,
                 .share = share};
    return iqc_search_branch(worker, &task);
}
