/* Notices Stop and the limits. */
#include "worker.h"

enum { WORK_BETWEEN_CHECKS = 100000 };

static void ask(Solver *s, iqc_occasion occasion) {
    const iqc_options *options = &s->options;
    s->occasion = occasion;
    int answer = options->poll(options->user);
    if (answer == IQC_PAUSE) {
        s->paused_at = iqc_clock();
        atomic_set(&s->paused, 1);
        for (s->occasion = IQC_WHILE_PAUSED; answer == IQC_PAUSE;)
            answer = options->poll(options->user);
        atomic_set(&s->paused, 0);
        double lost = iqc_clock() - s->paused_at;
        s->began += lost;
        s->seconds_paused += lost;
    }
    if (answer != IQC_GO_ON)
        atomic_set(&s->stop, 1);
}

iqc_status iqc_poll(Solver *s) {
    const iqc_options *options = &s->options;
    double elapsed = iqc_clock() - s->began;
    if (options->time_limit > 0 && elapsed >= options->time_limit)
        atomic_set(&s->stop, 1);
    if (options->poll && elapsed >= s->next_poll && !atomic_get(&s->stop)) {
        ask(s, IQC_ON_TIME);
        s->next_poll = iqc_clock() - s->began + options->poll_interval;
    }
    return atomic_get(&s->stop) ? IQC_STOPPED : IQC_OK;
}

void iqc_announce(Solver *s, iqc_occasion occasion) {
    int armed = 0;
    for (int i = 0; s->options.breakpoints && i < IQC_BREAKPOINTS; i++)
        armed |= s->options.breakpoints[i];
    if (!armed || !s->options.poll || atomic_get(&s->stop))
        return;
    ask(s, occasion);
    if (atomic_get(&s->stop))
        s->next_check = 0;
}

static int64_t check_interval(const Solver *s) {
    return s->options.slice ? MIN(s->options.slice, WORK_BETWEEN_CHECKS) : WORK_BETWEEN_CHECKS;
}

iqc_status iqc_check_limits(Solver *s) {
    s->next_check = s->work + check_interval(s);
    if (s->options.work_limit && s->work >= s->options.work_limit)
        atomic_set(&s->stop, 1);
    return iqc_poll(s);
}

iqc_status iqc_touch(Solver *s, void *array, int64_t bytes) {
    for (int64_t at = 0; at < bytes; at += 4096) {
        ((volatile char *)array)[at] = 0;
        TRY(iqc_spend(s, 200));
    }
    return IQC_OK;
}

iqc_status iqc_check_stop(Worker *worker) {
    Solver *s = worker->solver;
    const Job *job = worker->job;
    worker->next_check = job->work + check_interval(s);
    if (job->cut_at) {
        if (job->work >= job->cut_at)
            return IQC_STOPPED;
        worker->next_check = MIN(worker->next_check, job->cut_at);
    }
    if (worker->is_caller)
        return iqc_poll(s);
    while (atomic_get(&s->paused))
        iqc_doze();
    return atomic_get(&s->stop) ? IQC_STOPPED : IQC_OK;
}
