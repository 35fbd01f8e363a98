/* Passes over the rows of files whose nodes are numbers, which can be hundreds of millions. */
#include "internal.h"

enum { AHEAD = 32 };

static int32_t count_bits(uint32_t word) {
    word -= word >> 1 & 0x55555555u;
    word = (word & 0x33333333u) + (word >> 2 & 0x33333333u);
    return (int32_t)(((word + (word >> 4)) & 0x0f0f0f0fu) * 0x01010101u >> 24);
}

/* The marks that will soon be wanted. */
static size_t ahead(const int32_t *codes, size_t left) {
    return left > AHEAD && codes[AHEAD] >= IQR_OWN ? (size_t)(codes[AHEAD] - IQR_OWN) / 32 : 0;
}

bool iqr_mark_own(const int32_t *codes, size_t count, iqr_marks *marks) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        prefetch(&marks[ahead(codes + i, count - i)]);
        if (codes[i] < IQR_OWN) {
            all = false;
            continue;
        }
        uint32_t number = (uint32_t)(codes[i] - IQR_OWN);
        marks[number / 32].bits |= 1u << number % 32;
    }
    return all;
}

void iqr_number_own(int32_t *codes, size_t count, const iqr_marks *marks) {
    for (size_t i = 0; i < count; i++) {
        prefetch(&marks[ahead(codes + i, count - i)]);
        if (codes[i] < IQR_OWN)
            continue;
        uint32_t number = (uint32_t)(codes[i] - IQR_OWN);
        iqr_marks near = marks[number / 32];
        codes[i] = near.first + count_bits(near.bits & ((1u << number % 32) - 1));
    }
}

bool iqr_find_mirrors(const int32_t *lower, const int32_t *higher, size_t count,
                      const int32_t *lists, size_t length, uint32_t *cursors) {
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            prefetch(&cursors[higher[i + AHEAD]]);
            prefetch(&lists[cursors[higher[i + AHEAD / 2]]]);
        }
        uint32_t *cursor = &cursors[higher[i]];
        if (*cursor >= length || lists[*cursor] != lower[i])
            return false;
        ++*cursor;
    }
    return true;
}
