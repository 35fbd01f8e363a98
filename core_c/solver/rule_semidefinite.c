/* Shows that a connected part of the core has no t nodes with d partners each.
 *
 * Let x be 1 on such a set and 0 elsewhere. Then for all u and v these are 0 or more:
 *
 *     x[v]·(x(N(v)) − d),   x[u]·x[v],   x[v]·(1 − x[u]),   (1 − x[u])·(1 − x[v]),
 *
 * and x[v]² − x[v] is 0. Take any multiples of the last, and subtract non-negative multiples of the
 * others: the result is at most 0. As Σx = t, a factor Σx/t makes each term quadratic, so the
 * result is xᵀHx for a matrix H of integers. If H = LLᵀ + R, where L is triangular with no zero
 * on its diagonal and R has no negative entry, then xᵀHx > 0, and there is no such x.
 *
 * A k-plex of 2k − 1 or more nodes is connected, so no subproblem of that part holds one. */
#include "checking.h"
#include "semidefinite.h"

enum {
    MOST_NODES = 2048, /* With weights of 30 bits, H then has at most 58. */
    MOST_WEIGHT = 1 << 30,
    UNIT = 1 << 20, /* The weight that stands for 1. */
    /* When it is tried, and for how long. These were found by measuring. */
    STEPS_TO_BEGIN = 200, /* The proof must have cost as much as so many steps of the descent, */
    LEAST_GAP = 16,       /* and the target be this part above the best group. */
    STRIDE = 7,           /* The descent aims this part of the gap below the target. */
    STEPS_TO_CHECK = 20,
    MOST_STEPS = 800,
    TEST_STEPS = 60,
    SLOW_VIOLATIONS = 20, /* With less, the descent is too slow to aim below the target, */
    LEAST_VIOLATIONS = 1, /* and with less than this, it finds no proof in time. */
};

static const double ROOM_SPENT = 0.95;

/* Any value at all gives a weight from 0 to MOST_WEIGHT. */
static int64_t weight_of(double value) {
    return value > 0 ? (int64_t)MIN(value * UNIT, MOST_WEIGHT) : 0;
}

/* Only the lower triangles are kept. */
static int64_t row_start(int64_t u) {
    return u * (u + 1) / 2;
}

typedef struct {
    int t, d;
    int64_t *h, *linear; /* Until the end, h is twice the quadratic part. */
    int64_t constant;
    int32_t *l;
} Form;

/* Adds weight · x[u]·x[v]. */
static void add_product(Form *f, int64_t u, int64_t v, int64_t weight) {
    f->h[row_start(MAX(u, v)) + MIN(u, v)] += u == v ? 2 * weight : weight;
}

static void add_constraints(Form *f, const Embedding *e, int64_t v) {
    const int64_t lacking = weight_of(e->lacking[v]);
    FOR_NEIGHBOURS(u, e, v)
    add_product(f, u, v, -lacking);
    f->linear[v] += lacking * f->d;
    for (int64_t u = 0; u < e->n; u++) {
        const float product = e->products[v * e->width + u];
        const int64_t zero = weight_of(PAIR_WEIGHT * below_zero(product));
        const int64_t one = weight_of(PAIR_WEIGHT * above_one(product, e->x[v]));
        const int64_t both = weight_of(PAIR_WEIGHT * below_both(product, e->x[v], e->x[u]));
        add_product(f, u, v, one - zero - both);
        f->linear[v] += both - one;
        f->linear[u] += both;
        f->constant -= both;
    }
    /* The violations are the room that the proof has. Spent on the diagonal, they make up for a
     * descent that has not quite ended. */
    const double multiplier = ROOM_SPENT * e->violations / f->t - e->tension[v];
    const int64_t square = weight_of(multiplier) - weight_of(-multiplier);
    add_product(f, v, v, square);
    f->linear[v] -= square;
}

/* Makes h the matrix H, times as much as leaves its entries below 2^60. */
static iqc_status build_form(Solver *s, Form *f, const Embedding *e) {
    const int64_t t = f->t;
    for (int v = 0; v < e->n; v++) {
        add_constraints(f, e, v);
        TRY(iqc_spend(s, 10 * (int64_t)e->n));
    }
    int64_t most = 1, *h = f->h;
    for (int u = 0; u < e->n; u++)
        for (int v = 0; v <= u; v++, h++) {
            *h = t * t * *h + t * (f->linear[u] + f->linear[v]) + 2 * f->constant;
            most = MAX(most, llabs(*h));
        }
    while (h-- > f->h)
        *h *= (int64_t)1 << (59 - highest_bit((uint64_t)most));
    CHECKED(iqc_check_form(s, e->nodes.at, e->n, f->h, f->t, f->d));
    return IQC_OK;
}

static int64_t floor_root(int64_t square) {
    int64_t root = rough_root(square);
    while (root * root > square)
        root = (root + square / root) / 2;
    return root;
}

/* A row of Cholesky's method, rounding down, which is what keeps R non-negative. Squares along a
 * row sum to less than 2^60, so no sum of products overflows. False if no such row exists. */
static bool factor_row(const Form *f, int u) {
    const int64_t *h = f->h + row_start(u);
    int32_t *own = f->l + row_start(u);
    int64_t left = h[u];
    for (int v = 0; v < u; v++) {
        const int32_t *other = f->l + row_start(v);
        int64_t rest = h[v];
        for (int i = 0; i < v; i++)
            rest -= (int64_t)own[i] * other[i];
        const int64_t entry = rest / other[v] - (rest % other[v] < 0);
        if (llabs(entry) >= 1 << 30 || (left -= entry * entry) < 1)
            return false;
        own[v] = (int32_t)entry;
    }
    if (left < 1)
        return false;
    own[u] = (int32_t)floor_root(left);
    return true;
}

static iqc_status check_proof(Solver *s, const Embedding *e, int t, int d, bool *proven) {
    Form f = {.t = t, .d = d};
    iqc_status status = IQC_NO_MEMORY;
    if (ALLOCATE(f.h, row_start(e->n)) && ALLOCATE(f.l, row_start(e->n)) &&
        ALLOCATE(f.linear, e->n))
        status = build_form(s, &f, e);
    int rows = 0;
    while (status == IQC_OK && rows < e->n && factor_row(&f, rows))
        status = iqc_spend(s, row_start(rows++) / 2);
    *proven = rows == e->n;
    free(f.h);
    free(f.l);
    free(f.linear);
    return status;
}

/* Lists the part of the d-core that is connected to the hard root, until it has too many nodes. */
static iqc_status list_part(Solver *s, int32_t d, Ints *part) {
    TRY(iqc_build_core(s, d));
    const Graph *g = &s->core.graph;
    const int32_t ranks = core_nodes(s, d);
    NEED(RESERVE(s->core.refuted, ranks) && PUSH(*part, s->hard_root));
    uint8_t *seen = memset(s->core.refuted.at, 0, (size_t)ranks);
    seen[s->hard_root] = 1;
    for (int64_t i = 0; i < part->count && part->count <= MOST_NODES; i++) {
        const int32_t u = part->at[i];
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
            if (g->next[e] < ranks && !seen[g->next[e]]) {
                seen[g->next[e]] = 1;
                NEED(PUSH(*part, g->next[e]));
            }
        TRY(iqc_spend(s, g->first[u + 1] - g->first[u]));
    }
    return IQC_OK;
}

/* The core may have been rebuilt, and have more ranks. */
static iqc_status follow_core(Solver *s, Embedding *e) {
    e->graph = &s->core.graph;
    NEED(RESERVE(e->place, e->graph->n));
    while (e->place.count < e->graph->n)
        e->place.at[e->place.count++] = 0;
    return IQC_OK;
}

/* Tests, with their tiny graphs, have it stand in for the relaxation. */
static bool is_worth(const Solver *s, int32_t t, int64_t nodes) {
    if (s->options.slice)
        return !rule_on(s, IQC_RELAXATION);
    const bool has_worked = s->embedding && s->embedding->n;
    return !s->hard_part_withstood && t > s->best.count + s->best.count / LEAST_GAP &&
           (has_worked || s->proof_work >= STEPS_TO_BEGIN * iqc_descent_work(nodes));
}

/* Sets the descent to work on the size `aim`, with its share of the partners that t needs. Leaves
 * it as it is, and says no, if that part is too large. */
static iqc_status aim_at(Solver *s, Embedding *e, int aim, int t, int d, bool *aimed) {
    Ints part = {0};
    const float share = (float)d * (float)(aim - 1) / (float)MAX(1, t - 1);
    const int32_t core = MIN(d, (int32_t)share);
    iqc_status status = list_part(s, core, &part);
    *aimed = part.count <= MOST_NODES && part.count >= t && is_worth(s, t, part.count);
    if (status == IQC_OK && *aimed && (status = follow_core(s, e)) == IQC_OK) {
        e->t = aim;
        e->d = share;
        e->core = core;
        status = iqc_embed(s, e, &part);
    }
    free(part.at);
    return status;
}

/* The weights that the descent finds for a smaller size usually serve for several iterations, and
 * are good enough long before it ends. Its nodes are then those of a lower core, so they hold the
 * whole part of this one. */
static iqc_status refute(Solver *s, Embedding *e, int t, int d, bool *proven) {
    TRY(follow_core(s, e));
    bool aimed = e->n && e->t <= t && e->core <= d && e->place.at[s->hard_root];
    if (aimed)
        TRY(check_proof(s, e, t, d, proven));
    else
        TRY(aim_at(s, e, t - MAX(0, t - (int)s->best.count) / STRIDE, t, d, &aimed));
    const int steps = s->options.slice ? TEST_STEPS : MOST_STEPS;
    for (int step = 1; aimed && !*proven && step <= steps; step++) {
        TRY(iqc_descend(s, e));
        if (step % STEPS_TO_CHECK == 0)
            TRY(check_proof(s, e, t, d, proven));
        if (!*proven && e->t < t && e->violations < SLOW_VIOLATIONS)
            TRY(aim_at(s, e, t, t, d, &aimed));
        else if (e->violations < LEAST_VIOLATIONS && !s->options.slice)
            break;
    }
    /* A smaller target is only harder to refute. */
    s->hard_part_withstood = aimed && !*proven;
    return IQC_OK;
}

iqc_status iqc_refute_hard_part(Solver *s, int32_t k, int32_t threshold) {
    const int32_t d = threshold - k, ranks = core_nodes(s, d);
    s->core.refuted.count = 0;
    if (!rule_on(s, IQC_SEMIDEFINITE) || !is_worth(s, threshold, threshold) ||
        s->hard_root >= ranks)
        return IQC_OK;
    NEED(s->embedding || ALLOCATE(s->embedding, 1));
    const int64_t before = s->work;
    bool proven = false;
    const iqc_status status = refute(s, s->embedding, threshold, d, &proven);
    current_ledger(s)->counts.work[IQC_SEMIDEFINITE] += s->work - before;
    TRY(status);
    NEED(RESERVE(s->core.refuted, ranks));
    while (proven && s->core.refuted.count < ranks) {
        const int64_t rank = s->core.refuted.count++;
        s->core.refuted.at[rank] = s->embedding->place.at[rank] > 0;
    }
    current_ledger(s)->counts.fired[IQC_SEMIDEFINITE] += proven;
    return IQC_OK;
}

void iqc_free_embedding(Embedding *e) {
    if (!e)
        return;
    free(e->nodes.at);
    free(e->place.at);
    free(e->arena.at);
    free(e->z);
    free(e);
}
