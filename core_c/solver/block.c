/* Cuts blocks out of the graph and out of each other. */
#include "worker.h"

static iqc_status shape_level(const Worker *worker, Level *level, int n) {
    level->count = 0;
    level->words = MAX(1, (n + 63) / 64);
    int64_t set = piece_size(8 * (int64_t)level->words);
    NEED((level->layers || ALLOCATE(level->layers, worker->solver->networks)) &&
         iqc_arena_reset(&level->arena, 2 * set + piece_size(4 * (int64_t)n)));
    level->members = iqc_arena_take(&level->arena, set);
    level->live = iqc_arena_take(&level->arena, set);
    level->node = iqc_arena_take(&level->arena, 4 * (int64_t)n);
    return IQC_OK;
}

/* Adds a layer without edges. */
static iqc_status add_layer(Worker *worker, Level *level, int network, int n) {
    Layer *layer = &level->layers[level->count++];
    Block *block = &layer->block;
    int64_t words = level->words, width = 64 * words;
    int64_t matrix = width * words * 8, array = piece_size(4 * width + 8);
    int64_t set = piece_size(8 * words);
    NEED(iqc_arena_reset(&block->arena, 2 * matrix) &&
         iqc_arena_reset(&layer->arena, 6 * set + 14 * array));
    level->possible = first_bits(level->count);
    layer->network = network;
    block->n = n;
    block->words = (int)words;
    block->rows = iqc_arena_take(&block->arena, matrix);
    block->pieces = iqc_arena_take(&block->arena, matrix);
    for (int i = 0; i < 4; i++)
        layer->sets[i] = iqc_arena_take(&layer->arena, set);
    layer->pivots = iqc_arena_take(&layer->arena, set);
    layer->live = iqc_arena_take(&layer->arena, set);
    Relaxation *r = &layer->relaxation;
    r->part = iqc_arena_take(&layer->arena, array);
    r->support = iqc_arena_take(&layer->arena, array);
    r->gain = iqc_arena_take(&layer->arena, array);
    int32_t **arrays[] = {&layer->degree,    &layer->inside, &layer->counts, &layer->list,
                          &layer->histogram, &r->least,      &r->most,       &r->free_proof,
                          &r->rows,          &r->weight,     &r->higher};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] = iqc_arena_take(&layer->arena, array);
    for (int w = 0; w < words; w++) {
        memset(row(block, 64 * w), 0, (size_t)(64 * words) * sizeof(Word));
        worker->job->work += 8 * words;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

static iqc_status cut_pieces(Worker *worker, Block *block) {
    int64_t width = 64 * (int64_t)block->words;
    for (int first = 0; first < width; first += 64) {
        for (int w = 0; w < block->words; w++)
            for (int u = first; u < first + 64; u++) {
                Word word = row(block, u)[w];
                block->pieces[2 * w * width + u] = (uint32_t)word;
                block->pieces[(2 * w + 1) * width + u] = (uint32_t)(word >> 32);
            }
        worker->job->work += width;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

/* The tally holds each node's number, plus one. */
static iqc_status load_layer(Worker *worker, const Word *held, int n, int network) {
    Level *level = worker->levels;
    TRY(add_layer(worker, level, network, n));
    Layer *layer = &level->layers[level->count - 1];
    Block *block = &layer->block;
    const Graph *g = &worker->solver->core.networks[network];
    const int32_t *place = worker->tally.at;
    int32_t *found = layer->list;
    for (int u = 0; u < n; u++) {
        if (held && !(held[u] & bit(network)))
            continue;
        const int32_t *next = lower_neighbours(g, level->node[u]);
        int32_t degree = g->lower[level->node[u]];
        int count = 0;
        for (int32_t e = 0; e < degree; e++) {
            found[count] = place[next[e]] - 1;
            count += found[count] >= 0;
        }
        for (int i = 0; i < count; i++) {
            put(row(block, u), found[i]);
            put(row(block, found[i]), u);
        }
        worker->job->work += 15 + degree + 2 * count;
        TRY(check_stop(worker));
    }
    return cut_pieces(worker, block);
}

iqc_status iqc_load_level(Worker *worker, const int32_t *nodes, const Word *held, int n,
                          Word networks) {
    Level *level = worker->levels;
    TRY(shape_level(worker, level, n));
    for (int u = 0; u < n; u++) {
        level->node[u] = nodes[u];
        worker->tally.at[nodes[u]] = u + 1;
    }
    iqc_status status = IQC_OK;
    FOR_EACH (network, networks)
        if ((status = load_layer(worker, held, n, (int)network)) != IQC_OK)
            break;
    for (int u = 0; u < n; u++)
        worker->tally.at[nodes[u]] = 0;
    return status;
}

static iqc_status copy_layer(Worker *worker, Block *block, const Layer *from,
                             const int32_t *place) {
    const Block *old = &from->block;
    const Word *set = from->live;
    for (int x = 0; x < old->words; x++)
        for (Word rest = set[x]; rest; rest &= rest - 1) {
            int u = 64 * x + lowest_bit(rest), count = 0;
            Word *out = row(block, place[u]);
            FOR_BITS (v, old->words, row(old, u)[w] & set[w]) {
                put(out, place[v]);
                count++;
            }
            worker->job->work += 4 * old->words + count;
            TRY(check_stop(worker));
        }
    return cut_pieces(worker, block);
}

/* Leaves each node's new number in the `list` of the first layer of `from`. */
iqc_status iqc_copy_level(Worker *worker, Level *to, const Level *from) {
    TRY(shape_level(worker, to, set_size(from->live, from->words)));
    int32_t *place = from->layers->list;
    int n = 0;
    FOR_BITS (u, from->words, from->live[w]) {
        to->node[n] = from->node[u];
        place[u] = n++;
    }
    FOR_EACH (i, from->possible) {
        TRY(add_layer(worker, to, from->layers[i].network, n));
        TRY(copy_layer(worker, &to->layers[to->count - 1].block, &from->layers[i], place));
    }
    return IQC_OK;
}
