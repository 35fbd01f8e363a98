/* The maximal groups that have been listed, kept so that no part of one is listed later.
 *
 * Groups that are found one after the other differ in few nodes. So 64 of one size share a page,
 * which has a word for each of their nodes, with a bit for each group that holds it. */
#ifndef IQC_LISTED_H
#define IQC_LISTED_H

#include "bitset.h"
#include "memory.h"

typedef struct {
    int64_t first; /* Its entries are `count` from here on. */
    int32_t count, size, groups;
} Page;

typedef struct {
    ARRAY(Page) pages;
    Ints ranks; /* By entry. */
    ARRAY(Word) holders;
    ARRAY(Ints) pages_of;    /* By rank. */
    ARRAY(int64_t) entry_of; /* By rank: its last entry, plus one. */
    int32_t first_ranks;     /* So many lie in one group. */
} Listed;

/* The listed groups that matter to a level, each as the set of its nodes there. A branch looks at
 * the first few only, and moves those that it has done with behind them. */
typedef struct {
    bool loaded;
    ARRAY(Word) sets;
    ARRAY(Word) tiles; /* Scratch. */
} Cover;

#endif
