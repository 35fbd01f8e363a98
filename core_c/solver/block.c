/* Cuts blocks out of the graph and out of each other. */
#include "worker.h"

static iqc_status shape_level(const Worker *worker, Level *level, int n) {
    level->count = 0;
    level->cover.loaded = false;
    level->words = MAX(1, (n + 63) / 64);
    int64_t set = piece_size(8 * (int64_t)level->words);
    NEED((level->layers || ALLOCATE(level->layers, worker->solver->networks)) &&
         iqc_arena_reset(&level->arena, 2 * set + piece_size(4 * (int64_t)n)));
    level->members = iqc_arena_take(&level->arena, set);
    level->live = iqc_arena_take(&level->arena, set);
    level->node = iqc_arena_take(&level->arena, 4 * (int64_t)n);
    return IQC_OK;
}

/* Its contents are rubbish. */
static bool shape_block(Block *block, int n) {
    block->n = n;
    block->stride = block->words = MAX(1, (n + 63) / 64);
    const int64_t matrix = 64 * (int64_t)block->words * block->words * (int64_t)sizeof(Word);
    if (!iqc_arena_reset(&block->arena, 2 * matrix))
        return false;
    block->rows = iqc_arena_take(&block->arena, matrix);
    block->pieces = iqc_arena_take(&block->arena, matrix);
    return true;
}

/* These two do the 64 nodes of word w, so that Stop can be noticed in between. */
static void clear_rows(Block *block, int w) {
    memset(row(block, 64 * w), 0, 64 * (size_t)block->words * sizeof(Word));
}

static void cut_pieces_of(Block *block, int w) {
    const int64_t width = 64 * (int64_t)block->words;
    for (int x = 0; x < block->words; x++) {
        uint32_t *restrict low = block->pieces + 2 * x * width + 64 * w;
        const Word *restrict word = row(block, 64 * w) + x;
        for (int i = 0; i < 64; i++, word += width / 64) {
            low[i] = (uint32_t)*word;
            low[width + i] = (uint32_t)(*word >> 32);
        }
    }
}

/* The matrix takes no more memory than the lists, and is quicker, while one pair in 16 has an
 * edge. Tests, with their tiny graphs, leave half the ranks to the lists. */
static int32_t dense_ranks(const Solver *s) {
    enum { PAIRS_PER_EDGE = 16 };
    const Graph *g = &s->core.graph;
    const int32_t most = is_layered(s) ? 0 : s->options.slice ? MIN(g->n, s->n / 2) : g->n;
    int32_t n = 0;
    for (int64_t edges = 0; n < most; n++)
        if (2 * PAIRS_PER_EDGE * (edges += g->lower[n]) + 64 * 64 < (int64_t)n * n)
            break;
    return n;
}

iqc_status iqc_build_dense(Solver *s) {
    const Graph *g = &s->core.graph;
    Block *block = &s->core.dense;
    const int32_t n = dense_ranks(s);
    if (n == block->n)
        return IQC_OK;
    NEED(shape_block(block, n));
    for (int32_t u = 0; u < n; u++) {
        if (u % 64 == 0)
            clear_rows(block, u / 64);
        for (int32_t i = 0; i < g->lower[u]; i++) {
            put(row(block, u), lower_neighbours(g, u)[i]);
            put(row(block, lower_neighbours(g, u)[i]), u);
        }
        TRY(iqc_spend(s, block->words + 3 * (int64_t)g->lower[u]));
    }
    for (int w = 0; w < block->words; w++) {
        cut_pieces_of(block, w);
        TRY(iqc_spend(s, 64 * (int64_t)block->words));
    }
    return IQC_OK;
}

/* Adds a layer without edges. */
static iqc_status add_layer(Worker *worker, Level *level, int network, int n) {
    Layer *layer = &level->layers[level->count++];
    Block *block = &layer->block;
    int64_t words = level->words, array = piece_size(4 * 64 * words + 8);
    int64_t set = piece_size(8 * words);
    NEED(shape_block(block, n) && iqc_arena_reset(&layer->arena, 10 * set + 17 * array));
    level->possible = first_bits(level->count);
    layer->network = network;
    for (int i = 0; i < 4; i++)
        layer->sets[i] = iqc_arena_take(&layer->arena, set);
    Relaxation *r = &layer->relaxation;
    Word **sets[] = {&layer->pivots, &layer->live, &layer->taken, &r->watched};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        clear_set(*sets[i] = iqc_arena_take(&layer->arena, set), block->words);
    r->rounds = 0;
    r->limit = 0;
    r->part = iqc_arena_take(&layer->arena, array);
    r->gain = iqc_arena_take(&layer->arena, array);
    int32_t **arrays[] = {&layer->degree,    &layer->inside, &layer->counts, &layer->list,
                          &layer->histogram, &r->least,      &r->most,       &r->free_proof,
                          &r->rows,          &r->weight,     &r->higher,     &r->support,
                          &r->outlook};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] = iqc_arena_take(&layer->arena, array);
    Tally *tallies[] = {&layer->likely, &layer->pooled};
    for (size_t i = 0; i < sizeof tallies / sizeof *tallies; i++) {
        clear_set(tallies[i]->set = iqc_arena_take(&layer->arena, set), block->words);
        memset(tallies[i]->counts = iqc_arena_take(&layer->arena, array), 0, (size_t)array);
    }
    memset(layer->degree, 0, (size_t)array);
    memset(layer->inside, 0, (size_t)array);
    for (int w = 0; w < words; w++) {
        clear_rows(block, w);
        worker->job->work += 8 * words;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

static iqc_status cut_pieces(Worker *worker, Block *block) {
    for (int w = 0; w < block->words; w++) {
        cut_pieces_of(block, w);
        worker->job->work += 64 * (int64_t)block->words;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

/* Fills a block with the edges among `set` in another, where node u is `source[u]` and `place`,
 * less one, is the inverse. Rows can be picked cheaply and columns cannot, so it picks 64 rows,
 * turns them into columns, and picks rows again. */
static iqc_status copy_block(Worker *worker, Block *block, const Block *from, const Word *set,
                             const int32_t *source, const int32_t *place) {
    for (int w = 0; w < block->words; w++) {
        const int count = MIN(64, block->n - 64 * w);
        for (int x = 0; x < from->words; x++) {
            if (!set[x])
                continue;
            Word tile[64] = {0};
            for (int i = 0; i < count; i++)
                tile[i] = row(from, source[64 * w + i])[x];
            worker->solver->kernel->transpose(tile);
            FOR_EACH (i, set[x])
                row(block, place[64 * x + i] - 1)[w] = tile[i];
            worker->job->work += 150;
        }
        TRY(check_stop(worker));
    }
    return cut_pieces(worker, block);
}

static iqc_status load_from_dense(Worker *worker, Level *level, int n, int32_t highest) {
    const Block dense = dense_below(worker->solver, highest);
    NEED(RESERVE(worker->sets, dense.words));
    TRY(add_layer(worker, level, 0, n));
    clear_set(worker->sets.at, dense.words);
    for (int u = 0; u < n; u++)
        put(worker->sets.at, level->node[u]);
    return copy_block(worker, &level->layers->block, &dense, worker->sets.at, level->node,
                      worker->tally.at);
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
    int32_t highest = 0;
    for (int u = 0; u < n; u++) {
        highest = MAX(highest, level->node[u] = nodes[u]);
        worker->tally.at[nodes[u]] = u + 1;
    }
    iqc_status status = IQC_OK;
    if (highest < worker->solver->core.dense.n)
        status = load_from_dense(worker, level, n, highest);
    else
        for (; networks && status == IQC_OK; networks &= networks - 1)
            status = load_layer(worker, held, n, lowest_bit(networks));
    for (int u = 0; u < n; u++)
        worker->tally.at[nodes[u]] = 0;
    return status;
}

/* Leaves each node's new number, plus one, in the `list` of the first layer of `from`. */
iqc_status iqc_copy_level(Worker *worker, Level *to, const Level *from) {
    TRY(shape_level(worker, to, set_size(from->live, from->words)));
    int32_t *place = from->layers->list, *source = from->layers->counts;
    int n = 0;
    FOR_BITS (u, from->words, from->live[w]) {
        to->node[n] = from->node[u];
        source[n] = u;
        place[u] = ++n;
    }
    FOR_EACH (i, from->possible) {
        TRY(add_layer(worker, to, from->layers[i].network, n));
        TRY(copy_block(worker, &to->layers[to->count - 1].block, &from->layers[i].block, from->live,
                       source, place));
    }
    return IQC_OK;
}

const int32_t *iqc_recount(Worker *worker, const Block *block, const Word *set, Tally *tally) {
    enum { ROWS_PER_WORD = 3 }; /* Counting afresh costs about as much as adjusting for these. */
    Word *counted = tally->set;
    int32_t *counts = tally->counts;
    int changes = 0;
    for (int w = 0; w < block->words; w++)
        changes += popcount(set[w] ^ counted[w]);
    if (changes > ROWS_PER_WORD * block->words) {
        count_within(worker, block, set, counts);
    } else {
        FOR_BITS (u, block->words, set[w] ^ counted[w])
            worker->solver->kernel->adjust(block, u, has(set, u) ? 1 : -1, counts);
        worker->job->work += 5 + changes * (2 + (int64_t)block->words);
    }
    copy_set(counted, set, block->words);
    return counts;
}
