/* The stack of open branches. A frame holds a note, and then for each layer its members, its
 * candidates and, where k is large, the state of its relaxation. */
#ifndef IQC_FRAME_H
#define IQC_FRAME_H

#include "worker.h"

typedef struct {
    Word possible, warm; /* Layers. */
    int32_t newest;
    int32_t id;     /* In the tree of a replay. */
    int32_t covers; /* Of the level's cover: so many still matter. */
} Note;

enum { NOTE_WORDS = sizeof(Note) / sizeof(Word) };

static inline int64_t frame_words(const Level *level) {
    return NOTE_WORDS + level->count * level->layer_words;
}

static inline Word *top_frame(const Level *level) {
    return level->stack.at + level->stack.count - frame_words(level);
}

/* Its candidates follow. */
static inline Word *top_members(const Level *level, Word layer) {
    return top_frame(level) + NOTE_WORDS + (int64_t)layer * level->layer_words;
}

static inline int32_t *top_pull(const Level *level, Word layer) {
    return (int32_t *)(top_members(level, layer) + 2 * level->words);
}

static inline int32_t *top_proof(const Level *level, Word layer) {
    return top_pull(level, layer) + 64 * level->words;
}

static inline Note get_note(const Level *level) {
    Note note;
    memcpy(&note, top_frame(level), sizeof note);
    return note;
}

static inline void set_note(Level *level, Note note) {
    memcpy(top_frame(level), &note, sizeof note);
}

#endif
