#include "memory.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

static bool fits(int64_t count, size_t size) {
    return count >= 0 && (uint64_t)count <= PTRDIFF_MAX / size;
}

void *iqc_allocate(int64_t count, size_t size) {
    void *array = fits(count, size) ? calloc(count ? (size_t)count : 1, size) : NULL;
    iqc_prefer_large_pages(array, (size_t)count * size);
    return array;
}

void *iqc_grow(void *at, int64_t *room, int64_t wanted, size_t size) {
    int64_t count = wanted > 2 * *room ? wanted : 2 * *room;
    void *moved = fits(count, size) ? realloc(at, (size_t)count * size) : NULL;
    if (!moved)
        return at;
    *room = count;
    iqc_prefer_large_pages(moved, (size_t)count * size);
    return moved;
}

bool iqc_append(Ints *array, const int32_t *items, int64_t count) {
    if (!RESERVE(*array, array->count + count))
        return false;
    if (count)
        memcpy(array->at + array->count, items, (size_t)count * sizeof *items);
    array->count += count;
    return true;
}

bool iqc_arena_reset(Arena *arena, int64_t bytes) {
    if (bytes + 64 >= arena->room) {
        free(arena->at);
        *arena = (Arena){0};
    }
    if (!RESERVE(*arena, bytes + 64))
        return false;
    arena->count = (int64_t)(-(uintptr_t)arena->at & 63);
    return true;
}

void *iqc_arena_take(Arena *arena, int64_t bytes) {
    char *piece = arena->at + arena->count;
    arena->count += piece_size(bytes);
    assert(arena->count <= arena->room);
    return piece;
}
