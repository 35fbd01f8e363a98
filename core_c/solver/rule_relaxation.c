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
 * The rest only looks for good cuts. Each node has a `part` between 0 and `whole`, and the parts
 * add up to the target. For v, `lower` is the neighbours with a smaller part, which is the cut
 * that these parts violate most, and the violation is its weight. The parts then move along the
 * proof, which serves as the momentum of a gradient descent. If no parts satisfy all cuts, the
 * descent stalls, and its momentum is the proof of that. */
#include "worker.h"

enum {
    TOTAL_WEIGHT = INT16_MAX, /* Gains are summed in 16 bits. */
    NORM = 1024,              /* Of the weights. Times 64 · MOST_WORDS · 16, it fits in 31 bits. */
    MOST_WORDS = 512,
    MOST_TARGET = 3000, /* Beyond it, 16 bits leave too little of whole_part. */
    FAR = 1 << 24,
    MEMBER_WEIGHT = 4,
    COLD_ROUNDS = 30,
    WARM_ROUNDS = 7,
};

typedef struct {
    Branch *b;
    Relaxation *r;
    const Kernel *kernel;
    int n, whole, wanted;
    int32_t shift, limit;
} Descent;

static void pay(const Descent *t, int64_t work) {
    t->b->worker->job->work += work;
}

/* Members and removed nodes are pinned far outside the range in which candidates move. */
static void pin(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    int32_t whole = t->whole << PULL_SHIFT, margin = whole / 4;
    for (int u = 0; u < t->n; u++)
        r->least[u] = r->most[u] = -FAR;
    FOR_BITS (u, b->words, b->members[w])
        r->least[u] = r->most[u] = FAR;
    FOR_BITS (u, b->words, b->candidates[w]) {
        r->least[u] = -margin;
        r->most[u] = whole + margin;
        if (!b->warm)
            r->pull[u] = (int32_t)((int64_t)whole * t->wanted / (b->live_count - b->member_count));
    }
    for (int u = 0; u < t->n; u++)
        r->pull[u] = MAX(r->least[u], MIN(r->pull[u], r->most[u]));
    pay(t, 20 + t->n / 2 + b->live_count);
}

/* Newton's method, for the shift at which the parts add up to the target. */
static void spread(Descent *t) {
    int32_t whole = t->whole << PULL_SHIFT;
    t->shift = 0;
    for (int tries = 0;; tries++) {
        int between;
        int32_t sum = t->kernel->spread(t->r, t->n, t->shift, t->whole, &between);
        int64_t surplus = sum - t->b->target * t->whole;
        pay(t, 12 + t->n / 12);
        if (tries == 8 || llabs(surplus) * 2 < t->whole)
            break;
        int64_t step = surplus * (1 << PULL_SHIFT) / (between + 2);
        t->shift += (int32_t)MAX(-whole / 4, MIN(step, whole / 4));
    }
    /* Then every candidate is `lower` for a member, whose cut is simply its degree condition. */
    FOR_BITS (u, t->b->words, t->b->members[w])
        t->r->part[u] = (int16_t)(t->whole + 1);
}

/* Lists the violated cuts with their weights. False if there is none. */
static bool weigh_cuts(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    Word *out = b->layer->sets[0];
    t->kernel->below(r->pull, b->words, t->shift + (t->whole << PULL_SHIFT) / 40, out);
    int count = 0;
    FOR_BITS (u, b->words, ~out[w])
        r->rows[count++] = u;
    r->row_count = count;
    t->kernel->support(b->block, r);
    pay(t, 60 + count * (3 + b->words / 2));
    /* Asking for a little more than is needed keeps nearly tight cuts in the proof. */
    int asked = b->target - b->k + 2, rows = 0;
    int64_t sum = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        int u = r->rows[i], part = r->part[u];
        int32_t violation =
            MAX(0, asked * part - r->support[u]) * (part > t->whole ? MEMBER_WEIGHT : 1);
        r->rows[rows] = u;
        r->weight[rows] = violation;
        rows += violation > 0;
        sum += violation;
        squares += (int64_t)violation * violation;
    }
    r->row_count = rows;
    if (!rows)
        return false;
    int64_t scale =
        MIN(((int64_t)NORM << 20) / square_root(squares), ((int64_t)TOTAL_WEIGHT << 20) / sum);
    for (int i = 0; i < rows; i++)
        r->weight[i] = (int32_t)(r->weight[i] * scale >> 20);
    return true;
}

static void add_cuts(const Descent *t) {
    const Branch *b = t->b;
    Relaxation *r = t->r;
    int32_t pace = (t->whole << PULL_SHIFT) / 40;
    t->kernel->cut(b->block, r);
    t->kernel->advance(r, t->n, t->shift, pace);
    /* A row's own coefficient does not fit in the 16-bit gain. */
    for (int i = 0; i < r->row_count; i++) {
        int u = r->rows[i];
        int32_t own = r->weight[i] * (r->higher[i] - (b->target - b->k));
        r->proof[u] += own;
        if (r->free_proof[u] != NOT_FREE)
            r->free_proof[u] = r->proof[u];
        int32_t moved = r->pull[u] + (int32_t)((int64_t)own * pace >> 9);
        r->pull[u] = MAX(r->least[u], MIN(moved, r->most[u]));
    }
    pay(t, 30 + t->n / 6 + r->row_count * (4 + b->words));
}

/* For any limit, the `wanted` largest coefficients of candidates sum to at most
 * wanted · limit + their excess over it. It is tight where just that many exceed the limit. */
static int64_t best_sum(Descent *t) {
    int64_t least = INT64_MAX;
    int32_t limit = t->limit, step = NORM / 8;
    for (int tries = 0, last = 0, turned = 0; tries < 12; tries++) {
        int count;
        int64_t sum =
            (int64_t)t->wanted * limit + t->kernel->excess(t->r->free_proof, t->n, limit, &count);
        pay(t, 12 + t->n / 12);
        if (sum < least) {
            least = sum;
            t->limit = limit;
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
    if (room > FAR)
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
                 .whole = whole_part(b),
                 .wanted = b->target - b->member_count,
                 .limit = NORM};
    if (t.wanted <= 0 || b->live_count == b->target || b->words > MOST_WORDS ||
        b->target > MOST_TARGET || should_shrink(b) || !has_large_k(b->worker))
        return UNCHANGED;
    int rounds = b->warm ? WARM_ROUNDS : COLD_ROUNDS;
    pin(&t);
    b->warm = true;
    for (int round = 0; round < rounds; round++) {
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
        if (round >= 2 && 2 * room > 3 * NORM * (rounds - round))
            break;
    }
    b->relaxed = true;
    return UNCHANGED;
}
