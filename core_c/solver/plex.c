/* Plex-BRB: the largest k-plex, as one subproblem for each choice of its highest rank.
 *
 * The open tasks form a stack. Each round runs the top ones for a fixed amount of work, and
 * puts back what they leave, in pieces: so one hard subproblem spreads over all threads. */
#include "worker.h"

enum {
    LEAST_SLICE = 1000000,
    MOST_SLICE = 24000000,
    SLICES_OF_PROOF = 128, /* Between these, a job may do this part of all the proof so far. */
    SLICES_TO_WIDEN = 4,   /* After each so many, a round takes two more jobs. */
    EARLIER_WORK = 2,      /* This part of all the proof so far counts toward that. */
    RANGE_PIECES = 16,
};

typedef struct {
    int32_t k, target, rounds;
    int32_t unfinished; /* The largest group that the jobs which Stop cut short might hold. */
    int32_t root;       /* That of the last job, which shares `streak` work with those before. */
    int64_t work, streak, longest_streak;
    Ints *plex;
    Tasks tasks;
    Job jobs[MOST_JOBS];
    Task running[MOST_JOBS]; /* Copies that no job writes to. */
} Proof;

static iqc_status split_range(Job *job, int32_t from) {
    int32_t to = job->task.to, length = (to - from + RANGE_PIECES - 1) / RANGE_PIECES;
    for (; from < to; from += length)
        NEED(PUSH(job->left_over, ((Task){.from = from, .to = MIN(to, from + length)})));
    return IQC_OK;
}

static iqc_status run_task(Worker *worker) {
    Job *job = worker->job;
    const Task *task = &job->task;
    NEED(iqc_reserve_tally(worker, worker->solver->core.graph.n));
    if (task->ranks)
        return iqc_search_branch(worker, task);
    int32_t root = task->from;
    while (root < task->to && job->target <= worker->solver->upper) {
        TRY((job->lists ? iqc_list_subproblem : iqc_search_subproblem)(worker, root++));
        TRY(check_stop(worker));
        if (out_of_budget(worker))
            return split_range(job, root);
    }
    return IQC_OK;
}

void iqc_free_task(Task *task) {
    free(task->ranks);
    free(task->held);
}

void iqc_free_tasks(Tasks *tasks) {
    for (int64_t i = 0; i < tasks->count; i++)
        iqc_free_task(&tasks->at[i]);
    free(tasks->at);
}

void iqc_free_job(Job *job) {
    iqc_free_task(&job->task);
    iqc_free_tasks(&job->left_over);
    free(job->found.at);
    free(job->stretches.at);
    free(job->turns.at);
}

/* No γ-quasi-clique in the task is larger. */
static int32_t size_in_reach(const Solver *s, const Task *task) {
    if (task->ranks)
        return iqc_size_in_reach(s, task->root);
    int32_t most = 0;
    for (int32_t root = task->from; root < task->to && most < s->upper; root++)
        most = MAX(most, iqc_size_in_reach(s, root));
    return most;
}

/* The jobs of one root lie side by side, so the longest streak shows about the hardest. */
static void look_for_hard_root(Solver *s, Proof *proof, const Job *job) {
    if (!job->task.ranks || s->core.refuted.count)
        return;
    proof->streak = job->work + (job->task.root == proof->root ? proof->streak : 0);
    proof->root = job->task.root;
    if (proof->streak > proof->longest_streak) {
        proof->longest_streak = proof->streak;
        s->hard_root = proof->root;
    }
}

/* Jobs are collected last to first, so that the first wins a tie and its tasks end on top. */
static iqc_status collect(Solver *s, Proof *proof, Job *job) {
    s->branches += job->branches;
    s->step.branches += job->branches;
    if (!job->lists && job->found.count && job->found.count >= proof->plex->count) {
        NEED(assign(proof->plex, job->found.at, job->found.count));
        proof->target = (int32_t)job->found.count + 1;
    }
    if (job->status == IQC_STOPPED)
        proof->unfinished = MAX(proof->unfinished, size_in_reach(s, &job->task));
    for (Tasks *left = &job->left_over; job->status == IQC_OK && left->count; left->count--)
        NEED(PUSH(proof->tasks, left->at[left->count - 1]));
    return IQC_OK;
}

static iqc_status run_round(Solver *s, Proof *proof) {
    int64_t slice = MAX(LEAST_SLICE, MIN(MOST_SLICE, s->proof_work / SLICES_OF_PROOF)), work = 0;
    /* If the top task holds the answer, the others are wasted. So rounds widen only gradually. */
    const int64_t earned = MAX(proof->work, s->proof_work / EARLIER_WORK);
    int64_t width =
        s->options.slice ? MOST_JOBS : MIN(MOST_JOBS, 2 + 2 * (earned / (SLICES_TO_WIDEN * slice)));
    if (!proof->rounds)
        slice = LEAST_SLICE; /* It has only one task, so the other threads wait. */
    int count = (int)MIN(proof->tasks.count, width);
    for (int i = 0; i < count; i++)
        proof->jobs[i] = (Job){.task = proof->running[i] = proof->tasks.at[--proof->tasks.count],
                               .k = proof->k,
                               .target = proof->target,
                               .lists = s->listing != NULL,
                               .budget = s->options.slice ? s->options.slice : slice};
    s->running = proof->running;
    iqc_status status = iqc_run_jobs(s, proof->jobs, count, run_task);
    s->running = NULL;
    if (iqc_note_round(s, proof->jobs, count, proof->rounds++, proof->target) != IQC_OK)
        status = IQC_NO_MEMORY;
    for (int i = 0; s->listing && i < count && status == IQC_OK; i++)
        status = iqc_list_finds(s, &proof->jobs[i].found);
    for (Job *job = proof->jobs + count; job-- > proof->jobs;) {
        if (collect(s, proof, job) != IQC_OK)
            status = IQC_NO_MEMORY;
        work += job->work;
        look_for_hard_root(s, proof, job);
        iqc_free_job(job);
    }
    s->work += work;
    TRY(status);
    s->proof_work += work;
    proof->work += work;
    return iqc_spend(s, 0);
}

/* In `fast` a k-plex of the target size is a γ-quasi-clique and the other way round, so proof
 * and local search can take turns and hand their finds to each other. */
static iqc_status take_turns(Solver *s, Proof *proof) {
    TRY(iqc_offer_and_log(s, proof->plex->at, proof->plex->count, IQC_BY_PLEX));
    while (iqc_local_search_due(s))
        TRY(iqc_local_search(s));
    if (s->best.count >= proof->target) {
        NEED(assign(proof->plex, s->best.at, s->best.count));
        proof->target = (int32_t)s->best.count + 1;
    }
    return IQC_OK;
}

static iqc_status prove(Solver *s, Proof *proof, int32_t ranks) {
    Task all = {.from = 0, .to = ranks};
    NEED(PUSH(proof->tasks, all));
    while (proof->tasks.count && proof->target <= s->upper) {
        TRY(run_round(s, proof));
        if (s->options.algorithm == IQC_FAST && !s->listing && proof->tasks.count &&
            proof->target <= s->upper)
            TRY(take_turns(s, proof));
    }
    return IQC_OK;
}

/* A γ-quasi-clique between the target and the old bound is a k-plex, so it is in an open task. */
static int32_t bound_after_stop(const Solver *s, const Proof *proof) {
    int32_t most = MAX(proof->target - 1, proof->unfinished);
    for (int64_t i = 0; i < proof->tasks.count; i++)
        most = MAX(most, size_in_reach(s, &proof->tasks.at[i]));
    return MIN(most, s->upper);
}

iqc_status iqc_largest_plex(Solver *s, int32_t k, int32_t threshold, Ints *plex) {
    assert(threshold >= 2 * k - 1);
    /* Each member has threshold − k neighbours, so the k-plex lies in that core. */
    iqc_note_core(s, &s->step, threshold, threshold - k);
    int32_t ranks = s->step.nodes_left;
    if (!ranks)
        return IQC_OK;
    TRY(iqc_open_ledger(s, ranks));
    TRY(iqc_build_core(s, threshold - k));
    TRY(iqc_sieve(s, k, threshold));
    if (!s->listing)
        TRY(iqc_refute_hard_part(s, k, threshold));
    Proof *proof;
    NEED(ALLOCATE(proof, 1));
    proof->k = k;
    proof->target = MAX(threshold, (int32_t)plex->count + 1);
    proof->plex = plex;
    /* What falls as a whole is shown like what was searched: no node has a reason of its own. */
    for (int32_t r = 0; s->options.record && r < ranks; r++)
        s->core.searched.at[r] = is_refuted(s, r);
    iqc_status status = prove(s, proof, ranks);
    int32_t target = proof->target;
    if (status == IQC_STOPPED)
        s->step.size = bound_after_stop(s, proof);
    iqc_free_tasks(&proof->tasks);
    free(proof);
    TRY(status);
    if (!s->options.record || target > s->upper)
        return IQC_OK;
    for (int64_t i = 0; i < plex->count; i++)
        s->core.searched.at[s->peel.rank[plex->at[i]]] = 1;
    return iqc_note_subproblems(s, target, target - k);
}
