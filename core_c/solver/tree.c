/* Records the branches of a replay. A branch's sets are kept as the bits of its level. */
#include "worker.h"

enum { MOST_BYTES = 256 << 20 };

void iqc_testify(Worker *worker, iqc_cause cause, int32_t rank, const int64_t *numbers) {
    iqc_evidence *evidence = &worker->tree->evidence;
    int32_t node = rank < 0 ? -1 : node_at(worker->solver, rank);
    *evidence = (iqc_evidence){.cause = cause, .network = -1, .nodes = {node, -1, -1}};
    memcpy(evidence->numbers, numbers, sizeof evidence->numbers);
}

/* Gives the branch at hand what the job has done since the last call. */
void iqc_tree_charge(Worker *worker) {
    Tree *tree = worker->tree;
    const Job *job = worker->job;
    iqc_branch *branch = branch_at_hand(worker);
    branch->work += job->work - tree->work;
    tree->work = job->work;
    for (int rule = 0; rule < IQC_RULES; rule++) {
        branch->fired |= (uint32_t)(job->counts.fired[rule] > tree->fired[rule]) << rule;
        tree->fired[rule] = job->counts.fired[rule];
    }
}

iqc_status iqc_tree_list(Worker *worker, Level *level) {
    Tree *tree = worker->tree;
    const int n = level->layers->block.n;
    NEED(RESERVE(tree->nodes, tree->nodes.count + n));
    level->listed = tree->nodes.count;
    if (!level->listed)
        tree->first_count = n;
    for (int u = 0; u < n; u++)
        tree->nodes.at[tree->nodes.count++] = node_at(worker->solver, level->node[u]);
    return IQC_OK;
}

/* After the rules have run. They may run on a branch again, on a smaller level. */
iqc_status iqc_tree_look(Worker *worker, Level *level, int32_t id, bool open, iqc_rule rule) {
    Tree *tree = worker->tree;
    tree->current = id;
    iqc_tree_charge(worker);
    iqc_join_layers(level);
    NEED(RESERVE(tree->words, tree->words.count + 2 * level->words));
    iqc_branch *branch = branch_at_hand(worker);
    branch->target = worker->job->target;
    branch->first = level->listed;
    branch->count = level->layers->block.n;
    branch->sets = tree->words.count;
    copy_set(tree->words.at + branch->sets, level->members, level->words);
    copy_set(tree->words.at + branch->sets + level->words, level->live, level->words);
    tree->words.count += 2 * level->words;
    branch->networks = 0;
    FOR_EACH (i, level->possible)
        branch->networks |= bit(level->layers[i].network);
    if (!open) {
        branch->ending = IQC_CLOSED;
        branch->rule = rule;
        branch->evidence = tree->evidence;
    }
    return IQC_OK;
}

iqc_status iqc_tree_split(Worker *worker, int32_t rank, int32_t *with, int32_t *without) {
    Tree *tree = worker->tree;
    if (tree->branches.count + 2 > tree->limit ||
        4 * tree->nodes.count + 8 * tree->words.count > MOST_BYTES) {
        atomic_set(&worker->solver->stop, 1);
        return IQC_STOPPED;
    }
    NEED(RESERVE(tree->branches, tree->branches.count + 2));
    iqc_tree_charge(worker);
    iqc_branch *parent = branch_at_hand(worker);
    parent->ending = IQC_SPLIT;
    parent->node = node_at(worker->solver, rank);
    iqc_branch child = {
        .parent = tree->current, .node = -1, .target = parent->target, .ending = IQC_OPEN};
    tree->branches.at[ *with = (int32_t)tree->branches.count++] = child;
    tree->branches.at[ *without = (int32_t)tree->branches.count++] = child;
    tree->branches.at[*with].takes = true;
    return IQC_OK;
}

void iqc_get_tree(const iqc_solver *s, iqc_tree *out) {
    const Tree *tree = s->tree;
    *out = !tree ? (iqc_tree){0}
                 : (iqc_tree){.branches = tree->branches.at,
                              .nodes = tree->nodes.at,
                              .words = tree->words.at,
                              .branch_count = tree->branches.count,
                              .node_count = tree->nodes.count,
                              .word_count = tree->words.count,
                              .first_count = tree->first_count};
}

void iqc_free_tree(Tree *tree) {
    if (!tree)
        return;
    free(tree->branches.at);
    free(tree->nodes.at);
    free(tree->words.at);
    free(tree);
}
