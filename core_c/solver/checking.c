/* The checking build: follows a planted group through a search, and aborts where it is cut off.
 *
 * While the group is a k-plex of the target size or more, its root must pass and one branch must
 * hold it, in every network in which it is one. That is true above the target too, although rules
 * assume a size of exactly the target: whichever node a rule would lose, some part of that size
 * has it. */
#include "checking.h"

#ifdef IQC_CHECKING

#include <stdarg.h>
#include <stdio.h>

static struct {
    Plant plant;
    uint8_t *member; /* By node. NULL if nothing is planted. */
    int32_t size;
    int32_t least[MOST_NETWORKS]; /* The fewest partners of a member, or -1 if out of the game. */
    const Level *level;           /* Of the branch at hand, if that holds the group. */
    bool held;                    /* By the layer that a rule is working on. */
    const char *last_seen;
    Journey journey;
} planted;

_Noreturn void iqc_fault(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    abort();
}

static void *zeroed(int64_t count, size_t size) {
    void *array = iqc_allocate(count, size);
    if (!array)
        iqc_fault("the checks are out of memory");
    return array;
}

void iqc_plant(const Solver *s, iqc_options *options, Plant plant) {
    memset(&planted, 0, sizeof planted);
    planted.plant = plant;
    planted.size = plant.count;
    planted.member = zeroed(s->n, 1);
    planted.last_seen = "before any branch";
    for (int32_t i = 0; i < plant.count; i++)
        planted.member[plant.nodes[i]] = 1;
    for (int network = 0; network < MAX(1, options->networks); network++) {
        int32_t *partners = zeroed(s->n, sizeof *partners), least = plant.count;
        for (int64_t e = 0; e < s->m; e++) {
            int32_t u = s->edges[2 * e], v = s->edges[2 * e + 1];
            if (!options->networks || options->edge_bits[e] & bit(network)) {
                partners[u] += planted.member[v];
                partners[v] += planted.member[u];
            }
        }
        for (int32_t i = 0; i < plant.count; i++)
            least = MIN(least, partners[plant.nodes[i]]);
        planted.least[network] = least;
        free(partners);
    }
    options->threads = 1;
    if (plant.walks)
        options->rules_off |= 1u << IQC_LOCAL_SEARCH;
}

Journey iqc_uproot(const Solver *s, iqc_status status) {
    if (status == IQC_OK && s->best.count < planted.plant.count)
        iqc_fault("the answer has %d members and the group %d; it was last seen %s",
                  (int)s->best.count, planted.plant.count, planted.last_seen);
    Journey journey = planted.journey;
    free(planted.member);
    memset(&planted, 0, sizeof planted);
    return journey;
}

static bool is_planted(const Solver *s, int32_t rank) {
    return planted.member[node_at(s, rank)];
}

static int32_t planted_root(const Solver *s) {
    int32_t root = 0;
    for (int32_t i = 0; i < planted.plant.count; i++)
        root = MAX(root, s->peel.rank[planted.plant.nodes[i]]);
    return root;
}

static Word networks_with(const Solver *s, int32_t partners) {
    Word networks = 0;
    for (int i = 0; i < s->networks; i++)
        networks |= planted.least[i] >= MAX(0, partners) ? bit(i) : 0;
    return popcount(networks) >= s->quorum ? networks : 0;
}

/* The networks in which the job must keep the group. None if it is not looking for it. */
static Word owed(const Worker *worker) {
    if (!planted.member || planted.size < worker->job->target)
        return 0;
    return networks_with(worker->solver, planted.size - worker->job->k);
}

static int count_planted(const Branch *b, const Word *set) {
    int count = 0;
    FOR_BITS (u, b->words, set[w])
        count += is_planted(b->worker->solver, b->node[u]);
    return count;
}

static bool holds(const Branch *b) {
    int members = count_planted(b, b->members);
    return members == set_size(b->members, b->words) &&
           members + count_planted(b, b->candidates) == planted.size;
}

/* Those of `networks` whose layers are possible and hold the group. */
static Word holding(const Level *level, Word networks) {
    Word found = 0;
    FOR_EACH (i, level->possible)
        if (networks & bit(level->layers[i].network) && holds(&level->layers[i].branch))
            found |= bit(level->layers[i].network);
    return found;
}

bool iqc_check_refuses_finds(void) {
    return planted.plant.walks && !planted.journey.branches;
}

bool iqc_check_skips_root(Worker *worker, int32_t root) {
    if (planted.plant.walks &&
        !(is_planted(worker->solver, root) && root == planted_root(worker->solver)))
        return true;
    if (planted.plant.poisons)
        iqc_poison_worker(worker);
    return false;
}

void iqc_check_root(Worker *worker, int32_t root, const Task *task) {
    const Solver *s = worker->solver;
    iqc_check_zeros(worker);
    if (!planted.member || root != planted_root(s))
        return;
    FOR_EACH (i, hands_down(s) ? networks_with(s, partners_needed(s, planted.size)) : 0)
        if (*cap_of(s, root, (int)i) < planted.size)
            iqc_fault("rule #%d capped the root of a group of %d at %d", IQC_HAND_DOWN,
                      planted.size, *cap_of(s, root, (int)i));
    const Word networks = owed(worker);
    if (!networks)
        return;
    if (!task->members)
        iqc_fault("rule #%d ruled out the group's root", worker->screen);
    int count = 0;
    for (int i = 0; i < task->count; i++)
        count += is_planted(s, task->ranks[i]) && !(task->held && networks & ~task->held[i]);
    if (count < planted.size)
        iqc_fault("screening the root left %d of the group's %d members", count, planted.size);
    planted.last_seen = "when its root had been screened";
}

void iqc_check_branch(Worker *worker, Level *level) {
    const Word networks = owed(worker), found = holding(level, networks);
    planted.level = found ? level : NULL;
    if (!found) {
        if (planted.plant.walks)
            level->possible = 0;
        return;
    }
    if (found != networks)
        iqc_fault("a network has lost the group; it was last seen %s", planted.last_seen);
    planted.journey.branches++;
    planted.journey.widest = MAX(planted.journey.widest, level->layers->block.n);
}

void iqc_check_before_rule(const Branch *b, iqc_rule rule) {
    const Word networks = planted.level ? owed(b->worker) : 0;
    planted.held = networks & bit(b->layer->network);
    if (planted.held && !holds(b))
        iqc_fault("the networks' agreement cut off the group");
    if (rule != IQC_DEGREE)
        iqc_check_counts(b, "before", rule);
    if (planted.plant.poisons)
        iqc_poison_layer(b);
}

/* See rule_relaxation.c: this sum is never negative on a k-plex. */
static int64_t relaxed_sum(const Branch *b) {
    int64_t sum = 0;
    FOR_BITS (u, b->words, b->members[w] | b->candidates[w])
        sum += is_planted(b->worker->solver, b->node[u]) ? b->layer->relaxation.proof[u] : 0;
    return sum;
}

void iqc_check_after_rule(const Branch *b, iqc_rule rule, Verdict verdict) {
    if (planted.held) {
        const int size = planted.size;
        if (verdict == CLOSED || !holds(b))
            iqc_fault("rule #%d %s a group of %d, at target %d and k = %d in a block of %d", rule,
                      verdict == CLOSED ? "closed the branch of" : "cut off", size, b->target, b->k,
                      b->block->n);
        if (b->warm && relaxed_sum(b) < 0)
            iqc_fault("after rule #%d, the relaxation's sum is negative on the group", rule);
        planted.journey.fired[rule] += verdict == NARROWED && size == b->target;
    }
    if (verdict == UNCHANGED)
        iqc_check_counts(b, "after", rule);
    if (planted.plant.poisons)
        iqc_poison_layer(b);
}

/* A group that is lost from here to the next branch is missed by the bound of its step. */
void iqc_check_narrowed(const Worker *worker, const Level *level, bool open) {
    FOR_EACH (i, open ? level->possible : 0)
        iqc_check_counts(&level->layers[i].branch, "on branching after", IQC_DEGREE);
    const Word networks = planted.level ? owed(worker) : 0;
    if (!networks)
        return;
    if (!open || holding(level, networks) != networks)
        iqc_fault("the networks' agreement cut off the group");
    planted.last_seen = "in an open branch, before a split, a smaller level or a hand-back";
}

void iqc_check_form(const Solver *s, const int32_t *ranks, int n, const int64_t *h, int t, int d) {
    if (!planted.member || planted.size != t || !networks_with(s, d))
        return;
    __extension__ __int128 sum = 0;
    for (int u = 0; u < n; u++)
        for (int v = 0; v <= u; v++, h++)
            if (is_planted(s, ranks[u]) && is_planted(s, ranks[v]))
                sum += u == v ? *h : 2 * *h;
    if (sum > 0)
        iqc_fault("the form of rule #%d is positive on the group", IQC_SEMIDEFINITE);
}

void iqc_check_step(const Solver *s, const iqc_step *step) {
    const int32_t size = planted.plant.count;
    if (s->upper < size)
        iqc_fault("%s lowered the bound to %d, below a group of %d that was last seen %s",
                  step->outcome == IQC_CUT_SHORT ? "a stopped iteration"
                  : step->kind == IQC_ITERATION  ? "an iteration"
                                                 : "preprocessing",
                  s->upper, size, planted.last_seen);
    if (step->kind == IQC_REDUCE && size >= wanted_size(s) && planted_root(s) >= s->nodes_left)
        iqc_fault("the reduction removed a member of the group");
}

#endif
