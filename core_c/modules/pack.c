/* Each node in turn is the root, and looks for a group among the earlier nodes that are still free.
 * Only then does it join their lists, so no list holds a node that is later than the root. */
#include "modules.h"

#include <stdbool.h>
#include <stddef.h>

enum { WORK_PER_ROOT = 200000 };
enum { OPEN, CLOSED, MEMBER };

typedef struct {
    iqm_packing p;
    int32_t *members, count, set_aside;
    int32_t with[IQM_MOST_MEMBERS + 1]; /* How many open nodes have so many partners, from 1 on. */
    int64_t work;
} Search;

static void append(iqm_packing *p, int32_t to, int32_t node, const uint64_t *bits, int64_t at) {
    const int64_t entry = p->first[to] + p->length[to]++;
    p->next[entry] = node;
    if (bits)
        p->bits[entry] = bits[at];
}

void iqm_add_edges(iqm_packing *p, int64_t count, const int32_t *edges, const uint64_t *bits) {
    for (int64_t e = 0; e < count; e++) {
        const int32_t u = edges[2 * e], v = edges[2 * e + 1];
        append(p, u > v ? u : v, u > v ? v : u, bits, e);
    }
}

/* Tells a node's neighbours that it joins (1) or leaves (-1). */
static void tell(Search *s, int32_t node, int32_t change) {
    const int32_t *list = s->p.next + s->p.first[node], length = s->p.length[node];
    for (int32_t i = 0; i < length; i++) {
        const int32_t open = !s->p.closed[list[i]], before = s->p.partners[list[i]];
        s->p.partners[list[i]] = before + change;
        s->with[before] -= open;
        s->with[before + change] += open;
    }
    s->work += 10 + 2 * (int64_t)length;
}

static void set_aside(Search *s, int32_t node) {
    s->p.closed[node] = CLOSED;
    s->with[s->p.partners[node]]--;
    s->p.set_aside[s->set_aside++] = node;
}

static void bring_back(Search *s, int32_t left) {
    while (s->set_aside > left) {
        const int32_t node = s->p.set_aside[--s->set_aside];
        s->p.closed[node] = OPEN;
        s->with[s->p.partners[node]]++;
    }
}

/* The partners that a member must have by now, if all the places left are to give it the rest. */
static int32_t due(const Search *s) {
    return s->p.needed - (s->p.size - s->count);
}

/* Whether the best nodes to fill the group with would bring the partners that its members lack. */
static bool can_fill(const Search *s, int32_t lacking) {
    int32_t places = s->p.size - s->count;
    for (int32_t each = s->count; each > 0 && each > due(s); each--) {
        const int32_t taken = s->with[each] < places ? s->with[each] : places;
        places -= taken;
        lacking -= taken * each;
    }
    return lacking <= 0 && (places == 0 || due(s) < 0);
}

/* Whether each member has its due in enough of the networks. */
static bool has_quorum(Search *s) {
    const iqm_packing *p = &s->p;
    const int32_t least = due(s);
    uint64_t possible = ~UINT64_C(0), reached[IQM_MOST_MEMBERS];
    for (int32_t i = 0; i < s->count; i++) {
        const int32_t member = s->members[i];
        for (int32_t j = 0; j <= least; j++)
            reached[j] = j ? 0 : possible; /* The networks in which it has j partners. */
        for (int64_t e = p->first[member]; e < p->first[member] + p->length[member]; e++)
            for (int32_t j = least; j > 0 && p->closed[p->next[e]] == MEMBER; j--)
                reached[j] |= reached[j - 1] & p->bits[e];
        possible = reached[least];
        s->work += p->length[member] + s->count * least;
    }
    int32_t networks = 0;
    for (; possible; possible &= possible - 1)
        networks++;
    return networks >= p->quorum;
}

/* Whether a neighbour of the root shares enough others with it: each of the two has needed - 1
 * partners among the other size - 2 members. */
static bool shares_enough(Search *s, int32_t node) {
    const int32_t *list = s->p.next + s->p.first[node], length = s->p.length[node];
    int32_t shared = 0;
    for (int32_t i = 0; i < length; i++)
        shared += s->p.partners[list[i]];
    s->work += length;
    return shared >= 2 * s->p.needed - s->p.size;
}

static bool grow(Search *s);

/* The node stays set aside, so that no set of members is tried twice. */
static bool try_with(Search *s, int32_t node) {
    set_aside(s, node);
    if (s->p.length[node] < s->p.needed || (s->count == 1 && !shares_enough(s, node)))
        return false;
    const int32_t left = s->set_aside;
    s->members[s->count++] = node;
    s->p.closed[node] = MEMBER;
    tell(s, node, 1);
    const bool found = grow(s);
    bring_back(s, left);
    tell(s, node, -1);
    s->p.closed[node] = CLOSED;
    s->count--;
    return found;
}

/* Those with most partners among the members come first. */
static bool try_neighbours(Search *s, int32_t member, int32_t lacking) {
    const int32_t *list = s->p.next + s->p.first[member], length = s->p.length[member];
    for (int32_t wanted = s->count; wanted > 0 && wanted > due(s); wanted--) {
        s->work += length;
        for (int32_t i = 0; i < length; i++) {
            if (s->p.partners[list[i]] != wanted || s->p.closed[list[i]])
                continue;
            if (s->work > WORK_PER_ROOT || !can_fill(s, lacking))
                return false;
            if (try_with(s, list[i]))
                return true;
        }
    }
    return false;
}

static bool grow(Search *s) {
    const iqm_packing *p = &s->p;
    int32_t neediest = s->members[0], lacking = 0;
    for (int32_t i = 0; i < s->count; i++) {
        const int32_t partners = p->partners[s->members[i]];
        lacking += partners < p->needed ? p->needed - partners : 0;
        if (partners < p->partners[neediest])
            neediest = s->members[i];
    }
    if (p->partners[neediest] < due(s) || !can_fill(s, lacking) ||
        (p->bits && due(s) > 0 && !has_quorum(s)))
        return false;
    if (s->count == p->size)
        return true;
    /* A member that lacks a partner needs one of its neighbours. If none does, anyone's will do. */
    for (int32_t i = 0; i < s->count; i++)
        if ((s->members[i] == neediest || !lacking) && try_neighbours(s, s->members[i], lacking))
            return true;
    return false;
}

int32_t iqm_pack(iqm_packing *p, int64_t work, int32_t *groups) {
    int32_t count = 0;
    for (; work > 0 && p->root < p->node_count; p->root++) {
        Search s = {.p = *p, .members = groups + (ptrdiff_t)count * p->size, .work = 10};
        const int32_t root = p->root;
        for (int64_t e = p->first[root]; e < p->first[root] + p->length[root]; e++)
            append(p, p->next[e], root, p->bits, e);
        const bool found = p->wasted <= p->patience && try_with(&s, root);
        work -= s.work;
        p->wasted = found ? 0 : p->wasted + s.work;
        p->closed[root] = OPEN;
        for (int32_t i = 0; found && i < p->size; i++)
            p->closed[s.members[i]] = CLOSED;
        count += found;
    }
    return count;
}
