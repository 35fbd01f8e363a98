"""The picture of one group: its members in their sub-complexes, and the lines between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts import seating
from iterqc._charts.colours import Colours
from iterqc._charts.diagram import (
    EM,
    Cluster,
    Diagram,
    Strokes,
    key_of,
    largest_em,
    tagged,
)
from iterqc._charts.diagram_drawing import drawing_of
from iterqc._charts.drawing import Draw, Moves
from iterqc._charts.group import Group, gather
from iterqc._charts.ordering import Matrix
from iterqc._charts.packing import pack
from iterqc._charts.panels import MOST_LINES, in_panels, lines_by_network, sampled
from iterqc._charts.parts import Rows, affinity, find_parts, strengths
from iterqc._charts.shapes import Key
from iterqc._charts.style import Style
from iterqc._model.family import Family
from iterqc._model.network import Nodes
from iterqc._model.progress import Progress

_WIDTH, _HEIGHT = 68 * EM, 38 * EM
"""It is made for a small view, and for a figure of 183 mm in type of 7 or 8 pt."""
_MOST_ON_RINGS = 64
_MOST_ON_ONE_RING = 16
_HEADING = 15 * EM, 2.5 * EM
_MARGIN = 0.55 * EM
_ROW = 1.75 * EM


def draw_group(
    style: Style,
    members: Nodes | Sequence[int],
    moves: Mapping[str, Moves],
    *,
    missing: bool = False,
    neighbours: bool = False,
) -> Draw:
    @cache
    def diagram() -> Diagram:
        group = replace(gather(style.network, members), family=style.family)
        if style.in_panels:
            return in_panels(group, style, missing=missing).moved(moves)
        arranged = arrange_group(group, Progress())
        names = name_parts(arranged, style)
        return dress_group(arranged, group, style, names, missing, neighbours).moved(moves)

    return lambda paper: drawing_of(diagram(), paper)


def arrange_group(group: Group, progress: Progress) -> Diagram:
    """The members alone, without lines, names or colours. A family has its core and its fringe."""
    network, size, family = group.network, len(group.members), group.family
    if family is None:
        parts = find_parts(group.linked, group.scores, progress)
    else:
        firm = np.isin(group.members, family.core.indices)
        parts = [np.flatnonzero(part) for part in (firm, ~firm) if part.any()]
    texts, tags = tagged(network, group.members, 24 if size <= 30 else 14)
    if len(parts) == 1 and size <= _MOST_ON_ONE_RING and tags.max() <= 2.6:
        tags[:] = max(tags.max(), 1.5)
    strength = strengths(group.linked, group.scores)
    surplus = affinity(strength)
    seats, spacing = _seats(parts, tags)
    reach = tags * 1.1 * EM + _MARGIN
    centres = _centres(parts, seats, reach, strength, _aspect(tags), progress)
    homes = np.zeros((size, 2))
    for rows, centre in zip(parts, centres, strict=True):
        homes[rows] = centre
    points, roomy = np.zeros((size, 2)), np.zeros(size)
    for rows, own, centre in zip(parts, seats, centres, strict=True):
        progress.tick()
        pull = 0.15 * surplus[rows] @ (homes - centre)
        if family is None:
            own = seating.seat(own, affinity(strength[np.ix_(rows, rows)]), pull - pull.mean(0))
        else:
            own = _by_share(own, family, group.members[rows])
        if size > _MOST_ON_RINGS:
            own = seating.close_up(own, tags[rows, 0])
        points[rows], roomy[rows] = own + centre, largest_em(own, tags[rows])
    order, ends = np.concatenate(parts), np.cumsum([0, *map(len, parts)]).tolist()
    titles = ("Firm core", "Fringe") if family and len(parts) > 1 else [""] * len(parts)
    largest = min(roomy.min(), 1.4 * EM if len(parts) > 1 else 3 * EM)
    return Diagram(
        picture=f"group {key_of(network, [group.members[rows] for rows in parts])}",
        style=Style(network),
        nodes=group.members[order],
        points=points[order],
        clusters=[
            Cluster(f"part {key_of(network, [group.members[rows]])}", slice(start, stop), title)
            for rows, start, stop, title in zip(parts, ends, ends[1:], titles, strict=False)
        ],
        texts=[texts[row] for row in order],
        tags=tags[order],
        roomy=np.full(size, largest),
        spacing=np.full(size, spacing),
        reach=reach[order] if len(parts) > 1 else None,
        heading=_HEADING,
        strokes=(),
    )


def _by_share(seats: Matrix, family: Family, nodes: Nodes) -> Matrix:
    """Those in most groups sit on the left, so that the fringe fades away from the core."""
    shares = np.array(family.shares)[np.searchsorted(family.nodes.indices, nodes)]
    ranks = np.argsort(np.argsort(-shares, kind="stable"))
    seated: Matrix = seats[np.argsort(seats[:, 0], kind="stable")][ranks]
    return seated


def _seats(parts: Sequence[Rows], tags: Matrix) -> tuple[list[Matrix], float]:
    """For each part, as far apart as the view allows; and the distance between neighbours."""
    size, alone = len(tags), len(parts) == 1
    share = _WIDTH * _HEIGHT * (0.7 if alone else 0.44) / size
    if size > _MOST_ON_RINGS:
        slack = max(math.sqrt(share / (2.12 * tags[:, 0].mean() * 1.6 * EM**2)), 1)
        across, down = 2.12 * EM * slack**0.8, 1.6 * EM * slack**1.2
        steps = [(across * tags[rows, 0].mean(), down) for rows in parts]
        aspect = _aspect(tags) * (1 if alone else 0.55 if len(parts) == 2 else 0.7)
        return [
            seating.rows(len(r), s, aspect) for r, s in zip(parts, steps, strict=True)
        ], down * 1.15
    stretch = np.array([1, 1 if tags[0, 1] > 1 else {1: 0.55, 2: 0.9}.get(len(parts), 0.68)])
    seats = [
        seating.rings(len(rows), _MOST_ON_ONE_RING if alone else 7) * stretch for rows in parts
    ]
    widest = np.tile(np.quantile(tags, 0.9, axis=0), (size, 1))
    tight = 1.15 * EM / min(largest_em(own, widest[: len(own)]) for own in seats)
    loose = min(math.sqrt(0.9 * share / stretch[1]), 10 * EM)
    if alone:
        loose = min(loose, 30 * EM / max(np.ptp(seats[0][:, 1]), 1))
    return [own * max(tight, loose) for own in seats], max(tight, loose) * stretch[1]


def _aspect(tags: Matrix) -> float:
    """Many members take more height, of which a page has more."""
    return float(np.clip(0.39 * _WIDTH**2 / (4 * EM**2 * tags.prod(axis=1).sum()), 1.5, 1.8))


def _centres(
    parts: Sequence[Rows],
    seats: Sequence[Matrix],
    reach: Matrix,
    strength: Matrix,
    aspect: float,
    progress: Progress,
) -> Matrix:
    boxes = np.array([(own.min(axis=0), own.max(axis=0)) for own in seats])
    halves = np.diff(boxes, axis=1)[:, 0] / 2 + [reach[rows].mean(axis=0) for rows in parts]
    halves[:, 0] = np.maximum(halves[:, 0] + EM, 0.4 * _HEADING[0])
    halves[:, 1] += _HEADING[1] / 2 + 0.2 * EM
    if len(parts) == 2:
        centres: Matrix = (halves + 0.03 * halves.sum(axis=0)) * [(-1, 0), (1, 0)]
    else:
        related = np.array([[strength[np.ix_(a, b)].mean() for a in parts] for b in parts])
        np.fill_diagonal(related, 0)
        centres = pack(halves, np.square(related), 0.86, aspect, progress)
    centres -= boxes.mean(axis=1)
    return centres


def name_parts(diagram: Diagram, style: Style) -> list[str]:
    """It is slow."""
    parts = [diagram.nodes[cluster.spots].tolist() for cluster in diagram.clusters]
    if diagram.clusters[0].title:
        return [cluster.title for cluster in diagram.clusters]
    return style.name_parts(parts) if len(parts) > 1 else [""]


def dress_group(
    diagram: Diagram,
    group: Group,
    style: Style,
    names: Sequence[str],
    missing: bool,
    neighbours: bool,
) -> Diagram:
    """An arranged group with its lines, names and colours."""
    by_node = np.argsort(group.members)
    rows = by_node[np.searchsorted(group.members, diagram.nodes, sorter=by_node)]
    lines, count, graded = _lines(diagram, group, rows, missing)
    kind = "Missing pairs" if missing else "Interactions"
    keys = [Key(f"{kind}: {count:,}{', stronger with the score' * graded}", lines.colour, "line")]
    strokes = [lines]
    if group.network.parts and count and not missing:
        strokes, keys = lines_by_network(group.network, diagram.nodes, lines.area)
    notes = ["Lines join the pairs that do NOT interact." * missing, group.note]
    if count > len(lines.ends):
        notes.append(f"An even sample of {len(lines.ends):,} of the {count:,} lines is drawn.")
    hues = ["best", *map(str, range(1, len(names)))]
    if style.column is None and len(names) > 1:
        keys.insert(0, Key("A sub-complex, as the links suggest", "node", "outlined"))
    clusters = [c._replace(title=name) for c, name in zip(diagram.clusters, names, strict=True)]
    diagram = replace(diagram, style=style, clusters=clusters, strokes=strokes)
    if neighbours:
        diagram = _with_neighbours(diagram, group.neighbours, group.neighbour_links[:, rows])
        shown = len(diagram.nodes) - len(rows)
        some = f"closest {shown} of " * (shown < group.neighbour_count)
        keys.append(
            Key(f"Neighbours, at the sides: {some}{group.neighbour_count:,}", "plex", "line")
        )

    def legend(colours: Colours) -> list[Key]:
        return [replace(key, colour=colours.of(key.colour)) for key in keys]

    note = " ".join(filter(None, notes))
    return replace(
        diagram, hues=lambda colours: list(map(colours.of, hues)), keys=legend, note=note
    )


def _lines(diagram: Diagram, group: Group, rows: Rows, missing: bool) -> tuple[Strokes, int, bool]:
    """With how many there are, and whether they are graded by score."""
    ends = np.argwhere(np.triu(group.linked[np.ix_(rows, rows)] != missing, 1)).astype(np.int32)
    count = len(ends)
    ends = ends[sampled(count)]
    weight = np.ones(len(ends), np.float32)
    if group.scores is not None and not missing:
        scores = group.scores[rows[ends[:, 0]], rows[ends[:, 1]]]
        if (known := np.isfinite(scores)).any():
            low, high = np.quantile(scores[known], (1 / 3, 2 / 3))
            weight[scores < high], weight[scores < low] = 0.5, 0.25
    area = float(np.prod(diagram.frame[2:] - diagram.frame[:2]))
    strokes = Strokes(ends, weight, "missing" if missing else "edge", 0.16, area)
    return strokes, count, len(np.unique(weight)) > 1


def _with_neighbours(diagram: Diagram, outsiders: Nodes, links: NDArray[np.bool_]) -> Diagram:
    """In a column on either side, each as near as can be to its partners."""
    left, top, right, bottom = diagram.frame
    count = min(len(outsiders), 2 * max(int((bottom - top) / _ROW), 15))
    if not count:
        return diagram
    outsiders, links = outsiders[:count], links[:count]
    texts, tags = tagged(diagram.style.network, outsiders, 14)
    pull = np.round(links @ diagram.points / links.sum(axis=1, keepdims=True), 3)
    points, gap = np.zeros((count, 2)), (tags[:, 0].max() + 1.5) * EM
    halves = np.array_split(np.argsort(pull[:, 0], kind="stable"), 2)
    for x, half in zip((left - gap, right + gap), halves, strict=True):
        down = half[np.argsort(pull[half, 1], kind="stable")]
        step = np.clip((bottom - top) / max(len(half), 1), _ROW, 2 * _ROW)
        points[down, 0] = x
        points[down, 1] = (top + bottom) / 2 + (np.arange(len(half)) - (len(half) - 1) / 2) * step
    ends = (np.argwhere(links) + np.array([len(diagram.nodes), 0]))[:MOST_LINES].astype(np.int32)
    outer = Strokes(ends, np.ones(len(ends), np.float32), "plex", 0.08, diagram.strokes[0].area)
    return replace(
        diagram,
        nodes=np.concatenate([diagram.nodes, outsiders]),
        points=np.concatenate([diagram.points, points]),
        texts=[*diagram.texts, *texts],
        tags=np.concatenate([diagram.tags, tags]),
        roomy=np.concatenate(
            [diagram.roomy, np.full(count, min(largest_em(points, tags), 1.4 * EM))]
        ),
        spacing=np.concatenate([diagram.spacing, np.full(count, _ROW)]),
        strokes=[outer, *diagram.strokes],
    )
