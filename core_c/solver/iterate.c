/* The iteration of the paper's Algorithms 1 to 4, and the fast algorithm as a choice within it. */
#include "solver.h"

static bool preprocesses(const Solver *s) {
    return s->options.algorithm >= IQC_NO_PSEUDO_LB;
}

/* Near γ = 1 a band is very wide, and the bound would stand still until all of it is done. So the
 * upper half goes first, which costs little: a higher threshold is far easier to refute. */
static int32_t fast_threshold(const Solver *s, int32_t k) {
    enum { WIDE = 16 };
    const int32_t foot = foot_of_band(s, k), width = s->upper - MAX(foot, wanted_size(s));
    return width < WIDE ? foot : s->upper - width / 2;
}

static int32_t pseudo_lower_bound(const Solver *s, const iqc_step *step) {
    switch (s->options.algorithm) {
    case IQC_FAST:
        return fast_threshold(s, step->k);
    case IQC_PAPER:
    case IQC_NO_PREPROCESSING:
        return (step->heuristic + s->upper) / 2;
    default:
        return 0;
    }
}

/* Plex-Search. Sets the step's outcome and size. `least` is the least size still of interest. */
static iqc_status plex_search(Solver *s, iqc_step *step, int32_t least, Ints *plex) {
    const bool fast = s->options.algorithm == IQC_FAST;
    if (fast)
        step->heuristic = (int32_t)s->best.count;
    else
        TRY(iqc_plex_heuristic(s, step->k, plex));
    step->pseudo_lb = pseudo_lower_bound(s, step);
    /* A k-plex below 2k − 1 nodes may be disconnected, and is never a γ-quasi-clique's. */
    step->threshold = MAX(MAX(step->pseudo_lb, step->heuristic), MAX(2 * step->k - 1, least));
    iqc_announce(s, IQC_BEFORE_ITERATION);
    if (plex->count == s->upper) {
        step->outcome = IQC_HEURISTIC;
        step->size = s->upper;
        return IQC_OK;
    }
    if (plex->count < step->threshold)
        plex->count = 0;
    TRY(iqc_largest_plex(s, step->k, step->threshold, plex));
    step->outcome = plex->count ? IQC_FOUND : IQC_REFUTED;
    step->size = plex->count ? (int32_t)plex->count : step->threshold - 1;
    /* The paper goes on from the refuted pseudo lower bound itself. */
    if (!plex->count && !fast && step->threshold == step->pseudo_lb && step->pseudo_lb < s->upper)
        step->size = step->pseudo_lb;
    return IQC_OK;
}

static iqc_status finish_step(Solver *s, iqc_status status, const Ints *plex) {
    if (status == IQC_STOPPED)
        TRY(iqc_salvage(s));
    iqc_step step = s->step;
    s->step = (iqc_step){0};
    if (status == IQC_STOPPED) {
        step.outcome = IQC_CUT_SHORT;
    } else {
        TRY(status);
        TRY(iqc_log_nodes(s, plex->at, plex->count, &step.plex));
    }
    bool taken;
    TRY(iqc_offer(s, plex->at, plex->count, &taken));
    step.source = taken ? IQC_BY_PLEX : IQC_NO_SOURCE;
    /* A γ-quasi-clique within the old bound is a k-plex, so it is within the new one. */
    s->upper = MAX(step.size, (int32_t)s->best.count);
    TRY(iqc_log(s, step));
    return status;
}

static iqc_status iterate(Solver *s, Ints *plex) {
    /* The paper's modes go on to their fixed point even if they meet the answer on the way. */
    int32_t least = preprocesses(s) ? wanted_size(s)
                                    : MAX(1, MAX(s->options.at_least, s->options.include_count));
    while (s->upper >= least) {
        int32_t k = get_k(s, s->upper);
        s->step = (iqc_step){.kind = IQC_ITERATION, .k = k, .size = s->upper};
        s->step.nodes_left = s->nodes_left;
        s->step.edges_left = s->edges_left;
        plex->count = 0;
        TRY(finish_step(s, plex_search(s, &s->step, least, plex), plex));
        if (plex->count && k == get_k(s, (int32_t)plex->count))
            break;
        if (s->options.algorithm == IQC_FAST && (least = wanted_size(s)) <= s->upper)
            TRY(iqc_reduce(s));
        TRY(iqc_spend(s, 200));
    }
    return IQC_OK;
}

static iqc_status start(Solver *s) {
    const iqc_options *options = &s->options;
    if (s->n && options->include_count <= 1 && options->at_least <= 1) {
        int32_t node = options->include_count ? options->include[0] : 0;
        NEED(PUSH(s->best, node));
        TRY(iqc_log_nodes(s, &node, 1, &s->best_span));
    }
    TRY(iqc_log(s, (iqc_step){.kind = IQC_START}));
    TRY(iqc_build_graph(s));
    TRY(iqc_offer_and_log(s, options->known, options->known_count, IQC_BY_CALLER));
    TRY(iqc_peel(s));
    TRY(iqc_mark_far(s));
    if (preprocesses(s)) {
        TRY(iqc_get_bounds(s));
        TRY(iqc_reduce(s));
    }
    return IQC_OK;
}

iqc_status iqc_iterate(Solver *s) {
    Ints plex = {0};
    iqc_status status = start(s);
    if (status == IQC_OK)
        status = iterate(s, &plex);
    free(plex.at);
    if (status == IQC_STOPPED)
        TRY(iqc_salvage(s));
    TRY(status);
    assert(s->upper < wanted_size(s));
    return IQC_OK;
}
