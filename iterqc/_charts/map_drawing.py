"""The map of the modules: each a cluster under its name, with bands for the links between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts import seating
from iterqc._charts.colours import Colours
from iterqc._charts.drawing import Draw, Drawing, Moves, Paper
from iterqc._charts.group import MOST_MEMBERS
from iterqc._charts.ordering import Matrix
from iterqc._charts.packing import pack
from iterqc._charts.parts import affinity, strengths
from iterqc._charts.scene import (
    AREA,
    EM,
    LINE,
    Bundle,
    Cluster,
    Scene,
    Strokes,
    curves,
    key_of,
    largest_em,
    tagged,
)
from iterqc._charts.shapes import Key, Point
from iterqc._charts.sketch import drawing_of
from iterqc._charts.style import NamedModule, Style
from iterqc._model.account import counted
from iterqc._model.adjacency import adjacency
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress

MOST_MODULES = 200
_FILL = 0.74
_CLOSEST, _FARTHEST = 0.72 * EM, 5 * EM
"""The distances between neighbouring nodes."""
_RIM = 0.72
"""From a node to its module's outline, in those distances."""
_LINES_A_NODE = 12
_BANDS_A_MODULE = 2
_BENDS = (0.06, -0.06, 0.14, -0.14, 0.22, -0.22, 0.3, -0.3)


def draw_map(style: Style, moves: Mapping[str, Moves]) -> Draw:
    @cache
    def scene() -> Scene:
        return dress_map(arrange_map(style, Progress()), style).moved(moves)

    def draw(paper: Paper) -> Drawing:
        if not style.modules:
            return Drawing(paper.width, paper.height or 1, [], note="There are no modules to draw.")
        return drawing_of(scene(), paper)

    return draw


def map_places(style: Style, moves: Mapping[str, Moves]) -> dict[int, Point]:
    """Where each drawn node is, with y downwards. Neighbouring nodes are about 1 apart."""
    return arrange_map(style, Progress()).moved(moves).places() if style.modules else {}


def drawn_modules(style: Style) -> Sequence[NamedModule]:
    """As many of the first as the user asked for, or else as stay readable in a small view."""
    if style.map_count > 0:
        return style.modules[: min(style.map_count, MOST_MODULES)]
    modules = style.modules[:MOST_MODULES]
    areas = np.cumsum(4 * _halves(_radii(modules), _CLOSEST, heading_of(style)).prod(axis=1))
    fitting = max(int(np.searchsorted(areas, _FILL * AREA)), 6)
    # It is not worth leaving out a very few.
    return modules if len(modules) <= 1.15 * fitting else modules[:fitting]


def heading_of(style: Style) -> Point:
    """The room for a title. It ignores the names, so that renaming a module moves nothing."""
    detailed = any(module.detail for module in style.modules[:MOST_MODULES])
    return (10.5 if detailed else 9.5) * EM, (2.2 + detailed) * LINE * EM


def _radii(modules: Sequence[NamedModule]) -> Matrix:
    return np.array([_radius(min(len(module.nodes), MOST_MEMBERS)) for module in modules])


@cache
def _radius(size: int) -> float:
    return float(np.hypot(*seating.rings(size, 6).T).max().round(3)) + _RIM


def _halves(radii: Matrix, spacing: float, heading: Point) -> Matrix:
    """Of each module with its title."""
    radii = radii * spacing + 0.35 * EM
    return np.column_stack([np.maximum(radii, heading[0] / 2), radii + heading[1] / 2])


def arrange_map(style: Style, progress: Progress) -> Scene:
    """Without names or colours. It depends only on `drawn_modules` and `heading_of`."""
    network, modules, heading = style.network, drawn_modules(style), heading_of(style)
    groups = [np.sort(module.nodes)[:MOST_MEMBERS] for module in modules]
    radii, spacing = _radii(modules), _FARTHEST
    while (
        spacing > _CLOSEST
        and 4 * _halves(radii, spacing, heading).prod(axis=1).sum() > _FILL * AREA
    ):
        spacing *= 0.98
    links, shared = _between(network, [module.nodes for module in modules], progress)
    sizes = np.array([len(module.nodes) for module in modules])
    related = np.sqrt((links + 4 * shared) / np.sqrt(sizes[:, None] * sizes))
    pairs = _strongest(related)
    drawn = np.zeros_like(related)
    drawn[pairs[:, 0], pairs[:, 1]] = drawn[pairs[:, 1], pairs[:, 0]] = 1
    centres = pack(_halves(radii, spacing, heading), related * (0.1 + drawn), _FILL, progress)
    nodes, starts = np.concatenate(groups), np.cumsum([0, *map(len, groups)]).tolist()
    texts, tags = tagged(network, nodes, 14)
    points, roomy, lines, clusters = [], [], [], []
    for group, centre, start in zip(groups, centres, starts, strict=False):
        progress.tick()
        spots = slice(start, start + len(group))
        own, ends, weight = _inside(network, group)
        points.append(own * spacing + centre)
        # No tag may reach far beyond the outline.
        widest = 1.1 * _RIM * spacing / tags[spots, 0].max()
        roomy += [min(largest_em(points[-1], tags[spots]), widest)] * len(group)
        lines.append((ends + start, np.full(len(ends), weight, np.float32)))
        clusters.append(Cluster(f"module {key_of(network, [group])}", spots))
    ends, weights = (np.concatenate(each) for each in zip(*lines, strict=True))
    area = float(np.square(radii * spacing).sum() * math.pi)
    bands = _bands(pairs, links, shared, centres, radii * spacing, heading)
    return Scene(
        picture=f"map {key_of(network, groups)} {heading[1]:.0f}",
        style=style,
        nodes=nodes,
        points=np.concatenate(points),
        clusters=clusters,
        texts=texts,
        tags=tags,
        roomy=np.array(roomy),
        spacing=spacing,
        reach=np.full((len(nodes), 2), _RIM * spacing),
        heading=heading,
        strokes=[Strokes(ends.astype(np.int32), weights, "edge", 0.4, area)],
        bands=bands,
        keys=lambda colours: _band_keys(bands, int(np.count_nonzero(related)) // 2, colours),
    )


def dress_map(scene: Scene, style: Style) -> Scene:
    """An arranged map with the names and colours of a Style that draws the same modules."""
    modules, listed = drawn_modules(style), len(style.modules)
    notes = []
    if left := listed - len(modules):
        notes.append(f"The {len(modules):,} most notable of {listed:,}; {left:,} not drawn.")
    if any(len(module.nodes) > MOST_MEMBERS for module in modules):
        notes.append(f"At most {MOST_MEMBERS:,} members of a module are drawn.")
    return replace(
        scene,
        style=style,
        clusters=[
            cluster._replace(title=module.name, detail=module.detail)
            for cluster, module in zip(scene.clusters, modules, strict=True)
        ],
        hues=lambda colours: [style.module_colour(module.place, colours) for module in modules],
        note=" ".join(notes),
    )


def _edges_of(network: Network, nodes: Nodes) -> NDArray[np.intp]:
    """Their rows of `network.edges`."""
    lists = adjacency(network)
    own = [lists.edge_index[lists.offsets[v] : lists.offsets[v + 1]] for v in nodes.tolist()]
    return np.unique(np.concatenate(own))


def _between(
    network: Network, groups: Sequence[Nodes], progress: Progress
) -> tuple[Matrix, Matrix]:
    """By pair: the links between members that only one of the two has, and the members of both."""
    holds = np.zeros((network.node_count, len(groups)), bool)
    for at, nodes in enumerate(groups):
        holds[nodes, at] = True
    links, shared = np.zeros((2, len(groups), len(groups)))
    for at, nodes in enumerate(groups):
        progress.tick()
        u, v = network.edges[_edges_of(network, nodes)].T
        leaving = holds[u, at] != holds[v, at]
        inner, outer = (np.where(holds[u, at], *ends)[leaving] for ends in ((u, v), (v, u)))
        links[at] = (holds[outer] & ~holds[inner]).sum(axis=0)
        shared[at] = holds[nodes].sum(axis=0)
    np.fill_diagonal(shared, 0)
    return links, shared


def _strongest(related: Matrix) -> NDArray[np.intp]:
    """The pairs that get a band: each module's closest, and then the closest of the rest."""
    closest = related == related.max(axis=1, keepdims=True)
    pairs = np.argwhere(np.triu(related, 1))
    u, v = pairs.T
    order = np.lexsort([-related[u, v], ~(closest[u, v] | closest[v, u])])
    return pairs[order[: max(_BANDS_A_MODULE * len(related), 15)]]


def _inside(network: Network, nodes: Nodes) -> tuple[Matrix, NDArray[np.intp], float]:
    """The seats of one module, its lines, and a weight that keeps many lines from turning black."""
    rows = _edges_of(network, nodes)
    rows = rows[np.isin(network.edges[rows], nodes).all(axis=1)]
    ends = np.searchsorted(nodes, network.edges[rows])
    linked, scores = np.zeros((len(nodes),) * 2, bool), np.full((len(nodes),) * 2, np.nan)
    linked[ends[:, 0], ends[:, 1]] = True
    if network.scores is not None:
        scores[ends[:, 0], ends[:, 1]] = network.scores[rows]
    points = seating.seat(seating.rings(len(nodes), 6), affinity(strengths(linked, scores)))
    if len(ends) > (most := max(_LINES_A_NODE * len(nodes), 10_000)):
        ends = ends[np.random.default_rng(0).choice(len(ends), most, replace=False)]
    length = np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T).sum()
    return points, ends, round(min(3.5 * len(nodes) / max(length, 1), 1), 4)


def _bands(
    pairs: NDArray[np.intp],
    links: Matrix,
    shared: Matrix,
    centres: Matrix,
    radii: Matrix,
    heading: Point,
) -> list[Bundle]:
    """Each bends the way that crosses the fewest other modules, and titles."""
    most = max(links[pairs[:, 0], pairs[:, 1]].max(initial=0), 25)
    titles = centres - np.column_stack([0 * radii, radii + heading[1] / 2])
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    bands = []
    for u, v in pairs.tolist():
        width = 0.08 * EM + 1.1 * EM * math.sqrt((max(links[u, v], 1) - 1) / most)
        ways = curves(centres[[u] * len(_BENDS)], centres[[v] * len(_BENDS)], _BENDS)[:, :, None]
        under = radii + width / 2 + 0.3 * EM > np.hypot(*(ways - centres).T).T
        under[..., [u, v]] = False
        across = (np.abs(ways - titles) < np.array(heading) * (0.4, 0.5)).all(axis=3)
        outside = ((ways < low) | (ways > high)).any(axis=3)
        cost = (4 * under + across).sum(axis=(1, 2)) + 9 * outside.sum(axis=(1, 2))
        bend = _BENDS[int((cost + 12 * np.abs(_BENDS)).argmin())]
        bands.append(Bundle(u, v, int(links[u, v]), int(shared[u, v]), width, bend))
    return bands


def _band_keys(bands: Sequence[Bundle], linked_pairs: int, colours: Colours) -> list[Key]:
    keys = []
    if counts := [band.links for band in bands if band.links]:
        span = f"{min(counts):,} to " * (min(counts) < max(counts))
        text = f"{span}{counted(max(counts), 'interactions')}{', by width' * bool(span)}"
        if len(bands) < linked_pairs:
            text += f" (the closest {len(bands):,} of {linked_pairs:,} pairs)"
        keys.append(Key(text, colours.edge, "line"))
    if any(band.shared for band in bands):
        keys.append(Key("Shared members, drawn in both", colours.text, "dashes"))
    return keys
