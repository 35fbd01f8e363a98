"""Several networks at once: how a script combines them, and what they have in common."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis.find import solve
from iterqc._analysis.limits import whole_number
from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike
from iterqc._model.names import Names
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.several import in_how_many, names_of, present, united
from iterqc._model.table import Table
from iterqc._readers.any_network import NetworkLike, as_network
from iterqc._readers.experiment import Experiment, GenesGiven, with_aliases_at_hand
from iterqc._readers.read import folder_of
from iterqc._readers.several import joined
from iterqc._readers.split import read_split

Several = NetworkLike | Iterable[NetworkLike] | Mapping[str, NetworkLike]


def combine(
    networks: Several,
    *,
    at_least: int | None = None,
    split: str | int | None = None,
    genes: GenesGiven | None = None,
    gene_column: str | int | None = None,
    where: Iterable[str] | None = None,
) -> Network:
    """Make one Network of several, in which a group must be a γ-quasi-clique in each of them.

    `solve`, `modules`, `sweep`, `ties`, `changes`, `export` and `Study` all take it. Nodes are
    matched by id, else by name, else by an alias that `read` gave one of the networks.

    Args:
        networks: From 2 to 64, each as for `solve` and at its own cut-off; or a mapping from
            names to such.
        at_least: A group need be dense in only so many of them.
        split: A column, by whose values each file is split. One file is then enough.
        genes: As for `read`, with `gene_column` and `where`.

    Raises:
        InputError: One of them has no node in common with those before it.
    """
    if isinstance(networks, Mapping):
        given = [
            named(one, str(name)) for name, each in networks.items() for one in _read(each, split)
        ]
    else:
        given = [one for each in _listed(networks) for one in _read(each, split)]
    if len(given) < 2:
        raise InputError("Give two networks or more, in a list.")
    union = united_as_given(given, at_least)
    return Experiment(genes, gene_column, where).apply(union, None, Progress())


def _listed(given: Any) -> Iterable[NetworkLike]:
    """A path and a graph of networkx can be iterated too, but are one network."""
    one = isinstance(given, str) or hasattr(given, "is_multigraph")
    return given if isinstance(given, Collection | Iterator) and not one else [given]


def _read(given: NetworkLike, split: str | int | None) -> Sequence[Network]:
    """A file brings the aliases that lie beside it, as in the window and on the command line."""
    if isinstance(given, str | os.PathLike):
        read = [as_network(given)] if split is None else read_split(given, split)
        return [with_aliases_at_hand(each, folder_of(given), Progress()) for each in read]
    if split is not None:
        raise InputError("Only a file can be split by a column.")
    if (network := as_network(given)).hits:
        raise InputError("Combine whole networks. Any genes go to `combine` itself.")
    return network.parts or [network]


def united_as_given(networks: Sequence[Network], at_least: int | None = None) -> Network:
    """With their nodes matched, and each at the cut-off that it has."""
    sources = joined([], (each.uncut or each for each in networks))
    parts = [
        source.with_min_score(each.min_score) if each.uncut else source
        for source, each in zip(sources, networks, strict=True)
    ]
    needed = len(parts) if at_least is None else whole_number(at_least, "The number of networks", 1)
    return united(parts, needed)


def across(
    networks: Several,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    at_least: int | None = None,
    split: str | int | None = None,
    include: Names = (),
    threads: int | None = None,
    time_limit: float | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the largest group that is a γ-quasi-clique in every network, or in `at_least` of them.

    It is `solve` on what `combine` makes, and takes their arguments. `Result.dense` tells in which
    networks the group is dense.
    """
    union = combine(networks, at_least=at_least, split=split)
    return solve(union, gamma, include=include, threads=threads, time_limit=time_limit, stop=stop)


def networks_table(union: Network) -> Table:
    rows = [
        (
            *(part.name, part.node_count, part.edge_count, part.min_score),
            *(
                part.source.name if part.source else None,
                part.account.notes[-1] if part.number else None,
            ),
        )
        for part in union.parts
    ]
    return Table(
        "Networks", ["Network", "Nodes", "Interactions", "Cut-off", "File", "Matched"], rows
    )


def shared_table(union: Network) -> Table:
    """Nodes count before any cut-off, and interactions after it. Shares are of the smaller."""
    whole = union.whole or union
    assert whole.layering is not None
    names, nodes = (
        names_of(whole),
        _overlaps(present(replace(whole.uncut or whole, parts=whole.parts))),
    )
    kinds, counts = np.unique(whole.layering.bits, return_counts=True)
    holds = (kinds >> np.arange(len(names), dtype=np.uint64)[:, None]) & np.uint64(1)
    edges = _overlaps(holds, counts)
    rows = [
        (
            *(names[a], names[b], nodes[a][b], _percent(nodes, a, b)),
            *(edges[a][b], _percent(edges, a, b)),
        )
        for a, b in combinations(range(len(names)), 2)
    ]
    shared = (
        f"Shared {whole.node_word}",
        "% of the smaller",
        "Shared interactions",
        "% of the sparser",
    )
    return Table("What they share", ["Network", "Other network", *shared], rows)


def shared_sentence(union: Network) -> str:
    whole = union.whole or union
    assert whole.layering is not None
    count = whole.layering.count
    nodes = int(present(whole).all(axis=0).sum())
    edges = int((np.bitwise_count(whole.layering.bits) == count).sum())
    return (
        f"Of {counted(whole.node_count, whole.node_word)} and "
        f"{counted(whole.edge_count, 'interactions')}, {nodes:,} and {edges:,} are in "
        f"{in_how_many(count, count)}."
    )


def _overlaps(marks: np.ndarray, weights: np.ndarray | int = 1) -> list[list[int]]:
    """For each two rows, the weight of the columns that both have marked."""
    ones = marks.astype(np.float64)
    return list(((ones * weights) @ ones.T).astype(int).tolist())


def _percent(overlaps: list[list[int]], a: int, b: int) -> int:
    return 100 * overlaps[a][b] // max(min(overlaps[a][a], overlaps[b][b]), 1)


def named(network: Network, name: str) -> Network:
    return replace(network, name=name, uncut=network.uncut and replace(network.uncut, name=name))
