#include "kernels.h"

#ifdef IQC_NEON
#include <arm_neon.h>

#define LANES 4
#define TARGET
typedef int32x4_t Vec;

#define word_count popcount
#define vec_all vdupq_n_s32
#define vec_load vld1q_s32
#define vec_store vst1q_s32
#define vec_add vaddq_s32
#define vec_common(a, b) vreinterpretq_s32_u8(vcntq_u8(vreinterpretq_u8_s32(vandq_s32(a, b))))
#define vec_fold(a) bytes_sum(vreinterpretq_u8_s32(a))
#define vec_total vaddvq_s32

static const uint32_t lane_bits[LANES] = {1, 2, 4, 8};

static inline unsigned vec_less(Vec a, Vec b) {
    return vaddvq_u32(vandq_u32(vcltq_s32(a, b), vld1q_u32(lane_bits)));
}

#define BYTE_LANES 16
typedef uint8x16_t Bytes, Mask;
typedef uint16x8_t Shorts;

#define bytes_all(a) vdupq_n_u8((uint8_t)(a))
#define bytes_load vld1q_u8
#define bytes_min vminq_u8
#define bytes_where vandq_u8
#define bytes_sum(a) vreinterpretq_s32_u32(vpaddlq_u16(vpaddlq_u8(a)))
#define less_where(mask, a, b) vandq_u8(mask, vcltq_u8(a, b))
#define mask_count(mask) vaddvq_u8(vshrq_n_u8(mask, 7))

static inline Mask mask_of(const Word *word, int g) {
    const uint8_t *bits = (const uint8_t *)word + 2 * g;
    return vtstq_u8(vcombine_u8(vdup_n_u8(bits[0]), vdup_n_u8(bits[1])),
                    vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
}

#define shorts_zero() vdupq_n_u16(0)
#define shorts_add vaddq_u16
#define shorts_of vreinterpretq_u16_u8
#define shorts_high(a) vshrq_n_u16(a, 8)
#define shorts_store vst1q_u16

#define FLOAT_LANES 4
typedef float32x4_t Floats;

#define floats_all vdupq_n_f32
#define floats_load vld1q_f32
#define floats_store vst1q_f32
#define floats_add vaddq_f32
#define floats_times vmulq_f32

#include "kernel_body.h"

const Kernel iqc_kernel_neon = KERNEL("neon");
#endif
