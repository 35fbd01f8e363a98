"""The map of the modules: each a cluster under its name, with bands for the links between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from iterqc._charts import seating
from iterqc._charts.bundles import Relations, edges_of
from iterqc._charts.colours import Colours
from iterqc._charts.diagram import (
    DETAIL,
    EM,
    LINE,
    Cluster,
    Diagram,
    Strokes,
    key_of,
    largest_em,
    tagged,
)
from iterqc._charts.diagram_drawing import drawing_of
from iterqc._charts.drawing import Draw, Drawing, Moves, Paper
from iterqc._charts.group import MOST_MEMBERS
from iterqc._charts.hues import HUES, colour_of
from iterqc._charts.ordering import Matrix
from iterqc._charts.packing import pack
from iterqc._charts.parts import affinity, strengths
from iterqc._charts.shapes import Point, text_width
from iterqc._charts.style import NamedModule, Style
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress

MOST_MODULES = 200
_WIDTH, _HEIGHT, _FILL = 70 * EM, 45 * EM, 0.76
"""It is made for a small view, and for a figure of 183 mm in type of 7 or 8 pt."""
_ROOM = _FILL * _WIDTH * _HEIGHT
"""The area that modules and their titles may take."""
_CLOSEST, _EASY, _FARTHEST = 0.8 * EM, 1.1 * EM, 3 * EM
"""The distances between neighbouring dots."""
_RIM = 0.72
"""From a dot to its module's outline, in those distances."""
_MOST_ON_A_RING = 7
_MOST_LINES = 10_000
_NEIGHBOURS = 5


def draw_map(style: Style, moves: Mapping[str, Moves]) -> Draw:
    @cache
    def diagram() -> Diagram:
        return dress_map(arrange_map(style, Progress()), style).moved(moves)

    def draw(paper: Paper) -> Drawing:
        if not style.modules:
            return Drawing(paper.width, paper.height or 1, [], note="There are no modules to draw.")
        return drawing_of(diagram(), paper)

    return draw


def map_places(style: Style, moves: Mapping[str, Moves]) -> dict[int, Point]:
    """Where each drawn node is, with y downwards. Neighbouring nodes are about 1 apart."""
    return arrange_map(style, Progress()).moved(moves).places() if style.modules else {}


def drawn_modules(style: Style) -> Sequence[NamedModule]:
    """As many of the first as the user asked for, or else as stay readable in a small view."""
    modules = style.modules[:MOST_MODULES]
    if style.map_count > 0:
        return modules[: style.map_count]
    radii = np.array([_radius(min(len(each.nodes), MOST_MEMBERS)) for each in modules])
    tight, easy = (
        int(
            np.searchsorted(
                _areas(np.outer(radii, (apart, apart)), heading_of(style)).cumsum(), _ROOM
            )
        )
        for apart in (_CLOSEST, _EASY)
    )
    # Dots give up some of their size for the sake of two dozen modules, but not for more.
    fitting = max(easy, min(tight, 24), 6)
    # It is not worth leaving out a very few.
    return modules if len(modules) <= 1.15 * fitting else modules[:fitting]


def heading_of(style: Style) -> Point:
    """The room for a title. It ignores the names, so that renaming a module moves nothing."""
    first = style.modules[:40]
    widest = max((text_width(_brief(each.detail), DETAIL) for each in first), default=0)
    return float(np.clip(round(widest + 1), 10.4, 13)) * EM, (3.5 if widest else 2.5) * LINE * EM


def _brief(detail: str) -> str:
    """Its first two statements. The tooltip has all."""
    return " · ".join(detail.split(" · ")[:2])


@cache
def _radius(size: int) -> float:
    return (float(np.hypot(*seating.rings(size, 6).T).max().round(3)) + _RIM) * _enlarged(size)


def _enlarged(size: int) -> float:
    """The dots of a small module are larger, or it would be lost under its title."""
    return round(min(max((16 / size) ** 0.3, 1), 1.6), 2)


def _with_titles(halves: Matrix, heading: Point) -> Matrix:
    across, down = halves.T + 0.35 * EM
    return np.column_stack([np.maximum(across, heading[0] / 2), down + heading[1] / 2])


def _areas(halves: Matrix, heading: Point) -> Matrix:
    areas: Matrix = 4 * _with_titles(halves, heading).prod(axis=1)
    return areas


def _seats_for_tags(tags: Matrix) -> Matrix:
    """As close as they can be."""
    if len(tags) > _MOST_ON_A_RING:
        return seating.rows(len(tags), (2.3 * tags[:, 0].mean() * EM, 1.85 * EM), 1.6)
    seats = seating.rings(len(tags), _MOST_ON_A_RING) * (1, 0.5 if len(tags) < 5 else 0.6)
    return seats * 1.2 * EM / largest_em(seats, np.tile(tags.max(axis=0), (len(tags), 1)))


def _seats(tags: Sequence[Matrix], heading: Point) -> tuple[list[Matrix], list[Matrix], bool]:
    """By module, its seats and their `reach`. They are as far apart as the view allows.

    Also returns whether it has room for all names, so that they are meant for tags, not dots.
    """

    def fit(seats: Sequence[Matrix], reach: Sequence[Matrix], room: float) -> bool:
        halves = [np.ptp(a, axis=0) / 2 + b.mean(axis=0) for a, b in zip(seats, reach, strict=True)]
        return bool(_areas(np.array(halves), heading).sum() <= room)

    if sum(map(len, tags)) * 4 * EM**2 < _ROOM:
        tight, reach = list(map(_seats_for_tags, tags)), [(1.1 * t + 0.35) * EM for t in tags]
        for slack, room in ((1.7, 0.8), (1.45, 0.9), (1.2, 1), (1, 1.38)):
            if fit(seats := [own * (slack**0.7, slack) for own in tight], reach, room * _ROOM):
                return seats, reach, True
    radii, spacing = np.array([_radius(len(own)) for own in tags]), _FARTHEST
    while spacing > _CLOSEST and _areas(np.outer(radii, (spacing,) * 2), heading).sum() > _ROOM:
        spacing *= 0.98
    steps = [(len(own), spacing * _enlarged(len(own))) for own in tags]
    seats = [seating.rings(size, 6) * step for size, step in steps]
    return seats, [np.full((size, 2), _RIM * step) for size, step in steps], False


def arrange_map(style: Style, progress: Progress) -> Diagram:
    """Without names or colours. It depends only on `drawn_modules` and `heading_of`."""
    network, modules, heading = style.network, drawn_modules(style), heading_of(style)
    groups = [np.sort(module.nodes)[:MOST_MEMBERS] for module in modules]
    nodes, starts = np.concatenate(groups), np.cumsum([0, *map(len, groups)]).tolist()
    spots = [slice(*ends) for ends in pairwise(starts)]
    texts, tags = tagged(network, nodes, 14)
    seats, reach, named = _seats([tags[each] for each in spots], heading)
    points, margins, roomy = np.zeros((len(nodes), 2)), np.concatenate(reach), np.zeros(len(nodes))
    boxes, lines, weights = np.zeros((len(groups), 2, 2)), [], []
    for at, (group, own) in enumerate(zip(groups, spots, strict=True)):
        progress.tick()
        points[own], ends = _seated(network, group, seats[at])
        if named and len(group) > _MOST_ON_A_RING:
            points[own] = seating.close_up(points[own], tags[own, 0])
        boxes[at] = (points[own] - reach[at]).min(axis=0), (points[own] + reach[at]).max(axis=0)
        # No tag may reach far beyond the outline.
        roomy[own] = min(largest_em(points[own], tags[own]), (reach[at] / tags[own]).min() * 1.1)
        # Many lines are fainter, or they would turn a large module black.
        length = np.hypot(*(points[own][ends[:, 0]] - points[own][ends[:, 1]]).T).sum()
        weight = min(0.2 * np.ptp(boxes[at], axis=0).prod() / max(length, 1), 1)
        lines.append((ends + own.start).astype(np.int32))
        weights.append(np.full(len(ends), round(weight, 4), np.float32))
    if named:
        roomy[:] = roomy.min()
    halves, relations = np.ptp(boxes, axis=1) / 2, Relations(network, modules, progress)
    # What is too much for the usual frame goes into its height, of which a page has more.
    aspect = np.clip(
        _FILL * _WIDTH**2 / _areas(halves, heading).sum(), 1.35 if named else 1.5, 1.55
    )
    centres = pack(_with_titles(halves, heading), relations.springs, _FILL, aspect, progress)
    points += np.repeat(centres - boxes.mean(axis=1), np.diff(starts), axis=0)
    bands = relations.bundles(centres, halves, heading)
    area = float(math.pi * halves.prod(axis=1).sum())
    return Diagram(
        picture=f"map {key_of(network, groups)} {sum(heading):.0f}",
        style=style,
        nodes=nodes,
        points=points,
        clusters=[Cluster(f"module {key_of(network, [nodes[own]])}", own) for own in spots],
        texts=texts,
        tags=tags,
        roomy=roomy,
        spacing=np.full(len(nodes), 2.2 * EM) if named else margins[:, 1] / _RIM,
        reach=margins,
        heading=heading,
        strokes=[Strokes(np.concatenate(lines), np.concatenate(weights), "edge", 0.3, area)],
        bands=bands,
        keys=partial(relations.keys, bands),
    )


def _seated(network: Network, nodes: Nodes, seats: Matrix) -> tuple[Matrix, NDArray[np.intp]]:
    """The places of one module's members, and its lines."""
    rows = edges_of(network, nodes)
    rows = rows[np.isin(network.edges[rows], nodes).all(axis=1)]
    ends = np.searchsorted(nodes, network.edges[rows])
    linked, scores = np.zeros((len(nodes),) * 2, bool), np.full((len(nodes),) * 2, np.nan)
    linked[ends[:, 0], ends[:, 1]] = True
    if network.scores is not None:
        scores[ends[:, 0], ends[:, 1]] = network.scores[rows]
    if len(ends) > _MOST_LINES:
        ends = ends[np.random.default_rng(0).choice(len(ends), _MOST_LINES, replace=False)]
    return seating.seat(seats, affinity(strengths(linked, scores))), ends


def dress_map(diagram: Diagram, style: Style) -> Diagram:
    """An arranged map with the names and colours of a Style that draws the same modules."""
    modules, listed = drawn_modules(style), len(style.modules) + style.modules_folded
    notes = [style.modules_verdict] * bool(style.modules_verdict)
    if left := listed - len(modules):
        some = f"{len(modules):,} " * (len(modules) > 1)
        folded = f", {style.modules_folded:,} of them minor" * bool(style.modules_folded)
        notes.append(f"The {some}most notable of {listed:,} modules; {left:,} left out{folded}.")
    if any(len(module.nodes) > MOST_MEMBERS for module in modules):
        notes.append(f"At most {MOST_MEMBERS:,} members of a module are drawn.")
    if np.bincount(diagram.homes[diagram.strokes[0].ends[:, 0]], minlength=1).max() == _MOST_LINES:
        notes.append(f"At most {_MOST_LINES:,} lines within a module are drawn.")
    return replace(
        diagram,
        style=style,
        clusters=[
            cluster._replace(title=module.name, detail=_brief(module.detail))
            for cluster, module in zip(diagram.clusters, modules, strict=True)
        ],
        hues=cache(partial(_colours, diagram, style, modules)),
        note=" ".join(notes),
    )


def _colours(
    diagram: Diagram, style: Style, modules: Sequence[NamedModule], colours: Colours
) -> list[str]:
    """Each module's own, unless a more notable one beside it on this map has the same."""
    middles, radii = (
        diagram.boxes.reshape(-1, 2, 2).mean(axis=1),
        np.ptp(diagram.boxes[:, ::2], 1) / 2,
    )
    gaps = np.linalg.norm(middles[:, None] - middles, axis=2) - radii
    near = gaps.argsort(axis=1, kind="stable").argsort(axis=1) <= _NEIGHBOURS
    near |= near.T
    chosen = [style.module_colour(module.place, colours) for module in modules]
    for at, row in enumerate(near):
        around = np.flatnonzero(row).tolist()
        if chosen[at] in {chosen[other] for other in around if other < at}:
            taken = {chosen[other] for other in around}
            every = (colour_of(hue, colours) for hue in range(HUES))
            chosen[at] = next(colour for colour in every if colour not in taken)
    return chosen
