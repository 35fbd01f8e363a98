/* Exact search for the largest γ-quasi-clique, and for the largest k-plex.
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
    int64_t edges_left, branches;
    double seconds;
    iqc_span best, plex; /* In the pool. */
    iqc_removal removals[IQC_REASONS];
    int64_t prunes[IQC_RULES];
} iqc_step;

/* The pointers hold until `poll` returns, or until the next call on the handle. */
typedef struct {
    const int32_t *best;
    int32_t lower, upper, k, threshold;
    int64_t branches;
    double seconds, done;
    const int32_t *peel_order;   /* NULL until the peel is complete. */
    const int32_t *peel_degrees; /* Each node's degree when it was peeled, in the same order. */
    const iqc_step *steps;
    int64_t step_count;
    const int32_t *pool;
    int64_t pool_count;
    int64_t fired[IQC_RULES]; /* How often each rule achieved something. */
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
    int32_t record;     /* Whether steps list what their reductions removed. */
    double time_limit;
    int64_t work_limit; /* In units of about a nanosecond, but the same on every run. */
    int64_t slice;      /* For tests: split tasks after this work, and use every rule at any k. */
    int (*poll)(void *user); /* Called on the caller's thread. Non-zero stops the search. */
    void *user;
    double poll_interval;
} iqc_options;

/* `edges` holds pairs u < v without repeats, and must outlive the handle. */
iqc_status iqc_new(int32_t nodes, int64_t edge_count, const int32_t *edges, iqc_solver **solver);
void iqc_free(iqc_solver *solver);

/* A handle answers one question. The answer depends on neither threads nor kernel. */
iqc_status iqc_solve(iqc_solver *solver, const iqc_options *options);

/* The largest k-plex of at least `at_least` ≥ 2k − 1 nodes becomes `best`. γ is ignored. */
iqc_status iqc_solve_plex(iqc_solver *solver, const iqc_options *options, int32_t k);

void iqc_get_state(const iqc_solver *solver, iqc_state *state);

/* The kernels that this processor can run, fastest first; NULL past the last. */
const char *iqc_kernel_name(int32_t index);
/* end declarations */

#endif
