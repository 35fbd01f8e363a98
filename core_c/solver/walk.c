/* A tabu search on a block: swaps members to bring their total shortfall of partners to zero.
 * Of several networks, it counts the quorum with the least shortfall. A layer's `degree` holds
 * each node's partners in the group. */
#include "worker.h"

enum {
    NEAR_FOOT = 16,    /* The foot of the next band is tried if it is less than this far. */
    HELPED = 64,       /* A member helped is worth this many partners. */
    PATIENCE = 50,     /* Moves without getting nearer, */
    NEARLY_THERE = 8,  /* or this many times more if under a quarter of the members fall short. */
    LEAST_TENURE = 2,  /* A node that has left stays out for so many moves, */
    TENURE_SPREAD = 7, /* and fewer than this many more. */
    MOST_STAY = 4,     /* The most moves for which a newcomer must stay. */
};

typedef struct {
    Worker *worker;
    Level *level;
    int words, size, move;
    uint64_t *random;
    Word *group, *nearest;
    Word counted; /* Layers. */
    int32_t *free_at;
} Walk;

/* The first size with a larger k (the foot of the next band) is often easier to reach, because a
 * member may miss one more there. So half the time it is tried instead of the next size. */
int32_t iqc_next_target(const Solver *s, int32_t size, uint64_t *random) {
    int32_t next = MAX(size + 1, wanted_size(s)), foot = next;
    while (foot <= s->upper && foot < next + NEAR_FOOT && get_k(s, foot) == get_k(s, next - 1))
        foot++;
    return foot <= s->upper && foot < next + NEAR_FOOT && random_below(random, 2) ? foot : next;
}

/* Leaves in the layer's `counts` how many members each node helps. A member helps those at or
 * below d, who would fall short; a newcomer those below. */
static void count_helped(Walk *walk, Layer *layer, bool member, int d) {
    Word *set = layer->sets[WALK_SCRATCH];
    walk->worker->solver->kernel->below(layer->degree, walk->words, d + member, set);
    for (int w = 0; w < walk->words; w++)
        set[w] &= walk->group[w];
    count_within(walk->worker, &layer->block, set, layer->counts);
    walk->worker->job->work += 60 + 2 * (member ? walk->size : layer->block.n - walk->size);
}

static inline int worth_in(const Layer *layer, int u, int d) {
    return HELPED * (layer->counts[u] - MAX(0, d - layer->degree[u])) + layer->degree[u];
}

/* The member that is worth least, or the outsider that is worth most; -1 if all are tabu. */
static int pick(Walk *walk, bool member, int d) {
    Level *level = walk->level;
    FOR_EACH (i, walk->counted)
        count_helped(walk, &level->layers[i], member, d);
    Word *set = level->layers->sets[WALK_SCRATCH], others = walk->counted & (walk->counted - 1);
    for (int w = 0; w < walk->words; w++)
        set[w] = member ? walk->group[w] & ~level->members[w] : level->live[w] & ~walk->group[w];
    const Layer *first = &level->layers[lowest_bit(walk->counted)];
    /* What a node is worth in the other layers counts as members helped in the first. */
    FOR_EACH (i, others)
        FOR_BITS (u, walk->words, set[w])
            first->counts[u] += worth_in(&level->layers[i], u, d) / HELPED;
    int chosen = -1;
    int64_t most = INT64_MIN;
    /* Ties are broken by a byte that the salt and the node give. */
    uint32_t salt = random_below(walk->random, UINT32_MAX) | 1;
    FOR_BITS (u, walk->words, set[w]) {
        int worth = worth_in(first, u, d);
        int64_t score = (int64_t)(member ? -worth : worth) * 256 + ((uint32_t)(u + 1) * salt >> 24);
        if (score > most && walk->free_at[u] <= walk->move) {
            most = score;
            chosen = u;
        }
    }
    return chosen;
}

static void count_partners(Walk *walk) {
    FOR_EACH (i, walk->level->possible) {
        Layer *layer = &walk->level->layers[i];
        iqc_recount(walk->worker, &layer->block, walk->group, &(Tally){layer->live, layer->degree});
    }
}

static void flip(Walk *walk, int u, int tenure) {
    walk->size += has(walk->group, u) ? -1 : 1;
    walk->group[u >> 6] ^= (Word)1 << (u & 63);
    walk->free_at[u] = walk->move + tenure;
    count_partners(walk);
}

/* Also chooses the layers that count from now on. */
static int shortfall(Walk *walk, int d) {
    const Level *level = walk->level;
    int64_t sums[MOST_NETWORKS], total = 0;
    FOR_EACH (i, level->possible) {
        const int32_t *partners = level->layers[i].degree;
        int sum = 0;
        FOR_BITS (u, walk->words, walk->group[w])
            sum += MAX(0, d - partners[u]);
        walk->worker->job->work += walk->size;
        total += sums[i] = sum;
    }
    walk->counted = level->possible;
    for (int spare = popcount(level->possible) - walk->worker->solver->quorum; spare; spare--) {
        Word worst = (Word)lowest_bit(walk->counted);
        FOR_EACH (i, walk->counted)
            worst = sums[i] > sums[worst] ? i : worst;
        walk->counted &= ~bit(worst);
        total -= sums[worst];
        walk->worker->job->work += level->count;
    }
    return (int)MIN(total, INT32_MAX / 4);
}

static iqc_status swap_members(Walk *walk, int *least) {
    Job *job = walk->worker->job;
    const Solver *s = walk->worker->solver;
    for (int deadline = PATIENCE; walk->move < deadline && job->target <= s->upper; walk->move++) {
        int d = partners_needed(s, job->target), u;
        while (walk->size != job->target) {
            if ((u = pick(walk, walk->size > job->target, d)) < 0)
                return IQC_OK;
            flip(walk, u,
                 walk->move ? LEAST_TENURE + (int)random_below(walk->random, TENURE_SPREAD) : 0);
            TRY(check_stop(walk->worker));
        }
        int missing = shortfall(walk, d);
        if (missing < *least) {
            *least = missing;
            copy_set(walk->nearest, walk->group, walk->words);
            /* A walk that is nearly there gets more time. */
            deadline = walk->move +
                       (4 * missing < job->target * s->quorum ? NEARLY_THERE * PATIENCE : PATIENCE);
        }
        if (!missing) {
            TRY(iqc_keep(walk->worker, walk->level, walk->group));
            job->target = iqc_next_target(s, walk->size, walk->random);
            *least = INT32_MAX;
            continue;
        }
        if ((u = pick(walk, false, d)) < 0)
            return IQC_OK;
        flip(walk, u,
             1 + (int)random_below(walk->random, (uint32_t)MIN(MOST_STAY, walk->size / 4 + 1)));
    }
    return IQC_OK;
}

iqc_status iqc_walk(Worker *worker, Level *level, uint64_t *random, int *missing) {
    Walk walk = {.worker = worker,
                 .level = level,
                 .words = level->words,
                 .random = random,
                 .group = level->layers->sets[WALK_GROUP],
                 .nearest = level->layers->sets[WALK_NEAREST],
                 .counted = level->possible,
                 .free_at = level->layers->histogram};
    walk.size = set_size(walk.group, walk.words);
    memset(walk.free_at, 0, (size_t)level->layers->block.n * sizeof *walk.free_at);
    copy_set(walk.nearest, walk.group, walk.words);
    count_partners(&walk);
    *missing = INT32_MAX;
    return swap_members(&walk, missing);
}
