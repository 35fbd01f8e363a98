/* A bound from linear programming, for large k, where one member's slack says little.
 *
 * Let x be 1 on a k-plex and 0 elsewhere, and d the partners that a member needs. Split the live
 * neighbours of any node v into `higher` and `lower`, in any way. Then
 *
 *     x(lower) + (|higher| − d)·x[v] ≥ 0,
 *
 * because a member has d partners, of which at most |higher| are not in `lower`. So any sum of
 * such cuts with non-negative weights holds too: proof·x ≥ 0. Rounding a coefficient up keeps it
 * true, and so does moving down the tree or raising the target. If even the candidates with the
 * largest coefficients leave the sum negative, there is no k-plex; and a candidate is fixed if
 * taking or leaving it makes the sum negative. That is all that soundness rests on, and it is
 * exact integer arithmetic.
 *
 * The rest only looks for good cuts. Each node has a `part` between 0 and WHOLE, and the parts
 * add up to the target. For v, `lower` is the neighbours with a smaller part, which is the cut
 * that these parts violate most, and the violation is its weight. The parts then move along the
 * proof, which serves as the momentum of a gradient descent. If no parts satisfy all cuts, the
 * descent stalls, and its momentum is the proof of that. */
#include "worker.h"

/* These keep the arithmetic exact. */
enum {
    NORM = 1 << NORM_SHIFT,
    MOST_WEIGHT = UINT8_MAX, /* The length of all of a round's weights, so each fits in a byte. */
    MOST_WORDS =
        256, /* A coefficient stays below 16/3 · NORM · the nodes, and fading triples it. */
    MOST_MEMBER_WEIGHT = 16, /* The squares of the violations are summed in 63 bits. */
    MOST_PACE = 1024,        /* See MOST_FORCE. */
};

/* The weights sum to at most their length times the square root of their number. */
_Static_assert(MOST_WEIGHT *MOST_WEIGHT * 64LL * MOST_WORDS <= 1LL * UINT16_MAX * UINT16_MAX,
               "gains are summed in 16 bits");

/* These only steer the descent, and were found by measuring. */
enum {
    COLD_ROUNDS = 20,
    TARGET_PER_ROUND = 8, /* A cold start gets one more for so many members, */
    MOST_ROUNDS = 100,    /* up to this. */
    WARM_ROUNDS = 7,
    LEAST_ROUNDS = 3,
    GAIN_PER_ROUND = 3 * NORM / 2, /* The most by which a round is expected to lower the sum. */
    MARGIN = FULL_PULL / 4,        /* By which a pull may pass 0 or the whole. */
    LEAST_PULL = FULL_PULL / 40,   /* A node with less has no cut worth looking at. */
    PACE = 5200,                   /* Divided by the target to the power of 3/4. */
    OWN_PACE = 11,                 /* In quarters: how much faster a cut's own node moves. */
    MEMBER_WEIGHT = 6,
    TARGET_PER_WEIGHT = 32, /* A member's cut weighs one more for so many members. */
    EXTRA_PARTNERS = 1,     /* Asking for a little more keeps nearly tight cuts in the proof. */
    WATCHED_PARTNERS = 3,   /* A cut with fewer to spare is looked at in the next round too. */
    NEWTON_STEPS = 8,
    NEWTON_STRIDE = FULL_PULL / 4,
    NEWTON_TOLERANCE = 2 * WHOLE,
    LIMIT_STEPS = 12,
    LIMIT_STRIDE = NORM / 8,
};

typedef struct {
    Branch *b;
    Relaxation *r;
    const Kernel *kernel;
    int n, wanted;
    int32_t pace, shift, limit;
} Descent;

static void pay(const Descent *t, int64_t work) {
    t->b->worker->job->work += work;
}

/* Members and removed nodes are pinned far outside the range in which candidates move. */
static void pin(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    if (!b->warm) {
        const int32_t even = FULL_PULL * t->wanted / (b->live_count - b->member_count);
        FOR_BITS (u, b->words, b->candidates[w])
            r->pull[u] = even;
        copy_set(r->watched, b->candidates, b->words);
    }
    t->kernel->pin(r, b->words, b->members, b->candidates, MARGIN);
    pay(t, 10 + t->n / 6);
}

/* Newton's method, for the shift at which the parts add up to the target. */
static void spread(Descent *t) {
    t->shift = 0;
    for (int tries = 0;; tries++) {
        int between;
        int32_t surplus = t->kernel->spread(t->r, t->n, t->shift, &between) - t->b->target * WHOLE;
        pay(t, 12 + t->n / 12);
        if (tries == NEWTON_STEPS || abs(surplus) < NEWTON_TOLERANCE)
            break;
        int32_t step = surplus * (1 << PULL_SHIFT) / (between + 2);
        t->shift += MAX(-NEWTON_STRIDE, MIN(step, NEWTON_STRIDE));
    }
    /* Then every candidate is `lower` for a member, whose cut is simply its degree condition. */
    FOR_BITS (u, t->b->words, t->b->members[w])
        t->r->part[u] = WHOLE + 1;
}

/* Most cuts hold with room to spare, and go on doing so. Each round looks at a quarter of
 * those, in turn. */
static void list_rows(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    Word *out = b->layer->sets[0];
    const Word turn = (Word)0x1111111111111111u << r->rounds++ % 4;
    t->kernel->below(r->pull, b->words, t->shift + LEAST_PULL, out);
    int count = 0;
    FOR_BITS (u, b->words, ~out[w] & (b->members[w] | r->watched[w] | turn))
        r->rows[count++] = u;
    r->row_count = count;
    clear_set(r->watched, b->words);
}

/* Lists the violated cuts with their weights. False if there is none. */
static bool weigh_cuts(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    list_rows(t);
    const int count = r->row_count;
    t->kernel->support(b->block, r, 0, r->support);
    pay(t, 60 + count * (4 + b->words / 2));
    const int d = b->target - b->k;
    const int member_weight =
        MIN(MOST_MEMBER_WEIGHT, MEMBER_WEIGHT + b->target / TARGET_PER_WEIGHT);
    int32_t *restrict nodes = r->rows, *restrict weights = r->weight;
    Word *restrict watched = r->watched;
    int rows = 0;
    int64_t squares = 0;
    for (int i = 0; i < count; i++) {
        const int u = nodes[i], part = r->part[u], spare = r->support[u] - d * part;
        /* Arithmetic and no jumps: whether a cut is violated is too hard to foresee. */
        const int32_t lacking = EXTRA_PARTNERS * part - spare, violated = lacking > 0;
        const int32_t violation =
            (lacking & -violated) * (1 + (member_weight - 1) * (part > WHOLE));
        watched[u >> 6] |= (Word)(spare < WATCHED_PARTNERS * part) << (u & 63);
        nodes[rows] = u;
        weights[rows] = violation;
        rows += violated;
        squares += (int64_t)violation * violation;
    }
    r->row_count = rows;
    if (!rows)
        return false;
    const int64_t scale = ((int64_t)MOST_WEIGHT << 32) / rough_root(squares);
    for (int i = 0; i < rows; i++)
        weights[i] = (int32_t)(weights[i] * scale >> 32);
    return true;
}

static void add_cuts(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    const int32_t pace = t->pace, d = b->target - b->k;
    t->kernel->cut(b->block, r);
    t->kernel->advance(r, t->n, t->shift, pace);
    /* A row's own coefficient does not fit in the 16-bit gain. */
    int32_t *restrict pull = r->pull, *restrict proof = r->proof, *restrict open = r->free_proof;
    for (int i = 0, rows = r->row_count; i < rows; i++) {
        const int u = r->rows[i];
        const int32_t own = (r->weight[i] << GAIN_SHIFT) * (r->higher[i] - d);
        const int32_t least = r->least[u], most = r->most[u];
        const int32_t moved =
            pull[u] + (int32_t)((int64_t)own * pace * OWN_PACE >> (NORM_SHIFT + 2));
        const int32_t capped = MIN(moved, most);
        proof[u] += own;
        open[u] += own * (least < most);
        pull[u] = MAX(least, capped);
    }
    pay(t, 30 + t->n / 6 + r->row_count * (4 + b->words));
}

/* For any limit, the `wanted` largest coefficients of candidates sum to at most
 * wanted · limit + their excess over it. It is tight where just that many exceed the limit. */
static int64_t best_sum(Descent *t) {
    int64_t least = INT64_MAX;
    int32_t limit = t->limit, step = LIMIT_STRIDE;
    for (int tries = 0, last = 0, turned = 0; tries < LIMIT_STEPS; tries++) {
        int count;
        int64_t sum =
            (int64_t)t->wanted * limit + t->kernel->excess(t->r->free_proof, t->n, limit, &count);
        pay(t, 12 + t->n / 12);
        if (sum < least) {
            least = sum;
            t->limit = t->r->limit = limit;
        }
        int direction = count > t->wanted ? 1 : -1;
        turned |= last == -direction;
        step = turned ? step / 2 : last ? 2 * step : step;
        if (count == t->wanted || (turned && abs(count - t->wanted) * step < NORM))
            break;
        limit += direction * step;
        last = direction;
    }
    return least;
}

static int64_t members_sum(const Descent *t) {
    int64_t sum = 0;
    FOR_BITS (u, t->b->words, t->b->members[w])
        sum += t->r->proof[u];
    return sum;
}

/* Taking a candidate below the limit, or leaving one above it, costs its distance from it. */
static Verdict fix_candidates(const Descent *t, int64_t room) {
    Branch *b = t->b;
    Word *set = b->layer->sets[0];
    if (room > FAR_PULL)
        return UNCHANGED;
    t->kernel->below(t->r->proof, b->words, t->limit - (int32_t)room, set);
    Verdict verdict = discard(b, set);
    t->kernel->below(t->r->proof, b->words, t->limit + (int32_t)room + 1, set);
    for (int w = 0; w < b->words; w++) {
        Word needed = b->candidates[w] & ~set[w];
        b->members[w] |= needed;
        b->candidates[w] &= ~needed;
        verdict = needed ? NARROWED : verdict;
    }
    pay(t, 20 + 5 * b->words);
    return verdict;
}

Verdict iqc_apply_relaxation(Branch *b) {
    Descent t = {.b = b,
                 .r = &b->layer->relaxation,
                 .kernel = b->worker->solver->kernel,
                 .n = 64 * b->words,
                 .wanted = b->target - b->member_count,
                 .pace =
                     (int32_t)MIN(MOST_PACE, PACE / rough_root(b->target * rough_root(b->target))),
                 .limit = b->layer->relaxation.limit};
    if (t.wanted <= 0 || b->live_count == b->target || b->words > MOST_WORDS || should_shrink(b) ||
        !is_worth_weighing(b))
        return UNCHANGED;
    const int rounds =
        b->warm ? WARM_ROUNDS : MIN(MOST_ROUNDS, COLD_ROUNDS + b->target / TARGET_PER_ROUND);
    pin(&t);
    b->warm = true;
    for (int round = 0; round < rounds; round++) {
        if (is_stopped(b->worker))
            return UNCHANGED;
        spread(&t);
        if (!weigh_cuts(&t))
            break;
        add_cuts(&t);
        int64_t settled = members_sum(&t), room = settled + best_sum(&t);
        if (room < 0) {
            TESTIFY(b->worker, IQC_NEGATIVE_SUM, -1, t.wanted, b->live_count - b->member_count,
                    settled, room);
            return CLOSED;
        }
        if (fix_candidates(&t, room) == NARROWED)
            return NARROWED;
        /* Gives up when the rounds that are left cannot be expected to close the gap. */
        if (round + 1 >= LEAST_ROUNDS && room > GAIN_PER_ROUND * (rounds - round))
            break;
    }
    const Verdict verdict = iqc_probe(b, members_sum(&t), t.limit);
    b->relaxed = verdict == UNCHANGED;
    return verdict;
}
