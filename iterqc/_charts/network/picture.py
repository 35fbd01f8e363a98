"""The Network view's picture: the states of the nodes as colours, rims and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours, mix
from iterqc._charts.drawing import Draw, Drawing, Paper, in_any_font
from iterqc._charts.layout import Points
from iterqc._charts.marks import Discs, Edges, Inks, Picture, Projection, discs, faded, ink
from iterqc._charts.network.labels import Label, label_shapes
from iterqc._charts.network.naming import place_labels
from iterqc._charts.network.placed import PlacedNetwork
from iterqc._charts.network.scene import NetworkScene, NodeStates, member_radius, node_radius
from iterqc._charts.picture_drawing import MOST_LINES, as_drawing
from iterqc._charts.shapes import Box, Key, Outline, Shape
from iterqc._charts.style import Style
from iterqc._model.account import counted
from iterqc._model.network import Nodes

_GHOST = 0.2
_FADING_EDGES = 3000
_MOST_TRACED = 30
_OUTSIDER = 0.4


def framing(box: Box, width: float, height: float) -> Projection:
    """Room for labels around the box, and never so close that a few nodes fill the view."""
    left, top, across, down = box
    scale = min(max(width - 60, 1) / (across + 0.6), max(height - 36, 1) / (down + 0.6), 70)
    x, y = left + across / 2, top + down / 2
    return Projection(width, height, scale, width / 2 - x * scale, height / 2 - y * scale)


def draw_network(scene: NetworkScene, part: Box | None = None) -> Draw:
    """The whole, or exactly this part."""

    def draw(paper: Paper) -> Drawing:
        width, (left, top, across, down) = paper.width, part or scene.placed.box
        if part and not paper.height:
            scale = width / across
            view = Projection(width, down * scale, scale, -left * scale, -top * scale)
        else:
            height = (width - 60) * min(max((down + 1) / (across + 1), 0.4), 1.2) + 36
            view = framing((left, top, across, down), width, paper.height or height)
        labels = place_labels(scene, view, paper.colours, paper.labels)
        return as_drawing(network_picture(scene, view, paper.colours, labels), view, paper)

    return in_any_font(draw)


def network_picture(
    scene: NetworkScene, view: Projection, colours: Colours, labels: Sequence[Label]
) -> Picture:
    placed, states, selection = scene.placed, scene.states, scene.selection
    xy, radius = view.project(placed.positions), member_radius(view)
    dyed = scene.shows_modules or (scene.style.column is not None and not scene.playing)
    accent = colours.muted if dyed else colours.best
    traced = np.union1d(scene.hovered, selection[: len(selection) * _is_traced(selection)])
    halo = discs(xy[states.answer], radius + 3.5, ink(_halo(accent, colours)))
    grounds: list[Edges | Discs] = [*_washes(scene, xy, radius, colours, labels), halo]
    edges = _all_edges(placed, states, colours)
    layers: list[Edges | Discs] = [
        # A haze of many lines would swallow what lies under it.
        *([edges, *grounds] if len(edges.lines.ends) > MOST_LINES else [*grounds, edges]),
        Edges("group", placed.among(states.group), accent, 0.7),
        Edges("traced", placed.touching(traced), colours.accent, 0.8),
        *(_dyed_nodes if dyed else _plain_nodes)(scene, view, xy, colours),
    ]
    layers += _roles(states, xy, radius, colours)
    if states.plex is not None:
        rim = faded(ink(colours.plex), states.arrival)
        layers.append(discs(xy[states.plex], radius * 1.15 + 1, rim, min(0.6 + radius / 4, 2.2)))
    chosen = xy[np.union1d(selection, scene.hovered)]
    # Among other colours the group has the dark outline, so a selection needs another.
    ring, gap = (colours.accent, 4) if dyed else (colours.selected, 1.5)
    layers.append(discs(chosen, radius * 1.1 + gap, ink(ring), min(1 + radius / 5, 2)))
    shapes = [*_crosses(scene, xy, max(radius * 0.5, 2)), *label_shapes(labels)]
    legend = _step_keys(states, colours) if scene.playing else _keys(scene, colours, dyed)
    if len(selection):
        legend.append(Key("Selected", ring, "ring"))
    if _is_traced(selection):
        legend.append(Key("Interactions of the selected", colours.accent, "line"))
    return Picture(layers, shapes, legend, _note(placed, states.answer))


def _is_traced(selection: Nodes) -> bool:
    return 0 < len(selection) <= _MOST_TRACED


def _halo(accent: str, colours: Colours) -> str:
    return mix(colours.background, accent, 0.24)


def _washes(
    scene: NetworkScene, xy: Points, radius: float, colours: Colours, labels: Sequence[Label]
) -> Iterator[Discs]:
    """Where a column has the colours, grey shows who is in a module that is named."""
    named = [label.nodes for label in labels if len(label.nodes) > 1]
    if named and scene.shows_modules and scene.style.column is not None:
        yield discs(xy[np.concatenate(named)], 1.5 * radius + 1, ink(_wash(colours)))


def _wash(colours: Colours) -> str:
    return mix(colours.background, colours.node, 0.27)


def _all_edges(placed: PlacedNetwork, states: NodeStates, colours: Colours) -> Edges:
    lines, opacity = placed.lines, 0.55
    if states.presence is not None and len(lines.ends) <= _FADING_EDGES:
        lines = replace(lines, fade=_GHOST + (1 - _GHOST) * states.presence[lines.ends].min(axis=1))
    elif states.presence is not None:
        opacity *= 0.3 + 0.7 * float(states.presence.mean())
    return Edges("all", lines, colours.edge, opacity)


def _plain_nodes(
    scene: NetworkScene, view: Projection, xy: Points, colours: Colours
) -> Iterator[Discs]:
    states, radius = scene.states, member_radius(view)
    opacity = 1 if states.presence is None else _GHOST + (1 - _GHOST) * states.presence
    yield discs(xy, scene.placed.sizes * node_radius(view), faded(ink(colours.node), opacity))
    nodes, strength = states.group, np.ones(len(states.group))
    if states.arrival < 1:
        nodes = np.union1d(states.group, states.group_before)
        now, before = np.isin(nodes, states.group), np.isin(nodes, states.group_before)
        strength = now * states.arrival + before * (1 - states.arrival)
    rim = ink(mix(colours.best, colours.text, 0.45))
    yield discs(xy[nodes], radius, faded(ink(colours.best), strength))
    yield discs(xy[nodes], radius, faded(rim, strength), min(radius**2 / 20, 1.2))


def _dyed_nodes(
    scene: NetworkScene, view: Projection, xy: Points, colours: Colours
) -> Iterator[Discs]:
    inks, plain, dyed = _dyes(scene.style, colours)
    radii, group, radius = (
        scene.placed.sizes * node_radius(view),
        scene.states.group,
        member_radius(view),
    )
    yield discs(xy[plain], radii[plain] * 0.8, inks[plain])
    if scene.style.column is not None and node_radius(view) >= 2:
        # The colour of no change is all but that of the background.
        yield discs(xy[dyed], radii[dyed] + 0.5, ink(colours.node))
    yield discs(xy[dyed], np.maximum(radii[dyed], 1.1), inks[dyed])
    # Every colour is taken, so an outline, drawn underneath, sets the group apart.
    yield discs(xy[group], radius + min(0.7 + radius / 5, 1.8), ink(colours.text))
    if gap := 0.9 * (radius >= 4):
        yield discs(xy[group], radius, ink(colours.background))
    yield discs(xy[group], radius - gap, inks[group])


@lru_cache(maxsize=2)
def _dyes(style: Style, colours: Colours) -> tuple[Inks, NDArray[np.intp], NDArray[np.intp]]:
    """Each node's colour; the nodes that are grey; and the others, with like ones together."""
    if style.column is not None:
        palette = style.palette(colours)
        inks, grey = np.array([ink(each) for each in palette])[style.shades], ink(colours.blank)
        rank = np.abs(style.shades - style.colouring.palest)
    else:
        grey = ink(_outsider(colours))
        inks = rank = np.full(style.network.node_count, grey, np.uint32)
        for module in reversed(style.modules):
            inks[module.nodes] = ink(style.module_colour(module.place, colours))
    order = np.lexsort((inks, rank))
    return inks, np.flatnonzero(inks == grey), order[inks[order] != grey]


def _outsider(colours: Colours) -> str:
    return mix(colours.background, colours.node, _OUTSIDER)


def _crosses(scene: NetworkScene, xy: Points, arm: float) -> Iterator[Shape]:
    if (short := scene.states.short) is not None:
        centres, width = xy[scene.placed.drawn(short)].tolist(), min(arm / 1.6, 2.4)
        arms = [[(x - arm, y - dy), (x + arm, y + dy)] for x, y in centres for dy in (arm, -arm)]
        # The edging keeps a cross legible on a node of any colour.
        for colour, edging in (("background", min(width, 2)), ("marked", 0)):
            yield Outline(arms, colour, width + edging, opacity=scene.states.arrival)


def _roles(states: NodeStates, xy: Points, radius: float, colours: Colours) -> Iterator[Discs]:
    for key, nodes in states.roles:
        colour, spots = ink(colours.of(key.colour)), xy[nodes]
        if key.symbol == "ring":
            yield discs(spots, 0.8 * radius, colour, min(radius / 4, 1.2))
            continue
        if key.symbol == "outlined":
            yield discs(spots, radius + 5.5, faded(ink(colours.background), 0.8))
            yield discs(spots, radius + 4, colour, 2)
        # A few among hundreds must still be found.
        yield discs(spots, max(radius, 3 * (len(nodes) <= _MOST_TRACED)), colour)


def _step_keys(states: NodeStates, colours: Colours) -> list[Key]:
    roles = [role.key for role in reversed(states.roles)]
    if states.apart:
        return roles
    keys = [
        Key("Still in", colours.node),
        Key(
            "Ruled out" if roles else "Out at this step",
            mix(colours.background, colours.node, 0.25),
        ),
        Key("Best so far", colours.best),
    ]
    return keys + (
        roles
        or [
            Key("Being tried", colours.plex, "ring"),
            Key("Too few partners", colours.marked, "cross"),
            Key(
                "Answer" if states.proven else "Largest found", _halo(colours.best, colours), "area"
            ),
        ]
    )


def _keys(scene: NetworkScene, colours: Colours, dyed: bool) -> list[Key]:
    style, size, word = scene.style, len(scene.states.group), scene.placed.network.node_word
    group = f"The {'family' if style.family else 'group'}: {counted(size, word)}"
    edge = Key("Interaction", mix(colours.background, colours.edge, 0.55), "line")
    if not dyed:
        others = Key(f"Other {word}" if size else word.capitalize(), colours.node)
        return [*[Key(group, colours.best)] * bool(size), others, edge]
    keys = [Key(group, colours.text, "ring")] * bool(size)
    if style.column is not None:
        washed = Key("In a named module", _wash(colours), "area")
        return [*keys, *style.fill_keys(colours), *[washed] * scene.shows_modules]
    modules = Key(f"{style.modules_caption or 'Modules'}: neighbours differ in colour", "0", "dots")
    others = Key(f"Other {word}", _outsider(colours))
    return [*keys, modules, *[others] * bool(len(_dyes(style, colours)[1]))]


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
