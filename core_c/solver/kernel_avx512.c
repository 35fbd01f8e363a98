#include "kernels.h"

#ifdef IQC_X86
#include <immintrin.h>

#define LANES 16
#define TARGET COMPILED_FOR("avx512f,avx512bw,avx512vpopcntdq,popcnt")
typedef __m512i Vec;

#define word_count(word) (int)_mm_popcnt_u64(word)
#define vec_all _mm512_set1_epi32
#define vec_load _mm512_loadu_si512
#define vec_store _mm512_storeu_si512
#define vec_add _mm512_add_epi32
#define vec_less _mm512_cmplt_epi32_mask
#define vec_common(a, b) _mm512_popcnt_epi32(_mm512_and_si512(a, b))
#define vec_fold(a) (a)
#define vec_total(a) ((int32_t)_mm512_reduce_add_epi64(a))

#define BYTE_LANES 64
typedef __m512i Bytes, Shorts;
typedef __mmask64 Mask;

#define bytes_all _mm512_set1_epi8
#define bytes_load _mm512_loadu_si512
#define bytes_min _mm512_min_epu8
#define bytes_where _mm512_maskz_mov_epi8
#define bytes_sum(a) _mm512_sad_epu8(a, _mm512_setzero_si512())
#define less_where _mm512_mask_cmplt_epi8_mask
#define mask_count(mask) ((int)_mm_popcnt_u64(mask))
#define mask_of(word, g) ((Mask)(word)[g])

#define shorts_zero _mm512_setzero_si512
#define shorts_add _mm512_add_epi16
#define shorts_of(bytes) (bytes)
#define shorts_high(a) _mm512_srli_epi16(a, 8)
#define shorts_store _mm512_storeu_si512

#define FLOAT_LANES 16
typedef __m512 Floats;

#define floats_all _mm512_set1_ps
#define floats_load _mm512_loadu_ps
#define floats_store _mm512_storeu_ps
#define floats_add _mm512_add_ps
#define floats_times _mm512_mul_ps

#include "kernel_body.h"

const Kernel iqc_kernel_avx512 = KERNEL("avx512");
#endif
