"""How nodes are coloured and named. All views, thumbnails and exports draw by one Style."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours
from iterqc._charts.hues import choose_hues, colour_of
from iterqc._charts.layout import Points
from iterqc._charts.scales import Ramp, Scale, scale_of
from iterqc._charts.shapes import Key
from iterqc._model.family import Family, share_column
from iterqc._model.genes import GeneColumn
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress
from iterqc._model.wording import shortened

_SHARES = Ramp(0, 1, in_per_cent=True)


class NamedModule(NamedTuple):
    place: int
    """In its list of modules, from 0."""
    nodes: Nodes
    name: str
    detail: str = ""
    """Such as "7 of 12 hit, FDR 2e-05"."""
    hue: int | None = None
    """Set by `coloured`."""


def coloured(
    modules: Sequence[NamedModule], network: Network, positions: Points, progress: Progress
) -> list[NamedModule]:
    """With hues that set each apart from its neighbours in this layout."""
    hues = choose_hues(network, [module.nodes for module in modules], positions, progress)
    return [module._replace(hue=hue) for module, hue in zip(modules, hues, strict=True)]


@dataclass(frozen=True, eq=False)
class Style:
    """Attributes:
    modules: Those worth drawing, the most notable first. They may overlap.
    modules_caption: Such as "Modules at γ = 0.75".
    modules_folded: How many more were listed, but are not worth drawing.
    modules_verdict: If they are ranked by hits: how many have more than chance would give.
    colour_modules: Whether the Network view shows the modules.
    map_count: How many modules the map shows; 0 leaves it to the map.
    in_panels: If a group is drawn once for each of several networks: its γ.
    group_name: What the group in view is, or "".
    name_parts: Names the parts of one group. It is slow, and may give "".
    column: By node: the values that colour the nodes, in place of their modules.
    scale: The colours of those values. Without one, they follow from `column` alone.
    family: If one is in view. Its shares are then the column; see `shaded`.
    """

    network: Network
    modules: Sequence[NamedModule] = ()
    modules_caption: str = ""
    modules_folded: int = 0
    modules_verdict: str = ""
    colour_modules: bool = True
    map_count: int = 0
    in_panels: Fraction | None = None
    group_name: str = ""
    name_parts: Callable[[Sequence[Sequence[int]]], list[str]] = lambda parts: [""] * len(parts)
    column: GeneColumn | None = None
    scale: Scale | None = None
    family: Family | None = None

    def module_colour(self, place: int, colours: Colours) -> str:
        """Grey for a module that is not drawn."""
        return colour_of(self._hues[place], colours) if place in self._hues else colours.node

    def fills(self, nodes: Nodes, colours: Colours) -> list[str] | None:
        """Each node's colour by `column`; None without one."""
        if self.column is None:
            return None
        return list(map(self.palette(colours).__getitem__, self.shades[nodes].tolist()))

    def fill_keys(self, colours: Colours, nodes: Nodes | None = None) -> list[Key]:
        """The legend of `fills`. Given the nodes that are drawn, it lists only what they have."""
        if self.column is None:
            return []
        shades = self.shades if nodes is None else self.shades[nodes]
        keys = self.colouring.keys(shortened(self.column.name, 32), colours, shades)
        blank = "Not in the family" if self.family else "no value"
        return keys + [Key(blank, colours.blank)] * bool((shades < 0).any())

    @cached_property
    def colouring(self) -> Scale:
        assert self.column is not None
        return self.scale or scale_of(self.column)

    def palette(self, colours: Colours) -> tuple[str, ...]:
        """The colours of `column`. The last is for a missing value."""
        return (*self.colouring.palette(colours), colours.blank)

    @cached_property
    def shades(self) -> NDArray[np.intp]:
        """By node: its place in `palette`."""
        assert self.column is not None
        return self.colouring.places(self.column)

    @cached_property
    def _hues(self) -> dict[int, int]:
        return {each.place: each.place if each.hue is None else each.hue for each in self.modules}


def shaded(style: Style, family: Family) -> Style:
    """With each node coloured by the share of the family's groups that hold it."""
    column = share_column(family, style.network)
    return replace(style, column=column, scale=_SHARES, family=family)


def share_fills(family: Family, colours: Colours) -> list[str]:
    """The colours that `shaded` gives the family's nodes, with no pass over the network."""
    places = _SHARES.places(GeneColumn("", np.array(family.shares)))
    return list(map(_SHARES.palette(colours).__getitem__, places.tolist()))
