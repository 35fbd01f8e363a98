"""All that one picture of the network shows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.drawing import Moves
from iterqc._charts.marks import Projection
from iterqc._charts.network.placed import PlacedNetwork
from iterqc._charts.shapes import Key
from iterqc._charts.style import Style
from iterqc._model.network import Nodes
from iterqc._model.trace import NO_NODES


class NodeRole(NamedTuple):
    """Nodes that play one part in the search. The key is a dot, a ring or outlined."""

    key: Key
    nodes: Nodes


@dataclass(frozen=True, eq=False)
class NodeStates:
    group: Nodes
    """Highlighted: the best group at this step."""
    answer: Nodes
    """Labelled at every step, so that the answer never waits for the playback."""
    group_before: Nodes
    arrival: float = 1.0
    presence: NDArray[np.float32] | None = None
    """By node, from 0 (ruled out) to 1. None when the result is shown, not a step."""
    plex: Nodes | None = None
    short: Nodes | None = None
    proven: bool = False
    roles: Sequence[NodeRole] = ()
    """Inside an iteration: painted over all else, in this order."""
    apart: bool = False
    """Whether the roles are all that matters, as at one branch."""

    @staticmethod
    def at_rest(members: Nodes) -> "NodeStates":
        return NodeStates(members, members, members)


@dataclass(frozen=True, eq=False)
class NetworkScene:
    """Attributes:
    placed: With its nodes where they were dragged.
    moves: For the labels that were dragged: how far each is from what it names.
    """

    placed: PlacedNetwork
    style: Style
    states: NodeStates
    required: Nodes
    moves: Moves
    selection: Nodes = field(default_factory=lambda: NO_NODES)
    hovered: Nodes = field(default_factory=lambda: NO_NODES)

    @property
    def playing(self) -> bool:
        """Whether it shows a step of the search, which needs all the colours."""
        return self.states.presence is not None

    @property
    def shows_modules(self) -> bool:
        return bool(self.style.modules) and self.style.colour_modules and not self.playing


def node_radius(view: Projection) -> float:
    return max(min(0.46 * view.scale, 4 + 0.11 * view.scale, 12), 0.9)


def member_radius(view: Projection) -> float:
    return max(node_radius(view), 2.0)
