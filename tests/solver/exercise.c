/* Drives the solver for the sanitizers. Usage: exercise agree|stop|starve|list GRAPHS
 * The solver's sources are compiled with calloc, realloc and malloc renamed to those below. */
#undef calloc
#undef realloc
#undef malloc
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "iterqc.h"

#define CHECK(condition)                                                                           \
    if (!(condition))                                                                              \
    fprintf(stderr, "line %d, graph %d: %s\n", __LINE__, graph, #condition), exit(1)

enum { MOST_NODES = 330 };

static int graph, n, m, edges[MOST_NODES * MOST_NODES], include[2];
static uint64_t joined[MOST_NODES][MOST_NODES], edge_bits[MOST_NODES * MOST_NODES];
static long countdown = -1; /* To the allocation that fails, or the poll that stops. */
static int starving;
static unsigned long long seed = 1;

static int is_turn(void) {
    return __atomic_fetch_sub(&countdown, 1, __ATOMIC_RELAXED) == 0;
}

void *test_calloc(size_t count, size_t size) {
    return starving && is_turn() ? NULL : calloc(count, size);
}

void *test_realloc(void *old, size_t size) {
    return starving && is_turn() ? NULL : realloc(old, size);
}

void *test_malloc(size_t size) {
    return starving && is_turn() ? NULL : malloc(size);
}

static int stop_in_turn(void *user) {
    (void)user;
    return is_turn();
}

static int draw(int limit) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (int)(seed >> 33) % limit;
}

/* A sparse graph with a dense part; in some, a hub puts all nodes within two hops. Every third
 * is the union of several networks, which each lack some of its edges. */
static iqc_options make_question(int most_nodes) {
    n = most_nodes - draw(draw(8) ? most_nodes / 2 : most_nodes - 1);
    int dense = 24 + draw(26), inside = 30 + draw(45), outside = 1 + 600 / (n + 20), hub = draw(2);
    int networks = graph % 3 == 2 ? 2 + draw(4) : 0;
    m = 0;
    for (int u = 0; u < n; u++)
        for (int v = u + 1; v < n; v++) {
            int percent = v < dense ? inside : hub && u < 2 ? 90 : outside;
            uint64_t bits = draw(100) < percent;
            if (bits)
                for (int i = 0; i < networks; i++)
                    bits = (i ? bits << 1 : 0) | (draw(100) < 85);
            if ((joined[u][v] = joined[v][u] = bits)) {
                edge_bits[m] = bits;
                edges[2 * m] = u;
                edges[2 * m++ + 1] = v;
            }
        }
    static const int gammas[] = {50, 50, 55, 60, 75, 90, 100};
    include[0] = draw(n);
    include[1] = (include[0] + 1 + draw(n - 1)) % n;
    return (iqc_options){.gamma_numerator = gammas[draw(7)],
                         .gamma_denominator = 100,
                         .algorithm = graph % 2 ? IQC_FAST : (iqc_algorithm)draw(IQC_FAST),
                         .include = include,
                         .include_count = draw(4) ? 0 : 1 + draw(2),
                         .edge_bits = edge_bits,
                         .networks = networks,
                         .quorum = networks ? 1 + draw(networks) : 0,
                         .record = draw(2),
                         .slice = 1 << (8 + draw(12))};
}

typedef struct {
    iqc_status status;
    int lower, upper, best[MOST_NODES];
    long long branches;
} Outcome;

/* Runs the subproblem of the ledger's last turn again. It must branch as often as it did. */
static iqc_status replay(iqc_options options, const iqc_step *step, const iqc_ledger *ledger) {
    static iqc_turn turns[1 << 16];
    iqc_script script = {.k = step->k, .upper = step[-1].upper, .turns = turns, .limit = 1 << 20};
    script.threshold = step->threshold;
    script.root = ledger->turns[ledger->turn_count - 1].root;
    script.stretch.first = -1;
    for (const iqc_stretch *s = ledger->stretches; s < ledger->stretches + ledger->stretch_count;
         s++)
        if (s->first <= script.root && s->first > script.stretch.first)
            script.stretch = *s;
    long long branches = 0;
    for (const iqc_turn *turn = ledger->turns; turn < ledger->turns + ledger->turn_count; turn++)
        if (turn->root == script.root) {
            CHECK(script.turn_count < 1 << 16);
            turns[script.turn_count++] = *turn;
            branches += turn->branches;
        }
    options.poll = NULL;
    iqc_solver *solver;
    iqc_status status = iqc_new(n, m, edges, &solver);
    if (status == IQC_OK && (status = iqc_replay(solver, &options, &script)) == IQC_OK) {
        iqc_tree tree;
        iqc_get_tree(solver, &tree);
        CHECK(tree.branch_count == 1 + 2 * branches);
    }
    CHECK(status == IQC_OK || (starving && status == IQC_NO_MEMORY));
    iqc_free(solver);
    return status;
}

static iqc_solver *running;

/* Looks at what is being searched, and now and then pauses for one more poll. */
static int look_and_pause(void *user) {
    static uint8_t marks[MOST_NODES];
    static int polls;
    (void)user;
    iqc_peek(running, marks);
    return ++polls % 97 ? IQC_GO_ON : IQC_PAUSE;
}

static int is_group(const iqc_options *options, const int *nodes, int count, int network) {
    for (int i = 0; i < count; i++) {
        int partners = 0;
        for (int j = 0; j < count; j++)
            partners += nodes[i] != nodes[j] && joined[nodes[i]][nodes[j]] >> network & 1;
        if (100 * partners < options->gamma_numerator * (count - 1))
            return 0;
    }
    return 1;
}

static Outcome solve(iqc_options options) {
    Outcome outcome = {0};
    iqc_solver *solver;
    if ((outcome.status = iqc_new(n, m, edges, &solver)) != IQC_OK)
        return outcome;
    outcome.status = iqc_solve(running = solver, &options);
    iqc_state state;
    iqc_get_state(solver, &state);
    outcome.lower = state.lower;
    outcome.upper = state.upper;
    outcome.branches = state.branches;
    int dense = 0;
    for (int network = 0; network < (options.networks ? options.networks : 1); network++)
        dense += is_group(&options, state.best, state.lower, network);
    CHECK(dense >= (options.networks ? options.quorum : 1));
    for (int i = 0; i < state.lower; i++)
        outcome.best[i] = state.best[i];
    const iqc_step *last = state.step_count ? &state.steps[state.step_count - 1] : NULL;
    if (outcome.status != IQC_NO_MEMORY && last && last->ledger &&
        state.ledgers[last->ledger - 1].turn_count &&
        replay(options, last, &state.ledgers[last->ledger - 1]) != IQC_OK)
        outcome.status = IQC_NO_MEMORY;
    iqc_free(solver);
    return outcome;
}

/* Threads and kernels change nothing at all; rules and algorithms do not change the size. */
static long agree(void) {
    iqc_options options = make_question(graph % 4 == 1 ? MOST_NODES : 60);
    Outcome first = solve(options);
    CHECK(first.status == IQC_OK && first.lower == first.upper);
    options.poll = look_and_pause;
    options.poll_interval = 1e-4;
    for (options.threads = 4; iqc_kernel_name(options.kernel); options.kernel++) {
        Outcome other = solve(options);
        CHECK(other.status == IQC_OK && other.branches == first.branches);
        CHECK(other.lower == first.lower && !memcmp(other.best, first.best, sizeof first.best));
    }
    options.poll = NULL;
    options.threads = options.kernel = options.slice = 0;
    options.algorithm = IQC_FAST;
    options.rules_off = graph % 3 ? (uint32_t)draw(1 << IQC_RULES) & ~(1u << IQC_COMMON_NEIGHBOURS)
                                  : 1u << IQC_RELAXATION | 1u << IQC_LOCAL_SEARCH;
    CHECK(solve(options).upper == first.upper);
    return first.branches;
}

/* Stops at each poll in turn, or fails each allocation in turn. The bounds must still hold. */
static long interrupt(int starve) {
    iqc_options options = make_question(graph % 4 == 1 ? 200 : 30);
    options.slice = 20000 >> 6 * !starve;
    int optimum = solve(options).upper;
    options.threads = starve && graph % 3 == 0 ? 2 : 1;
    options.poll = starve ? NULL : stop_in_turn;
    for (long turn = 0, runs = 1;; turn += 1 + turn / 300 * (turn / 10), runs++) {
        countdown = turn;
        starving = starve;
        Outcome outcome = solve(options);
        starving = 0;
        if (countdown >= 0) {
            CHECK(outcome.status == IQC_OK && outcome.lower == optimum);
            return runs;
        }
        /* A thread that cannot start is no failure, nor is Stop after the last step. */
        CHECK(outcome.status == (starve ? IQC_NO_MEMORY : IQC_STOPPED) ||
              (outcome.status == IQC_OK && outcome.lower == optimum));
        CHECK(starve || (outcome.lower <= optimum && optimum <= outcome.upper));
    }
}

static int hash_groups(void *user, const int32_t *nodes, int32_t size, int64_t count) {
    for (int64_t i = 0; i < size * count; i++)
        *(uint64_t *)user = *(uint64_t *)user * 1000003 + (uint64_t)nodes[i];
    return IQC_GO_ON;
}

static iqc_status list(iqc_options options, uint64_t *hash) {
    iqc_solver *solver;
    iqc_status status = iqc_new(n, m, edges, &solver);
    *hash = 0;
    options.user = hash;
    if (status == IQC_OK)
        status = iqc_list_maximal(solver, &options, hash_groups, 150);
    iqc_free(solver);
    return status;
}

/* The first maximal groups: the same on any threads, and safe where allocations fail. */
static long listing(void) {
    iqc_options options = make_question(graph % 4 == 1 ? 150 : 20);
    uint64_t first, other;
    options.slice = 50000;
    const iqc_status status = list(options, &first);
    options.threads = 4;
    CHECK(status <= IQC_STOPPED && list(options, &other) == status && other == first);
    options.threads = 1;
    for (long turn = 0, runs = 1;; turn += 1 + turn / 12, runs++) {
        countdown = turn;
        starving = 1;
        const iqc_status starved = list(options, &other);
        starving = 0;
        if (countdown >= 0)
            return runs;
        CHECK(starved == IQC_NO_MEMORY);
    }
}

int main(int count, char **arguments) {
    long total = 0;
    CHECK(count == 3);
    for (graph = 0; graph < atoi(arguments[2]); graph++)
        total += !strcmp(arguments[1], "agree")  ? agree()
                 : !strcmp(arguments[1], "list") ? listing()
                                                 : interrupt(!strcmp(arguments[1], "starve"));
    printf("%ld\n", total);
    return 0;
}
