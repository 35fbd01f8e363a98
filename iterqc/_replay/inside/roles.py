"""The parts that nodes play inside an iteration, for the network and the matrix to show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.group import Group
from iterqc._charts.network.scene import NodeRole, NodeStates
from iterqc._charts.shapes import Key
from iterqc._model.network import Network, Nodes
from iterqc._model.subproblems import Branch, RootState, SearchTree
from iterqc._model.trace import NO_NODES, SearchState, Trace
from iterqc._replay.inside import hues
from iterqc._replay.scene import removed_at

_MOST_ROWS, _FEW_EXCLUDED, _MOST_NAMED = 1000, 30, 12


def searching_states(network: Network, trace: Trace, state: SearchState) -> NodeStates:
    """In mid-step: what the core's threads have in hand."""
    best, last = trace.steps[-1].best, len(trace.steps) - 1
    roots, found = state.searching, state.subproblems
    if state.paused and not len(roots) and found is not None:
        # The pause came between two tasks, when no thread held one.
        roots = found.roots[found.states == RootState.SEARCHING]
    roles = (
        NodeRole(Key("Candidates", hues.SEARCHED), np.setdiff1d(state.candidates, best)),
        NodeRole(Key("Root being searched", hues.OPEN, "outlined"), roots),
    )
    presence = (removed_at(network, trace) > last).astype(np.float32)
    return NodeStates(best, best, best, presence=presence, roles=roles)


@dataclass(frozen=True, eq=False)
class Subproblem:
    """A search tree, with the part of the network that it is about."""

    network: Network
    tree: SearchTree
    nodes: Nodes
    rows: NDArray[np.intp]
    """Of its edges, in `network.edges`."""
    degrees: NDArray[np.intp]
    """By node, within it."""
    later: Nodes
    """If it never got as far as having candidates: the root's partners that were peeled later."""

    @staticmethod
    def of(network: Network, trace: Trace, tree: SearchTree) -> "Subproblem":
        """Takes time in proportion to the network's edges."""
        first, inside = tree.branch(0), np.zeros(network.node_count, bool)
        inside[np.r_[first.members, first.candidates, first.excluded]] = True
        later = _later_partners(network, trace, tree.root) if inside.sum() == 1 else NO_NODES
        inside[later] = True
        rows = np.flatnonzero(inside[network.edges[:, 0]] & inside[network.edges[:, 1]])
        degrees = np.bincount(network.edges[rows].ravel(), minlength=network.node_count)
        nodes = np.flatnonzero(inside).astype(np.int32)
        return Subproblem(network, tree, nodes, rows, degrees, later)

    def at(self, number: int) -> "BranchSight":
        node = self.tree.nodes[number : number + 1]
        return BranchSight(self, self.tree.branch(number), node[node >= 0])


def _later_partners(network: Network, trace: Trace, root: int) -> Nodes:
    u, v = network.edges.T
    after = trace.peel_order[int((trace.peel_order == root).argmax()) :]
    return np.intersect1d(np.r_[v[u == root], u[v == root]], after)


@dataclass(frozen=True, eq=False)
class BranchSight:
    subproblem: Subproblem
    branch: Branch
    chosen: Nodes
    """The node that it branches on, if any."""

    @cached_property
    def roles(self) -> list[NodeRole]:
        """No node has two. The one that is branched on counts as a candidate too."""
        branch, later = self.branch, self.subproblem.later
        earlier = np.setdiff1d(branch.excluded, branch.dropped)
        others = np.setdiff1d(branch.candidates, self.chosen)
        names = [self.subproblem.network.labels[node] for node in self.chosen]
        roles = (
            NodeRole(Key(f"Members {len(branch.members):,}", hues.FOUND), branch.members),
            NodeRole(Key(f"Branched on: {''.join(names)}", "good", "outlined"), self.chosen),
            NodeRole(Key(f"Candidates {len(branch.candidates):,}", hues.SEARCHED), others),
            NodeRole(Key(f"Partners peeled later {len(later):,}", hues.SEARCHED), later),
            NodeRole(Key(f"Excluded here {len(branch.dropped):,}", hues.OPEN), branch.dropped),
            NodeRole(Key(f"Excluded before {len(earlier):,}", "6", "ring"), earlier),
        )
        return [role for role in roles if len(role.nodes)]

    @cached_property
    def named(self) -> Nodes:
        """Those whose names a picture must show."""
        members = self.branch.members[: _MOST_NAMED * (len(self.branch.members) <= _MOST_NAMED)]
        return np.unique(np.r_[self.chosen, self.branch.about[:_MOST_NAMED], members])

    @property
    def note(self) -> str:
        """Of several networks, what the pictures show. Each network has candidates of its own."""
        if not (parts := self.subproblem.network.parts):
            return ""
        whose = "all networks" if (at := self.branch.network) is None else parts[at].name
        return (
            "The views have the candidates of all networks together, which may be more than the "
            f"sentence counts. The matrix has the interactions of {whose}."
        )

    def states(self) -> NodeStates:
        branch, presence = self.branch, np.zeros(self.subproblem.network.node_count, np.float32)
        presence[np.r_[branch.members, branch.candidates, self.subproblem.later]] = 1
        members, roles = branch.members, self.roles[::-1]
        return NodeStates(members, NO_NODES, members, presence=presence, roles=roles, apart=True)

    def group(self) -> Group:
        """By role, the best connected first. The excluded, who may be thousands, get few rows."""
        network, degrees = self.subproblem.network, self.subproblem.degrees
        everyone = [each[np.argsort(-degrees[each], kind="stable")] for _, each in self.roles]
        live = len(self.branch.members) + len(self.branch.candidates) + len(self.subproblem.later)
        rows = min(live + max(live // 2, _FEW_EXCLUDED), _MOST_ROWS)
        nodes = np.concatenate([NO_NODES, *everyone])[:rows]
        row = np.full(network.node_count, len(nodes), np.int32)
        row[nodes] = np.arange(len(nodes))
        edges = self.subproblem.rows
        if network.layering and self.branch.network is not None:
            edges = edges[network.layering.of(edges).holds(self.branch.network)]
        u, v = row[network.edges[edges]].T
        linked = np.zeros((len(nodes) + 1, len(nodes) + 1), bool)
        linked[u, v] = linked[v, u] = True
        none = np.empty((0, len(nodes)), bool)
        return Group(network, len(nodes), nodes, linked[:-1, :-1], None, 0, NO_NODES, none)
