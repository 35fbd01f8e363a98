/* Removes a node of lowest degree until none is left, in O(n + m). */
#include "solver.h"

enum { STRETCH = 256 };

typedef struct {
    int32_t degree, place;
} Entry;

/* For several networks: a row for each node, with its degree in each of them, and then how many
 * of these reach the degree of its entry. */
static int32_t *degrees_of(const Solver *s, int32_t *table, int32_t u) {
    return table + (int64_t)u * (s->networks + 1);
}

int32_t iqc_reached(const Solver *s, const int32_t *by_network) {
    if (s->networks == 1)
        return by_network[0];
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

/* Lists which of a stretch of neighbours, from entry `from` on, have no place up to `place`. Half
 * of them do, at random, so it avoids a branch that no processor could foresee. */
static int still_there(const Graph *g, const Entry *entry, int32_t place, int64_t from, int64_t to,
                       uint32_t *found) {
    int count = 0;
    for (int64_t e = from; e < to; e++) {
        found[count] = (uint32_t)e;
        count += entry[g->next[e]].place > place;
    }
    return count;
}

/* Fills the last g->n places of the peel, with the nodes as `g` numbers them.
 *
 * The order is kept sorted by degree; `start[d]` is where degree d begins, unless that part has
 * been peeled. A node whose degree falls trades places with the first of its old degree. */
static iqc_status peel(Solver *s, const Graph *g, Entry *entry, int32_t *start, int32_t *table) {
    const int32_t n = g->n, *next = g->next;
    int32_t *order = s->peel.order + s->n - n, *degrees = s->peel.degree + s->n - n;
    TOUCH(order, n);
    for (int32_t u = 0; u < n; u++) {
        entry[u].degree = (int32_t)(g->first[u + 1] - g->first[u]);
        if (table)
            TRY(first_degree(s, table, u, &entry[u].degree));
        start[entry[u].degree + 2]++;
        TRY(iqc_spend(s, 2));
    }
    for (int32_t d = 0, sorted = 0; sorted < n; sorted = start[d++ + 2])
        start[d + 2] += start[d + 1];
    for (int32_t u = 0; u < n; u++) {
        entry[u].place = start[entry[u].degree + 1]++;
        order[entry[u].place] = u;
        TRY(iqc_spend(s, 8));
    }
    for (int32_t i = 0; i < n; i++) {
        const int32_t u = order[i];
        const int64_t begin = g->first[u], end = g->first[u + 1];
        degrees[i] = entry[u].degree;
        if (table)
            TRY(note_least(s, table, i));
        /* The next few in the order usually stay the next few. */
        if (i + 8 < n) {
            prefetch(&g->first[order[i + 8]]);
            prefetch(&entry[order[i + 8]]);
            prefetch(&next[g->first[order[i + 4]]]);
            for (int64_t e = g->first[order[i + 1]]; e < g->first[order[i + 1] + 1]; e += 16)
                prefetch(&next[e]);
        }
        for (int64_t from = begin; from < end; from += STRETCH) {
            uint32_t found[STRETCH];
            int count = still_there(g, entry, i, from, MIN(from + STRETCH, end), found);
            for (int j = 0; j < count; j++) {
                int32_t v = next[found[j]], degree = entry[v].degree, place = entry[v].place;
                if (table) {
                    s->peel.lower[i]++;
                    s->work += popcount(g->bits[found[j]]);
                    if (!falls(s, degrees_of(s, table, v), g->bits[found[j]], degree))
                        continue;
                }
                int32_t front = MAX(start[degree], i + 1), other = order[front];
                order[place] = other;
                entry[other].place = place;
                order[front] = v;
                entry[v] = (Entry){degree - 1, front};
                start[degree] = front + 1;
            }
        }
        TRY(iqc_spend(s, 10 + 4 * (end - begin)));
    }
    return IQC_OK;
}

/* `nodes` says which node each number of `g` stands for, if not for itself. */
static iqc_status peel_and_rank(Solver *s, const Graph *g, const int32_t *nodes) {
    Entry *entry = NULL;
    int32_t *start = NULL, *table = NULL, *order = s->peel.order + s->n - g->n;
    iqc_status status = IQC_NO_MEMORY;
    if (ALLOCATE(entry, g->n) && ALLOCATE(start, (int64_t)g->n + 2) &&
        (!is_layered(s) || ALLOCATE(table, (int64_t)g->n * (s->networks + 1))))
        status = peel(s, g, entry, start, table);
    for (int32_t u = 0; u < g->n && status == IQC_OK; u++) {
        s->peel.rank[nodes ? nodes[u] : u] = g->n - 1 - entry[u].place;
        if (nodes)
            order[entry[u].place] = nodes[u];
        status = iqc_spend_on_pass(s, u);
    }
    free(entry);
    free(start);
    free(table);
    return status;
}

/* The last nodes are peeled one by one all the same: they give the first group and the bound. */
static iqc_status peel_huge(Solver *s) {
    const int32_t kept = IQC_HUGE / 8;
    Graph rest = {0};
    Ints nodes = {0};
    iqc_status status = iqc_peel_in_waves(s, kept, &rest);
    if (status == IQC_OK && !assign(&nodes, s->peel.order + s->n - kept, kept))
        status = IQC_NO_MEMORY;
    if (status == IQC_OK)
        status = peel_and_rank(s, &rest, nodes.at);
    iqc_free_graph(&rest);
    free(nodes.at);
    return status;
}

static iqc_status measure_cores(Solver *s) {
    Peel *p = &s->peel;
    for (int32_t i = 0; i < s->n; i++) {
        if (p->degree[i] > p->max_core)
            p->max_core = p->degree[i];
        TRY(iqc_spend_on_pass(s, i));
    }
    NEED(ALLOCATE(p->core_nodes, p->max_core + 1) && ALLOCATE(p->core_edges, p->max_core + 1));
    int64_t edges = s->m;
    for (int32_t i = 0, d = 0; i < s->n && d <= p->max_core; edges -= p->lower[i++]) {
        for (; d <= p->degree[i]; d++) {
            p->core_nodes[d] = s->n - i;
            p->core_edges[d] = edges;
        }
        TRY(iqc_spend_on_pass(s, i));
    }
    return IQC_OK;
}

iqc_status iqc_peel(Solver *s) {
    Peel *p = &s->peel;
    /* The waves write one entry past the order. */
    NEED(ALLOCATE(p->order, s->n + 1) && ALLOCATE(p->degree, s->n) && ALLOCATE(p->rank, s->n));
    if (is_layered(s))
        NEED(ALLOCATE(p->lower, s->n) && ALLOCATE(p->least, s->n));
    else
        p->lower = p->least = p->degree;
    if (is_huge(s))
        TRY(peel_huge(s));
    else
        TRY(peel_and_rank(s, &s->graph, NULL));
    TRY(measure_cores(s));
    p->complete = true;
    return IQC_OK;
}
