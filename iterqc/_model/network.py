"""The immutable network that everything else works on."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model import convert
from iterqc._model.account import BELOW_CUTOFF, Account, Skipped, Source
from iterqc._model.errors import InputError
from iterqc._model.glossary import Glossary
from iterqc._model.hits import Hits, Mask
from iterqc._model.ids import are_ascending, sort_ids, spelt, take
from iterqc._model.layering import Layering
from iterqc._model.simplify import Batch, simplify

Nodes = NDArray[np.int32]
"""Positions in `Network.ids`."""

_SLICE = 1 << 16


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A simple undirected graph with named nodes.

    Get one from `iterqc.read` or from one of the `from_` methods.

    Attributes:
        ids: Node ids, sorted, so that the order of a file's rows changes nothing.
        labels: The name to show for each node. Labels may repeat.
        edges: An (m, 2) array of positions in `ids`, with u < v, sorted, without repeats.
        scores: A score for each edge (NaN where it has none), or None.
        name: A title for people.
        account: What became of each row of the input.
        source: The file that it was read from, if any.
        node_word: What its nodes are, in the plural.
        score_name: What the input calls its scores.
        suggested_cutoffs: The cut-offs that are usual for this kind of score.
        min_score: The cut-off that made this network, if any.
        uncut: The network before that cut-off, and before any choice of hits.
        whole: If it holds only the hits of a gene table: the network that they were chosen from.
        parts: If `combine` made it: the networks, each at its cut-off. It is then their union, and
            an edge's score is the number of networks that hold it.
    """

    ids: Sequence[Hashable]
    labels: Sequence[str]
    edges: Nodes
    scores: NDArray[np.float64] | None = None
    name: str = ""
    _: KW_ONLY
    account: Account = Account()  # noqa: RUF009 (it is frozen)
    source: Source | None = None
    node_word: str = "nodes"
    score_name: str = "score"
    suggested_cutoffs: tuple[float, ...] = ()
    min_score: float | None = None
    uncut: "Network | None" = None
    whole: "Network | None" = None
    parts: "tuple[Network, ...]" = ()

    # The fields below are private.
    hits: Hits | None = None
    glossary: Glossary = Glossary()  # noqa: RUF009 (it is frozen)
    layering: Layering | None = None
    """With `parts`."""
    number: int = 0
    """Which of a study's networks it is."""

    def __post_init__(self) -> None:
        edges = np.asarray(self.edges).reshape(-1, 2)
        if len(self.labels) != len(self.ids):
            raise InputError("A network needs one label for each id.")
        if not _is_simple(edges, len(self.ids)):
            raise InputError(
                "Edges must be sorted pairs of positions, u < v, without repeats; "
                "Network.from_edges takes any pairs."
            )
        object.__setattr__(self, "edges", _frozen(edges, np.int32))
        if self.scores is not None:
            if np.shape(self.scores) != (len(edges),):
                raise InputError("A network needs one score for each edge, or none at all.")
            object.__setattr__(self, "scores", _frozen(self.scores, np.float64))
        if not self.account.rows:
            object.__setattr__(self, "account", replace(self.account, interactions=len(edges)))

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.node_count:,} nodes, {self.edge_count:,} edges>"

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        """The number of interactions."""
        return len(self.edges)

    @staticmethod
    def from_edges(
        edges: Any,
        scores: Any = None,
        *,
        nodes: Iterable[Hashable] = (),
        labels: Mapping[Any, str] | None = None,
        name: str = "",
    ) -> "Network":
        """From an (m, 2) array or any pairs of ids. `nodes` adds ids that may have no edge.

        Direction is ignored, self-loops are dropped, and a repeated pair keeps its highest score.
        """
        ids, rows = convert.from_edges(edges, scores, nodes)
        shown = [str(labels.get(node, node)) for node in ids] if labels else None
        return assemble(ids, shown, [rows], name=name)

    @staticmethod
    def from_networkx(graph: Any, *, score: str | None = "weight") -> "Network":
        """From a networkx graph of any class, with scores from the named edge attribute."""
        ids, rows = convert.from_networkx(graph, score)
        return assemble(ids, None, [rows], name=str(graph.name))

    @staticmethod
    def from_igraph(graph: Any, *, score: str | None = "weight") -> "Network":
        """From an igraph graph. The ids are its vertex names if all differ, else its indices."""
        ids, rows = convert.from_igraph(graph, score)
        named = "name" in graph.vs.attributes()
        return assemble(ids, [*map(str, graph.vs["name"])] if named else None, [rows])

    @staticmethod
    def from_scipy(matrix: Any, *, ids: Iterable[Hashable] | None = None) -> "Network":
        """From a square sparse matrix: each non-zero cell is an edge with that score."""
        names, rows = convert.from_scipy(matrix, ids)
        return assemble(names, None, [rows])

    def with_min_score(self, min_score: float | None) -> "Network":
        """The edges that score at least this much, and the nodes that they touch.

        A cut-off replaces any earlier one, and None takes it away.
        """
        if self.whole is not None:
            from iterqc._model.measured import among  # It needs this module.

            return among(self.whole.with_min_score(min_score), self.hits)
        if self.parts:
            raise InputError("Each network has a cut-off of its own: set it before combining them.")
        whole = self.uncut or self
        if min_score is None:
            return whole
        if math.isnan(min_score):
            raise InputError("The score cut-off must be a number.")
        if whole.min_score is not None and min_score < whole.min_score:
            raise InputError(
                f"Only the interactions that score {whole.min_score:.15g} or more are at hand. "
                "Open the original file to lower the cut-off."
            )
        if whole.scores is None or np.isnan(whole.scores).all():
            raise InputError("This network has no scores, so a score cut-off cannot be applied.")
        kept = whole.scores >= min_score
        count = int(np.count_nonzero(kept))
        if not count:
            raise InputError(
                f"No interaction scores {min_score:.15g} or more: the scores range from "
                f"{np.nanmin(whole.scores):.15g} to {np.nanmax(whole.scores):.15g}."
            )
        unscored = int(np.count_nonzero(np.isnan(whole.scores)))
        # A matrix may have lost some to a lower cut-off while it was read.
        others = tuple(kind for kind in whole.account.skipped if kind.reason != BELOW_CUTOFF)
        before = sum(kind.count for kind in whole.account.skipped if kind not in others)
        lost = (
            Skipped(BELOW_CUTOFF, before + whole.edge_count - count - unscored),
            Skipped("without a score", unscored),
        )
        account = replace(
            whole.account,
            interactions=count,
            skipped=others + tuple(kind for kind in lost if kind.count),
        )
        touched = np.zeros(whole.node_count, bool)
        touched[whole.edges[kept]] = True
        return whole._part(touched, kept, account=account, min_score=float(min_score), uncut=whole)

    def subnetwork(self, indices: Iterable[int]) -> "Network":
        """The nodes at these positions in `ids`, in their old order, and the edges among them."""
        chosen = np.zeros(self.node_count, bool)
        chosen[indices if isinstance(indices, np.ndarray) else np.fromiter(indices, np.intp)] = True
        kept = chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]]
        return self._part(chosen, kept, account=Account(), uncut=None, whole=None, hits=None)

    def with_hits(self, hits: Hits, chosen: Mask) -> "Network":
        kept = chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]]
        return self._part(chosen, kept, uncut=self.uncut or self, whole=self, hits=hits)

    def with_edges(self, kept: Mask) -> "Network":
        """With all its nodes where they are, and without scores."""
        layering = self.layering and self.layering.of(kept)
        return replace(self, edges=self.edges[kept], scores=None, layering=layering)

    def _part(self, nodes: NDArray[np.bool_], edges: NDArray[np.bool_], **fields: Any) -> "Network":
        positions = np.flatnonzero(nodes)
        return replace(
            self,
            ids=take(self.ids, positions),
            labels=take(self.labels, positions),
            edges=(np.cumsum(nodes, dtype=np.int32) - 1)[self.edges[edges]],
            scores=None if self.scores is None else self.scores[edges],
            layering=self.layering and self.layering.of(edges),
            **fields,
        )


def assemble(
    ids: Sequence[Hashable],
    labels: Sequence[str] | None,
    batches: list[Batch],
    *,
    used: NDArray[np.bool_] | None = None,
    account: Account = Account(),  # noqa: B008 (it is frozen)
    tick: Callable[[], None] = lambda: None,
    **fields: Any,
) -> Network:
    """The one way from distinct ids and rows, both in any order, to a Network.

    If `used` is given, it marks the ids to keep, among them all that the rows refer to.
    """
    position = None
    if used is not None or not are_ascending(ids):
        order = sort_ids(ids)
        position = np.empty(len(order), np.int32)
        if used is not None:
            order = order[used[order]]
        position[order] = np.arange(len(order), dtype=np.int32)
        ids, labels = take(ids, order), None if labels is None else take(labels, order)
    simple = simplify(batches, position, tick)
    account = replace(
        account,
        interactions=len(simple.edges),
        repeats=account.repeats + simple.repeats,
        self_loops=simple.self_loops,
    )
    labels = spelt(ids) if labels is None else tuple(labels)
    return Network(ids, labels, simple.edges, simple.scores, account=account, **fields)


def _frozen(array: Any, kind: type[np.generic]) -> NDArray[Any]:
    view = np.ascontiguousarray(array, kind).view()
    view.flags.writeable = False
    return view


def _is_simple(edges: NDArray[Any], node_count: int) -> bool:
    if not len(edges):
        return True
    if edges.dtype.kind not in "iu" or edges[0, 0] < 0:
        return False
    # In slices that overlap by a row, and stay in the cache.
    for start in range(0, len(edges), _SLICE):
        u, v = np.ascontiguousarray(edges[start : start + _SLICE + 1].T)
        ascending = (u[1:] > u[:-1]) | ((u[1:] == u[:-1]) & (v[1:] > v[:-1]))
        if not (v.max() < node_count and (u < v).all() and ascending.all()):
            return False
    return True
