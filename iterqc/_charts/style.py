"""How nodes are coloured and named. All views, thumbnails and exports draw by one Style."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from iterqc._charts.colours import Colours, mix
from iterqc._charts.shapes import Key
from iterqc._model.genes import GeneColumn
from iterqc._model.network import Network, Nodes


class NamedModule(NamedTuple):
    place: int
    """In its list of modules, from 0."""
    nodes: Nodes
    name: str
    detail: str = ""
    """Such as "7 of 12 hit, FDR 2e-05"."""


@dataclass(frozen=True, eq=False)
class Style:
    """Attributes:
    modules: Those worth drawing, the most notable first. They may overlap.
    modules_caption: Such as "Modules at γ = 0.75".
    colour_modules: Whether the Network view shows the modules.
    group_name: What the group in view is, or "".
    name_parts: Names the parts of one group. It is slow, and may give "".
    column: By node: the values that colour the nodes, in place of their modules.
    """

    network: Network
    modules: Sequence[NamedModule] = ()
    modules_caption: str = ""
    colour_modules: bool = True
    group_name: str = ""
    name_parts: Callable[[Sequence[Sequence[int]]], list[str]] = lambda parts: [""] * len(parts)
    column: GeneColumn | None = None

    def module_colour(self, place: int, colours: Colours) -> str:
        return colours.of(str(place))

    def fills(self, nodes: Nodes, colours: Colours) -> list[str] | None:
        """Each node's colour by `column`; None without one."""
        if self.column is None or self.column.numbers is None:
            return None
        shares = np.clip(self.column.numbers[nodes], -1, 1).round(1).tolist()
        ends = {True: colours.plex, False: colours.missing}
        return [
            colours.line if np.isnan(share) else mix("#ffffff", ends[share < 0], abs(share))
            for share in shares
        ]

    def fill_keys(self, colours: Colours) -> list[Key]:
        """The legend of `fills`."""
        return [Key(self.column.name, colours.missing)] if self.column else []
