/* Removes a node of lowest degree until none is left, in O(n + m). */
#include "solver.h"

enum { LARGE = 1 << 16 }; /* Nodes beyond which their entries outgrow the cache. */

typedef struct {
    int32_t degree, place;
} Entry;

/* For several networks: a row for each node, with its degree in each of them, and then how many
 * of these reach the degree of its entry. */
static int32_t *degrees_of(const Solver *s, int32_t *table, int32_t u) {
    return table + (int64_t)u * (s->networks + 1);
}

int32_t iqc_reached(const Solver *s, const int32_t *by_network) {
    int32_t low = 0, high = 0;
    for (int i = 0; i < s->networks; i++)
        high = MAX(high, by_network[i]);
    while (low < high) {
        int32_t middle = high - (high - low) / 2, count = 0;
        for (int i = 0; i < s->networks; i++)
            count += by_network[i] >= middle;
        if (count >= s->quorum)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static void count_reaching(const Solver *s, int32_t *degrees, int32_t degree) {
    int32_t count = 0;
    for (int i = 0; i < s->networks; i++)
        count += degrees[i] >= degree;
    degrees[s->networks] = count;
}

static iqc_status first_degree(Solver *s, int32_t *table, int32_t u, int32_t *degree) {
    const Graph *g = &s->graph;
    int32_t *degrees = degrees_of(s, table, u);
    int64_t work = 10 + 4 * s->networks;
    for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
        FOR_EACH (network, g->bits[e]) {
            degrees[network]++;
            work++;
        }
    count_reaching(s, degrees, *degree = iqc_reached(s, degrees));
    return iqc_spend(s, work);
}

/* Takes away one edge of these networks. Says whether the node's degree falls, by one. */
static bool falls(const Solver *s, int32_t *degrees, Word networks, int32_t degree) {
    int32_t reaching = degrees[s->networks];
    FOR_EACH (network, networks)
        reaching -= degrees[network]-- == degree;
    degrees[s->networks] = reaching;
    if (reaching >= s->quorum)
        return false;
    count_reaching(s, degrees, degree - 1);
    return true;
}

/* The nodes left may each reach their degree in another quorum, so ask the networks one by one.
 * It is left at 0 where they are too sparse to be a group, or a k-plex of 2k − 1 nodes. */
static iqc_status note_least(Solver *s, int32_t *table, int32_t place) {
    Peel *p = &s->peel;
    if (2 * p->degree[place] < s->n - 1 - place)
        return IQC_OK;
    int32_t least[MOST_NETWORKS];
    memcpy(least, degrees_of(s, table, p->order[place]), (size_t)s->networks * sizeof *least);
    for (int32_t i = place + 1; i < s->n; i++) {
        const int32_t *degrees = degrees_of(s, table, p->order[i]);
        for (int network = 0; network < s->networks; network++)
            least[network] = MIN(least[network], degrees[network]);
    }
    p->least[place] = iqc_reached(s, least);
    return iqc_spend(s, (int64_t)(s->n - place) * s->networks);
}

/* The order is kept sorted by degree; `start[d]` is where degree d begins, unless that part has
 * been peeled. A node whose degree falls trades places with the first of its old degree. */
static iqc_status peel(Solver *s, Entry *entry, int32_t *start, int32_t *table) {
    const Graph *g = &s->graph;
    Peel *p = &s->peel;
    TOUCH(p->order, s->n);
    TOUCH(p->rank, s->n);
    for (int32_t u = 0; u < s->n; u++) {
        entry[u].degree = (int32_t)(g->first[u + 1] - g->first[u]);
        if (table)
            TRY(first_degree(s, table, u, &entry[u].degree));
        start[entry[u].degree + 2]++;
        TRY(iqc_spend(s, 2));
    }
    for (int32_t d = 0, sorted = 0; sorted < s->n; sorted = start[d++ + 2])
        start[d + 2] += start[d + 1];
    for (int32_t u = 0; u < s->n; u++) {
        entry[u].place = start[entry[u].degree + 1]++;
        p->order[entry[u].place] = u;
        TRY(iqc_spend(s, 8));
    }
    for (int32_t i = 0; i < s->n; i++) {
        int32_t u = p->order[i];
        p->degree[i] = entry[u].degree;
        p->rank[u] = s->n - 1 - i;
        p->max_core = MAX(p->max_core, p->degree[i]);
        if (table)
            TRY(note_least(s, table, i));
        /* The next few in the order usually stay the next few. */
        if (i + 8 < s->n) {
            prefetch(&g->first[p->order[i + 8]]);
            prefetch(&entry[p->order[i + 8]]);
            prefetch(&g->next[g->first[p->order[i + 4]]]);
        }
        if (s->n > LARGE)
            for (int64_t e = g->first[u]; e < g->first[u + 1]; e++)
                prefetch(&entry[g->next[e]]);
        for (int64_t e = g->first[u]; e < g->first[u + 1]; e++) {
            Entry *neighbour = &entry[g->next[e]];
            if (neighbour->place <= i)
                continue;
            if (table) {
                p->lower[i]++;
                s->work += popcount(g->bits[e]);
                if (!falls(s, degrees_of(s, table, g->next[e]), g->bits[e], neighbour->degree))
                    continue;
            }
            int32_t front = MAX(start[neighbour->degree], i + 1), other = p->order[front];
            p->order[neighbour->place] = other;
            entry[other].place = neighbour->place;
            p->order[front] = g->next[e];
            neighbour->place = front;
            start[neighbour->degree--] = front + 1;
        }
        TRY(iqc_spend(s, 10 + 4 * (g->first[u + 1] - g->first[u])));
    }
    return IQC_OK;
}

static iqc_status measure_cores(Solver *s) {
    Peel *p = &s->peel;
    NEED(ALLOCATE(p->core_nodes, p->max_core + 1) && ALLOCATE(p->core_edges, p->max_core + 1));
    int64_t edges = s->m;
    for (int32_t i = 0, d = 0; i < s->n; edges -= p->lower[i++])
        for (; d <= p->degree[i]; d++) {
            p->core_nodes[d] = s->n - i;
            p->core_edges[d] = edges;
        }
    return IQC_OK;
}

iqc_status iqc_peel(Solver *s) {
    Peel *p = &s->peel;
    Entry *entry = NULL;
    int32_t *start = NULL, *table = NULL;
    NEED(ALLOCATE(p->order, s->n) && ALLOCATE(p->degree, s->n) && ALLOCATE(p->rank, s->n));
    if (is_layered(s))
        NEED(ALLOCATE(p->lower, s->n) && ALLOCATE(p->least, s->n) &&
             ALLOCATE(table, (int64_t)s->n * (s->networks + 1)));
    else
        p->lower = p->least = p->degree;
    iqc_status status = IQC_NO_MEMORY;
    if (ALLOCATE(entry, s->n) && ALLOCATE(start, (int64_t)s->n + 2))
        status = peel(s, entry, start, table);
    free(entry);
    free(start);
    free(table);
    TRY(status);
    TRY(measure_cores(s));
    p->complete = true;
    return IQC_OK;
}
