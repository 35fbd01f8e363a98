"""A whole analysis, as small as one can be."""

from dataclasses import dataclass

import numpy as np

from iterqc._analysis.question import Exhibit, Question
from iterqc._analysis.settings import number
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Bars, Chart
from iterqc._model.adjacency import degrees
from iterqc._model.result import NodeSet
from iterqc._model.table import Table


@dataclass(frozen=True)
class Hubs:
    nodes: NodeSet
    partners: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class HubsQuestion(Question[Hubs]):
    name = "hubs"
    title = "Who are the hubs?"
    summary = "List the nodes with many partners"
    value_type = Hubs

    least: int = number(3, "The fewest partners", "{} or more", span=(1, 99))

    def run(self, network, limits, progress):
        found = np.flatnonzero(degrees(network) >= self.least)
        return Hubs(NodeSet.of(network, found), tuple(degrees(network)[found].tolist()))

    def sentence(self, value, network):
        return f"{len(value.nodes)} have {self.least} partners or more."

    def exhibit(self, value, network, context):
        rows = list(zip(value.nodes.labels, value.partners, strict=True))
        axes = Axis("Hub", -1, len(rows)), Axis.counting("Partners", max(value.partners, default=1))
        chart = Chart(
            "Partners of the hubs", *axes, [Bars(range(len(rows)), value.partners, "best")]
        )
        return Exhibit([Table("Hubs", ["Name", "Partners"], rows)], [chart])
