/* One thread's memory, and the parts of the search that run on any thread.
 *
 * Work is done in rounds of jobs. A job reads the solver and writes only to itself, and what it
 * does depends on nothing but its task, so a round has one outcome for any number of threads. */
#ifndef IQC_WORKER_H
#define IQC_WORKER_H

#include "solver.h"

/* Either the subproblems of ranks `from` up to `to`, or one open branch. */
struct Task {
    int32_t from, to;
    int32_t *ranks; /* Of the branch: its members, then its candidates. Owned by the task. */
    Word *held;     /* Beside them, for several networks: those in which each is left. Owned too. */
    int32_t members, count;
    int32_t root;
    int32_t id; /* In the tree of a replay. */
};

typedef ARRAY(Task) Tasks;

typedef struct {
    Task task;
    int32_t k, target;    /* It looks for a k-plex of `target` or more; each find raises that. */
    int64_t budget, work; /* The numbers that are added to work are rough prices, in nanoseconds. */
    int64_t cut_at;       /* In a replay: the work after which Stop came, or 0. */
    bool lists;           /* If so, the target stays, and `found` has every find in turn. */
    Ints found;
    Tasks left_over; /* When the budget ran out. The first is the most urgent. */
    int64_t branches;
    iqc_rule_counts counts;
    ARRAY(iqc_stretch) stretches; /* These two are for the ledger. */
    ARRAY(iqc_turn) turns;
    iqc_status status;
} Job;

typedef struct Layer Layer;

/* A node of the search tree, in one network: if that is of the quorum, every k-plex below the
 * node has all `members`, and some `candidates`. */
typedef struct {
    Worker *worker;
    Layer *layer;
    const Block *block;
    const int32_t *node; /* The level's. */
    int words;
    Word *members, *candidates;
    int k, target;
    int member_count, live_count;
    int joint_count; /* Nodes that are live in any network; 0 if there is only this one. */
    int newest;      /* The member that was branched on last, or else the root. */
    bool warm;       /* Whether the relaxation has a state to go on from. */
    bool relaxed;    /* Whether it has run on the branch as it now stands. */
    bool pivoted;    /* Whether the layer's pivots are this branch's. */
} Branch;

/* Each node's neighbours in a set that changes little from branch to branch. See iqc_recount. */
typedef struct {
    Word *set;
    int32_t *counts;
} Tally;

/* One network's edges among the nodes of a level, and what the rules need to work on them. */
struct Layer {
    int network;
    Block block;
    Branch branch;
    Arena arena;
    /* Scratch: a rule finds rubbish in these, and may leave any. The arrays are by node. */
    Word *sets[4];
    int32_t *counts, *list, *histogram;
    Word *pivots;         /* Candidates of which one must join. */
    Tally likely, pooled; /* See choice.c and rule_budget.c. */
    /* The degree rule sets these and the branch's counts, and leaves no live node with negative
     * slack or too few partners. They are exact whenever another rule begins, and on branching:
     * so a rule that changes the branch must say NARROWED. */
    Word *live, *taken;       /* Members and candidates, and the members alone. */
    int32_t *degree, *inside; /* Neighbours in these two. Each pair is a Tally. */
    Relaxation
        relaxation; /* Scratch too, but for `pull`, `proof`, `watched`, `support` and `outlook`. */
};

/* Some nodes, numbered alike in each layer, and a depth-first search on them. When most of them
 * are gone, the search moves to a smaller copy on the next level. */
typedef struct {
    Layer *layers; /* Room for all networks; the first `count` are loaded. */
    int count, words;
    int32_t *node; /* Their ranks. */
    ARRAY(Word) stack;
    Cover cover;
    int64_t listed;      /* In a replay: where the tree has these nodes. */
    int64_t layer_words; /* What a layer takes in a frame of the stack. */
    Arena arena;
    /* Of the branch at hand: */
    Word possible;        /* The layers that may still be of the quorum. */
    Word *members, *live; /* The members of all of these, and the live nodes of any. */
} Level;

enum { MOST_LEVELS = 32 };

/* In a listing, a job ends once its finds have so many nodes, and so many are handed over at a
 * time. That bounds the memory of a round, and the wait for Stop. */
enum { BATCH = 1 << 16 };

/* From this k on, the rules that weigh many members together pay for their time. */
enum { LARGE_K = 12 };
/* The relaxation costs too much to run on more layers than this. */
enum { FEW_LAYERS = 2 };
enum { FILTER = 8192, SCREENING_SETS = 4 };

struct Worker {
    Solver *solver;
    Job *job;
    Tree *tree; /* The solver's. */
    bool is_caller;
    /* For iqc_peek, each plus one: the job's place in its round, and the root at hand. */
    Atomic place, root;
    const Level *shown; /* Its `live` are those of a recent branch. For the worker's own thread. */
    int64_t next_check;
    Ints tally;             /* By rank. All zero after each root and job, even a stopped one. */
    uint8_t filter[FILTER]; /* By the low bits of a rank; likewise. */
    Ints nodes, near, group, histogram; /* Scratch: rubbish when a root or a job begins. */
    Ints shares;                        /* Likewise, by node of a block that is being screened, */
    ARRAY(Word) sets;                   /* and SCREENING_SETS sets of these. */
    ARRAY(Word) votes; /* By rank: the networks that list it for a root. Zero like the tally. */
    ARRAY(Word) held;  /* Beside `nodes`, as in a task. Scratch like them. */
    iqc_rule screen;   /* The rule that last ruled a root out. */
    int network;       /* The one in which a root is being screened. */
    Level levels[MOST_LEVELS];
};

typedef enum { UNCHANGED, NARROWED, CLOSED } Verdict;

/* crew.c */
typedef iqc_status Run(Worker *worker);
iqc_status iqc_run_jobs(Solver *s, Job *jobs, int count, Run *run);
void iqc_free_workers(Solver *s);
iqc_status iqc_check_stop(Worker *worker);
bool iqc_reserve_tally(Worker *worker, int32_t n);

static inline iqc_status check_stop(Worker *worker) {
    return worker->job->work < worker->next_check ? IQC_OK : iqc_check_stop(worker);
}

/* For a rule that takes long, and can return no status. The check after it will then fail too. */
static inline bool is_stopped(Worker *worker) {
    const bool stopped = check_stop(worker) != IQC_OK;
    worker->next_check = stopped ? 0 : worker->next_check;
    return stopped;
}

static inline bool out_of_budget(const Worker *worker) {
    const Job *job = worker->job;
    return job->work >= job->budget || (job->lists && job->found.count >= BATCH);
}

/* counts[u] = |N(u) ∩ set|. Adds its cost to the job's work. */
static inline void count_within(Worker *worker, const Block *block, const Word *set,
                                int32_t *counts) {
    worker->job->work += 10 + 2 * (int64_t)block->words * block->words;
    worker->solver->kernel->count(block, set, counts);
}

/* block.c. Makes the tally one of `set`, by adjusting it if that is quicker. Returns its counts. */
const int32_t *iqc_recount(Worker *worker, const Block *block, const Word *set, Tally *tally);

/* Loading fills the first level from these ranks, with a layer for each of `networks`.
 * `held` is as in a task, or NULL for all. Copying keeps what is possible and live. */
iqc_status iqc_load_level(Worker *worker, const int32_t *nodes, const Word *held, int n,
                          Word networks);
iqc_status iqc_copy_level(Worker *worker, Level *to, const Level *from);

/* walk.c. Walks among the level's `live` from the set WALK_GROUP, keeping its `members`. The
 * γ-quasi-cliques that it finds go to the job. The nearest miss is left in WALK_NEAREST, and its
 * shortfall in `missing`. These sets are the first layer's. */
enum { WALK_GROUP, WALK_NEAREST, WALK_SCRATCH };
iqc_status iqc_walk(Worker *worker, Level *level, uint64_t *random, int *missing);
int32_t iqc_next_target(const Solver *s, int32_t size, uint64_t *random);

/* SplitMix64 (Steele, Lea and Flood 2014). */
static inline uint32_t random_below(uint64_t *state, uint32_t limit) {
    uint64_t z = *state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return (uint32_t)((z >> 32) * limit >> 32);
}

/* subproblem.c */
iqc_status iqc_search_subproblem(Worker *worker, int32_t root);

/* Makes `task` the root's first branch, or leaves it without members if the root is out. It
 * points into the worker. `networks` are those in which the root had to be screened. */
iqc_status iqc_screen_root(Worker *worker, int32_t root, Task *task, Word *networks);

/* plex.c */
void iqc_free_task(Task *task);
void iqc_free_tasks(Tasks *tasks);
void iqc_free_job(Job *job);

/* ledger.c. A job notes the roots that it screens, and each that it begins to search. */
iqc_status iqc_open_ledger(Solver *s, int32_t roots);
iqc_status iqc_note_screening(Worker *worker, int32_t root, int64_t work, bool passed);
iqc_turn iqc_turn_of(const Job *job, int32_t root, iqc_turn before, iqc_status status);
iqc_status iqc_note_round(Solver *s, const Job *jobs, int count, int32_t round, int32_t target);
void iqc_free_ledgers(Solver *s);

/* replay.c */
iqc_status iqc_follow_script(Solver *s, const iqc_script *script);

/* tree.c: only a replay has a tree. Each of these is about the branch at hand. */
iqc_status iqc_tree_list(Worker *worker, Level *level);
iqc_status iqc_tree_look(Worker *worker, Level *level, int32_t id, bool open, iqc_rule rule);
iqc_status iqc_tree_split(Worker *worker, int32_t rank, int32_t *with, int32_t *without);
void iqc_tree_charge(Worker *worker);
void iqc_free_tree(Tree *tree);

static inline iqc_branch *branch_at_hand(const Worker *worker) {
    return &worker->tree->branches.at[worker->tree->current];
}

/* Tells a replay why something is closed: see iqc_cause. `rank` is the first node's, or -1. */
#define TESTIFY(worker, why, rank, ...)                                                            \
    ((worker)->tree ? iqc_testify(worker, why, rank, (const int64_t[6]){__VA_ARGS__}) : (void)0)
void iqc_testify(Worker *worker, iqc_cause cause, int32_t rank, const int64_t *numbers);

/* root_shared.c and root_counting.c, for a root whose lower neighbours are in `near`. The first
 * thins these out, and the second lists its candidates in `nodes`. Each may rule it out. */
iqc_status iqc_screen_by_shared(Worker *worker, int32_t root, bool *passed);
bool iqc_has_rich_neighbourhood(Worker *worker, int32_t root, bool all_neighbours);

/* The last rule for any node, with its neighbours in `near`, among the ranks below `limit`. */
bool iqc_may_be_member(Worker *worker, const Graph *g, int32_t node, int32_t limit);

/* sieve.c. Sets the core's `sieved`, for the k-plexes of `threshold` or more nodes. */
iqc_status iqc_sieve(Solver *s, int32_t k, int32_t threshold);

/* Whether more than `count` of u's neighbours have ranks below `limit`, which is above u's. The
 * answer is the same however far the core reaches beyond that. */
static inline bool has_more_below(const Graph *g, int32_t u, int64_t count, int32_t limit) {
    return g->first[u] + count < g->first[u + 1] && g->next[g->first[u] + count] < limit;
}

/* The part of the dense matrix that has the ranks below a root, which must lie in it. */
static inline Block dense_below(const Solver *s, int32_t root) {
    Block view = s->core.dense;
    view.words = root / 64 + 1;
    return view;
}

static inline const Graph *screened_graph(const Worker *worker) {
    return &worker->solver->core.networks[worker->network];
}

static inline int32_t *cap_of(const Solver *s, int32_t root, int network) {
    return &s->core.cap.at[(int64_t)root * s->networks + network];
}

/* The caps bound γ-quasi-cliques, so they apply only in `fast`, where each search is for one.
 * What has been sieved out holds for one iteration only. */
static inline bool hands_down(const Solver *s) {
    return s->options.algorithm == IQC_FAST && rule_on(s, IQC_HAND_DOWN) && !s->core.sieved.count;
}

/* branch.c */
iqc_status iqc_search_branch(Worker *worker, const Task *task);

/* Makes the set the job's find, and raises its target above it; or adds it, if the job lists. */
iqc_status iqc_keep(Worker *worker, const Level *level, const Word *set);

/* narrow.c. Applies the rules to the branch at hand, and says whether it is still open; if not,
 * `last` closed it. */
iqc_status iqc_narrow(Worker *worker, Level *level, bool *open, iqc_rule *last);

/* quorum.c. Joining sets the level's `members` and `live`. Agreeing lets the layers learn from
 * each other; it drops some from `possible`, and returns those that it has narrowed. */
void iqc_join_layers(Level *level);
Word iqc_agree(Worker *worker, Level *level);

/* The rules, one file each. All but the first rely on the counts that the first leaves. */
Verdict iqc_apply_degrees(Branch *b);
Verdict iqc_apply_forced(Branch *b);
Verdict iqc_apply_pairs(Branch *b);
Verdict iqc_apply_partition(Branch *b);
Verdict iqc_apply_colours(Branch *b);
Verdict iqc_apply_budget(Branch *b);
Verdict iqc_apply_relaxation(Branch *b);

/* rule_probe.c: the last step of the relaxation, whose proof has this sum over the members. The
 * largest coefficients of as many candidates as are wanted reach down to about `limit`. */
Verdict iqc_probe(Branch *b, int64_t settled, int32_t limit);

/* rule_listed.c: for all layers at once, after the other rules. It sets their pivots. */
iqc_status iqc_apply_listed(Worker *worker, Level *level, Verdict *verdict);

/* maximal.c: iqc_search_subproblem for a listing. */
iqc_status iqc_list_subproblem(Worker *worker, int32_t root);

/* choice.c: the layer that the search goes by, and the candidate to branch on. */
Word iqc_marginal_layer(Worker *worker, const Level *level, Word among);
const Branch *iqc_guide(Worker *worker, const Level *level, Word satisfied);
int iqc_choose(const Level *level, const Branch *guide);

/* A branch in a block that it has mostly emptied moves to a smaller one. */
static inline bool should_shrink(const Branch *b) {
    return b->words > 2 && 2 * ((MAX(b->live_count, b->joint_count) + 63) / 64) <= b->words;
}

static inline bool has_large_k(const Worker *worker) {
    return worker->job->k >= LARGE_K || worker->solver->options.slice;
}

/* For those rules. In a listing, a branch with few nodes to spare is nearly always fruitful. */
static inline bool is_worth_weighing(const Branch *b) {
    enum { FEW = 4 };
    const Worker *worker = b->worker;
    return has_large_k(worker) && (!worker->job->lists || worker->solver->options.slice ||
                                   b->live_count - b->target > FEW);
}

/* Non-neighbours that u may still take on, if it is or becomes a member. */
static inline int slack(const Branch *b, int u) {
    return b->k - (b->member_count - b->layer->inside[u]) - !has(b->members, u);
}

/* Takes `doomed` from the candidates. */
static inline Verdict discard(Branch *b, const Word *doomed) {
    Word any = 0;
    for (int w = 0; w < b->words; w++) {
        any |= b->candidates[w] & doomed[w];
        b->candidates[w] &= ~doomed[w];
    }
    return any ? NARROWED : UNCHANGED;
}

#endif
