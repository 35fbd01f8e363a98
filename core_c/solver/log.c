/* Records the steps. Nodes that fall to the degree rule are a stretch of the peel order, so an
 * iteration in which all do takes constant time and space. */
#include "checking.h"

iqc_status iqc_log(Solver *s, iqc_step step) {
    /* Below the least size of interest, no group counts. */
    if (s->upper < wanted_size(s))
        s->upper = (int32_t)s->best.count;
    step.seconds = iqc_clock() - s->began;
    step.best = s->best_span;
    step.upper = s->upper;
    if (step.kind != IQC_ITERATION) {
        step.nodes_left = s->nodes_left;
        step.edges_left = s->edges_left;
    }
    if (!s->step.k) {
        step.work = s->work - s->work_logged;
        s->work_logged = s->work;
    }
    CHECKED(iqc_check_step(s, &step));
    NEED(PUSH(s->steps, step));
    iqc_announce(s, IQC_AFTER_STEP);
    return IQC_OK;
}

iqc_status iqc_log_nodes(Solver *s, const int32_t *nodes, int64_t count, iqc_span *span) {
    NEED(iqc_append(&s->pool, nodes, count));
    *span = (iqc_span){s->pool.count - count, count};
    return IQC_OK;
}

void iqc_note_core(Solver *s, iqc_step *step, int32_t size, int32_t needed) {
    step->nodes_left = MIN(s->nodes_left, core_nodes(s, needed));
    step->edges_left = MIN(s->edges_left, core_edges(s, needed));
    step->removals[IQC_FEW_PARTNERS] = (iqc_removal){
        .nodes = {s->n - s->nodes_left, s->nodes_left - step->nodes_left},
        .edges = s->edges_left - step->edges_left,
        .size = size,
        .needed = needed,
    };
}

/* A k-plex lies within the subproblem of its highest rank. So a node is in none if its own
 * subproblem fell to a rule and it was left out of all those that did not. */
iqc_status iqc_note_subproblems(Solver *s, int32_t size, int32_t needed) {
    const Core *core = &s->core;
    iqc_step *step = &s->step;
    const int32_t n = step->nodes_left;
    /* An edge goes with its higher rank if that goes, and else with its lower. */
    int64_t nodes[IQC_REASONS] = {0}, edges[IQC_REASONS] = {0};
    for (int32_t r = 0; r < n; r++) {
        if (!core->searched.at[r]) {
            nodes[core->reason.at[r]]++;
            edges[core->reason.at[r]] += core->graph.lower[r];
            continue;
        }
        const int32_t *lower = lower_neighbours(&core->graph, r);
        for (int32_t i = 0; i < core->graph.lower[r]; i++)
            edges[core->reason.at[lower[i]]] += !core->searched.at[lower[i]];
    }
    NEED(RESERVE(s->pool, s->pool.count + n));
    int64_t place[IQC_REASONS] = {0};
    for (int reason = IQC_FEW_SHARED; reason < IQC_REASONS; reason++) {
        place[reason] = s->pool.count;
        step->removals[reason] =
            (iqc_removal){{place[reason], nodes[reason]}, edges[reason], size, needed};
        s->pool.count += nodes[reason];
        step->nodes_left -= (int32_t)nodes[reason];
        step->edges_left -= edges[reason];
    }
    for (int32_t r = n - 1; r >= 0; r--)
        if (!core->searched.at[r])
            s->pool.at[place[core->reason.at[r]]++] = node_at(s, r);
    return IQC_OK;
}
