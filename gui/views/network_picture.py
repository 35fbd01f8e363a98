"""The Network view's picture: the states of the nodes as colours, rims and labels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from iterqc._charts.colours import Colours
from iterqc._charts.shapes import Key
from iterqc._charts.style import Style
from iterqc._model.account import counted
from iterqc._model.network import Nodes
from iterqc.gui.views.camera import Camera
from iterqc.gui.views.labels import Label, paint_labels
from iterqc.gui.views.layout import Points
from iterqc.gui.views.marks import Discs, Edges, Inks, Picture, discs, faded, ink
from iterqc.gui.views.network_state import NodeStates
from iterqc.gui.views.placed_network import PlacedNetwork
from iterqc.gui.widgets.theme import blend

_GHOST = 0.2
_FADING_EDGES = 3000
_MOST_TRACED = 30


def node_radius(camera: Camera) -> float:
    return max(min(0.46 * camera.scale, 4 + 0.11 * camera.scale, 12), 0.9)


def member_radius(camera: Camera) -> float:
    return max(node_radius(camera), 2.0)


def module_inks(placed: PlacedNetwork, style: Style, colours: Colours) -> Inks | None:
    """By node; 0 for one in no module."""
    if not (style.modules and style.colour_modules):
        return None
    inks = np.zeros(placed.network.node_count, np.uint32)
    for module in reversed(style.modules):
        inks[module.nodes] = ink(style.module_colour(module.place, colours))
    return inks


def module_keys(caption: str, count: int, colours: Colours) -> list[Key]:
    return [Key(caption, colours.series[0])]


def network_picture(
    placed: PlacedNetwork,
    camera: Camera,
    states: NodeStates,
    colours: Colours,
    *,
    modules: Inks | None,
    module_keys: list[Key],
    selection: Nodes,
    hovered: Nodes,
    labels: Sequence[Label],
) -> Picture:
    xy, radius = camera.project(placed.positions), member_radius(camera)
    if states.presence is not None:
        modules = None
    accent = colours.best if modules is None else colours.muted
    halo = blend(colours.background, accent, 0.24)
    traced = np.union1d(hovered, selection if len(selection) <= _MOST_TRACED else hovered)
    layers: list[Edges | Discs] = [
        discs(xy[states.answer], radius + 3.5, ink(halo)),
        _all_edges(placed, states, colours),
        Edges("group", placed.among(states.group), accent, 0.7),
        Edges("traced", placed.touching(traced), colours.accent, 0.8),
        _all_nodes(placed, camera, xy, states, colours, modules),
        *_group(xy, radius, states, colours, modules),
    ]
    if states.plex is not None:
        rim = faded(ink(colours.plex), states.arrival)
        layers.append(discs(xy[states.plex], radius * 1.15 + 1, rim, min(0.6 + radius / 4, 2.2)))
    chosen = xy[np.union1d(selection, hovered)]
    # Among modules the group has the dark outline, so a selection needs another.
    ring, gap = (colours.selected, 1.5) if modules is None else (colours.accent, 4)
    layers.append(discs(chosen, radius * 1.1 + gap, ink(ring), min(1 + radius / 5, 2)))

    crosses = xy[placed.drawn(states.short)].tolist() if states.short is not None else []
    opacities = [
        1.0 if label.strong or states.presence is None else 0.5 + 0.5 * states.presence[label.node]
        for label in labels
    ]

    def overlay(painter: QPainter) -> None:
        _paint_crosses(painter, crosses, max(radius * 0.5, 2), colours, states.arrival)
        paint_labels(painter, labels, colours, opacities)

    legend = _legend(
        placed, states, colours, halo.name(), module_keys if modules is not None else []
    )
    if len(selection):
        legend.append(Key("Selected", ring, "ring"))
    if 0 < len(selection) <= _MOST_TRACED:
        legend.append(Key("Interactions of the selected", colours.accent, "line"))
    return Picture(layers, overlay, legend, _note(placed, states.answer))


def _all_edges(placed: PlacedNetwork, states: NodeStates, colours: Colours) -> Edges:
    lines, opacity = placed.lines, 0.55
    if states.presence is not None and len(lines.ends) <= _FADING_EDGES:
        lines = replace(lines, fade=_GHOST + (1 - _GHOST) * states.presence[lines.ends].min(axis=1))
    elif states.presence is not None:
        opacity *= 0.3 + 0.7 * float(states.presence.mean())
    return Edges("all", lines, colours.edge, opacity)


def _all_nodes(
    placed: PlacedNetwork,
    camera: Camera,
    xy: Points,
    states: NodeStates,
    colours: Colours,
    modules: Inks | None,
) -> Discs:
    inks: Inks | np.uint32 = ink(colours.node)
    if states.presence is not None:
        inks = faded(inks, _GHOST + (1 - _GHOST) * states.presence)
    elif modules is not None:
        inks = np.where(modules, modules, faded(inks, 0.45))
    return discs(xy, placed.sizes * node_radius(camera), inks)


def _group(
    xy: Points, radius: float, states: NodeStates, colours: Colours, modules: Inks | None
) -> list[Discs]:
    nodes, strength = states.group, np.ones(len(states.group))
    if states.arrival < 1:
        nodes = np.union1d(states.group, states.group_before)
        now, before = np.isin(nodes, states.group), np.isin(nodes, states.group_before)
        strength = now * states.arrival + before * (1 - states.arrival)
    if modules is not None:
        # Every colour is taken, so an outline, drawn underneath, sets the group apart.
        fill = np.where(modules[nodes], modules[nodes], ink(colours.node))
        return [discs(xy[nodes], radius + 1.6, ink(colours.text)), discs(xy[nodes], radius, fill)]
    rim = ink(blend(colours.best, colours.text, 0.45))
    return [
        discs(xy[nodes], radius, faded(ink(colours.best), strength)),
        discs(xy[nodes], radius, faded(rim, strength), min(radius**2 / 20, 1.2)),
    ]


def _paint_crosses(
    painter: QPainter, centres: list[list[float]], arm: float, colours: Colours, opacity: float
) -> None:
    strokes = [QLineF(x - arm, y - dy, x + arm, y + dy) for x, y in centres for dy in (arm, -arm)]
    width = min(arm / 1.6, 2.4)
    painter.setOpacity(opacity)
    # The edging keeps a cross legible on a node of any colour.
    for colour, edging in ((colours.background, min(width, 2)), (colours.marked, 0)):
        painter.setPen(QPen(QColor(colour), width + edging, c=Qt.PenCapStyle.RoundCap))
        painter.drawLines(strokes)
    painter.setOpacity(1)


def _legend(
    placed: PlacedNetwork, states: NodeStates, colours: Colours, halo: str, modules: list[Key]
) -> list[Key]:
    if states.presence is not None:
        return [
            Key("Still in", colours.node),
            Key("Out at this step", blend(colours.background, colours.node, 0.25).name()),
            Key("Best so far", colours.best),
            Key("Being tried", colours.plex, "ring"),
            Key("Too few partners", colours.marked, "cross"),
            Key("Answer" if states.proven else "Largest found", halo, "area"),
        ]
    word = placed.network.node_word
    group = f"The group: {counted(len(states.group), word)}"
    if modules:
        return [Key(group, colours.text, "outlined"), *modules] if len(states.group) else modules
    edge = Key("Interaction", blend(colours.background, colours.edge, 0.55).name(), "line")
    if not len(states.group):
        return [Key(word.capitalize(), colours.node), edge]
    return [Key(group, colours.best), Key(f"Other {word}", colours.node), edge]


def _note(placed: PlacedNetwork, members: Nodes) -> str:
    network = placed.network
    if placed.drawn_count == network.node_count:
        return ""
    whole = counted(network.node_count, network.node_word)
    note = (
        f"Too large to draw whole: these are its densest cores, {placed.drawn_count:,} of {whole}."
    )
    if hidden := len(members) - len(placed.drawn(members)):
        note += f" They leave out {counted(hidden, 'members')} of the group; see the Group view."
    return note
