/* What the layers of a branch tell each other.
 *
 * A layer's members and candidates hold on the condition that it is of the quorum. A node of the
 * k-plex is live in every layer of the quorum, so one that is live in fewer goes from all. And a
 * node outside the k-plex is a member in none of them, so one that fewer can do without is a
 * member in all. No subset of the layers is ever tried. */
#include "worker.h"

enum { PLANES = 7 }; /* Binary digits of a count of layers. */

/* Counts for 64 nodes side by side. */
static void add_one(Word *planes, Word nodes) {
    for (; nodes; planes++) {
        Word carried = *planes & nodes;
        *planes ^= nodes;
        nodes = carried;
    }
}

static Word reaching(const Word *planes, int least) {
    Word enough = ~(Word)0;
    for (int i = 0; i < PLANES; i++)
        enough = least >> i & 1 ? enough & planes[i] : enough | planes[i];
    return enough;
}

void iqc_join_layers(Level *level) {
    for (int w = 0; w < level->words; w++) {
        Word members = ~(Word)0, live = 0;
        FOR_EACH (i, level->possible) {
            const Branch *b = &level->layers[i].branch;
            members &= b->members[w];
            live |= b->members[w] | b->candidates[w];
        }
        level->members[w] = members;
        level->live[w] = live;
    }
}

Word iqc_agree(Worker *worker, Level *level) {
    const int quorum = worker->solver->quorum;
    Word narrowed = 0, broken = 0;
    int joint_count = 0;
    for (int w = 0; w < level->words; w++) {
        Word may_hold[PLANES] = {0}, may_lack[PLANES] = {0};
        FOR_EACH (i, level->possible) {
            const Branch *b = &level->layers[i].branch;
            add_one(may_hold, b->members[w] | b->candidates[w]);
            add_one(may_lack, ~b->members[w]);
        }
        Word allowed = reaching(may_hold, quorum), needed = ~reaching(may_lack, quorum);
        joint_count += popcount(allowed);
        FOR_EACH (i, level->possible) {
            Branch *b = &level->layers[i].branch;
            Word members = b->members[w] | needed, settled = b->candidates[w] & (needed | ~allowed);
            if (members & ~(allowed & (b->members[w] | b->candidates[w])))
                broken |= bit(i);
            narrowed |= settled ? bit(i) : 0;
            b->members[w] |= b->candidates[w] & needed & allowed;
            b->candidates[w] &= ~settled;
        }
    }
    worker->job->work += 20 + 8 * level->words * popcount(level->possible);
    level->possible &= ~broken;
    FOR_EACH (i, level->possible)
        level->layers[i].branch.joint_count = joint_count;
    return narrowed & ~broken;
}
