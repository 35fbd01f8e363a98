/* The handle, and the phases that work on all of it. */
#ifndef IQC_SOLVER_H
#define IQC_SOLVER_H

#include <assert.h>
#include <stdlib.h>

#include "block.h"
#include "iterqc.h"
#include "listed.h"

#define TRY(call)                                                                                  \
    do {                                                                                           \
        iqc_status status_ = (call);                                                               \
        if (status_ != IQC_OK)                                                                     \
            return status_;                                                                        \
    } while (0)

#define NEED(allocation)                                                                           \
    do {                                                                                           \
        if (!(allocation))                                                                         \
            return IQC_NO_MEMORY;                                                                  \
    } while (0)

enum { MOST_THREADS = 32, MOST_JOBS = 64, MOST_NETWORKS = 64 };

typedef struct {
    int32_t n;
    uint32_t *first; /* Node u's neighbours are next[first[u]] up to next[first[u + 1]]. */
    int32_t *next;
    Word *bits;     /* Beside `next`, in the input of several networks: those with the edge. */
    int32_t *lower; /* By rank, in the core: how many of its neighbours have lower ranks. */
} Graph;

/* The order in which repeatedly removing a node of lowest degree empties the graph. A node's
 * rank counts from the end, so the d-core is always the ranks below some number.
 *
 * With several networks, a node's degree is the one that it reaches in a quorum of them. With
 * one, `degree`, `lower` and `least` are the same array. */
typedef struct {
    bool complete;
    int32_t *order;
    int32_t *degree; /* By place in the order: the degree at removal. */
    int32_t *lower;  /* Likewise, in the union. */
    int32_t *least; /* Likewise: a degree that all nodes left reached in one and the same quorum. */
    int32_t *rank;  /* By node. */
    int32_t waved;  /* So many went first in waves, in which others may have had lower degrees. */
    int32_t max_core;
    int32_t *core_nodes; /* By d: the size of the d-core. */
    int64_t *core_edges;
    int32_t *plex_nodes; /* By k: the most nodes left while they were a k-plex. */
} Peel;

/* The lowest ranks as a graph of their own, numbered by rank. */
typedef struct {
    Graph graph;
    Graph *networks; /* Each by itself. A single one is `graph`. */
    Block dense;     /* The first ranks of a single network again, as far as they are dense. */
    /* By rank, then by network. No γ-quasi-clique of that network whose highest rank this is has
     * more than `cap` members; in a listing, none that is still to be listed. */
    Ints cap;
    ARRAY(uint8_t) reason;   /* The iqc_reason that last ruled it out as the highest rank. */
    ARRAY(uint8_t) sieved;   /* Whether it is in no k-plex of this iteration. Often empty. */
    ARRAY(uint8_t) refuted;  /* Likewise, by rule_semidefinite.c, for a whole connected part. */
    ARRAY(uint8_t) searched; /* Whether branching saw it in this iteration. Written atomically. */
} Core;

typedef struct Worker Worker;
typedef struct Task Task;
typedef struct Embedding Embedding;

/* The branches of a subproblem that is being run again. */
typedef struct {
    ARRAY(iqc_branch) branches;
    Ints nodes;
    ARRAY(Word) words;
    int32_t first_count;
    int64_t limit;
    int32_t current;       /* The branch at hand. */
    iqc_evidence evidence; /* Of the last rule to close something. */
    int64_t work;          /* What of the job's work and `fired` is in a branch already. */
    int64_t fired[IQC_RULES];
} Tree;

/* While maximal groups are listed. The size at hand is the solver's `upper`. */
typedef struct {
    iqc_take *take;
    int64_t room; /* For so many more groups. */
    Ints batch;
    Listed listed;
    int64_t larger_pages; /* The first so many have the groups above the size at hand, */
    int32_t first_root;   /* and one of these holds all ranks below this. */
} Listing;

struct iqc_solver {
    int32_t n;
    int64_t m;
    const int32_t *edges;
    iqc_options options;
    const Kernel *kernel;
    bool used;
    int networks, quorum; /* 1 and 1 for a single network. */

    Graph graph; /* Of a single network, empty once the core holds all of it. */
    Peel peel;
    Core core;
    uint8_t *far; /* By node: over two hops from an included node. NULL if none is included. */
    int32_t nodes_left; /* Ranks from here on have been removed for good. */
    int64_t edges_left;

    Ints best;
    int32_t upper;

    iqc_step step;       /* The iteration under way. */
    int64_t work_logged; /* The part of `work` that steps have accounted for. */
    ARRAY(iqc_step) steps;
    Ints pool;
    iqc_span best_span;
    int64_t branches;
    ARRAY(iqc_ledger) ledgers;
    int64_t stretch_room, turn_room; /* Of the last ledger. */
    const Task *running;             /* Of the round under way, by job. */
    Tree *tree;                      /* NULL but in a replay. */
    Listing *listing;                /* NULL but in a listing. */

    int32_t hard_root; /* One on which much of an iteration was spent. */
    bool hard_part_withstood;
    Embedding *embedding;

    /* Work is counted, not timed, so that every decision based on it repeats exactly. */
    int64_t work, proof_work, search_work, search_work_at_best, searches;
    int64_t next_check;
    double began, next_poll, paused_at, seconds_paused;
    iqc_occasion occasion;
    Atomic stop, paused;
    Worker *workers[MOST_THREADS];
};

typedef iqc_solver Solver;

static inline bool rule_on(const Solver *s, iqc_rule rule) {
    return !(s->options.rules_off >> rule & 1);
}

/* ⌈γ·(size − 1)⌉ */
static inline int32_t partners_needed(const Solver *s, int32_t size) {
    int64_t denominator = s->options.gamma_denominator;
    return (int32_t)(((int64_t)s->options.gamma_numerator * (size - 1) + denominator - 1) /
                     denominator);
}

/* ⌊(1 − γ)·(size − 1)⌋ + 1 */
static inline int32_t get_k(const Solver *s, int32_t size) {
    return size - partners_needed(s, size);
}

/* The least size that has this k. From there up to the bound, a k-plex is a γ-quasi-clique. */
static inline int32_t foot_of_band(const Solver *s, int32_t k) {
    int64_t denominator = s->options.gamma_denominator;
    int64_t rest = denominator - s->options.gamma_numerator;
    return k == 1 ? 1 : (int32_t)(1 + ((k - 1) * denominator + rest - 1) / rest);
}

/* The least size that would be worth reporting. */
static inline int32_t wanted_size(const Solver *s) {
    return MAX((int32_t)s->best.count + 1, MAX(s->options.at_least, s->options.include_count));
}

static inline int32_t node_at(const Solver *s, int32_t rank) {
    return s->peel.order[s->n - 1 - rank];
}

static inline bool is_layered(const Solver *s) {
    return s->options.networks > 0;
}

/* From so many nodes on, a graph outgrows the cache, and is handled with that in mind. Tests
 * lower it. */
#ifndef IQC_HUGE
#define IQC_HUGE (1 << 19)
#endif

static inline bool is_huge(const Solver *s) {
    return s->n >= IQC_HUGE && !is_layered(s);
}

/* Its degree among the lower ranks. */
static inline int32_t peeled_degree(const Solver *s, int32_t rank) {
    return s->peel.degree[s->n - 1 - rank];
}

/* A degree that all of the ranks up to this one reach among themselves. */
static inline int32_t least_degree(const Solver *s, int32_t rank) {
    int32_t place = s->n - 1 - rank;
    return place < s->peel.waved ? 0 : s->peel.least[place];
}

static inline const int32_t *lower_neighbours(const Graph *g, int32_t rank) {
    return g->next + g->first[rank];
}

static inline bool is_far(const Solver *s, int32_t rank) {
    return s->far && s->far[node_at(s, rank)];
}

/* For the iteration under way. */
static inline bool is_out(const Solver *s, int32_t rank) {
    return is_far(s, rank) || (rank < s->core.sieved.count && s->core.sieved.at[rank]);
}

static inline bool is_refuted(const Solver *s, int32_t rank) {
    return rank < s->core.refuted.count && s->core.refuted.at[rank];
}

static inline int32_t core_nodes(const Solver *s, int32_t d) {
    return d > s->peel.max_core ? 0 : s->peel.core_nodes[MAX(d, 0)];
}

static inline int64_t core_edges(const Solver *s, int32_t d) {
    return d > s->peel.max_core ? 0 : s->peel.core_edges[MAX(d, 0)];
}

/* stop.c. Both are for the caller's thread, and return IQC_STOPPED once it is time to stop. */
iqc_status iqc_poll(Solver *s);
iqc_status iqc_check_limits(Solver *s);

/* Lets a breakpoint halt here. A Stop meanwhile is noticed at the next check. */
void iqc_announce(Solver *s, iqc_occasion occasion);

static inline iqc_status iqc_spend(Solver *s, int64_t work) {
    s->work += work;
    return s->work < s->next_check ? IQC_OK : iqc_check_limits(s);
}

/* For step i of a quick pass over all nodes, which keeps Stop waiting only if they are millions. */
static inline iqc_status iqc_spend_on_pass(Solver *s, int64_t i) {
    return (i + 1) & UINT16_MAX ? IQC_OK : iqc_spend(s, UINT16_MAX);
}

/* For zeroed arrays that are filled in scattered order. The system finds a page when it is first
 * written to, so a few such writes could take long enough to keep Stop waiting. */
iqc_status iqc_touch(Solver *s, void *array, int64_t bytes);
#define TOUCH(array, n) TRY(iqc_touch(s, array, (n) * (int64_t)sizeof *(array)))

/* graph.c */
iqc_status iqc_build_graph(Solver *s);

/* For a huge graph: fills in the lower neighbours, and leaves first[u + 1] where the higher go.
 * With `rank` the nodes are numbered by it, and first[r + 1] must be the degree of rank r. */
iqc_status iqc_lower_by_groups(Solver *s, Graph *g, const int32_t *rank);
void iqc_free_graph(Graph *graph);
iqc_status iqc_mark_far(Solver *s);

/* core.c */
iqc_status iqc_build_core(Solver *s, int32_t d);
iqc_status iqc_rebuild_core(Solver *s, int32_t n, int64_t edges);
void iqc_free_core(Solver *s);

/* block.c */
iqc_status iqc_build_dense(Solver *s);

/* peel.c */
iqc_status iqc_peel(Solver *s);

/* waves.c. Peels all but the last `kept` nodes, and leaves those as a graph of their own. They
 * stand at the end of the order, by their numbers in `rest`, and have no ranks yet. */
iqc_status iqc_peel_in_waves(Solver *s, int32_t kept, Graph *rest);

/* The highest value that a quorum of the networks reach. */
int32_t iqc_reached(const Solver *s, const int32_t *by_network);

/* preprocess.c */
iqc_status iqc_get_bounds(Solver *s);
/* No γ-quasi-clique whose highest rank this is, in the core, has more members. */
int32_t iqc_size_in_reach(const Solver *s, int32_t rank);
iqc_status iqc_salvage(Solver *s);
iqc_status iqc_reduce(Solver *s);
iqc_status iqc_plex_heuristic(Solver *s, int32_t k, Ints *plex);

/* iterate.c */
iqc_status iqc_iterate(Solver *s);

/* maximal.c. A job's finds are groups of the size at hand. */
iqc_status iqc_list(Solver *s, iqc_take *take, int64_t most);
iqc_status iqc_list_finds(Solver *s, const Ints *finds);

/* listed.c */
iqc_status iqc_remember(Solver *s, const int32_t *nodes, int32_t size);
void iqc_free_listed(Listed *listed);

/* plex.c. Replaces `plex` by the largest k-plex of `threshold` ≥ 2k − 1 or more nodes, if there
 * is one. The caller vouches that none has more than `s->upper`. After Stop, it may lower the
 * step's `size` to what the open subproblems allow. */
iqc_status iqc_largest_plex(Solver *s, int32_t k, int32_t threshold, Ints *plex);

/* rule_semidefinite.c. Sets the core's `refuted`, for the k-plexes of `threshold` or more. */
iqc_status iqc_refute_hard_part(Solver *s, int32_t k, int32_t threshold);
void iqc_free_embedding(Embedding *embedding);

/* local_search.c */
bool iqc_local_search_due(const Solver *s);
iqc_status iqc_local_search(Solver *s);

/* groups.c. Makes `nodes` the best group if they are a larger γ-quasi-clique that qualifies. */
iqc_status iqc_offer(Solver *s, const int32_t *nodes, int64_t count, bool *taken);
iqc_status iqc_accept(Solver *s, const int32_t *nodes, int64_t count);
iqc_status iqc_offer_and_log(Solver *s, const int32_t *nodes, int64_t count, iqc_source source);

/* Of the iteration under way, once it has subproblems. */
static inline iqc_ledger *current_ledger(const Solver *s) {
    return &s->ledgers.at[s->step.ledger - 1];
}

/* log.c */
iqc_status iqc_log(Solver *s, iqc_step step);
iqc_status iqc_log_nodes(Solver *s, const int32_t *nodes, int64_t count, iqc_span *span);
void iqc_note_core(Solver *s, iqc_step *step, int32_t size, int32_t needed);
iqc_status iqc_note_subproblems(Solver *s, int32_t size, int32_t needed);

#endif
