"""Large random graphs, as sorted edge arrays with u < v."""

import numpy as np


def _simple(u, v):
    keys = (np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v))[u != v]
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    edges = np.empty((len(keys), 2), np.int32)
    edges[:, 0], edges[:, 1] = keys >> 32, keys.astype(np.int32)
    return edges


def barabasi_albert(n, w, seed=1):
    """From a star, each new node joins w distinct others, chosen in proportion to degree.

    Nodes arrive in batches of at most 1% of those present, and do not join their own batch.
    """
    random = np.random.default_rng(seed)
    edges = np.empty((w * (n - w), 2), np.int32)
    edges[:w] = np.column_stack([np.zeros(w), np.arange(1, w + 1)])
    present = w + 1
    while present < n:
        batch, made = min(max(1, present // 100), n - present), w * (present - w)
        ends = edges[:made].ravel()
        targets = np.zeros((batch, w), np.int32)
        again = np.ones((batch, w), bool)
        while again.any():
            targets[again] = ends[random.integers(0, len(ends), again.sum())]
            targets.sort(axis=1)
            again = np.column_stack([np.zeros(batch, bool), targets[:, 1:] == targets[:, :-1]])
        edges[made : made + batch * w, 0] = targets.ravel()
        edges[made : made + batch * w, 1] = np.repeat(np.arange(present, present + batch), w)
        present += batch
    return _simple(edges[:, 0], edges[:, 1])


def watts_strogatz(n, d, p=0.2, seed=1):
    """A ring in which each node joins its d nearest; a share p of the edges is rewired."""
    random = np.random.default_rng(seed)
    u = np.repeat(np.arange(n), d // 2)
    v = (u + np.tile(np.arange(1, d // 2 + 1), n)) % n
    rewired = random.random(len(u)) < p
    v[rewired] = random.integers(0, n, rewired.sum())
    return _simple(u, v)


def hub_and_leaves(leaves, degree, hubs=1, seed=1):
    """Each hub touches every leaf, and the leaves have this mean degree among themselves."""
    u, v = np.random.default_rng(seed).integers(leaves, size=(2, leaves * degree // 2))
    spokes = np.indices((hubs, leaves)).reshape(2, -1)
    return _simple(np.append(u, leaves + spokes[0]), np.append(v, spokes[1]))


def social_crawl(n, m, *, shuffled, seed=1):
    """About m edges, shaped like the paper's G30: a sample of users, each with all their friends.

    One node in 60 was crawled, and has up to 5,000 friends. Of the friends, three in four are
    seen once, and none over 16 times. One node in 350 lies in a dense community of 100, and ten
    nodes are a clique. Nodes are numbered as the crawl meets them, unless `shuffled`.
    """
    random = np.random.default_rng(seed)
    crawled, communities = n // 60, n // 35_000 + 1
    members = random.choice(n, (communities, 100), replace=False)
    density = random.uniform(0.1, 0.22, (communities, 1, 1))
    which, one, other = np.nonzero(np.triu(random.random((communities, 100, 100)) < density, 1))
    clique = members[0][np.array(np.triu_indices(10, 1))]
    dense = np.hstack([[members[which, one], members[which, other]], clique]).astype(np.int32)

    times = np.arange(1, 17)
    shares = times ** -np.linspace(1, 6, 5000)[:, None]
    shares /= shares.sum(axis=1, keepdims=True)
    nearest = np.abs(shares @ times * (n - crawled) + dense.shape[1] - m).argmin()
    seen = np.repeat(times, random.multinomial(n - crawled, shares[nearest]))
    friends = np.repeat(np.arange(crawled, n, dtype=np.int32), seen)
    random.shuffle(friends)
    weights = np.minimum(random.lognormal(np.log(38), 1.35, crawled), 5000)
    lengths = 1 + random.multinomial(len(friends) - crawled, weights / weights.sum())
    users = np.repeat(np.arange(crawled, dtype=np.int32), lengths)

    number = np.arange(n, dtype=np.int32)
    if shuffled:
        random.shuffle(number)
    else:
        met = np.full(n, len(friends))
        np.minimum.at(met, friends, np.arange(len(friends)))
        met[:crawled] = np.cumsum(lengths) - lengths
        number[np.argsort(met, kind="stable")] = number.copy()
    return _simple(number[np.append(users, dense[0])], number[np.append(friends, dense[1])])
