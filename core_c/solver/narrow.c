/* Applies the rules to one branch, cheapest first, until none has more to say. Each layer goes
 * through them by itself, and one that a rule closes is no longer possible. */
#include "checking.h"

typedef Verdict Rule(Branch *b);

static const struct {
    iqc_rule name;
    Rule *apply;
} rules[] = {
    {IQC_DEGREE, iqc_apply_degrees},
    {IQC_FORCED, iqc_apply_forced},
    {IQC_PAIR, iqc_apply_pairs},
    {IQC_PARTITION, iqc_apply_partition},
    {IQC_COLOURING, iqc_apply_colours},
    {IQC_BUDGET, iqc_apply_budget},
    {IQC_RELAXATION, iqc_apply_relaxation},
};

enum { RULE_COUNT = sizeof rules / sizeof *rules };

iqc_status iqc_narrow(Worker *worker, Level *level, bool *open, iqc_rule *last) {
    Job *job = worker->job;
    const Solver *s = worker->solver;
    CHECKED(iqc_check_branch(worker, level));
    Word due[RULE_COUNT + 1] = {level->possible}; /* By rule: the layers that it comes next for. */
    Word before = level->possible;
    bool agreed = true;
    *last = IQC_DEGREE;
    *open = popcount(before) >= s->quorum;
    TESTIFY(worker, IQC_FEW_NETWORKS, -1, 0);
    for (int i = 0; i < RULE_COUNT && *open;) {
        before = level->possible;
        Word waiting = due[i] & level->possible, one = waiting & -waiting;
        if (one && rules[i].name == IQC_RELAXATION && level->count > FEW_LAYERS) {
            if (!has_large_k(worker) || popcount(due[i + 1] & level->possible) >= FEW_LAYERS)
                break;
            one = bit(iqc_marginal_layer(worker, level, waiting));
        }
        if (!one && agreed) {
            i++;
        } else if (!one) {
            Word narrowed = iqc_agree(worker, level);
            for (int j = 0; j <= RULE_COUNT; j++)
                due[j] = j ? due[j] & ~narrowed : narrowed;
            agreed = level->possible == before;
            *last = IQC_DEGREE;
            TESTIFY(worker, IQC_FEW_NETWORKS, -1, 0);
            *open = popcount(level->possible) >= s->quorum;
        } else {
            iqc_rule rule = *last = rules[i].name;
            int64_t work = job->work;
            Branch *b = &level->layers[lowest_bit(one)].branch;
            CHECKED(iqc_check_before_rule(b, rule));
            Verdict verdict = i == 0 || rule_on(s, rule) ? rules[i].apply(b) : UNCHANGED;
            CHECKED(iqc_check_after_rule(b, rule, verdict));
            job->counts.fired[rule] += verdict != UNCHANGED;
            job->counts.work[rule] += job->work - work;
            TRY(check_stop(worker));
            due[i] &= ~one;
            if (verdict == CLOSED)
                *open = popcount(level->possible &= ~one) >= s->quorum;
            else
                due[verdict == NARROWED ? 0 : i + 1] |= one;
            /* The first rule does not say whether it has narrowed the branch. */
            if (i == 0 || verdict != UNCHANGED) {
                agreed = level->count == 1;
                i = 0;
            }
        }
    }
    CHECKED(iqc_check_narrowed(worker, level, *open));
    if (*open)
        return IQC_OK;
    job->counts.prunes[*last]++;
    if (worker->tree) {
        iqc_evidence *evidence = &worker->tree->evidence;
        evidence->networks_left = popcount(level->possible);
        if (evidence->cause != IQC_FEW_NETWORKS)
            evidence->network = level->layers[lowest_bit(before & ~level->possible)].network;
        level->possible = before; /* So that the tree shows what the evidence speaks of. */
    }
    return IQC_OK;
}
