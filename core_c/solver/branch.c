/* Branch and bound on a level: take a candidate in, or leave it out. The open branches lie on a
 * stack on the heap; only the move to a smaller level recurses, at most log n deep. */
#include "frame.h"

static iqc_status push_first_frame(Worker *worker, Level *level, Note note) {
    level->layer_words = (has_large_k(worker) ? 2 + 64 : 2) * (int64_t)level->words;
    NEED(RESERVE(level->stack, frame_words(level)));
    level->stack.count = frame_words(level);
    memset(level->stack.at, 0, (size_t)frame_words(level) * sizeof(Word));
    note.possible = level->possible;
    set_note(level, note);
    return worker->tree ? iqc_tree_list(worker, level) : IQC_OK;
}

/* Makes the top frame the branch at hand. */
static void open_frame(Worker *worker, Level *level) {
    Note note = get_note(level);
    FOR_EACH (i, level->possible = note.possible) {
        Layer *layer = &level->layers[i];
        layer->branch = (Branch){.worker = worker,
                                 .layer = layer,
                                 .block = &layer->block,
                                 .node = level->node,
                                 .words = level->words,
                                 .members = top_members(level, i),
                                 .candidates = top_members(level, i) + level->words,
                                 .k = worker->job->k,
                                 .target = worker->job->target,
                                 .newest = note.newest,
                                 .warm = note.warm >> i & 1};
        if (has_large_k(worker)) {
            layer->relaxation.pull = top_pull(level, i);
            layer->relaxation.proof = top_proof(level, i);
        }
    }
}

/* The top frame's note, after the rules have run. */
static Note current_note(const Level *level) {
    Note note = get_note(level);
    note.possible = level->possible;
    FOR_EACH (i, level->possible)
        note.warm |= level->layers[i].branch.warm ? bit(i) : 0;
    return note;
}

/* The layers in which all the live nodes together are a k-plex. */
static Word satisfied_layers(const Level *level) {
    Word satisfied = 0;
    FOR_EACH (i, level->possible) {
        const Layer *layer = &level->layers[i];
        const Branch *b = &layer->branch;
        Word *short_of = layer->sets[0], any = 0;
        b->worker->solver->kernel->below(layer->degree, b->words, b->live_count - b->k, short_of);
        for (int w = 0; w < b->words; w++)
            any |= (short_of[w] | ~layer->live[w]) & level->live[w];
        satisfied |= any ? 0 : bit(i);
    }
    return satisfied;
}

iqc_status iqc_keep(Worker *worker, const Level *level, const Word *set) {
    Job *job = worker->job;
    const int64_t before = job->lists ? job->found.count : 0;
    NEED(RESERVE(job->found, before + 64 * level->words));
    job->found.count = before;
    FOR_BITS (u, level->words, set[w])
        job->found.at[job->found.count++] = node_at(worker->solver, level->node[u]);
    if (job->lists)
        job->work += 4 * (int64_t)job->target;
    else
        job->target = (int32_t)job->found.count + 1;
    return IQC_OK;
}

/* The frame becomes the branch without u, and one with u goes on top of it. A layer that needs u
 * is not possible in the first, and one that has lost u is not in the second. */
static iqc_status split(Worker *worker, Level *level, int u) {
    int64_t size = frame_words(level);
    Note without = current_note(level);
    Note with = without;
    with.newest = u;
    if (worker->tree)
        TRY(iqc_tree_split(worker, level->node[u], &with.id, &without.id));
    worker->job->branches++;
    NEED(RESERVE(level->stack, level->stack.count + size));
    FOR_EACH (i, level->possible) {
        Word *members = top_members(level, i), *candidates = members + level->words;
        if (has(members, u))
            without.possible &= ~bit(i);
        else if (!has(candidates, u))
            with.possible &= ~bit(i);
        drop(candidates, u);
        copy_set(members + size, members, (int)level->layer_words);
        put(members + size, u);
    }
    set_note(level, without);
    level->stack.count += size;
    set_note(level, with);
    return IQC_OK;
}

static void add_to_task(Task *task, const Level *level, int u) {
    FOR_EACH (i, task->held ? level->possible : 0) {
        const Branch *b = &level->layers[i].branch;
        if (has(b->members, u) || has(b->candidates, u))
            task->held[task->count] |= bit(level->layers[i].network);
    }
    task->ranks[task->count++] = level->node[u];
}

/* Turns the open branches into tasks. */
static iqc_status hand_back(Worker *worker, Level *level) {
    Tasks *tasks = &worker->job->left_over;
    for (; level->stack.count; level->stack.count -= frame_words(level)) {
        open_frame(worker, level);
        iqc_join_layers(level);
        int count = set_size(level->live, level->words);
        NEED(PUSH(*tasks, ((Task){.root = (int32_t)atomic_get(&worker->root) - 1,
                                  .id = get_note(level).id})));
        Task *task = &tasks->at[tasks->count - 1];
        NEED(ALLOCATE(task->ranks, count) &&
             (!is_layered(worker->solver) || ALLOCATE(task->held, count)));
        FOR_BITS (u, level->words, level->members[w])
            add_to_task(task, level, u);
        task->members = task->count;
        FOR_BITS (u, level->words, level->live[w] & ~level->members[w])
            add_to_task(task, level, u);
    }
    return IQC_OK;
}

static iqc_status search(Worker *worker, Level *level);

static iqc_status search_smaller(Worker *worker, Level *from) {
    Level *to = from + 1;
    TRY(iqc_copy_level(worker, to, from));
    const int32_t *place = from->layers->list;
    Note note = get_note(from);
    note.newest = place[note.newest] - 1;
    note.warm = 0;
    Word next = 0;
    FOR_EACH (i, from->possible)
        note.warm |= (Word)from->layers[i].branch.warm << next++;
    TRY(push_first_frame(worker, to, note));
    next = 0;
    FOR_EACH (i, from->possible) {
        const Layer *layer = &from->layers[i];
        FOR_BITS (u, from->words, layer->live[w]) {
            const int v = place[u] - 1;
            put(top_members(to, next) + (has(layer->branch.members, u) ? 0 : to->words), v);
            if (has_large_k(worker)) {
                top_pull(to, next)[v] = layer->relaxation.pull[u];
                top_proof(to, next)[v] = layer->relaxation.proof[u];
            }
        }
        next++;
    }
    return search(worker, to);
}

static void mark_searched(const Solver *s, const Level *level) {
    FOR_BITS (u, level->words, level->live[w])
        atomic_set((volatile uint8_t *)&s->core.searched.at[level->node[u]], 1);
}

/* Goes on with a branch that the rules have left open. */
static iqc_status explore(Worker *worker, Level *level) {
    Word satisfied = satisfied_layers(level);
    const bool is_plex = popcount(satisfied) >= worker->solver->quorum;
    const bool shrinks = should_shrink(&level->layers[lowest_bit(level->possible)].branch);
    Verdict verdict = UNCHANGED;
    if (worker->solver->listing && (is_plex || !shrinks))
        TRY(iqc_apply_listed(worker, level, &verdict));
    if (verdict == NARROWED) {
        set_note(level, current_note(level));
        return IQC_OK; /* The other rules have their turn again. */
    }
    if (verdict == CLOSED) {
        /* It has nothing new to list. */
    } else if (is_plex) {
        assert(!worker->job->lists || set_size(level->live, level->words) == worker->job->target);
        TRY(iqc_keep(worker, level, level->live));
        if (worker->tree)
            branch_at_hand(worker)->ending = IQC_PLEX;
    } else if (shrinks) {
        TRY(search_smaller(worker, level));
    } else {
        return split(worker, level, iqc_choose(level, iqc_guide(worker, level, satisfied)));
    }
    level->stack.count -= frame_words(level);
    return IQC_OK;
}

static iqc_status search(Worker *worker, Level *level) {
    Job *job = worker->job;
    const Solver *s = worker->solver;
    for (bool first = true; level->stack.count && job->target <= s->upper; first = false) {
        if (!first && out_of_budget(worker))
            return hand_back(worker, level);
        bool open;
        iqc_rule rule;
        open_frame(worker, level);
        TRY(iqc_narrow(worker, level, &open, &rule));
        if (worker->tree)
            TRY(iqc_tree_look(worker, level, get_note(level).id, open, rule));
        if (!open) {
            level->stack.count -= frame_words(level);
            continue;
        }
        iqc_join_layers(level);
        worker->shown = level;
        if (first && level == worker->levels && s->options.record && !job->task.ranks)
            mark_searched(s, level);
        TRY(explore(worker, level));
    }
    return IQC_OK;
}

iqc_status iqc_search_branch(Worker *worker, const Task *task) {
    Level *level = worker->levels;
    const Word *held = task->held;
    Word networks = held ? held[0] : 1;
    atomic_set(&worker->root, task->root + 1);
    TRY(iqc_load_level(worker, task->ranks, held, task->count, networks));
    TRY(push_first_frame(worker, level, (Note){.id = task->id}));
    FOR_EACH (i, level->possible) {
        Word *members = top_members(level, i), own = bit(level->layers[i].network);
        for (int u = 0; u < task->count; u++)
            if (!held || held[u] & own)
                put(members + (u < task->members ? 0 : level->words), u);
    }
    iqc_status status = search(worker, level);
    worker->shown = NULL;
    return status;
}
