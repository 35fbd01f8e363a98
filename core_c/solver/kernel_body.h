/* The kernels, written once. Each kernel_*.c defines TARGET and the vector types and operations
 * for its instruction set, and then includes this file.
 *
 * A Vec has 32-bit lanes. `vec_common` counts the bits that two have in common, in a form that
 * can be added up FOLD_WORDS · 2 times before `vec_fold` makes plain numbers of it. `bytes_sum`
 * is a Vec whose `vec_total` is the sum of the bytes. */

#define GROUP (64 / LANES) /* Vectors that cover the nodes of one word. */
#define BYTE_GROUP (64 / BYTE_LANES)
#define FOLD_WORDS 15

TARGET static void count(const Block *block, const Word *set, int32_t *counts) {
    const int words = block->words;
    const int64_t width = 64 * (int64_t)block->stride;
    for (int w = 0; w < words; w++, counts += 64)
        for (int from = 0; from < words; from += FOLD_WORDS) {
            Vec sum[GROUP];
            for (int g = 0; g < GROUP; g++)
                sum[g] = vec_all(0);
            const int32_t *pieces = (const int32_t *)block->pieces + 2 * from * width + 64 * w;
            for (int x = 2 * from; x < 2 * MIN(words, from + FOLD_WORDS); x++, pieces += width) {
                const int32_t piece = (int32_t)(uint32_t)(set[x / 2] >> x % 2 * 32);
                if (!piece)
                    continue;
                for (int g = 0; g < GROUP; g++)
                    sum[g] =
                        vec_add(sum[g], vec_common(vec_load(pieces + g * LANES), vec_all(piece)));
            }
            for (int g = 0; g < GROUP; g++) {
                Vec earlier = from ? vec_load(counts + g * LANES) : vec_all(0);
                vec_store(counts + g * LANES, vec_add(earlier, vec_fold(sum[g])));
            }
        }
}

TARGET static void below(const int32_t *values, int words, int32_t limit, Word *out) {
    for (int w = 0; w < words; w++) {
        Word bits = 0;
        for (int g = 0; g < GROUP; g++)
            bits |= (Word)vec_less(vec_load(values + 64 * w + g * LANES), vec_all(limit))
                    << g * LANES;
        out[w] = bits;
    }
}

TARGET static void support(const Block *block, const Relaxation *r, int least, int32_t *sums) {
    const uint8_t *parts = r->part;
    const int words = block->words;
    for (int i = 0, rows = r->row_count; i < rows; i++) {
        const int v = r->rows[i];
        const Word *bits = row(block, v);
        const Bytes own = bytes_all((char)MAX(parts[v], least));
        Vec sum = vec_all(0);
        for (int w = 0; w < words; w++)
            for (int g = 0; g < BYTE_GROUP; g++) {
                Bytes lesser = bytes_min(own, bytes_load(parts + 64 * w + g * BYTE_LANES));
                sum = vec_add(sum, bytes_sum(bytes_where(mask_of(bits + w, g), lesser)));
            }
        sums[v] = vec_total(sum);
    }
}

/* Bytes are summed two at a time, as shorts. The high ones are also summed by themselves, and
 * taking them out again leaves the low ones. */
TARGET static void cut(const Block *block, const Relaxation *r) {
    const int rows = r->row_count;
    int32_t *restrict higher = r->higher;
    memset(higher, 0, (size_t)rows * sizeof *higher);
    for (int w = 0; w < block->words; w++) {
        Bytes parts[BYTE_GROUP];
        Shorts pairs[BYTE_GROUP], highs[BYTE_GROUP];
        for (int g = 0; g < BYTE_GROUP; g++) {
            parts[g] = bytes_load(r->part + 64 * w + g * BYTE_LANES);
            pairs[g] = highs[g] = shorts_zero();
        }
        for (int i = 0; i < rows; i++) {
            const Word *bits = row(block, r->rows[i]) + w;
            const Bytes own = bytes_all((char)r->part[r->rows[i]]);
            const Bytes weight = bytes_all((char)r->weight[i]);
            int others = popcount(*bits);
            for (int g = 0; g < BYTE_GROUP; g++) {
                Mask lower = less_where(mask_of(bits, g), parts[g], own);
                Shorts given = shorts_of(bytes_where(lower, weight));
                pairs[g] = shorts_add(pairs[g], given);
                highs[g] = shorts_add(highs[g], shorts_high(given));
                others -= mask_count(lower);
            }
            higher[i] += others;
        }
        uint16_t pair[32], high[32];
        for (int g = 0; g < BYTE_GROUP; g++) {
            shorts_store(pair + g * BYTE_LANES / 2, pairs[g]);
            shorts_store(high + g * BYTE_LANES / 2, highs[g]);
        }
        uint16_t *restrict gain = r->gain + 64 * w;
        for (int i = 0; i < 32; i++) {
            gain[2 * i] = (uint16_t)(pair[i] - (high[i] << 8));
            gain[2 * i + 1] = high[i];
        }
    }
}

/* The rest are plain loops, which the compiler vectorises for the target. */

TARGET static void adjust(const Block *block, int v, int32_t step, int32_t *restrict counts) {
    const int64_t width = 64 * (int64_t)block->words;
    /* The matrix is symmetric, so v's bit in each node's piece is v's row. */
    const uint32_t *restrict pieces = block->pieces + (v >> 5) * 64 * (int64_t)block->stride;
    for (int64_t first = 0; first < width; first += 64)
        for (int64_t u = first; u < first + 64; u++)
            counts[u] += -(int32_t)(pieces[u] >> (v & 31) & 1) & step;
}

/* Swaps the upper right and lower left quarters of all squares with this half side. */
#define SWAP_QUARTERS(half, mask)                                                                  \
    for (int first = 0; first < 64; first += 2 * (half))                                           \
        for (int i = first; i < first + (half); i++) {                                             \
            Word differ = (tile[i] >> (half) ^ tile[i + (half)]) & (mask);                         \
            tile[i] ^= differ << (half);                                                           \
            tile[i + (half)] ^= differ;                                                            \
        }

TARGET static void transpose(Word *tile){
    SWAP_QUARTERS(32, 0x00000000ffffffffu) SWAP_QUARTERS(16, 0x0000ffff0000ffffu)
        SWAP_QUARTERS(8, 0x00ff00ff00ff00ffu) SWAP_QUARTERS(4, 0x0f0f0f0f0f0f0f0fu)
            SWAP_QUARTERS(2, 0x3333333333333333u) SWAP_QUARTERS(1, 0x5555555555555555u)}

/* For 32 nodes. Masks stand in for choices, which compilers would make with jumps. */
TARGET static inline void pin_piece(uint32_t members, uint32_t candidates, int32_t margin,
                                    int32_t *restrict pull, int32_t *restrict least,
                                    int32_t *restrict most, const int32_t *restrict proof,
                                    int32_t *restrict free_proof) {
    for (uint32_t i = 0; i < 32; i++) {
        const int32_t in = -(int32_t)(members >> i & 1), open = -(int32_t)(candidates >> i & 1);
        const int32_t pinned = ~open & ((in & 2 * FAR_PULL) - FAR_PULL);
        const int32_t low = pinned | (open & -margin),
                      high = pinned | (open & (FULL_PULL + margin));
        const int32_t capped = MIN(pull[i], high);
        least[i] = low;
        most[i] = high;
        pull[i] = MAX(low, capped);
        free_proof[i] = (open & proof[i]) | (~open & NOT_FREE);
    }
}

TARGET static void pin(const Relaxation *r, int words, const Word *members, const Word *candidates,
                       int32_t margin) {
    for (int x = 0; x < 2 * words; x++)
        pin_piece((uint32_t)(members[x / 2] >> x % 2 * 32),
                  (uint32_t)(candidates[x / 2] >> x % 2 * 32), margin, r->pull + 32 * x,
                  r->least + 32 * x, r->most + 32 * x, r->proof + 32 * x, r->free_proof + 32 * x);
}

TARGET static int32_t spread(const Relaxation *r, int n, int32_t shift, int *between) {
    const int32_t *restrict pull = r->pull;
    uint8_t *restrict part = r->part;
    int32_t sum = 0, count = 0;
    for (int u = 0; u < (n & ~63); u++) {
        int32_t raw = (pull[u] - shift) >> PULL_SHIFT, above = MAX(raw, 0),
                kept = MIN(above, WHOLE);
        part[u] = (uint8_t)kept;
        sum += kept;
        count += raw == kept;
    }
    *between = count;
    return sum;
}

TARGET static void soften(const Relaxation *r, int n, int32_t from, int shift) {
    const int32_t *restrict values = r->free_proof;
    uint8_t *restrict part = r->part;
    for (int u = 0; u < (n & ~63); u++) {
        int32_t raw = -((from - values[u]) >> shift), above = MAX(raw, 0);
        part[u] = (uint8_t)MIN(above, WHOLE);
    }
}

TARGET static void advance(const Relaxation *r, int n, int32_t shift, int32_t pace) {
    int32_t *restrict pull = r->pull, *restrict proof = r->proof;
    int32_t *restrict free_proof = r->free_proof;
    const int32_t *restrict least = r->least, *restrict most = r->most;
    const uint16_t *restrict gains = r->gain;
    for (int u = 0; u < (n & ~63); u++) {
        /* The proof fades by 3/16, and is rounded up, as it must be. */
        int32_t gain = gains[u] << GAIN_SHIFT, sum = proof[u] - (3 * proof[u] >> 4) + gain;
        int32_t force = MAX(MIN(sum + gain, MOST_FORCE), -MOST_FORCE);
        int32_t moved = MAX(pull[u] - shift + (force * pace >> NORM_SHIFT), least[u]);
        proof[u] = sum;
        pull[u] = MIN(moved, most[u]);
        free_proof[u] = least[u] < most[u] ? sum : NOT_FREE;
    }
}

TARGET static int64_t excess(const int32_t *values, int n, int32_t limit, int *count) {
    int64_t sum = 0;
    int above = 0;
    for (int u = 0; u < (n & ~63); u++) {
        int32_t over = MAX(values[u] - limit, 0);
        sum += (uint32_t)over;
        above += over > 0;
    }
    *count = above;
    return sum;
}

TARGET static inline void swap_sets(Word *a, Word *b, int words) {
    for (int w = 0; w < words; w++) {
        const Word word = a[w];
        a[w] = b[w];
        b[w] = word;
    }
}

TARGET static inline int sift_words(Sifting *t, const int words) {
    const Word *restrict members = t->members, *restrict live = t->live;
    Word *const sets = t->sets, *const end = sets + (int64_t)t->count * words;
    Word *kept = sets, *best = NULL;
    int spare = -t->least;
    for (int w = 0; w < words; w++)
        spare += word_count(live[w]);
    int fewest = spare + 1;
    for (Word *set = sets; set < end; set += words) {
        Word lacked_members = 0, own = !best;
        int lacked = 0;
        for (int w = 0; w < words; w++) {
            lacked_members |= members[w] & ~set[w];
            own |= best ? set[w] & live[w] & ~best[w] : 0;
            lacked += word_count(live[w] & ~set[w]);
        }
        const bool keeps = !lacked_members & (lacked <= spare) & (own != 0);
        swap_sets(set, kept, words);
        if (keeps & (lacked < MAX(fewest, 2))) {
            if (!lacked)
                return 0;
            for (int w = 0; lacked == 1 && w < words; w++)
                t->forced[w] |= live[w] & ~kept[w];
            fewest = lacked;
            best = kept;
        }
        kept += keeps * words;
    }
    t->count = (int32_t)((kept - sets) / words);
    if (!best)
        return -1;
    swap_sets(sets, best, words);
    return fewest;
}

/* Nearly all calls have one word or two, whose loops are then unrolled. */
TARGET static int sift(Sifting *t) {
    return t->words == 1   ? sift_words(t, 1)
           : t->words == 2 ? sift_words(t, 2)
                           : sift_words(t, t->words);
}

/* Four rows at a time, whose sums stay in registers. */
TARGET static void multiply(const float *a, const float *b, int inner, int width, float *out) {
    for (int64_t column = 0; column < width; column += TILE_WIDTH)
        for (int64_t first = 0; first < TILE_WIDTH; first += 4) {
            Floats sums[4][TILE_WIDTH / FLOAT_LANES];
            for (int i = 0; i < 4; i++)
                for (int g = 0; g < TILE_WIDTH / FLOAT_LANES; g++)
                    sums[i][g] = floats_all(0);
            for (int64_t j = 0; j < inner; j++)
                for (int i = 0; i < 4; i++)
                    for (int g = 0; g < TILE_WIDTH / FLOAT_LANES; g++) {
                        const Floats right = floats_load(b + j * width + column + g * FLOAT_LANES);
                        const Floats left = floats_all(a[(first + i) * inner + j]);
                        sums[i][g] = floats_add(sums[i][g], floats_times(left, right));
                    }
            for (int i = 0; i < 4; i++)
                for (int g = 0; g < TILE_WIDTH / FLOAT_LANES; g++)
                    floats_store(out + (first + i) * width + column + g * FLOAT_LANES, sums[i][g]);
        }
}

#define KERNEL(name)                                                                               \
    {name,   count,   adjust, transpose, below,  pin,  spread,                                     \
     soften, support, cut,    advance,   excess, sift, multiply}
