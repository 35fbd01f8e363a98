/* Runs one subproblem again, job by job as its turns say, on one thread. See ledger.c.
 *
 * The script may come from a file, so nothing in it is trusted. */
#include "worker.h"

static bool is_target(const Solver *s, const iqc_script *script, int32_t target) {
    return target >= 2 * (int64_t)script->k - 1 && target <= s->n;
}

static bool makes_sense(const Solver *s, const iqc_script *script) {
    if (!script || script->k < 1 || !is_target(s, script, script->stretch.target) ||
        !is_target(s, script, script->threshold) ||
        script->root >= core_nodes(s, script->threshold - script->k) ||
        core_nodes(s, script->threshold - script->k) > script->stretch.core ||
        script->upper > s->n || script->stretch.core > s->n || script->root < 0 ||
        script->turn_count < 0 || (script->turn_count && !script->turns))
        return false;
    for (int64_t i = 0; i < script->turn_count; i++) {
        const iqc_turn *turn = &script->turns[i];
        if (!is_target(s, script, turn->target) || (i ? turn->jobs < 1 : turn->jobs != 0))
            return false;
    }
    return true;
}

/* A job with a range of one root, and no budget if it is only to be screened. */
static iqc_status begin_root(Worker *worker) {
    Job *job = worker->job;
    const int64_t cut_at = job->cut_at;
    Task task;
    Word networks;
    job->cut_at = 0;
    NEED(iqc_reserve_tally(worker, worker->solver->core.graph.n));
    TRY(iqc_screen_root(worker, job->task.from, &task, &networks));
    iqc_tree_charge(worker);
    if (!task.members) {
        iqc_branch *only = branch_at_hand(worker);
        only->ending = IQC_CLOSED;
        only->rule = worker->screen;
        only->evidence = worker->tree->evidence;
    }
    if (!task.members || job->budget < 0)
        return IQC_OK;
    job->budget += job->work;
    job->cut_at = cut_at ? cut_at + job->work : 0;
    worker->next_check = 0;
    return iqc_search_branch(worker, &task);
}

static iqc_status run_job(Worker *worker) {
    Tree *tree = worker->tree;
    const Task *task = &worker->job->task;
    tree->current = task->id;
    tree->work = 0;
    memset(tree->fired, 0, sizeof tree->fired);
    iqc_status status = task->ranks ? iqc_search_branch(worker, task) : begin_root(worker);
    iqc_tree_charge(worker);
    return status;
}

static Job job_of(const iqc_script *script, const iqc_turn *turn, Task task) {
    /* A job that Stop kept from starting has done no work, and ends at its first check. */
    int64_t cut_at = !turn->cut ? 0 : turn->work > 0 ? MIN(turn->work, INT32_MAX) : -1;
    return (Job){.task = task,
                 .k = script->k,
                 .target = turn->target,
                 .budget = MAX(turn->budget, 0),
                 .cut_at = cut_at};
}

/* Runs the jobs, and puts back what they leave just as plex.c does. */
static iqc_status run_round(Solver *s, Job *jobs, int count, Tasks *tasks) {
    iqc_status status = iqc_run_jobs(s, jobs, count, run_job);
    for (Job *job = jobs + count; job-- > jobs;) {
        for (Tasks *left = &job->left_over; left->count && status != IQC_NO_MEMORY;)
            if (PUSH(*tasks, left->at[left->count - 1]))
                left->count--;
            else
                status = IQC_NO_MEMORY;
        iqc_free_job(job);
    }
    /* A cut ends its job, and not the replay. */
    return status == IQC_STOPPED && !atomic_get(&s->stop) ? IQC_OK : status;
}

static iqc_status take_turns(Solver *s, const iqc_script *script, Job *jobs, Tasks *tasks) {
    const iqc_turn *turn = script->turns;
    Task range = {.from = script->root, .to = script->root + 1};
    if (!script->turn_count) {
        jobs[0] = (Job){range, script->k, script->stretch.target, .budget = -1};
        return run_round(s, jobs, 1, tasks);
    }
    /* The networks in which an earlier iteration had ruled it out. */
    for (int i = 0; i < s->networks; i++)
        if (!(turn->networks & bit(i)))
            *cap_of(s, script->root, i) = 0;
    jobs[0] = job_of(script, turn++, range);
    TRY(run_round(s, jobs, 1, tasks));
    for (const iqc_turn *end = script->turns + script->turn_count; turn < end;) {
        const iqc_turn *next = turn;
        int64_t wanted = 0;
        for (; next < end && next->round == turn->round; next++)
            wanted += next->jobs;
        if (wanted > MIN(MOST_JOBS, tasks->count))
            return IQC_INVALID;
        int count = 0;
        for (; turn < next; turn++)
            for (int i = 0; i < turn->jobs; i++)
                jobs[count++] = job_of(script, turn, tasks->at[--tasks->count]);
        TRY(run_round(s, jobs, count, tasks));
    }
    return IQC_OK;
}

iqc_status iqc_follow_script(Solver *s, const iqc_script *script) {
    if (!makes_sense(s, script))
        return IQC_INVALID;
    s->options.threads = 1;
    s->upper = script->upper;
    int64_t edges = 0;
    for (int32_t r = 0; r < script->stretch.core; r++)
        edges += s->peel.lower[s->n - 1 - r];
    TRY(iqc_rebuild_core(s, script->stretch.core, edges));
    TRY(iqc_sieve(s, script->k, script->threshold));
    NEED(ALLOCATE(s->tree, 1));
    s->tree->limit = MIN(script->limit, INT32_MAX);
    iqc_branch first = {
        .parent = -1, .node = -1, .target = script->stretch.target, .ending = IQC_OPEN};
    NEED(PUSH(s->tree->branches, first));
    Job *jobs;
    NEED(ALLOCATE(jobs, MOST_JOBS));
    Tasks tasks = {0};
    iqc_status status = take_turns(s, script, jobs, &tasks);
    iqc_free_tasks(&tasks);
    free(jobs);
    return status;
}
