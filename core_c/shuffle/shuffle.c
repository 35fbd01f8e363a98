#include "shuffle.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)(address))
#endif

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

enum { BATCH = 32 };

/* SplitMix64 (Steele, Lea and Flood 2014). */
static uint64_t draw(iqs_shuffle *s) {
    uint64_t x = s->random += GOLDEN_RATIO;
    x = (x ^ (x >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94d049bb133111eb);
    return x ^ (x >> 31);
}

static uint64_t key_of(int32_t u, int32_t v) {
    const uint64_t low = (uint32_t)(u < v ? u : v), high = (uint32_t)(u < v ? v : u);
    return low << 32 | high;
}

static uint64_t key_at(const iqs_shuffle *s, uint64_t edge) {
    return (uint64_t)s->edges[2 * edge] << 32 | (uint64_t)s->edges[2 * edge + 1];
}

/* Each slot begins a chain of edges, which `links` continues. Both hold an edge's number plus one,
 * and 0 at the end. */
static uint32_t *slot_of(const iqs_shuffle *s, uint64_t key) {
    return &s->slots[(key * GOLDEN_RATIO >> 32) * s->slot_count >> 32];
}

static bool holds(const iqs_shuffle *s, uint64_t key) {
    for (uint32_t link = *slot_of(s, key); link; link = s->links[link - 1])
        if (key_at(s, link - 1) == key)
            return true;
    return false;
}

static void insert(iqs_shuffle *s, uint64_t edge, uint64_t key) {
    uint32_t *slot = slot_of(s, key);
    s->links[edge] = *slot;
    *slot = (uint32_t)edge + 1;
}

static void replace(iqs_shuffle *s, uint64_t edge, uint64_t key) {
    uint32_t *link = slot_of(s, key_at(s, edge));
    while (*link != edge + 1)
        link = &s->links[*link - 1];
    *link = s->links[edge];
    insert(s, edge, key);
    s->edges[2 * edge] = (int32_t)(key >> 32);
    s->edges[2 * edge + 1] = (int32_t)(key & UINT32_MAX);
}

/* A refused swap uses up its step too. Trying again instead would favour the graphs that allow
 * many swaps, and the chain would no longer tend to the uniform distribution. */
static void try_swap(iqs_shuffle *s, uint64_t edge, uint64_t end) {
    const int32_t a = s->edges[2 * edge], b = s->edges[2 * edge + 1];
    const int32_t c = s->edges[end], d = s->edges[end ^ 1];
    const uint64_t ad = key_of(a, d), bc = key_of(b, c);
    if (a == d || b == c || holds(s, ad) || holds(s, bc))
        return;
    replace(s, edge, ad);
    replace(s, end / 2, bc);
}

/* The time goes in waiting for memory. Which edges a step takes does not depend on earlier steps,
 * so a batch asks for all that it will probably touch before it begins. */
static void try_swaps(iqs_shuffle *s, uint64_t count) {
    uint64_t edge[BATCH], end[BATCH];
    for (uint64_t i = 0; i < count; i++) {
        edge[i] = draw(s) % s->edge_count;
        end[i] = draw(s) % (2 * s->edge_count);
        PREFETCH(&s->edges[2 * edge[i]]);
        PREFETCH(&s->edges[end[i]]);
        PREFETCH(&s->links[edge[i]]);
        PREFETCH(&s->links[end[i] / 2]);
    }
    for (uint64_t i = 0; i < count; i++) {
        PREFETCH(slot_of(s, key_at(s, edge[i])));
        PREFETCH(slot_of(s, key_at(s, end[i] / 2)));
        PREFETCH(slot_of(s, key_of(s->edges[2 * edge[i]], s->edges[end[i] ^ 1])));
        PREFETCH(slot_of(s, key_of(s->edges[2 * edge[i] + 1], s->edges[end[i]])));
    }
    for (uint64_t i = 0; i < count; i++)
        try_swap(s, edge[i], end[i]);
}

int iqs_advance(iqs_shuffle *s, uint64_t steps) {
    if (s == NULL || s->slot_count == 0 || s->edge_count > UINT32_MAX)
        return IQS_INVALID;
    for (; steps > 0 && s->indexed < s->edge_count; steps--, s->indexed++) {
        const int32_t u = s->edges[2 * s->indexed], v = s->edges[2 * s->indexed + 1];
        if (u < 0 || u >= v || holds(s, key_of(u, v)))
            return IQS_INVALID;
        insert(s, s->indexed, key_of(u, v));
    }
    for (uint64_t count; steps > 0 && s->edge_count > 1; steps -= count)
        try_swaps(s, count = steps < BATCH ? steps : BATCH);
    return IQS_OK;
}
