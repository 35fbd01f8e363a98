#include "kernels.h"

#define LANES 1
#define TARGET
typedef int32_t Vec;

#define word_count popcount
#define vec_all(a) (a)
#define vec_load(from) (*(from))
#define vec_store(to, a) (*(to) = (a))
#define vec_add(a, b) ((a) + (b))
#define vec_less(a, b) ((a) < (b))
#define vec_common(a, b) popcount((uint32_t)((a) & (b)))
#define vec_fold(a) (a)
#define vec_total(a) (a)

/* The two bytes of a short. */
#define BYTE_LANES 2
typedef uint16_t Bytes, Mask, Shorts;

#define PAIR(low, high) ((uint16_t)((low) | (high) << 8))
#define bytes_all(a) PAIR((uint8_t)(a), (uint8_t)(a))
#define bytes_load(from) PAIR((from)[0], (from)[1])
#define bytes_min(a, b) PAIR(MIN((a) & 255, (b) & 255), MIN((a) >> 8, (b) >> 8))
#define bytes_where(mask, a) ((Bytes)((mask) & (a)))
#define bytes_sum(a) (((a) & 255) + ((a) >> 8))
#define less_where(mask, a, b)                                                                     \
    bytes_where(mask, 255 * PAIR(((a) & 255) < ((b) & 255), (a) >> 8 < (b) >> 8))
#define mask_count(mask) (((mask) & 1) + ((mask) >> 15))
#define mask_of(word, g) ((Mask)(255 * PAIR(*(word) >> 2 * (g) & 1, *(word) >> (2 * (g) + 1) & 1)))

#define shorts_zero() 0
#define shorts_add(a, b) ((Shorts)((a) + (b)))
#define shorts_of(bytes) (bytes)
#define shorts_high(a) ((a) >> 8)
#define shorts_store vec_store

#define FLOAT_LANES 1
typedef float Floats;

#define floats_all vec_all
#define floats_load vec_load
#define floats_store vec_store
#define floats_add vec_add
#define floats_times(a, b) ((a) * (b))

#include "kernel_body.h"

const Kernel iqc_kernel_portable = KERNEL("portable");
