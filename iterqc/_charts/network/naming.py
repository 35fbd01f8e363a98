"""Which nodes the picture of a network names, and how."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours
from iterqc._charts.drawing import Labels
from iterqc._charts.marks import Projection
from iterqc._charts.network.group_names import GroupNames
from iterqc._charts.network.labels import ROW, Label, Placer, measure
from iterqc._charts.network.scene import NetworkScene, member_radius
from iterqc._model.network import Nodes

Indices = NDArray[np.intp]

# With nodes closer than this many pixels, nobody can tell whose a name beside them is.
_ROOMY = 28
_MOST_NAMES = 220
_MOST_ON_PAPER = 5000
_LISTED = 20
"""A larger group is called by its name alone, until there is room beside each member."""
_OF_NODE = "label of "


def place_labels(
    scene: NetworkScene, view: Projection, colours: Colours, which: Labels = "usual"
) -> list[Label]:
    """Dragged labels first; then selected and required nodes, the group, modules and the rest."""
    if which == "none":
        return []
    naming = _NodeNames(scene, view, _MOST_ON_PAPER if which == "all" else _MOST_NAMES)
    placer, visible, members = naming.placer, naming.visible, scene.states.answer
    groups = GroupNames(scene, view, naming.xy, colours, placer)
    if which == "groups":
        groups.pin()
        groups.name_group(listed=False)
        groups.name_modules()
        return placer.labels
    roomy = view.scale >= _ROOMY or which == "all"
    inside, urgent = np.isin(visible, members), np.isin(visible, naming.urgent)
    placer.block(
        naming.xy[visible if roomy else visible[urgent | inside][:_MOST_NAMES]], naming.radius
    )
    groups.pin()
    free = ~np.isin(visible, naming.pin())
    listed = len(members) <= _LISTED
    naming.insist(visible[free & urgent & ~inside], roomy)
    if not listed:
        groups.name_group(listed=False)
    naming.insist(
        visible[free & inside & (listed or roomy or urgent)], roomy, around=visible[inside]
    )
    if listed:
        groups.name_group(listed=True)
    groups.name_modules()
    if roomy:
        naming.beside(visible[free & ~urgent & ~inside], strong=False)
    return placer.labels


def followed(labels: Sequence[Label], scene: NetworkScene, view: Projection) -> list[Label]:
    """Each keeps its distance from what it names, after the view or the nodes have moved."""
    xy, moved = view.project(scene.placed.positions), []
    for label in labels:
        (x, y), spots = label.anchor, None
        if label.spots is None:
            across, down = xy[label.nodes[0]].tolist()
        else:
            middle, spots = np.nanargmin(np.hypot(*(label.spots - label.anchor).T)), xy[label.nodes]
            across, down = (spots[middle] - label.spots[middle] + label.anchor).tolist()
        dx, dy, tied = label.centre[0] - x, label.centre[1] - y, label.tied
        if label.key in scene.moves:
            (dx, dy), tied = (along * view.scale for along in scene.moves[label.key]), True
        centre = across + dx, down + dy
        moved.append(label._replace(anchor=(across, down), centre=centre, spots=spots, tied=tied))
    return moved


def node_label(
    scene: NetworkScene, node: int, at: list[float], radius: float, strong: bool
) -> Label:
    text, width = measure(scene.placed.network.labels[node])
    key, colour = _OF_NODE + scene.placed.keys([node])[0], "text" if strong else "muted"
    return Label(key, [node], [text], width + 3, (at[0], at[1]), radius, colour)


class _NodeNames:
    def __init__(self, scene: NetworkScene, view: Projection, most: int) -> None:
        self._scene, self._view, self._most = scene, view, most
        self.placer, self.radius = Placer(*view.size), member_radius(view)
        self.xy, hubs = view.project(scene.placed.positions), scene.placed.hubs_first
        x, y = self.xy.T
        self._seen = (x > 0) & (y > 0) & (x < view.width) & (y < view.height)
        self.urgent = np.union1d(scene.selection, scene.required)
        self.visible = _first(self.urgent, hubs[self._seen[hubs]])

    def pin(self) -> list[int]:
        """Those whose labels were dragged."""
        pinned = []
        for key, offset in self._scene.moves.items():
            node = self._scene.placed.node_of(key.removeprefix(_OF_NODE))
            if key.startswith(_OF_NODE) and node is not None and self._seen[node]:
                self.placer.pin(self._label(node, True), [a * self._view.scale for a in offset])
                pinned.append(node)
        return pinned

    def beside(self, nodes: Indices, *, strong: bool) -> Indices:
        """Returns those that found no room."""
        tried = nodes[: self._most].tolist()
        left = [node for node in tried if not self.placer.beside(self._label(node, strong))]
        return np.concatenate([np.array(left, np.intp), nodes[self._most :]])

    def insist(self, nodes: Indices, roomy: bool, around: Indices | None = None) -> None:
        """Beside them if that is clear; else in columns on either side of `around`."""
        around = nodes if around is None else around
        scattered = len(around) == 1 or (
            0 < len(around) <= 12 and np.ptp(self.xy[around, 0]) > self._view.width / 3
        )
        unnamed = self.beside(nodes, strong=True) if roomy or scattered else nodes
        if len(nodes) > _LISTED:
            # Lines through a field of names confuse, so only the urgent get one.
            unnamed = unnamed[np.isin(unnamed, self.urgent)]
        if 0 < len(unnamed) <= _LISTED:
            x = self.xy[around, 0]
            if len(around) > _LISTED:
                # A few strays must not draw the columns away from the rest.
                x = x.clip(*np.percentile(x, (5, 95)))
            order, gap = unnamed[np.argsort(self.xy[unnamed, 0], kind="stable")], self.radius + 22
            edges = (-1, x.min() - gap), (1, x.max() + gap)
            for (side, edge), half in zip(edges, np.array_split(order, 2), strict=True):
                rows = half[: int(self._view.height // ROW)].tolist()
                self.placer.in_column([self._label(v, True) for v in rows], float(edge), side)

    def _label(self, node: int, strong: bool) -> Label:
        return node_label(self._scene, node, self.xy[node].tolist(), self.radius, strong)


def _first(urgent: Nodes, nodes: Indices) -> Indices:
    wanted = np.isin(nodes, urgent)
    return np.concatenate([nodes[wanted], nodes[~wanted]])
