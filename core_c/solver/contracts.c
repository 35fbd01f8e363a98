/* The checking build: what worker.h promises of its arrays. */
#include "checking.h"

#ifdef IQC_CHECKING

static uint64_t chance;

static const char *broken_set(const Branch *b) {
    const Layer *layer = b->layer;
    for (int w = 0; w < b->words; w++) {
        if (b->members[w] & b->candidates[w])
            return "a member is a candidate too";
        if (layer->live[w] != (b->members[w] | b->candidates[w]))
            return "`live` is not the members and candidates";
    }
    if (b->member_count != set_size(b->members, b->words) ||
        b->live_count != set_size(layer->live, b->words))
        return "`member_count` or `live_count` is stale";
    if (b->live_count < b->target)
        return "fewer than the target are live";
    return has(b->members, b->newest) ? NULL : "`newest` is no member";
}

static const char *broken_count(const Branch *b, int u) {
    const Layer *layer = b->layer;
    int degree = 0, inside = 0;
    for (int w = 0; w < b->words; w++) {
        degree += popcount(row(b->block, u)[w] & layer->live[w]);
        inside += popcount(row(b->block, u)[w] & b->members[w]);
    }
    if (degree != layer->degree[u] || inside != layer->inside[u])
        return "`degree` or `inside` is stale";
    if (u >= b->block->n || degree < b->target - b->k || slack(b, u) < 0)
        return "a live node fails the degree rule";
    return NULL;
}

void iqc_check_counts(const Branch *b, const char *when, iqc_rule rule) {
    const char *broken = broken_set(b);
    /* One word's nodes each time, or large blocks would take minutes. */
    const int w = (int)random_below(&chance, (uint32_t)b->words);
    FOR_EACH (i, b->layer->live[w])
        broken = broken ? broken : broken_count(b, 64 * w + (int)i);
    if (broken)
        iqc_fault("%s rule #%d, %s", when, rule, broken);
}

static bool all_zero(const void *array, int64_t bytes) {
    const char *at = array;
    return !bytes || (!*at && !memcmp(at, at + 1, (size_t)bytes - 1));
}

void iqc_check_zeros(const Worker *worker) {
    const int64_t n = worker->tally.count;
    if (!all_zero(worker->tally.at, n * (int64_t)sizeof *worker->tally.at))
        iqc_fault("`tally` was not left zero");
    if (!all_zero(worker->filter, sizeof worker->filter))
        iqc_fault("`filter` was not left zero");
    if (is_layered(worker->solver) && !all_zero(worker->votes.at, n * (int64_t)sizeof(Word)))
        iqc_fault("`votes` was not left zero");
}

static void poison(void *array, int64_t count, size_t size) {
    if (count)
        memset(array, (int)random_below(&chance, 256), (size_t)count * size);
}

#define POISON(array, count) poison(array, count, sizeof *(array))

void iqc_poison_layer(const Branch *b) {
    Layer *layer = b->layer;
    Relaxation *r = &layer->relaxation;
    for (size_t i = 0; i < sizeof layer->sets / sizeof *layer->sets; i++)
        POISON(layer->sets[i], b->words);
    int32_t *arrays[] = {layer->counts, layer->list, layer->histogram, r->least, r->most,
                         r->free_proof, r->rows,     r->weight,        r->higher};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        POISON(arrays[i], 64 * b->words);
    POISON(r->part, 64 * b->words);
    POISON(r->gain, 64 * b->words);
}

void iqc_poison_worker(Worker *worker) {
    Ints *lists[] = {&worker->nodes, &worker->near, &worker->group, &worker->histogram};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        POISON(lists[i]->at, lists[i]->room);
    POISON(worker->shares.at, worker->shares.room);
    POISON(worker->sets.at, worker->sets.room);
    POISON(worker->held.at, worker->held.room);
}

#endif
