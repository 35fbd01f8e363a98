/* Moves the vectors so that they violate the constraints of rule_semidefinite.c as little as they
 * can: a low-rank factorisation (Burer and Monteiro 2003), with squared penalties and L-BFGS.
 * Where no vectors satisfy them all, what is left of each violation is its weight in a proof.
 *
 * Every sum is taken in a fixed order, so the numbers are the same for any kernel and threads. */
#include "semidefinite.h"

enum {
    MOST_DEPTH = 256, /* With much less, the descent stalls short of a proof. */
    NODES_PER_DEPTH = 3,
    SUM_WEIGHT = 2, /* Of the size's violation. */
    STRIPES = 16,
    MOST_TRIES = 4, /* At ever shorter steps. */
};

static const double FIRST_STEP = 1e-4;
/* The random part of a direction. An old one gets a little, to open new dimensions. */
static const float NEW_SPREAD = 1.5f, OLD_SPREAD = 0.1f;

static int round_up(int64_t n) {
    return (int)((n + TILE_WIDTH - 1) / TILE_WIDTH * TILE_WIDTH);
}

static int depth_for(int64_t n) {
    return MIN(MOST_DEPTH, round_up(n / NODES_PER_DEPTH + 1));
}

int64_t iqc_descent_work(int64_t n) {
    return 1000 + n * n * (4 + depth_for(n) / 16);
}

static double dot(const float *a, const float *b, int64_t count) {
    float lanes[TILE_WIDTH] = {0};
    for (int64_t i = 0; i < count; i += TILE_WIDTH)
        for (int j = 0; j < TILE_WIDTH; j++)
            lanes[j] += a[i + j] * b[i + j];
    double sum = 0;
    for (int j = 0; j < TILE_WIDTH; j++)
        sum += lanes[j];
    return sum;
}

static void add_times(float *restrict to, double factor, const float *restrict from,
                      int64_t count) {
    const float times = (float)factor;
    for (int64_t i = 0; i < count; i++)
        to[i] += times * from[i];
}

static int64_t variables(const Embedding *e) {
    return (int64_t)e->width * e->depth;
}

/* Newton's method. The square is never far from 1. */
static double root_of(double square) {
    double root = (1 + square) / 2;
    for (int i = 0; i < 8; i++)
        root = (root + square / root) / 2;
    return root;
}

/* y = (z/|z| + the first axis) / 2, so that y·y is its first coordinate, as x² is x. */
static void place_vectors(Embedding *e) {
    memset(e->sum, 0, (size_t)e->depth * sizeof *e->sum);
    e->sum[0] = (float)-e->t;
    for (int64_t v = 0; v < e->n; v++) {
        const float *z = e->z + v * e->depth;
        float *y = e->y + v * e->depth;
        e->length[v] = (float)root_of(dot(z, z, e->depth));
        for (int i = 0; i < e->depth; i++)
            y[i] = z[i] * (0.5f / e->length[v]);
        e->x[v] = y[0] += 0.5f;
        add_times(e->sum, 1, y, e->depth);
        for (int64_t i = 0; i < e->depth; i++)
            e->columns[i * e->width + v] = y[i];
    }
}

static iqc_status multiply_pairs(Worker *worker) {
    Embedding *e = worker->solver->embedding;
    const Task *task = &worker->job->task;
    for (int64_t first = task->from; first < task->to; first += TILE_WIDTH) {
        worker->solver->kernel->multiply(e->y + first * e->depth, e->columns, e->depth, e->width,
                                         e->products + first * e->width);
        for (int64_t v = first; v < MIN(e->n, first + TILE_WIDTH); v++) {
            float lacking = e->d * e->x[v];
            FOR_NEIGHBOURS(u, e, v)
            lacking -= e->products[v * e->width + u];
            e->lacking[v] = positive_part(lacking);
        }
        worker->job->work += iqc_descent_work(e->n) / e->width * TILE_WIDTH / 2;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

/* Sets the derivative of the penalties by each of v's products, and returns that by x[v]. The
 * padding is zero, and violates nothing. */
static float push_pairs(Embedding *e, int64_t v) {
    const float *restrict products = e->products + v * e->width, *restrict x = e->x, own = x[v];
    float *restrict pushes = e->pushes + v * e->width;
    float squares[TILE_WIDTH] = {0}, slopes[TILE_WIDTH] = {0};
    for (int first = 0; first < e->width; first += TILE_WIDTH)
        for (int i = 0; i < TILE_WIDTH; i++) {
            const float product = products[first + i], other = x[first + i];
            const float zero = below_zero(product), one = above_one(product, own);
            const float both = below_both(product, own, other);
            pushes[first + i] = PAIR_WEIGHT * (one + above_one(product, other) - 2 * (zero + both));
            squares[i] += zero * zero + one * one + both * both;
            slopes[i] += 2 * both - one;
        }
    FOR_NEIGHBOURS(u, e, v)
    pushes[u] -= e->lacking[u] + e->lacking[v];
    float slope = e->d * e->lacking[v];
    e->violation[v] = e->lacking[v] * e->lacking[v];
    for (int i = 0; i < TILE_WIDTH; i++) {
        e->violation[v] += PAIR_WEIGHT * squares[i];
        slope += PAIR_WEIGHT * slopes[i];
    }
    return slope;
}

static iqc_status find_gradients(Worker *worker) {
    Embedding *e = worker->solver->embedding;
    const Task *task = &worker->job->task;
    for (int64_t first = task->from; first < task->to; first += TILE_WIDTH) {
        const int64_t end = MIN(e->n, first + TILE_WIDTH);
        float slopes[TILE_WIDTH];
        for (int64_t v = first; v < end; v++)
            slopes[v - first] = push_pairs(e, v);
        worker->solver->kernel->multiply(e->pushes + first * e->width, e->y, e->width, e->depth,
                                         e->gradient + first * e->depth);
        for (int64_t v = first; v < end; v++) {
            float *gradient = e->gradient + v * e->depth;
            const float *z = e->z + v * e->depth;
            gradient[0] += slopes[v - first];
            add_times(gradient, SUM_WEIGHT, e->sum, e->depth);
            /* What points along z cannot move y, and is borne by x² = x. */
            e->tension[v] = (float)dot(gradient, z, e->depth) / e->length[v];
            add_times(gradient, -e->tension[v] / e->length[v], z, e->depth);
            for (int i = 0; i < e->depth; i++)
                gradient[i] *= 0.5f / e->length[v];
        }
        worker->job->work += iqc_descent_work(e->n) / e->width * TILE_WIDTH / 2;
        TRY(check_stop(worker));
    }
    return IQC_OK;
}

static iqc_status in_stripes(Solver *s, const Embedding *e, Run *run) {
    Job jobs[STRIPES];
    const int rows = round_up((e->width + STRIPES - 1) / STRIPES);
    int count = 0;
    for (int from = 0; from < e->width; from += rows)
        jobs[count++] = (Job){.task = {.from = from, .to = MIN(e->width, from + rows)}};
    return iqc_run_jobs(s, jobs, count, run);
}

static iqc_status measure(Solver *s, Embedding *e) {
    place_vectors(e);
    TRY(in_stripes(s, e, multiply_pairs));
    TRY(in_stripes(s, e, find_gradients));
    const double size = SUM_WEIGHT * dot(e->sum, e->sum, e->depth);
    double squares = 0;
    for (int v = 0; v < e->n; v++)
        squares += e->violation[v];
    e->value = (squares + size) / 2;
    e->violations = squares + size / 2;
    return iqc_spend(s, iqc_descent_work(e->n));
}

static iqc_status lay_out(Embedding *e) {
    const int64_t vectors = variables(e), pairs = (int64_t)e->width * e->width;
    float **by_variable[5 + 2 * REMEMBERED] = {&e->y, &e->columns, &e->gradient, &e->direction,
                                               &e->last_gradient};
    for (int i = 0; i < REMEMBERED; i++) {
        by_variable[5 + 2 * i] = &e->steps[i];
        by_variable[6 + 2 * i] = &e->changes[i];
    }
    float **by_node[] = {&e->x, &e->lacking, &e->tension, &e->violation, &e->length, &e->sum};
    const int64_t floats = (5 + 2 * REMEMBERED) * vectors + 2 * pairs + 6 * (int64_t)e->width;
    NEED(iqc_arena_reset(&e->arena, floats * (int64_t)sizeof(float)));
    float *next = iqc_arena_take(&e->arena, floats * (int64_t)sizeof(float));
    memset(next, 0, (size_t)floats * sizeof *next);
    for (size_t i = 0; i < sizeof by_variable / sizeof *by_variable; i++, next += vectors)
        *by_variable[i] = next;
    for (size_t i = 0; i < sizeof by_node / sizeof *by_node; i++, next += e->width)
        *by_node[i] = next;
    e->pushes = (e->products = next) + pairs;
    return IQC_OK;
}

iqc_status iqc_embed(Solver *s, Embedding *e, const Ints *ranks) {
    const int old_depth = e->depth, n = (int)ranks->count, depth = depth_for(n);
    float *z;
    NEED(ALLOCATE(z, (int64_t)round_up(n) * depth));
    uint64_t random = 0;
    for (int64_t v = 0; v < n; v++) {
        /* A newcomer points mostly away from the group, and a little in every other direction. */
        const int64_t old = e->place.at[ranks->at[v]] - 1;
        const float spread = (old < 0 ? NEW_SPREAD : OLD_SPREAD) / (float)rough_root(depth);
        float *row = z + v * depth;
        for (int i = 0; i < depth; i++)
            row[i] = spread * ((float)random_below(&random, 2001) / 1000 - 1);
        row[0] = old < 0 ? -0.5f : 0;
        if (old >= 0)
            add_times(row, 1 / e->length[old], e->z + old * old_depth, MIN(depth, old_depth));
    }
    free(e->z);
    e->z = z;
    memset(e->place.at, 0, (size_t)e->place.count * sizeof *e->place.at);
    for (int v = 0; v < n; v++)
        e->place.at[ranks->at[v]] = v + 1;
    NEED(assign(&e->nodes, ranks->at, n));
    e->width = round_up(e->n = n);
    e->depth = depth;
    e->moves = 0;
    TRY(lay_out(e));
    return measure(s, e);
}

/* The gradient, times what the last steps say of the inverse curvature. */
static void find_direction(Embedding *e) {
    const int64_t count = variables(e);
    const int known = MIN(e->moves, REMEMBERED), last = (e->moves + REMEMBERED - 1) % REMEMBERED;
    double along[REMEMBERED];
    memcpy(e->direction, e->gradient, (size_t)count * sizeof(float));
    for (int age = 0; age < known; age++) {
        const int i = (last + REMEMBERED - age) % REMEMBERED;
        along[i] = dot(e->steps[i], e->direction, count) / e->curvatures[i];
        add_times(e->direction, -along[i], e->changes[i], count);
    }
    const float scale =
        (float)(known ? e->curvatures[last] / dot(e->changes[last], e->changes[last], count)
                      : FIRST_STEP);
    for (int64_t i = 0; i < count; i++)
        e->direction[i] *= scale;
    for (int age = known; age--;) {
        const int i = (last + REMEMBERED - age) % REMEMBERED;
        const double back = dot(e->changes[i], e->direction, count) / e->curvatures[i];
        add_times(e->direction, along[i] - back, e->steps[i], count);
    }
}

iqc_status iqc_descend(Solver *s, Embedding *e) {
    const int64_t count = variables(e);
    const double before = e->value;
    find_direction(e);
    memcpy(e->last_gradient, e->gradient, (size_t)count * sizeof(float));
    double taken = 0;
    for (int tries = 0; !tries || (tries < MOST_TRIES && e->value >= before); tries++) {
        const double step = tries ? taken / 3 : 1;
        add_times(e->z, taken - step, e->direction, count);
        taken = step;
        TRY(measure(s, e));
    }
    const int slot = e->moves % REMEMBERED;
    for (int64_t i = 0; i < count; i++) {
        e->steps[slot][i] = (float)-taken * e->direction[i];
        e->changes[slot][i] = e->gradient[i] - e->last_gradient[i];
    }
    e->curvatures[slot] = dot(e->steps[slot], e->changes[slot], count);
    e->moves = e->curvatures[slot] > 0 ? e->moves + 1 : 0;
    return IQC_OK;
}
