/* Runs a round of jobs on the threads. */
#include "checking.h"

typedef struct {
    Job *jobs;
    int count;
    Run *run;
    Atomic taken, finished;
} Round;

typedef struct {
    Round *round;
    Worker *worker;
} Shift;

static void take_jobs(void *argument) {
    Round *round = ((Shift *)argument)->round;
    Worker *worker = ((Shift *)argument)->worker;
    for (int i; (i = (int)atomic_add(&round->taken, 1)) < round->count;) {
        /* A copy, so that two threads never write to one cache line. */
        Job job = round->jobs[i];
        worker->job = &job;
        atomic_set(&worker->place, i + 1);
        job.status = iqc_check_stop(worker);
        if (job.status == IQC_OK)
            job.status = round->run(worker);
        CHECKED(iqc_check_zeros(worker));
        round->jobs[i] = job;
        worker->job = NULL;
        atomic_set(&worker->place, 0);
        atomic_set(&worker->root, 0);
        atomic_add(&round->finished, 1);
    }
}

/* Returns the worst status of any job. */
iqc_status iqc_run_jobs(Solver *s, Job *jobs, int count, Run *run) {
    int threads = MAX(1, MIN(count, MIN(s->options.threads, MOST_THREADS)));
    Round round = {.jobs = jobs, .count = count, .run = run};
    Shift shifts[MOST_THREADS];
    Thread *others[MOST_THREADS];
    for (int i = 0; i < threads; i++) {
        NEED(s->workers[i] || ALLOCATE(s->workers[i], 1));
        s->workers[i]->solver = s;
        s->workers[i]->tree = s->tree;
        s->workers[i]->is_caller = i == 0;
        shifts[i] = (Shift){&round, s->workers[i]};
    }
    /* A thread that cannot be started leaves its jobs to the others. */
    for (int i = 1; i < threads; i++)
        others[i] = iqc_thread_start(take_jobs, &shifts[i]);
    take_jobs(&shifts[0]);
    /* Only this thread may ask the caller whether to stop, so it must not block yet. */
    while (atomic_get(&round.finished) < count && iqc_poll(s) == IQC_OK)
        iqc_nap();
    for (int i = 1; i < threads; i++)
        iqc_thread_join(others[i]);

    iqc_status status = IQC_OK;
    for (int i = 0; i < count; i++)
        status = MAX(status, jobs[i].status);
    return status;
}

bool iqc_reserve_tally(Worker *worker, int32_t n) {
    if (worker->tally.count >= n)
        return true;
    worker->tally.count = 0;
    free(worker->votes.at);
    if (!ALLOCATE(worker->votes.at, is_layered(worker->solver) ? n : 0))
        return false;
    free(worker->tally.at);
    worker->tally.count = ALLOCATE(worker->tally.at, n) ? n : 0;
    return worker->tally.count == n;
}

void iqc_free_workers(Solver *s) {
    for (int i = 0; i < MOST_THREADS && s->workers[i]; i++) {
        Worker *worker = s->workers[i];
        for (Level *level = worker->levels; level < worker->levels + MOST_LEVELS; level++) {
            for (int j = 0; level->layers && j < s->networks; j++) {
                free(level->layers[j].block.arena.at);
                free(level->layers[j].arena.at);
            }
            free(level->layers);
            free(level->stack.at);
            free(level->cover.tiles.at);
            free(level->cover.sets.at);
            free(level->arena.at);
        }
        free(worker->tally.at);
        free(worker->votes.at);
        free(worker->held.at);
        free(worker->nodes.at);
        free(worker->near.at);
        free(worker->group.at);
        free(worker->histogram.at);
        free(worker->shares.at);
        free(worker->sets.at);
        free(worker);
    }
}
