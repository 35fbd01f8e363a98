/* Exact search for the largest γ-quasi-clique, for all maximal ones, and for the largest k-plex.
 *
 * Handles share nothing, so each may live on a thread of its own. No call aborts or leaks.
 * binding.py reads the declarations between the two marks, so they use no macros. */
#ifndef ITERQC_H
#define ITERQC_H

#include <stdint.h>

/* begin declarations */
typedef struct iqc_solver iqc_solver;

typedef enum {
    IQC_OK,
    IQC_STOPPED, /* By `poll` or a limit. The group and the bound still hold. */
    IQC_NO_MEMORY,
    IQC_INVALID
} iqc_status;

typedef enum {
    IQC_BASIC,
    IQC_NO_PREPROCESSING,
    IQC_NO_PSEUDO_LB,
    IQC_PAPER,
    IQC_FAST
} iqc_algorithm;

/* Rules that can be switched off. Branches closed are counted under the same names. */
typedef enum {
    IQC_DEGREE, /* The definition itself: always on. */
    IQC_COMMON_NEIGHBOURS,
    IQC_NEIGHBOURHOOD,
    IQC_HAND_DOWN,
    IQC_FORCED,
    IQC_PAIR,
    IQC_PARTITION,
    IQC_COLOURING,
    IQC_BUDGET,
    IQC_RELAXATION,
    IQC_SEMIDEFINITE,
    IQC_LOCAL_SEARCH,
    IQC_RULES
} iqc_rule;

typedef enum { IQC_START, IQC_PEEL, IQC_GROUP, IQC_REDUCE, IQC_ITERATION } iqc_kind;
typedef enum { IQC_NO_OUTCOME, IQC_FOUND, IQC_HEURISTIC, IQC_REFUTED, IQC_CUT_SHORT } iqc_outcome;
typedef enum { IQC_NO_SOURCE, IQC_BY_PEEL, IQC_BY_SEARCH, IQC_BY_PLEX, IQC_BY_CALLER } iqc_source;
typedef enum {
    IQC_FEW_PARTNERS, /* These nodes lie in the peel order; the others in the pool. */
    IQC_FEW_SHARED,
    IQC_THIN_NEIGHBOURHOOD,
    IQC_FAR_FROM_INCLUDED,
    IQC_REASONS
} iqc_reason;

typedef struct {
    int64_t start, count;
} iqc_span;

typedef struct {
    iqc_span nodes;
    int64_t edges;
    int32_t size, needed; /* No set of `size` nodes with `needed` partners each holds them. */
} iqc_removal;

typedef struct {
    iqc_kind kind;
    iqc_source source;
    iqc_outcome outcome;
    int32_t upper, k, heuristic, pseudo_lb, threshold, size, nodes_left;
    int64_t edges_left, branches, work;
    double seconds;
    iqc_span best, plex; /* In the pool. */
    iqc_removal removals[IQC_REASONS];
    int64_t ledger; /* Its place in `ledgers`, plus one. 0 if the step had no subproblems. */
} iqc_step;

typedef struct {
    int64_t prunes[IQC_RULES]; /* Branches closed. */
    int64_t fired[IQC_RULES];  /* How often it achieved something. */
    int64_t work[IQC_RULES];
} iqc_rule_counts;

/* How the roots from `first` up to the next stretch were screened. A root is named by its rank:
 * its place from the end of the peel order. */
typedef struct {
    int32_t first, target;
    int32_t core; /* How many ranks had lists, which decides the order of a root's candidates. */
} iqc_stretch;

/* What some jobs of one round did for one root: all that is needed to do it again. */
typedef struct {
    int32_t root, round;
    int32_t jobs; /* The open branches that they took. 0 for the job that began the root. */
    int32_t target, budget;
    int32_t opened; /* By how many the root's open branches grew. */
    int32_t branches;
    int16_t found;
    int16_t cut; /* Stop came after just this much `work`. Such a turn is one job's. */
    int64_t work;
    uint64_t networks; /* Those in which it was screened, when the root was begun. */
} iqc_turn;

/* A root's fate is one of these, or IQC_SCREENED plus the iqc_rule that closed it. */
enum { IQC_WAITING, IQC_SEARCHED, IQC_SCREENED };

/* Inside one iteration. Without `record`, there are only the counts. */
typedef struct {
    iqc_rule_counts counts;
    int32_t roots;
    uint8_t *fates;      /* By root. */
    uint32_t *screening; /* By root: the work before any turn. */
    iqc_stretch *stretches;
    iqc_turn *turns;
    int64_t stretch_count, turn_count;
} iqc_ledger;

/* Why `poll` is called, and what it answers. After IQC_PAUSE, all threads wait and the clock
 * stands still, and it is called again for IQC_WHILE_PAUSED until it answers something else. */
typedef enum { IQC_ON_TIME, IQC_AFTER_STEP, IQC_BEFORE_ITERATION, IQC_WHILE_PAUSED } iqc_occasion;
enum { IQC_GO_ON, IQC_STOP, IQC_PAUSE };
enum { IQC_BREAKPOINTS = 3 };

/* The pointers hold until `poll` returns, or until the next call on the handle. */
typedef struct {
    const int32_t *best;
    int32_t lower, upper, k, threshold;
    int64_t branches;
    double seconds, seconds_paused, iteration_began;
    iqc_occasion occasion;
    const int32_t *peel_order;   /* NULL until the peel is complete. */
    const int32_t *peel_degrees; /* Each node's degree when it was peeled, in the same order. */
    const iqc_step *steps;
    int64_t step_count;
    const int32_t *pool;
    int64_t pool_count;
    const iqc_ledger *ledgers;
    int64_t ledger_count;
    int64_t ledger; /* As in a step, of the iteration under way. */
} iqc_state;

/* Zero is the default of every field from `include` on. */
typedef struct {
    int32_t gamma_numerator, gamma_denominator;
    iqc_algorithm algorithm;
    const int32_t *include; /* Distinct nodes that the group must hold. */
    int32_t include_count;
    const int32_t *known; /* Distinct nodes that may be a group to start from. */
    int32_t known_count;
    /* For several networks, whose union the edges are: by edge, a bit for each that holds it. A
     * group or k-plex must then be one in `quorum` of the `networks`, in each by itself. */
    const uint64_t *edge_bits;
    int32_t networks, quorum;
    int32_t at_least; /* Smaller groups are ignored. */
    int32_t at_most;  /* A proven bound. */
    int32_t threads;
    int32_t kernel;     /* See iqc_kernel_name. */
    uint32_t rules_off; /* A bit for each iqc_rule. */
    int32_t record;     /* Whether to list what reductions removed, and each root's fate. */
    double time_limit;
    int64_t work_limit; /* In units of about a nanosecond, but the same on every run. */
    int64_t slice;      /* For tests: split tasks after this work, and use every rule at any k. */
    int (*poll)(void *user); /* Called on the caller's thread. See iqc_occasion. */
    void *user;
    double poll_interval;
    /* While one of these IQC_BREAKPOINTS is not zero, `poll` also hears of every step. */
    const volatile int *breakpoints;
} iqc_options;

/* Why a root or a branch was closed. Each lists its evidence: nodes; numbers. */
typedef enum {
    IQC_NO_CAUSE,
    IQC_ROOT_FAR,          /* From an included node. */
    IQC_INCLUDED_EARLIER,  /* The included node that was peeled before the root. */
    IQC_INCLUDED_LOST,     /* The one that is no candidate. */
    IQC_ROOT_FEW_LATER,    /* ; nodes from the root on. */
    IQC_ROOT_FEW_PARTNERS, /* ; its partners among them. */
    IQC_ROOT_FEW_SHARED,   /* ; partners, those that share enough, what is enough. */
    IQC_ROOT_LOW_SUM,      /* ; the most that the others can share with it, the least they must. */
    IQC_ROOT_THIN_BESIDE_HUBS, /* One of its partners that are hubs; how many there are. */
    IQC_ROOT_SIEVED,           /* Before any subproblem was begun. */
    IQC_ROOT_FEW_NEAR,         /* ; candidates, what a non-neighbour must share. */
    IQC_ROOT_FEW_VOTES,        /* ; candidates of a quorum of networks. */
    IQC_MISSES_TOO_MANY,       /* A member; the other members that it misses. */
    IQC_FEW_LEFT,              /* ; members and candidates. */
    IQC_FEW_PARTNERS_LEFT,     /* A member; its partners among them. */
    /* A member, and the first of those whose parts came before; its slack, its part, the size in
     * reach, the number of parts before, their slack, their size. */
    IQC_PARTS_FALL_SHORT,
    IQC_FEW_COLOURS,  /* ; members, candidates, classes. */
    IQC_OVER_BUDGET,  /* ; members pooled, their slack, new members wanted, their least cost. */
    IQC_NEGATIVE_SUM, /* ; new members wanted, candidates, the sum over members, the best total. */
    IQC_FEW_NETWORKS  /* Closed by what the networks tell each other, and by no rule. */
} iqc_cause;

typedef struct {
    iqc_cause cause;
    int32_t network;  /* In which it holds, or -1. */
    int32_t nodes[3]; /* Or -1. */
    int32_t networks_left;
    int64_t numbers[6];
} iqc_evidence;

typedef enum { IQC_SPLIT, IQC_CLOSED, IQC_PLEX, IQC_OPEN } iqc_ending;

typedef struct {
    int32_t parent, takes, node, target;
    iqc_ending ending;
    iqc_rule rule;
    uint32_t fired; /* A bit for each iqc_rule that achieved something in it. */
    int64_t work;
    uint64_t networks; /* Those still possible. */
    /* Bit i of a set stands for the node at place `first` + i of the tree's `nodes`. The members
     * are at `sets` in its `words`, then as many for the members and candidates together. */
    int64_t first, sets;
    int32_t count; /* Of those nodes. 0 if the branch was never looked at. */
    iqc_evidence evidence;
} iqc_branch;

/* One subproblem as a ledger has it. */
typedef struct {
    int32_t k, threshold, upper, root;
    iqc_stretch stretch;
    const iqc_turn *turns; /* The root's, in order. */
    int64_t turn_count;
    int64_t limit; /* On the branches recorded. */
} iqc_script;

typedef struct {
    const iqc_branch *branches;
    const int32_t *nodes;
    const uint64_t *words;
    int64_t branch_count, node_count, word_count;
    int32_t first_count; /* The first of `nodes` are the subproblem's, before any rule ran. */
} iqc_tree;

/* `edges` holds pairs u < v without repeats, and must outlive the handle. */
iqc_status iqc_new(int32_t nodes, int64_t edge_count, const int32_t *edges, iqc_solver **solver);
void iqc_free(iqc_solver *solver);

/* A handle answers one question. The answer depends on neither threads nor kernel. */
iqc_status iqc_solve(iqc_solver *solver, const iqc_options *options);

/* The largest k-plex of at least `at_least` ≥ 2k − 1 nodes becomes `best`. γ is ignored. */
iqc_status iqc_solve_plex(iqc_solver *solver, const iqc_options *options, int32_t k);

/* Is given `count` groups of `size` nodes each, and the options' `user`, on the caller's thread.
 * It answers IQC_GO_ON or IQC_STOP. */
typedef int iqc_take(void *user, const int32_t *nodes, int32_t size, int64_t count);

/* Hands over the groups of `at_least` nodes that lie in no larger one, the largest first, in an
 * order that depends on neither threads nor `most`. Reaching `most` is IQC_STOPPED. Afterwards,
 * all that are larger than the state's `upper` have been handed over. */
iqc_status iqc_list_maximal(iqc_solver *solver, const iqc_options *options, iqc_take *take,
                            int64_t most);

void iqc_get_state(const iqc_solver *solver, iqc_state *state);

/* For `poll`. Sets a byte for each root of the ledger under way, to say what is being searched. */
enum { IQC_IS_CANDIDATE = 1, IQC_IS_ROOT = 2 };
void iqc_peek(const iqc_solver *solver, uint8_t *marks);

/* Runs one subproblem again, given the options of its run, and records every branch. Reaching the
 * limit is IQC_STOPPED. The tree holds until the handle is freed. */
iqc_status iqc_replay(iqc_solver *solver, const iqc_options *options, const iqc_script *script);
void iqc_get_tree(const iqc_solver *solver, iqc_tree *tree);

/* The kernels that this processor can run, fastest first; NULL past the last. */
const char *iqc_kernel_name(int32_t index);
/* end declarations */

#endif
