"""Clusters of nodes in their places: what the Group view and the map of the modules both show.

Lengths are in the picture's own units, in which names are meant to be EM high.
"""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours
from iterqc._charts.drawing import Moves
from iterqc._charts.ordering import Matrix
from iterqc._charts.shapes import Key, Point, text_width
from iterqc._charts.style import Style
from iterqc._model.network import Network, Nodes
from iterqc._model.wording import shortened

EM = 10.0
DETAIL = 0.9
"""The size of the line below a title, in ems."""
LINE = 1.15
"""From one line of text to the next, in ems."""

_TURNS = np.linspace(0, 2 * np.pi, 48, endpoint=False)
DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])


class Cluster(NamedTuple):
    key: str
    spots: slice
    """Its rows of `Diagram.nodes`."""
    title: str = ""
    detail: str = ""


class Bundle(NamedTuple):
    """All that joins two clusters."""

    first: int
    second: int
    links: int
    shared: int
    """How many members they have in common."""
    width: float
    bend: float = 0
    """How far its middle lies to the side, as a share of its length."""


class Strokes(NamedTuple):
    """Lines between spots."""

    ends: Nodes
    weight: NDArray[np.float32]
    """From 0 to 1."""
    colour: str
    ink: float
    """They get fainter, so as to cover about this share of `area`."""
    area: float
    thickness: float = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class Diagram:
    """A spot is one place of a node, which has several if it is in several clusters.

    Attributes:
        picture: Its key in the user's moves.
        nodes: By spot. Those after the last cluster's are outsiders.
        texts: By spot: the name.
        tags: By spot: half the width and height of the tag that holds the name, in ems.
        roomy: By spot: the largest em at which the tags of its cluster do not touch.
        spacing: By spot: how far its neighbours are.
        reach: By spot: how far its cluster's outline keeps from it, across and down. With None
            the clusters have no outlines and no titles.
        heading: The size of the room that was left above each cluster for its title.
        hues: Gives the colour of each cluster.
        keys: Gives the legend, but for that of a column.
        shifts: By cluster: where its title was dragged, from the top of its outline.
        unmeasured: By spot, if each cluster is the same group in another network. A node is then
            dragged in all of them at once.
    """

    picture: str
    style: Style
    nodes: Nodes
    points: Matrix
    clusters: Sequence[Cluster]
    texts: Sequence[str]
    tags: Matrix
    roomy: Matrix
    spacing: Matrix
    reach: Matrix | None
    heading: Point
    strokes: Sequence[Strokes]
    bands: Sequence[Bundle] = ()
    hues: Callable[[Colours], Sequence[str]] = lambda colours: ()
    keys: Callable[[Colours], list[Key]] = lambda colours: []
    note: str = ""
    shifts: Mapping[int, Point] = field(default_factory=dict)
    unmeasured: NDArray[np.bool_] | None = None

    def spot_key(self, spot: int) -> str:
        home, node = self.homes[spot], self.style.network.ids[self.nodes[spot]]
        if self.unmeasured is not None:
            return f"node {node}"
        return f"{self.clusters[home].key if home >= 0 else 'outside'} node {node}"

    def title_key(self, cluster: int) -> str:
        return f"{self.clusters[cluster].key} title"

    def moved(self, moves: Mapping[str, Moves]) -> "Diagram":
        if not (own := moves.get(self.picture)):
            return self
        points, shifts = self.points.copy(), {}
        for at, cluster in enumerate(self.clusters):
            points[cluster.spots] += own.get(cluster.key, 0)
            if self.title_key(at) in own:
                shifts[at] = own[self.title_key(at)]
        for key in own.keys() & self._spots.keys():
            points[self._spots[key]] += own[key]
        return replace(self, points=points, shifts=shifts)

    def legend(self, colours: Colours) -> list[Key]:
        return [*self.style.fill_keys(colours, self.nodes), *self.keys(colours)]

    def places(self) -> dict[int, Point]:
        """By node, about 1 apart. One that has several spots is at the first."""
        pairs = zip(
            self.nodes.tolist(), (self.points / np.median(self.spacing)).tolist(), strict=True
        )
        return {node: (x, y) for node, (x, y) in reversed(list(pairs))}

    @cached_property
    def _spots(self) -> dict[str, list[int]]:
        spots: dict[str, list[int]] = {}
        for spot in range(len(self.nodes)):
            spots.setdefault(self.spot_key(spot), []).append(spot)
        return spots

    @cached_property
    def homes(self) -> NDArray[np.intp]:
        """By spot: its cluster, or -1."""
        homes = np.full(len(self.nodes), -1)
        for at, cluster in enumerate(self.clusters):
            homes[cluster.spots] = at
        return homes

    @cached_property
    def outlines(self) -> Matrix:
        """By cluster: its outermost point in each of the DIRECTIONS."""
        if self.reach is None:
            return np.zeros((0, len(DIRECTIONS), 2))
        return np.array([outline(self.points[c.spots], self.reach[c.spots]) for c in self.clusters])

    @cached_property
    def boxes(self) -> Matrix:
        """By cluster: the left, top, right and bottom of its outline."""
        return np.hstack([self.outlines.min(axis=1), self.outlines.max(axis=1)])

    @cached_property
    def tops(self) -> Matrix:
        """By cluster: the point that its title stands on."""
        return np.column_stack([self.boxes[:, ::2].mean(axis=1), self.boxes[:, 1]])

    @cached_property
    def frame(self) -> Matrix:
        """The left, top, right and bottom of everything."""
        halves = self.tags * np.minimum(self.roomy, 1.3 * EM)[:, None]
        halves = np.maximum(halves, np.minimum(self.spacing / 2, EM)[:, None])
        across, up = self.heading[0] / 2, self.heading[1]
        corners = [self.points - halves, self.points + halves, self.boxes.reshape(-1, 2)]
        corners += [self.tops - (across, up), self.tops + np.array([across, 0])]
        for at, shift in self.shifts.items():
            corners.append(self.tops[at] + shift + np.array([(-across, -up), (across, up)]))
        every = np.concatenate(corners)
        return np.concatenate([every.min(axis=0) - 3, every.max(axis=0) + 3])

    @cached_property
    def courses(self) -> Matrix:
        """By band: points along it."""
        ends = np.array([band[:2] for band in self.bands], int).reshape(-1, 2)
        middles = (self.boxes[:, :2] + self.boxes[:, 2:]) / 2
        return curves(middles[ends[:, 0]], middles[ends[:, 1]], [band.bend for band in self.bands])


def outline(points: Matrix, reach: Matrix) -> Matrix:
    """The convex hull of a capsule about each point. No capsule is higher than it is wide."""
    straight = (reach[:, 0] - reach[:, 1])[:, None] * (1, 0)
    ends, radii = np.concatenate([points - straight, points + straight]), np.tile(reach[:, 1], 2)
    outermost = (ends @ DIRECTIONS.T + radii[:, None]).argmax(axis=0)
    corners: Matrix = ends[outermost] + radii[outermost, None] * DIRECTIONS
    return corners


def curves(starts: Matrix, ends: Matrix, bends: Sequence[float]) -> Matrix:
    """Points on a parabola from each start to its end."""
    share, way = np.linspace(0, 1, 21)[:, None], ends - starts
    aside = way[:, ::-1] * (1, -1) * np.array(bends)[:, None]
    points: Matrix = (
        starts[:, None] + share * way[:, None] + 4 * share * (1 - share) * aside[:, None]
    )
    return points


def tagged(network: Network, nodes: Nodes, longest: int) -> tuple[list[str], Matrix]:
    """Names on one line, and the half sizes of their tags."""
    texts = [shortened(" ".join(network.labels[v].split()), longest) for v in nodes.tolist()]
    halves = [(max(text_width(text, 0.5) + 0.25, 0.9), 0.7) for text in texts]
    return texts, np.array(halves).reshape(-1, 2)


def largest_em(points: Matrix, tags: Matrix) -> float:
    """At which no two of these tags overlap."""
    across, down = (
        np.abs(p[:, None] - p) / (t[:, None] + t) for p, t in zip(points.T, tags.T, strict=True)
    )
    apart = np.maximum(across, down)
    np.fill_diagonal(apart, np.inf)
    return float(apart.min(initial=np.inf))


def key_of(network: Network, groups: Iterable[Nodes]) -> str:
    """The same for the same ids, in any project."""
    ids = [sorted(str(network.ids[node]) for node in nodes.tolist()) for nodes in groups]
    return hashlib.sha256(repr(ids).encode()).hexdigest()[:12]
