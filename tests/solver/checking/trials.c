/* Drives the checking build. Usage: trials NAME [TIMES]
 * A fault aborts, and names its seed. Otherwise it prints what the groups went through. Without a
 * name it lists the trials, those first that catch most in least time. */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cases.h"

#define CHECK(condition) ((condition) ? (void)0 : iqc_fault("not so: %s", #condition))

static int seed;
static Journey total;
static struct {
    int64_t stops, walks, arrivals, listed;
    int size, k; /* The largest that a walk arrived at. */
} seen;

typedef struct {
    iqc_status status;
    int lower, upper;
    int64_t work;
} Outcome;

/* Searches with the case's group planted. `best`, if given, gets a find that is as large. */
static Outcome search(const Case *c, bool walks, bool poisons, int32_t *best) {
    iqc_options options = c->options;
    Solver *s;
    CHECK(iqc_new(c->n, c->edges.count / 2, c->edges.at, &s) == IQC_OK);
    iqc_plant(s, &options, (Plant){c->nodes, c->size, walks, poisons});
    iqc_status status = c->k ? iqc_solve_plex(s, &options, c->k) : iqc_solve(s, &options);
    Journey journey = iqc_uproot(s, status);
    iqc_state state;
    iqc_get_state(s, &state);
    CHECK(status == IQC_OK || status == IQC_STOPPED);
    CHECK(!state.lower || is_group(c, state.best, state.lower));
    CHECK(c->k || (state.upper >= c->size && state.upper >= state.lower));
    CHECK(c->k || status == IQC_STOPPED || state.upper == state.lower);
    total.branches += journey.branches;
    total.widest = MAX(total.widest, journey.widest);
    for (int rule = 0; rule < IQC_RULES; rule++)
        total.fired[rule] += journey.fired[rule];
    seen.walks += walks;
    if (walks && status == IQC_OK && journey.branches && state.lower == c->size) {
        seen.arrivals++;
        seen.size = MAX(seen.size, c->size);
        seen.k = MAX(seen.k, c->k ? c->k : get_k(s, c->size));
    }
    if (best && state.lower >= c->size)
        memmove(best, state.best, (size_t)state.lower * sizeof *best);
    Outcome outcome = {status, state.lower, state.upper, s->work};
    iqc_free(s);
    return outcome;
}

static int any_percent(void) {
    return ONE_OF(50, 50, 55, 60, 67, 75, 80, 90, 100, 100);
}

/* Rivals that come near to belonging are the ones that rules have to think about. */
static Recipe rivalled(int size, int percent, int rivals) {
    Recipe r = {.size = size, .percent = percent, .rivals = rivals};
    r.to_members = percent - draw(0, ONE_OF(10, 25, 50));
    r.among_rivals = draw(percent / 2, 100);
    return r;
}

static Recipe in_networks(Recipe r) {
    r.networks = draw(1, 5);
    r.quorum = draw(1, r.networks);
    return r;
}

/* A rule is tightest where the others have not been before it, so most cases do without some. */
static Case varied(Recipe r) {
    Case c = make_case(r);
    iqc_options *o = &c.options;
    for (int rule = 1, off = ONE_OF(0, 20, 50, 80); rule < IQC_RULES; rule++)
        o->rules_off |= (uint32_t)(draw(1, 100) <= off) << rule;
    o->rules_off |= 1u << IQC_SEMIDEFINITE; /* It is slow, and has a trial of its own. */
    o->slice = ONE_OF(0, 1, 3000, 100000, 100000);
    o->include_count = draw(0, 3) ? 0 : draw(1, MIN(3, c.size));
    o->at_least = draw(0, 3) ? c.size : draw(c.k ? 2 * c.k - 1 : 0, c.size);
    o->record = !c.k && !draw(0, 7);
    int kernels = 1;
    while (iqc_kernel_name(kernels))
        kernels++;
    o->kernel = draw(0, 7) ? 0 : draw(0, kernels - 1);
    return c;
}

static void walk(Case c) {
    search(&c, true, true, NULL);
    free_case(&c);
}

static Recipe small_recipe(void) {
    int size = draw(2, ONE_OF(8, 14, 30));
    return rivalled(size, any_percent(), draw(0, ONE_OF(3, 10, 30)));
}

static void small_groups(void) {
    walk(varied(small_recipe()));
}

static void plexes(void) {
    Recipe r = small_recipe();
    r.k = draw(1, (r.size + 1) / 2);
    r.to_members = 100 * (r.size - r.k) / r.size - draw(0, 20);
    walk(varied(draw(0, 3) ? r : in_networks(r)));
}

static void networks(void) {
    walk(varied(in_networks(small_recipe())));
}

/* A root that is screened for larger sizes first, in surroundings that say little of its group. */
static void caps(void) {
    int size = draw(4, 14), percent = ONE_OF(50, 55, 55, 60, 67, 75, 100);
    Recipe r = rivalled(size, percent, ONE_OF(0, 0, 2));
    r.decoys = draw(0, size + 2);
    r.among_decoys = draw(0, 3);
    r.props = draw(30, 120);
    if (seed % 2) {
        /* At a larger size the decoys share just enough with it, and its partners do not. */
        r = (Recipe){.size = draw(10, 16), .percent = 55, .among_decoys = draw(1, 2), .props = 200};
        r.decoys = 4 * draw(2, 3);
    }
    r.propped = r.size + r.decoys;
    Case c = varied(draw(0, 7) ? r : in_networks(r));
    c.options.rules_off &= draw(0, 3) ? 0 : ~(1u << IQC_HAND_DOWN);
    walk(c);
}

/* Hubs, in the group or not, put all nodes within two hops. The rest is sparse. */
static void hubs(void) {
    Recipe r = {.size = draw(5, 13), .percent = ONE_OF(50, 50, 50, 55, 60), .props = draw(20, 90)};
    r.inner_hubs = draw(0, 3);
    r.rivals = r.outer_hubs = draw(!r.inner_hubs, 2);
    r.propped = draw(0, 4);
    Case c = varied(draw(0, 7) ? r : in_networks(r));
    c.options.rules_off &= draw(0, 1) ? 0 : ~(1u << IQC_NEIGHBOURHOOD);
    c.options.slice = 100000;
    walk(c);
}

/* It refutes the sizes above the group, and is then tried on the group's own. */
static void semidefinite(void) {
    Recipe r = rivalled(draw(3, 14), any_percent(), draw(0, 25));
    if (!draw(0, 3)) /* The rivals are a part by themselves. */
        r.to_members = 0;
    Case c = varied(draw(0, 7) ? r : in_networks(r));
    c.options.rules_off = (c.options.rules_off | 1u << IQC_RELAXATION) & ~(1u << IQC_SEMIDEFINITE);
    c.options.slice = 100000;
    walk(c);
}

/* Makes the largest group the planted one. It keeps the included nodes, in another place. */
static void plant_optimum(Case *c, int32_t *included) {
    memcpy(included, c->nodes, (size_t)c->options.include_count * sizeof *included);
    c->options.include = included;
    const int found = search(c, false, false, c->nodes).lower;
    c->size = MAX(c->size, found);
}

/* Nothing is skipped, in any algorithm, and rubbish in the scratch arrays changes nothing. */
static void whole_searches(void) {
    Recipe r = rivalled(draw(2, 16), any_percent(), draw(0, 16));
    Case c = varied(draw(0, 3) ? r : in_networks(r));
    int32_t included[3];
    c.options.algorithm = draw(0, 1) ? IQC_FAST : draw(0, IQC_FAST);
    c.options.at_least = draw(0, 1) ? 0 : c.size;
    plant_optimum(&c, included);
    Outcome clean = search(&c, false, false, NULL), poisoned = search(&c, false, true, NULL);
    CHECK(clean.lower == c.size && poisoned.lower == c.size && poisoned.work == clean.work);
    c.options.algorithm = IQC_FAST;
    c.options.at_least = c.size;
    walk(c);
}

/* Dense graphs at or near γ = 1: first with any group, and then with a largest one. */
static void cliques(void) {
    Recipe r = {.size = draw(3, ONE_OF(10, 40)), .percent = ONE_OF(100, 100, 100, 95)};
    r.rivals = draw(4, r.percent < 100 ? 20 : ONE_OF(20, 20, 50));
    r.to_members = 100 - draw(100, 400) / (r.size + 2);
    r.among_rivals = draw(r.to_members - 15, 98);
    Case c = varied(draw(0, 7) ? r : in_networks(r));
    int32_t included[3];
    search(&c, true, true, NULL);
    const uint32_t off = c.options.rules_off;
    c.options.rules_off = c.options.slice = 0;
    c.options.work_limit = 500000; /* A large group will do, where the proof is slow. */
    plant_optimum(&c, included);
    c.options.work_limit = 0;
    c.options.rules_off = off;
    c.options.at_least = c.size;
    walk(c);
}

static int count_down(void *polls) {
    return (*(int64_t *)polls)-- ? IQC_GO_ON : IQC_STOP;
}

/* With no interval, `poll` is asked at every check of the stop flag; with a breakpoint, after
 * every step too. This stops the search at each of them in turn. */
static void stop_everywhere(Case c, bool walks) {
    enum { MOST_CHECKS = 200 };
    static const int breakpoints[IQC_BREAKPOINTS] = {1};
    int64_t polls;
    c.options.poll = count_down;
    c.options.user = &polls;
    c.options.breakpoints = breakpoints;
    /* The slice is the work between two checks, and the time here goes with their square. */
    for (c.options.slice = 1; c.options.slice < 100000; c.options.slice *= 4) {
        polls = MOST_CHECKS;
        if (search(&c, walks, false, NULL).status == IQC_OK)
            break;
    }
    for (int turn = 0, bound = c.n;; turn++, seen.stops++) {
        polls = turn;
        Outcome stopped = search(&c, walks, false, NULL);
        CHECK(stopped.upper >= c.size && (walks || stopped.lower <= c.size));
        /* A walk skips larger groups, and may yet come upon one. The paper's modes end a step with
         * a bound on k-plexes, which may be above what its open subproblems allowed. */
        CHECK(stopped.upper <= MAX(bound, stopped.lower) || c.options.algorithm != IQC_FAST);
        bound = stopped.upper;
        if (polls >= 0) {
            CHECK(stopped.status == IQC_OK);
            return;
        }
    }
}

static void stops(void) {
    Recipe r = rivalled(draw(3, 9), any_percent(), draw(2, 9));
    Case c = varied(draw(0, 3) ? r : in_networks(r));
    int32_t included[3];
    c.options.at_least = draw(0, 3) ? 0 : c.size;
    plant_optimum(&c, included);
    for (int algorithm = 0; algorithm <= IQC_FAST; algorithm++) {
        c.options.algorithm = algorithm;
        stop_everywhere(c, false);
    }
    free_case(&c);
}

/* Wide enough to be stopped on a smaller level, and in the relaxation. */
static void stopped_walks(void) {
    Recipe r = rivalled(draw(15, 40), ONE_OF(60, 75, 90, 100), draw(130, 170));
    r.among_rivals = draw(30, 50);
    Case c = make_case(r);
    c.options.at_least = c.size - draw(0, 3);
    c.options.at_most = c.size + draw(0, 5);
    stop_everywhere(c, true);
    free_case(&c);
}

/* Blocks of several words, which move to smaller levels, and k beyond LARGE_K. */
static void hundreds(void) {
    int size = draw(30, ONE_OF(80, 300));
    Recipe r = rivalled(size, ONE_OF(50, 60, 75, 90, 97, 100), draw(10, 200));
    Case c = varied(draw(0, 3) ? r : in_networks(r));
    c.options.slice = ONE_OF(0, 0, 300000);
    c.options.at_most = size + draw(0, 20);
    walk(c);
}

/* The relaxation's 16-bit sums are at their limits here. */
static void thousands(void) {
    static const Recipe recipes[] = {
        {.size = 2900, .percent = 75},  {.size = 2000, .percent = 90},
        {.size = 1000, .percent = 50},  {.size = 1200, .percent = 60, .networks = 3, .quorum = 2},
        {.size = 1500, .percent = 100}, {.size = 4200, .percent = 80}};
    Recipe r = recipes[seed % (int)(sizeof recipes / sizeof *recipes)];
    r.rivals = 60;
    r.to_members = r.percent - 1;
    r.among_rivals = 90;
    r.props = 200;
    r.propped = 100;
    Case c = make_case(r);
    c.options.at_least = c.options.at_most = c.size;
    c.options.include_count = seed % 2;
    c.options.work_limit = 2000000000;
    walk(c);
}

/* A hub puts over 4,096 nodes within two hops of the root. Some lose too many neighbours by that,
 * so the degree rule has work to do. */
static void wide_blocks(void) {
    Recipe r = {.size = 2 * draw(4, 6) + 1, .percent = 50, .props = 6000, .hub = 75};
    r.propped = r.size / 2 + 1;
    Case c = make_case(r);
    c.options.at_least = c.options.at_most = c.size;
    c.options.rules_off = 1u << IQC_NEIGHBOURHOOD | (uint32_t)seed % 2 << IQC_FORCED;
    walk(c);
}

enum { MOST_LISTED_NODES = 13 };
static uint8_t times_listed[1 << MOST_LISTED_NODES];

static int note_groups(void *user, const int32_t *nodes, int32_t size, int64_t count) {
    (void)user;
    for (; count--; seen.listed++) {
        int set = 0;
        for (int i = 0; i < size; i++)
            set |= 1 << *nodes++;
        times_listed[set]++;
    }
    return IQC_GO_ON;
}

/* The maximal groups, against every set of nodes. Larger sets come first. */
static void listings(void) {
    static bool in_group[1 << MOST_LISTED_NODES];
    const int size = draw(2, 9);
    Recipe r = rivalled(size, any_percent(), draw(1, MIN(8, MOST_LISTED_NODES - size)));
    Case c = varied(draw(0, 2) ? r : in_networks(r));
    Solver *s;
    c.options.at_least = draw(0, 1) ? 1 : draw(1, size);
    c.options.rules_off &= draw(0, 1) ? ~0u : ~(1u << IQC_HAND_DOWN);
    memset(times_listed, 0, sizeof times_listed);
    CHECK(c.n <= MOST_LISTED_NODES && !iqc_new(c.n, c.edges.count / 2, c.edges.at, &s));
    iqc_plant(s, &c.options, (Plant){.poisons = true});
    iqc_uproot(s, iqc_list_maximal(s, &c.options, note_groups, INT64_MAX));
    iqc_free(s);
    for (int set = (1 << c.n) - 1; set; set--) {
        int32_t nodes[MOST_LISTED_NODES], count = 0;
        bool grows = false;
        for (int u = 0; u < c.n; u++)
            if (set >> u & 1)
                nodes[count++] = u;
            else
                grows |= in_group[set | 1 << u];
        in_group[set] = grows || is_group(&c, nodes, count);
        CHECK(times_listed[set] == (in_group[set] && !grows && count >= c.options.at_least));
    }
    free_case(&c);
}

static const struct {
    const char *name;
    void (*run)(void);
    int cases;
} trials[] = {
    {"small-groups", small_groups, 20000},
    {"cliques", cliques, 1500},
    {"networks", networks, 4000},
    {"caps", caps, 3000},
    {"hubs", hubs, 8000},
    {"semidefinite", semidefinite, 600},
    {"whole-searches", whole_searches, 1500},
    {"listings", listings, 4000},
    {"plexes", plexes, 6000},
    {"stops", stops, 40},
    {"stopped-walks", stopped_walks, 6},
    {"hundreds", hundreds, 100},
    {"wide-blocks", wide_blocks, 4},
    {"thousands", thousands, 6},
};

static char epitaph[32];

static void name_the_seed(int signal_number) {
    (void)!write(STDERR_FILENO, epitaph, strlen(epitaph));
    _exit(128 + signal_number);
}

static void report(void) {
    printf("{\"walks\": %lld, \"arrivals\": %lld, \"stops\": %lld, \"branches\": %lld, "
           "\"listed\": %lld, \"size\": %d, \"k\": %d, \"block\": %d, \"narrowed\": [",
           (long long)seen.walks, (long long)seen.arrivals, (long long)seen.stops,
           (long long)total.branches, (long long)seen.listed, seen.size, seen.k, total.widest);
    for (int rule = 0; rule < IQC_RULES; rule++)
        printf("%s%lld", rule ? ", " : "", (long long)total.fired[rule]);
    puts("]}");
}

int main(int count, char **arguments) {
    /* A faulty core may log steps for ever. */
    setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30});
    signal(SIGABRT, name_the_seed);
    signal(SIGSEGV, name_the_seed);
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
        if (count == 1) {
            puts(trials[i].name);
        } else if (!strcmp(arguments[1], trials[i].name)) {
            for (seed = 0; seed < trials[i].cases * (count > 2 ? atoi(arguments[2]) : 1); seed++) {
                snprintf(epitaph, sizeof epitaph, "(seed %d)\n", seed);
                seed_draws((uint64_t)seed);
                trials[i].run();
            }
            report();
            return 0;
        }
    }
    return count > 1;
}
