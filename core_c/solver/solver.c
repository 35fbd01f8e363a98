/* The public functions. */
#include "worker.h"

iqc_status iqc_new(int32_t nodes, int64_t edge_count, const int32_t *edges, iqc_solver **solver) {
    if (!solver)
        return IQC_INVALID;
    *solver = NULL;
    if (nodes < 0 || nodes > INT32_MAX / 2 || edge_count < 0 || (edge_count && !edges))
        return IQC_INVALID;
    /* Both ends of every edge must have a place in a Graph. */
    NEED(edge_count <= INT32_MAX && ALLOCATE(*solver, 1));
    Solver *s = *solver;
    s->n = s->nodes_left = s->upper = nodes;
    s->m = s->edges_left = edge_count;
    s->edges = edges;
    return IQC_OK;
}

void iqc_free(iqc_solver *s) {
    if (!s)
        return;
    iqc_free_workers(s);
    iqc_free_graph(&s->graph);
    iqc_free_core(s);
    iqc_free_ledgers(s);
    iqc_free_tree(s->tree);
    iqc_free_embedding(s->embedding);
    if (is_layered(s)) {
        free(s->peel.lower);
        free(s->peel.least);
    }
    void *owned[] = {
        s->peel.order,
        s->peel.degree,
        s->peel.rank,
        s->peel.core_nodes,
        s->peel.core_edges,
        s->peel.plex_nodes,
        s->core.cap.at,
        s->core.reason.at,
        s->core.searched.at,
        s->far,
        s->core.sieved.at,
        s->core.refuted.at,
        s->core.dense.arena.at,
        s->best.at,
        s->steps.at,
        s->pool.at,
        s,
    };
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++)
        free(owned[i]);
}

static bool are_nodes(const Solver *s, const int32_t *nodes, int32_t count) {
    if (count < 0 || count > s->n || (count && !nodes))
        return false;
    for (int32_t i = 0; i < count; i++)
        if (nodes[i] < 0 || nodes[i] >= s->n)
            return false;
    return true;
}

static iqc_status begin(Solver *s, const iqc_options *options) {
    if (!s || s->used || !options || !(s->kernel = iqc_kernel(options->kernel)) ||
        !are_nodes(s, options->include, options->include_count) ||
        !are_nodes(s, options->known, options->known_count))
        return IQC_INVALID;
    if (options->networks && (options->networks > MOST_NETWORKS || options->quorum < 1 ||
                              options->quorum > options->networks || (s->m && !options->edge_bits)))
        return IQC_INVALID;
    s->used = true;
    s->networks = options->networks ? options->networks : 1;
    s->quorum = options->networks ? options->quorum : 1;
    s->options = *options;
    s->began = iqc_clock();
    if (options->at_most > 0)
        s->upper = MIN(s->upper, options->at_most);
    return IQC_OK;
}

static bool has_gamma(const iqc_options *options) {
    int64_t numerator = options->gamma_numerator, denominator = options->gamma_denominator;
    return denominator >= 1 && numerator <= denominator && 2 * numerator >= denominator;
}

iqc_status iqc_solve(iqc_solver *s, const iqc_options *options) {
    TRY(begin(s, options));
    if (!has_gamma(options) || (unsigned)options->algorithm > IQC_FAST)
        return IQC_INVALID;
    return iqc_iterate(s);
}

iqc_status iqc_list_maximal(iqc_solver *s, const iqc_options *options, iqc_take *take,
                            int64_t most) {
    TRY(begin(s, options));
    if (!has_gamma(options) || !take || most < 1)
        return IQC_INVALID;
    s->options.algorithm = IQC_FAST;
    s->options.record = false;
    return iqc_list(s, take, most);
}

static iqc_status prepare_for_plexes(Solver *s) {
    s->options.algorithm = IQC_BASIC; /* The other modes may reason from γ. */
    TRY(iqc_build_graph(s));
    TRY(iqc_peel(s));
    return iqc_mark_far(s);
}

iqc_status iqc_solve_plex(iqc_solver *s, const iqc_options *options, int32_t k) {
    TRY(begin(s, options));
    if (k < 1 || options->at_least < 2 * (int64_t)k - 1)
        return IQC_INVALID;
    TRY(prepare_for_plexes(s));
    return iqc_largest_plex(s, k, options->at_least, &s->best);
}

iqc_status iqc_replay(iqc_solver *s, const iqc_options *options, const iqc_script *script) {
    TRY(begin(s, options));
    s->options.record = false;
    TRY(prepare_for_plexes(s));
    return iqc_follow_script(s, script);
}

void iqc_get_state(const iqc_solver *s, iqc_state *state) {
    *state = (iqc_state){
        .best = s->best.at,
        .lower = (int32_t)s->best.count,
        .upper = s->upper,
        .k = s->step.k,
        .threshold = s->step.threshold,
        .branches = s->branches,
        .seconds = s->used ? (atomic_get(&s->paused) ? s->paused_at : iqc_clock()) - s->began : 0,
        .seconds_paused = s->seconds_paused,
        .iteration_began = s->step.seconds,
        .occasion = s->occasion,
        .peel_order = s->peel.complete ? s->peel.order : NULL,
        .peel_degrees = s->peel.complete ? s->peel.degree : NULL,
        .steps = s->steps.at,
        .step_count = s->steps.count,
        .pool = s->pool.at,
        .pool_count = s->pool.count,
        .ledgers = s->ledgers.at,
        .ledger_count = s->ledgers.count,
        .ledger = s->step.ledger,
    };
}
