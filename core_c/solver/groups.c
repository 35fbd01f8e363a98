/* How a group becomes the best. One that is offered is checked against the definition. */
#include "checking.h"

static bool qualifies(const Solver *s, const int32_t *nodes, int32_t count, uint8_t *member) {
    const bool ranked = !s->graph.first;
    const Graph *g = ranked ? &s->core.graph : &s->graph;
    const int32_t *rank = s->peel.rank, *include = s->options.include;
    if (!g->n)
        return false; /* Stopped after the input graph was freed, before the core was built. */
    for (int32_t i = 0; i < count; i++)
        if (member[ranked ? rank[nodes[i]] : nodes[i]]++)
            return false;
    for (int32_t i = 0; i < s->options.include_count; i++)
        if (!member[ranked ? rank[include[i]] : include[i]])
            return false;
    Word dense = first_bits(s->networks);
    for (int32_t i = 0; i < count && popcount(dense) >= s->quorum; i++) {
        int32_t u = ranked ? rank[nodes[i]] : nodes[i], partners[MOST_NETWORKS] = {0};
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
            if (!g->bits)
                partners[0] += member[g->next[e]];
            else if (member[g->next[e]])
                FOR_EACH (network, g->bits[e])
                    partners[network]++;
        FOR_EACH (network, dense)
            if (partners[network] < partners_needed(s, count))
                dense &= ~bit(network);
    }
    return popcount(dense) >= s->quorum;
}

iqc_status iqc_accept(Solver *s, const int32_t *nodes, int64_t count) {
    TRY(iqc_log_nodes(s, nodes, count, &s->best_span));
    NEED(assign(&s->best, nodes, count));
    s->search_work_at_best = s->search_work;
    return IQC_OK;
}

iqc_status iqc_offer(Solver *s, const int32_t *nodes, int64_t count, bool *taken) {
    *taken = false;
    if (count < wanted_size(s) || CHECKED_IF(iqc_check_refuses_finds()))
        return IQC_OK;
    uint8_t *member;
    NEED(ALLOCATE(member, s->n));
    bool good = qualifies(s, nodes, (int32_t)count, member);
    free(member);
    return (*taken = good) ? iqc_accept(s, nodes, count) : IQC_OK;
}

iqc_status iqc_offer_and_log(Solver *s, const int32_t *nodes, int64_t count, iqc_source source) {
    bool taken;
    TRY(iqc_offer(s, nodes, count, &taken));
    return taken ? iqc_log(s, (iqc_step){.kind = IQC_GROUP, .source = source}) : IQC_OK;
}
