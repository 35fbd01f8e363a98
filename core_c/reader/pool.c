/* A hash table with linear probing, over texts that lie end to end in one buffer. */
#include "internal.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t hash;
    int32_t code; /* one more than the code, so that 0 is a free slot */
} slot;

struct iqr_pool {
    slot *slots;
    size_t slot_count; /* a power of two, at least twice `count` */
    size_t *starts;    /* count + 1 offsets into `bytes` */
    char *bytes;
    size_t byte_room;
    int32_t count;
};

static uint32_t hash_text(const char *text, size_t length) {
    const uint64_t ODD = 0x9E3779B97F4A7C15u;
    uint64_t hash = length, word = 0;
    if (length < 8) {
        for (size_t i = 0; i < length; i++)
            word = word << 8 | (unsigned char)text[i];
    } else {
        for (size_t i = 0; i + 8 < length; i += 8) {
            memcpy(&word, text + i, 8);
            hash = (hash ^ word) * ODD;
            hash ^= hash >> 32;
        }
        memcpy(&word, text + length - 8, 8);
    }
    hash = (hash ^ word) * ODD;
    return (uint32_t)((hash ^ hash >> 32) * ODD >> 32);
}

static iqr_status grow_table(iqr_pool *pool) {
    size_t slot_count = pool->slot_count ? 2 * pool->slot_count : 16;
    if (slot_count > 2 * (size_t)IQR_OWN || slot_count > SIZE_MAX / sizeof(slot))
        return IQR_NO_MEMORY;
    size_t *starts = realloc(pool->starts, (slot_count / 2 + 1) * sizeof *starts);
    if (!starts)
        return IQR_NO_MEMORY;
    pool->starts = starts;
    slot *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return IQR_NO_MEMORY;
    for (size_t old = 0; old < pool->slot_count; old++) {
        if (!pool->slots[old].code)
            continue;
        size_t at = pool->slots[old].hash & (slot_count - 1);
        while (slots[at].code)
            at = (at + 1) & (slot_count - 1);
        slots[at] = pool->slots[old];
    }
    free(pool->slots);
    pool->slots = slots;
    pool->slot_count = slot_count;
    return IQR_OK;
}

static iqr_status make_room(iqr_pool *pool, size_t needed) {
    if (needed <= pool->byte_room)
        return IQR_OK;
    char *bytes = needed <= SIZE_MAX / 4 ? realloc(pool->bytes, 2 * needed) : NULL;
    if (!bytes)
        return IQR_NO_MEMORY;
    pool->bytes = bytes;
    pool->byte_room = 2 * needed;
    return IQR_OK;
}

static size_t length_of(const iqr_pool *pool, int32_t code) {
    return pool->starts[code + 1] - pool->starts[code] - 1;
}

iqr_pool *iqr_pool_new(void) {
    iqr_pool *pool = calloc(1, sizeof *pool);
    if (!pool || grow_table(pool) || make_room(pool, 1)) {
        iqr_pool_free(pool);
        return NULL;
    }
    pool->starts[0] = 0;
    return pool;
}

void iqr_pool_free(iqr_pool *pool) {
    if (!pool)
        return;
    free(pool->slots);
    free(pool->starts);
    free(pool->bytes);
    free(pool);
}

int32_t iqr_pool_count(const iqr_pool *pool) {
    return pool->count;
}

iqr_status iqr_pool_code(iqr_pool *pool, const char *text, size_t length, int32_t *code) {
    if ((size_t)pool->count == pool->slot_count / 2 && grow_table(pool))
        return IQR_NO_MEMORY;
    uint32_t hash = hash_text(text, length);
    size_t mask = pool->slot_count - 1, at = hash & mask;
    for (; pool->slots[at].code; at = (at + 1) & mask) {
        *code = pool->slots[at].code - 1;
        if (pool->slots[at].hash == hash && length_of(pool, *code) == length &&
            !memcmp(pool->bytes + pool->starts[*code], text, length))
            return IQR_OK;
    }
    size_t start = pool->starts[pool->count];
    if (make_room(pool, start + length + 1))
        return IQR_NO_MEMORY;
    memcpy(pool->bytes + start, text, length);
    pool->bytes[start + length] = '\0';
    *code = pool->count++;
    pool->starts[pool->count] = start + length + 1;
    pool->slots[at] = (slot){hash, pool->count};
    return IQR_OK;
}

const char *iqr_pool_texts(const iqr_pool *pool, int32_t first, size_t *length) {
    assert(first >= 0 && first <= pool->count);
    *length = pool->starts[pool->count] - pool->starts[first];
    return pool->bytes + pool->starts[first];
}

bool iqr_pool_integers(const iqr_pool *pool, int32_t first, int64_t *values) {
    assert(first >= 0);
    for (int32_t code = first; code < pool->count; code++)
        if (!iqr_parse_integer(pool->bytes + pool->starts[code], length_of(pool, code),
                               &values[code - first]))
            return false;
    return true;
}
