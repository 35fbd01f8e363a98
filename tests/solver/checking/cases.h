/* Seeded graphs around a group whose members have just the partners that they need. */
#ifndef CASES_H
#define CASES_H

#include "checking.h"

typedef struct {
    int size, percent; /* Of the group, and its γ. */
    int k;             /* For a k-plex that is sought by itself. Else 0. */
    /* Rivals are joined to members and to each other with these chances, in percent. */
    int rivals, to_members, among_rivals;
    /* Decoys are neighbours of one member alone, with this many edges to other decoys. */
    int decoys, among_decoys;
    /* Props keep all but that member in the peel, by this many edges to each, so it is the root. */
    int props, propped;
    int hub; /* The percentage of all nodes that another member touches. */
    /* So many of the last members miss no member, and so many of the first rivals are like them:
     * they touch most nodes. */
    int inner_hubs, outer_hubs;
    int networks, quorum;
} Recipe;

typedef struct {
    int32_t n, size, k;
    int32_t *nodes;  /* All of them, shuffled. The group comes first. */
    uint8_t *joined; /* By two nodes: the networks with that edge. */
    Ints edges;
    ARRAY(uint64_t) bits;
    iqc_options options;
} Case;

void seed_draws(uint64_t seed);

/* From `least` to `most`, both included. */
int draw(int least, int most);

#define ONE_OF(...)                                                                                \
    ((const int[]){__VA_ARGS__})[draw(0, sizeof(const int[]){__VA_ARGS__} / sizeof(int) - 1)]

Case make_case(Recipe recipe);
void free_case(Case *c);

/* By the definition, and with the included nodes. */
bool is_group(const Case *c, const int32_t *nodes, int count);

#endif
