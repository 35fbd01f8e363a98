"""Small sets of networks, and the definition of a group in them, apart from the product."""

from itertools import combinations
from random import Random

from iterqc import Network


def pairs(letters, without=()):
    return [pair for pair in combinations(letters, 2) if "".join(map(str, pair)) not in without]


def two_lines():
    """A to F lacks other pairs in each. Of W to Z, the second has one pair. Only one has P to S."""
    first = [*pairs("ABCDEF", ["AB", "CD"]), *pairs("WXYZ"), *pairs("PQRS"), ("F", "W")]
    second = [*pairs("ABCDEF", ["AC", "BE"]), ("W", "X"), ("Y", "A"), ("Z", "B"), ("M", "A")]
    return [
        Network.from_edges(first, [0.9] * (len(first) - 1) + [0.1], name="Line one"),
        Network.from_edges(second, name="Line two"),
    ]


def random_networks(seed, count, size=9):
    """Alike, but each with its own gaps and its own scores. A node may be absent from one."""
    chance = Random(seed)
    base = [pair for pair in combinations(range(size), 2) if chance.random() < 0.7]
    networks = []
    for at in range(count):
        absent = chance.randrange(2 * size)
        kept = [
            (f"G{u}", f"G{v}") for u, v in base if chance.random() < 0.85 and absent not in (u, v)
        ]
        scores = [chance.randint(1, 9) for _ in kept]
        networks.append(Network.from_edges(kept, scores, name=f"Stage {at + 1}"))
    return networks


def edge_set(network):
    return {frozenset((network.ids[u], network.ids[v])) for u, v in network.edges.tolist()}


def dense_in(edge_sets, members, gamma):
    return tuple(
        all(sum({u, v} in edges for v in members) >= gamma * (len(members) - 1) for u in members)
        for edges in edge_sets
    )


def largest_by_trial(networks, gamma, at_least, among=None, include=()):
    """Every largest group, as sets of ids."""
    edge_sets = list(map(edge_set, networks))
    nodes = sorted(
        {node for network in networks for node in network.ids} if among is None else among
    )
    for size in range(len(nodes), 0, -1):
        if found := [
            set(members)
            for members in combinations(nodes, size)
            if set(include) <= set(members) and sum(dense_in(edge_sets, members, gamma)) >= at_least
        ]:
            return found
    return [set()]
