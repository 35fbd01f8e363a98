"""One group in several networks: a panel for each, or one picture with lines of several colours."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import compress

import numpy as np

from iterqc._charts import seating
from iterqc._charts.diagram import EM, Cluster, Diagram, Strokes, key_of, largest_em, tagged
from iterqc._charts.group import Group
from iterqc._charts.ordering import Matrix
from iterqc._charts.parts import affinity, strengths
from iterqc._charts.shapes import Key
from iterqc._charts.style import Style
from iterqc._model.account import counted
from iterqc._model.gamma import format_gamma
from iterqc._model.network import Network, Nodes
from iterqc._model.several import can_judge, edges_among, names_of, present
from iterqc._model.wording import shortened

MOST_LINES = 25_000
_ROOM = np.array([68, 38]) * EM
_HEADING = 12 * EM, 2.7 * EM
_MARGIN = 0.55 * EM
_MOST_ON_ONE_RING = 14
_MOST_COMBINED = 3
"""Up to so many networks, each combination of them has a colour."""
_HUES = "1", "5", "2", "3", "6", "4", "7", "8", "9", "0"


def in_panels(group: Group, style: Style, *, missing: bool = False) -> Diagram:
    """The members are in the same places in every panel."""
    union, members, size = group.network, group.members, len(group.members)
    count, measured = len(union.parts), present(union)[:, members]
    texts, tags = tagged(union, members, 14)
    reach = tags * 1.1 * EM + _MARGIN
    points, spacing, corners, heading = _places(group, tags, reach, count)
    edges, layering = edges_among(union, members)
    lines, clusters, hues, bar = [], [], [], style.in_panels or Fraction(1)
    for at, name in enumerate(names_of(union)):
        own = edges[layering.holds(at)]
        spots = slice(at * size, (at + 1) * size)
        met = _gamma_met(own, measured[at])
        hues.append("line" if met is None else "best" if met >= bar else "node")
        # γ is rounded down, so that it is met.
        said = f"{counted(len(own), 'interactions')}, γ {math.floor(100 * (met or 0)) / 100:g}"
        detail = "not measured" if met is None else said
        clusters.append(Cluster(f"network {union.parts[at].number}", spots, name, detail))
        lines.append((_lacking(own, measured[at]) if missing else own) + at * size)
    ends = np.concatenate(lines)
    total, area = len(ends), count * float(np.prod(np.ptp(points, axis=0) + EM))
    ends = ends[sampled(total)]
    colour = "missing" if missing else "edge"
    keys = [Key("Missing pairs" if missing else "Interactions in that network", colour, "line")]
    verbs = {"best": "Meets", "node": "Does not meet"}
    for hue in sorted(set(hues) - {"line"}) if style.column is None else ():
        keys.append(Key(f"{verbs[hue]} γ = {format_gamma(bar)}", hue, "outlined"))
    keys += [Key("Not measured there", "blank", "ring")] * (not measured.all())
    notes = ["Lines join the pairs that do NOT interact." * missing, group.note]
    notes.append(f"An even sample of the {total:,} lines is drawn." * (total > len(ends)))
    return Diagram(
        picture=f"panels {key_of(union, [members])}",
        style=style,
        nodes=np.tile(members, count),
        points=np.concatenate([points + corner for corner in corners]),
        clusters=clusters,
        texts=texts * count,
        tags=np.tile(tags, (count, 1)),
        roomy=np.full(size * count, min(largest_em(points, tags), 1.4 * EM)),
        spacing=np.full(size * count, spacing),
        reach=np.tile(reach, (count, 1)),
        heading=(_HEADING[0], heading),
        strokes=[Strokes(ends, np.ones(len(ends), np.float32), colour, 0.3, area)],
        hues=lambda colours: list(map(colours.of, hues)),
        keys=lambda colours: [replace(key, colour=colours.of(key.colour)) for key in keys],
        note=" ".join(filter(None, notes)),
        unmeasured=~measured.ravel(),
    )


def lines_by_network(union: Network, nodes: Nodes, area: float) -> tuple[list[Strokes], list[Key]]:
    """Between places in `nodes`. What the networks agree on is grey, and lies beneath."""
    edges, layering = edges_among(union, nodes)
    names, measured = names_of(union), present(union)[:, nodes]
    holds = np.array([layering.holds(at) for at in range(layering.count)])
    # A network that lacks one of the two nodes says nothing against the pair.
    agreed = (holds | ~measured[:, edges].all(axis=2)).all(axis=0)
    everywhere = "In both" if len(names) == 2 else f"In all {len(names)}"
    kinds = [(everywhere + ", as far as measured" * (not measured.all()), "edge", agreed)]
    rest = ~agreed
    if len(names) > _MOST_COMBINED:
        kinds.append(("In several", "best", several := rest & (holds.sum(axis=0) > 1)))
        rest &= ~several
    for at, bits in enumerate(np.unique(layering.bits[rest]).tolist()):
        own = compress(names, (bits >> network & 1 for network in range(len(names))))
        text = f"Only in {' and '.join(shortened(name, 24) for name in own)}"
        kinds.append((text, _HUES[at % len(_HUES)], rest & (layering.bits == bits)))
    drawn = np.zeros(len(edges), bool)
    drawn[sampled(len(edges))] = True
    strokes, keys = [], []
    for text, colour, chosen in (kind for kind in kinds if kind[2].any()):
        ends, (ink, width) = edges[chosen & drawn], (0.06, 1) if colour == "edge" else (0.16, 1.7)
        strokes.append(Strokes(ends, np.ones(len(ends), np.float32), colour, ink, area, width))
        keys.append(Key(f"{text}: {np.count_nonzero(chosen):,}", colour, "line"))
    return strokes, keys


def sampled(count: int) -> Nodes | slice:
    """Which of so many lines are drawn."""
    if count <= MOST_LINES:
        return slice(None)
    return np.random.default_rng(0).choice(count, MOST_LINES, replace=False).astype(np.int32)


def _places(
    group: Group, tags: Matrix, reach: Matrix, count: int
) -> tuple[Matrix, float, Matrix, float]:
    """Of the members in a panel, and their spacing; of the panels, and the height of a title."""
    size = len(tags)
    seats = seating.rings(size, _MOST_ON_ONE_RING)
    widest = np.tile(np.quantile(tags, 0.9, axis=0), (size, 1))
    tight = 1.1 * EM / largest_em(seats, widest) if size > 1 else EM
    around = 2 * reach.max(axis=0) + (1.5 * EM, _HEADING[1] + 0.8 * EM)
    span = np.maximum(np.ptp(seats, axis=0), 0.1)

    def spacing_in(columns: int) -> float:
        return float(((_ROOM / (columns, math.ceil(count / columns)) - around) / span).min())

    def shrinkage(columns: int) -> float:
        whole = (span * tight + around) * (columns, math.ceil(count / columns))
        return round(float((whole / _ROOM).max()), 3)

    columns = min(range(1, count + 1), key=shrinkage)
    # Titles keep their size on a page where the panels shrink, and so need more room.
    heading = _HEADING[1] * max(shrinkage(columns), 1)
    around[1] += heading - _HEADING[1]
    spacing = min(max(spacing_in(columns), tight), 10 * EM)
    points = seating.seat(seats * spacing, affinity(strengths(group.linked, group.scores)))
    step = np.maximum(span * spacing + around, (_HEADING[0] + EM, 0))
    corners = np.array([divmod(at, columns)[::-1] for at in range(count)]) * step
    return points, spacing, corners, heading


def _gamma_met(edges: Nodes, measured: np.ndarray) -> Fraction | None:
    """By the measured members, if they are enough to judge by."""
    partners = np.bincount(edges.ravel(), minlength=len(measured))[measured]
    return Fraction(int(partners.min()), len(partners) - 1) if can_judge(measured) else None


def _lacking(edges: Nodes, measured: np.ndarray) -> Nodes:
    pairs = np.triu(np.outer(measured, measured), 1)
    pairs[tuple(edges.T)] = False
    return np.argwhere(pairs).astype(np.int32)
