#include "kernels.h"

#ifdef IQC_X86
#include <immintrin.h>

#define LANES 8
#define TARGET COMPILED_FOR("avx2,popcnt")
typedef __m256i Vec;

#define word_count(word) (int)_mm_popcnt_u64(word)
#define vec_all _mm256_set1_epi32
#define vec_load(from) _mm256_loadu_si256((const Vec *)(from))
#define vec_store(to, a) _mm256_storeu_si256((Vec *)(to), a)
#define vec_add _mm256_add_epi32
#define vec_less(a, b) _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a)))
#define both _mm256_and_si256

/* Looks up each half byte, and leaves the counts in the bytes. */
TARGET static inline Vec vec_common(Vec a, Vec b) {
    const Vec table = _mm256_set_epi64x(0x0403030203020201, 0x0302020102010100, 0x0403030203020201,
                                        0x0302020102010100);
    const Vec half = _mm256_set1_epi8(15);
    Vec low = both(a, both(b, half));
    Vec high = both(_mm256_srli_epi16(a, 4), both(_mm256_srli_epi16(b, 4), half));
    return vec_add(_mm256_shuffle_epi8(table, low), _mm256_shuffle_epi8(table, high));
}

#define vec_fold(a)                                                                                \
    _mm256_madd_epi16(_mm256_maddubs_epi16(a, _mm256_set1_epi8(1)), _mm256_set1_epi16(1))

TARGET static inline int32_t vec_total(Vec a) {
    __m128i half = _mm_add_epi32(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
    return _mm_cvtsi128_si32(_mm_add_epi32(half, _mm_unpackhi_epi64(half, half)));
}

#define BYTE_LANES 32
typedef __m256i Bytes, Mask, Shorts;

#define bytes_all _mm256_set1_epi8
#define bytes_load vec_load
#define bytes_min _mm256_min_epu8
#define bytes_where both
#define bytes_sum(a) _mm256_sad_epu8(a, _mm256_setzero_si256())
#define less_where(mask, a, b) both(mask, _mm256_cmpgt_epi8(b, a))
#define mask_count(mask) _mm_popcnt_u32((unsigned)_mm256_movemask_epi8(mask))

TARGET static inline Mask mask_of(const Word *word, int g) {
    int32_t bits;
    memcpy(&bits, (const char *)word + 4 * g, sizeof bits);
    const Bytes source =
        _mm256_set_epi64x(0x0303030303030303, 0x0202020202020202, 0x0101010101010101, 0);
    const Bytes lane_bits = _mm256_set1_epi64x((int64_t)0x8040201008040201);
    return _mm256_cmpeq_epi8(both(_mm256_shuffle_epi8(vec_all(bits), source), lane_bits),
                             lane_bits);
}

#define shorts_zero _mm256_setzero_si256
#define shorts_add _mm256_add_epi16
#define shorts_of(bytes) (bytes)
#define shorts_high(a) _mm256_srli_epi16(a, 8)
#define shorts_store vec_store

#define FLOAT_LANES 8
typedef __m256 Floats;

#define floats_all _mm256_set1_ps
#define floats_load _mm256_loadu_ps
#define floats_store _mm256_storeu_ps
#define floats_add _mm256_add_ps
#define floats_times _mm256_mul_ps

#include "kernel_body.h"

const Kernel iqc_kernel_avx2 = KERNEL("avx2");
#endif
