#include "cases.h"

static uint64_t state;

void seed_draws(uint64_t seed) {
    state = seed << 32;
}

int draw(int least, int most) {
    return least + (int)random_below(&state, (uint32_t)(most - least + 1));
}

static void need(bool allocated) {
    if (!allocated)
        iqc_fault("the test is out of memory");
}

static uint8_t *pair(const Case *c, int32_t u, int32_t v) {
    return &c->joined[(int64_t)MIN(u, v) * c->n + MAX(u, v)];
}

/* From here on, a node is named by its place in `nodes`. */
static void join(const Case *c, int u, int v, int network) {
    *pair(c, c->nodes[u], c->nodes[v]) |= (uint8_t)((u != v) << network);
}

static int allowed_misses(const Case *c, int size) {
    const iqc_options *o = &c->options;
    return c->k ? c->k - 1
                : (size - 1) * (o->gamma_denominator - o->gamma_numerator) / o->gamma_denominator;
}

/* Each member in turn misses as many later ones as it may. Missing the next ones gives independent
 * sets, where neighbours share least; missing the last gives cliques, where the others do. */
static void plant_group(const Case *c, int network, int misses, int hubs) {
    enum { NEXT, LAST, ANY };
    const int style = ONE_OF(NEXT, LAST, ANY, ANY), spared = ONE_OF(0, 0, 10, 50);
    int32_t *left, *open;
    need(ALLOCATE(left, c->size) && ALLOCATE(open, c->size));
    for (int u = 0; u < c->size; u++)
        left[u] = u >= c->size - hubs ? 0 : misses - (misses && draw(1, 100) <= spared);
    for (int u = 0; u < c->size; u++) {
        int count = 0;
        for (int i = u + 1; i < c->size; i++) {
            int v = style == NEXT ? c->size + u - i : i;
            if (left[v])
                open[count++] = v;
            else
                join(c, u, v, network);
        }
        for (; count && left[u]; left[u]--) {
            int i = style == ANY ? draw(0, count - 1) : count - 1;
            left[open[i]]--;
            open[i] = open[--count];
        }
        while (count)
            join(c, u, open[--count], network);
    }
    free(left);
    free(open);
}

static void surround(const Case *c, const Recipe *r, int network) {
    const int decoys = r->size + r->rivals, props = decoys + r->decoys;
    for (int u = r->size; u < decoys; u++)
        for (int v = 0; v < u; v++)
            if (draw(1, 100) <= (v < r->size ? r->to_members : r->among_rivals))
                join(c, u, v, network);
    for (int i = 0; i < r->decoys; i++) {
        join(c, 0, decoys + i, network);
        for (int j = 1; j <= r->among_decoys; j++)
            join(c, decoys + i, decoys + (i ^ j) % r->decoys, network);
    }
    for (int u = 1, next = 0; r->props && u < c->n; u++)
        for (int i = 0; i < r->propped; i++)
            join(c, u, props + (u < props ? next++ % r->props : draw(0, r->props - 1)), network);
    for (int u = r->size; r->hub && u < c->n; u++)
        if (draw(1, 100) <= r->hub)
            join(c, r->size - 1, u, network);
    for (int hub = r->size - r->inner_hubs; hub < r->size + r->outer_hubs; hub++)
        for (int u = 0, share = ONE_OF(100, 95, 70, 60); u < c->n; u++)
            if (draw(1, 100) <= share)
                join(c, hub, u, network);
}

Case make_case(Recipe r) {
    Case c = {.n = r.size + r.rivals + r.decoys + r.props,
              .size = r.size,
              .k = r.k,
              .options = {.gamma_numerator = r.percent,
                          .gamma_denominator = 100,
                          .algorithm = IQC_FAST,
                          .networks = r.networks,
                          .quorum = r.quorum}};
    need(ALLOCATE(c.nodes, c.n) && ALLOCATE(c.joined, (int64_t)c.n * c.n));
    for (int u = 0; u < c.n; u++) {
        int place = draw(0, u);
        c.nodes[u] = c.nodes[place];
        c.nodes[place] = u;
    }
    /* Outside a quorum, the group may just fail. */
    const int networks = MAX(1, r.networks), first = draw(0, networks - 1);
    for (int i = 0; i < networks; i++) {
        int network = (first + i) % networks;
        plant_group(&c, network, allowed_misses(&c, c.size) + (i && i >= r.quorum) * draw(0, 2),
                    r.inner_hubs);
        surround(&c, &r, network);
    }
    for (int32_t u = 0; u < c.n; u++)
        for (int32_t v = u + 1; v < c.n; v++)
            if (*pair(&c, u, v))
                need(PUSH(c.edges, u) && PUSH(c.edges, v) &&
                     (!r.networks || PUSH(c.bits, *pair(&c, u, v))));
    c.options.edge_bits = c.bits.at;
    c.options.include = c.nodes;
    return c;
}

void free_case(Case *c) {
    free(c->nodes);
    free(c->joined);
    free(c->edges.at);
    free(c->bits.at);
}

bool is_group(const Case *c, const int32_t *nodes, int count) {
    int included = 0, dense = 0;
    for (int i = 0; i < c->options.include_count; i++)
        for (int j = 0; j < count; j++)
            included += c->options.include[i] == nodes[j];
    for (int network = 0; network < MAX(1, c->options.networks); network++) {
        bool enough = true;
        for (int i = 0; i < count && enough; i++) {
            int partners = 0;
            for (int j = 0; j < count; j++)
                partners += *pair(c, nodes[i], nodes[j]) >> network & 1;
            enough = count - 1 - partners <= allowed_misses(c, count);
        }
        dense += enough;
    }
    return included == c->options.include_count && dense >= MAX(1, c->options.quorum);
}
