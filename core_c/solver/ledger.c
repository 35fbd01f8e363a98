/* What became of each root of an iteration, and enough to run any one of them again.
 *
 * A subproblem's branches depend on more than its root: on the targets that other jobs reached
 * meanwhile, and on where its jobs ran out of budget. The turns hold just that. */
#include "worker.h"

iqc_status iqc_open_ledger(Solver *s, int32_t roots) {
    NEED(PUSH(s->ledgers, (iqc_ledger){0}));
    s->step.ledger = s->ledgers.count;
    s->step.seconds = iqc_clock() - s->began; /* Until the step is logged. */
    s->stretch_room = s->turn_room = 0;
    iqc_ledger *ledger = current_ledger(s);
    if (!s->options.record)
        return IQC_OK;
    NEED(ALLOCATE(ledger->fates, roots) && ALLOCATE(ledger->screening, roots));
    ledger->roots = roots;
    return IQC_OK;
}

void iqc_free_ledgers(Solver *s) {
    for (int64_t i = 0; i < s->ledgers.count; i++) {
        free(s->ledgers.at[i].fates);
        free(s->ledgers.at[i].screening);
        free(s->ledgers.at[i].stretches);
        free(s->ledgers.at[i].turns);
    }
    free(s->ledgers.at);
}

iqc_status iqc_note_screening(Worker *worker, int32_t root, int64_t work, bool passed) {
    Job *job = worker->job;
    const iqc_ledger *ledger = current_ledger(worker->solver);
    /* One job has this root, but `poll` may be reading. */
    atomic_set((volatile uint32_t *)&ledger->screening[root], (uint32_t)MIN(work, UINT32_MAX));
    atomic_set((volatile uint8_t *)&ledger->fates[root],
               (uint8_t)(passed ? IQC_SEARCHED : IQC_SCREENED + worker->screen));
    if (job->stretches.count && job->stretches.at[job->stretches.count - 1].target == job->target)
        return IQC_OK;
    NEED(PUSH(job->stretches, ((iqc_stretch){root, job->target, worker->solver->core.graph.n})));
    return IQC_OK;
}

/* What the job has done for the root since it had the target, work and branches of `before`. */
iqc_turn iqc_turn_of(const Job *job, int32_t root, iqc_turn before, iqc_status status) {
    iqc_turn turn = before;
    turn.root = root;
    turn.budget = (int32_t)MAX(0, MIN(job->budget - before.work, INT32_MAX));
    turn.cut = status != IQC_OK;
    turn.opened = (turn.cut ? 1 : (int32_t)job->left_over.count) - turn.jobs;
    turn.branches = (int32_t)job->branches - before.branches;
    turn.found = job->target > before.target;
    turn.work = job->work - before.work;
    return turn;
}

#define APPEND(items, count, room, item)                                                           \
    ((items = count < room ? items : iqc_grow(items, &room, count + 1, sizeof *items)),            \
     count < room && (items[count++] = item, true))

static iqc_status add_turn(Solver *s, iqc_turn turn, int32_t round) {
    iqc_ledger *ledger = current_ledger(s);
    iqc_turn *last = ledger->turn_count ? &ledger->turns[ledger->turn_count - 1] : NULL;
    turn.round = round;
    if (last && last->root == turn.root && last->round == round && !last->cut && !turn.cut) {
        last->jobs++;
        last->opened += turn.opened;
        last->branches += turn.branches;
        last->found |= turn.found;
        last->work += turn.work;
        return IQC_OK;
    }
    NEED(APPEND(ledger->turns, ledger->turn_count, s->turn_room, turn));
    return IQC_OK;
}

/* `target` is the one with which the round began. */
iqc_status iqc_note_round(Solver *s, const Job *jobs, int count, int32_t round, int32_t target) {
    iqc_ledger *ledger = current_ledger(s);
    for (const Job *job = jobs; job < jobs + count; job++) {
        for (int rule = 0; rule < IQC_RULES; rule++) {
            ledger->counts.prunes[rule] += job->counts.prunes[rule];
            ledger->counts.fired[rule] += job->counts.fired[rule];
            ledger->counts.work[rule] += job->counts.work[rule];
        }
        for (int64_t i = 0; i < job->stretches.count; i++)
            NEED(APPEND(ledger->stretches, ledger->stretch_count, s->stretch_room,
                        job->stretches.at[i]));
        for (int64_t i = 0; i < job->turns.count; i++)
            TRY(add_turn(s, job->turns.at[i], round));
        iqc_turn before = {.jobs = 1, .target = target};
        if (job->task.ranks && s->options.record)
            TRY(add_turn(s, iqc_turn_of(job, job->task.root, before, job->status), round));
    }
    return IQC_OK;
}

/* The calling thread can show the very branch that it is in. Of the others, only what their jobs
 * began with can be read safely. */
void iqc_peek(const iqc_solver *s, uint8_t *marks) {
    for (int i = 0; s->running && i < MOST_THREADS && s->workers[i]; i++) {
        const Worker *worker = s->workers[i];
        int32_t place = (int32_t)atomic_get(&worker->place),
                root = (int32_t)atomic_get(&worker->root);
        if (root)
            marks[root - 1] |= IQC_IS_ROOT;
        if (worker->is_caller && worker->shown) {
            const Level *level = worker->shown;
            FOR_BITS (u, level->words, level->live[w])
                marks[level->node[u]] |= IQC_IS_CANDIDATE;
        } else if (place) {
            const Task *task = &s->running[place - 1];
            for (int32_t j = 0; j < task->count; j++)
                marks[task->ranks[j]] |= IQC_IS_CANDIDATE;
        }
    }
}
