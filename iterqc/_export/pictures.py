"""The pictures of the views, as the report shows them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from iterqc._charts.chart import Chart
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.figure import Figure, PageSetup, compose
from iterqc._charts.group import gather
from iterqc._charts.group_drawing import draw_group
from iterqc._charts.map_drawing import draw_map
from iterqc._charts.matrix import Grid, draw_matrix
from iterqc._charts.network.picture import draw_network
from iterqc._charts.network.scene import NetworkScene, NodeStates
from iterqc._charts.svg import svg
from iterqc._export.contents import Contents
from iterqc._model.trace import NO_NODES

IN_REPORT = PageSetup(width=200, font=8.25, title=False, dpi=170)


class Illustration(NamedTuple):
    svg: str
    caption: str


def _drawn(figure: Figure, caption: str, setup: PageSetup = IN_REPORT) -> Illustration:
    return Illustration(svg(compose(figure, setup)), caption)


def of_group(contents: Contents) -> Iterator[Illustration]:
    """The network, and the group in view."""
    style, placed, progress = contents.style, contents.placed, contents.progress
    subject, moves = contents.focus.subject, contents.focus.settings.look.moves
    members = np.array(subject.nodes, np.int32) if subject else NO_NODES
    include = subject.group.include if subject else ()
    required = members[[style.network.ids[node] in include for node in members.tolist()]]
    if placed.drawn_count:
        own = moves.get(placed.key, {})
        scene = NetworkScene(placed, style, NodeStates.at_rest(members), required, own)
        caption = "The network. Those that share many partners lie close together."
        yield _drawn(Figure("Network", draw_network(scene)), caption)
    if len(members) > 1:
        progress.tick()
        whose = "family" if style.family else "group"
        caption = f"The members of the {whose}, and their interactions"
        caption += " in each network." if style.in_panels else "."
        yield _drawn(Figure("Group", draw_group(style, members, moves)), caption)
        draw = draw_matrix(Grid(gather(style.network, members, progress.stop)), style)
        caption = "Members against members. Those with the same partners stand together."
        # A browser can zoom in, so small names are better than few.
        yield _drawn(Figure("Matrix", draw), caption, replace(IN_REPORT, labels="all"))


def of_modules(contents: Contents) -> Iterator[Illustration]:
    if contents.style.modules:
        draw = draw_map(contents.style, contents.focus.settings.look.moves)
        yield _drawn(Figure("Map of the modules", draw), "The modules, and the links between them.")


def of_chart(chart: Chart) -> Illustration:
    return _drawn(chart_figure(chart, chart.title), chart.caption)
