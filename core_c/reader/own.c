/* Numbers the whole numbers that occur in a file, in rising order. */
#include "internal.h"

enum { AHEAD = 32 };

static int32_t count_bits(uint32_t word) {
    word -= word >> 1 & 0x55555555u;
    word = (word & 0x33333333u) + (word >> 2 & 0x33333333u);
    return (int32_t)(((word + (word >> 4)) & 0x0f0f0f0fu) * 0x01010101u >> 24);
}

static void fetch_ahead(const int32_t *codes, size_t left, const iqr_marks *marks) {
#ifdef __GNUC__
    if (left > AHEAD && codes[AHEAD] >= IQR_OWN)
        __builtin_prefetch(&marks[(uint32_t)(codes[AHEAD] - IQR_OWN) / 32]);
#else
    (void)codes, (void)left, (void)marks;
#endif
}

bool iqr_mark_own(const int32_t *codes, size_t count, iqr_marks *marks) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        fetch_ahead(codes + i, count - i, marks);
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
        fetch_ahead(codes + i, count - i, marks);
        if (codes[i] < IQR_OWN)
            continue;
        uint32_t number = (uint32_t)(codes[i] - IQR_OWN);
        iqr_marks near = marks[number / 32];
        codes[i] = near.first + count_bits(near.bits & ((1u << number % 32) - 1));
    }
}
