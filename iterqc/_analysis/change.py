"""Whether one network keeps, loosens or loses a module of another."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from iterqc._model.graph import Graph
from iterqc._model.result import Result
from iterqc._model.several import can_judge, present
from iterqc._model.table import State

RULE = (
    "In each other network, a module was judged by its members that occur there. It was kept if "
    "they met γ, or as much of it as they do in its own network; lost if they had fewer than half "
    "as many interactions among them as in its own; and loosened otherwise. It was not measured "
    "if fewer than half of its members, or fewer than three, occur there, or if those have fewer "
    "than three of its interactions. These are descriptions, and no statistical test."
)
_FEWEST_LINKS = 3


@dataclass(frozen=True, kw_only=True, slots=True)
class Change:
    """One module in one network, judged by the members that this network has.

    Attributes:
        state: "kept", "loosened", "lost" or "not measured".
        measured: How many members the network has, before any cut-off.
        gamma: The highest γ that those meet; None if the module is not measured.
        interactions: How many they have among them here.
        interactions_at_home: And how many in the network that the module is from.
    """

    state: State
    measured: int
    gamma: float | None
    interactions: int
    interactions_at_home: int


def judge(graph: Graph, module: Result, home: int) -> tuple[Change, ...]:
    """In each of the united networks. It is a module of the one in place `home`."""
    nodes = np.array(module.indices, np.int32)
    edges, layering = graph.within(nodes)
    assert layering is not None
    judged, at_home = [], layering.holds(home)
    for at, measured in enumerate(present(graph.network)[:, nodes]):
        count, among_them = int(measured.sum()), measured[edges].all(axis=1)
        here, there = (
            np.bincount(edges[held & among_them].ravel(), minlength=len(nodes))[measured]
            for held in (layering.holds(at), at_home)
        )
        links, links_at_home = int(here.sum()) // 2, int(there.sum()) // 2
        state: State = "not measured"
        gamma = None
        if can_judge(measured) and links_at_home >= min(_FEWEST_LINKS, max(at_home.sum(), 1)):
            gamma = Fraction(int(here.min()), count - 1)
            # Part of a quasi-clique need not be one, and that is no fault of this network.
            bar = min(module.gamma, Fraction(int(there.min()), count - 1))
            lost = 2 * links < links_at_home
            state = "lost" if lost else "kept" if gamma >= bar else "loosened"
        judged.append(
            Change(
                state=state,
                measured=count,
                gamma=None if gamma is None else float(gamma),
                interactions=links,
                interactions_at_home=links_at_home,
            )
        )
    return tuple(judged)
