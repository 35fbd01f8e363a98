"""What the core did, in order. The window draws from this and never imitates the algorithm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

import numpy as np

from iterqc._model.network import Nodes
from iterqc._model.subproblems import SubproblemMap

ALGORITHMS = ("basic", "no-preprocessing", "no-pseudo-lb", "paper", "fast")

BOUNDS = {
    "degree": "A member has too few neighbours left, or too few nodes are left.",
    "common-neighbours": "Two members would share too few neighbours.",
    "neighbourhood": "The nodes around a member share too few of its neighbours, summed up.",
    "hand-down": "An earlier band's refutation still holds.",
    "forced": "A member needs every neighbour that it has left.",
    "pair": "The newest member and another leave too few nodes that both can accept.",
    "partition": "Split by the member that they miss, the candidates cannot fill the target.",
    "colouring": "The candidates fall into too few classes without an edge inside.",
    "budget": "Even the cheapest candidates miss more members than those can bear together.",
    "relaxation": "A weighted sum of all degree conditions fails, even with fractional members.",
    "semidefinite": "A weighted sum of conditions on all pairs rules out a whole connected part.",
}
"""Why a branch was closed, by the names in `Step.prunes`."""

RULES = (*BOUNDS, "local-search")
"""In the core's order. Each but the first can be switched off."""

NO_NODES: Nodes = np.empty(0, np.int32)


class Kind(StrEnum):
    START = "start"
    """Always first: one node is a group, and none is larger than the network."""
    PEEL = "peel"
    """Get-Bounds. Not in `basic` and `no-preprocessing`."""
    GROUP = "group"
    """A larger group was found before or during an iteration."""
    REDUCE = "reduce"
    """Nodes that no group larger than the best can hold leave for good."""
    ITERATION = "iteration"
    """One k-plex question was asked."""


class Outcome(StrEnum):
    """How an iteration ended."""

    FOUND = "found"
    """`plex` is the largest k-plex."""
    HEURISTIC = "heuristic"
    """The heuristic's k-plex met the upper bound, so nothing was searched."""
    REFUTED = "refuted"
    """No k-plex has `threshold` or more members."""
    STOPPED = "stopped"
    """Stop or a limit came first; the upper bound did not move."""


class Rule(StrEnum):
    """Why a node cannot be in a group of `Removal.size` members."""

    DEGREE = "degree"
    """Fewer than `needed` partners among the nodes left."""
    COMMON_NEIGHBOURS = "common-neighbours"
    """Too few of its partners share enough partners with it, among the nodes peeled later;
    and no node peeled earlier can be in such a group with it."""
    NEIGHBOURHOOD = "neighbourhood"
    """Supposing that it is a member leaves too few others who could be."""
    INCLUDE = "include"
    """Too far from the nodes that the group must include."""


class Finder(StrEnum):
    """Where a better group came from."""

    PEEL = "peel"
    LOCAL_SEARCH = "local-search"
    K_PLEX = "k-plex"
    GIVEN = "given"


@dataclass(frozen=True, eq=False, slots=True)
class Removal:
    """The nodes that one rule removed in one step."""

    rule: Rule
    nodes: Nodes
    edges: int
    """How many edges went."""
    size: int
    """The group size that was being looked for."""
    needed: int
    """The partners that each member of such a group has at least."""
    peel_start: int | None = None
    """If set, `nodes` is a view of `Trace.peel_order` from here, and costs no memory."""


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class Step:
    """One move of the bounds. All fields describe the state after it."""

    kind: Kind
    seconds: float
    """Since the run began."""
    best: Nodes
    """The largest γ-quasi-clique so far. Steps share the array until it changes."""
    upper: int
    nodes_left: int
    edges_left: int
    """For an iteration, what its reductions left to branch on."""
    source: Finder | None = None
    """Set when this step changed `best`."""
    removals: tuple[Removal, ...] = ()
    """For good in a REDUCE step. In an ITERATION for that step only: the next asks for less."""

    k: int = 0
    heuristic: int = 0
    """The size of the heuristic's k-plex; in `fast`, of the best group."""
    pseudo_lb: int = 0
    """The paper's midpoint; in `fast`, the foot of the band or a wide one's middle; else 0."""
    threshold: int = 0
    """The least size searched for: at least the pseudo lower bound and 2k − 1."""
    outcome: Outcome | None = None
    size: int = 0
    """The paper's sᵢ. After a refutation it is threshold − 1, or the paper's pseudo-lb."""
    plex: Nodes = field(default_factory=lambda: NO_NODES)
    branches: int = 0
    prunes: Mapping[str, int] = field(default_factory=dict)
    """Branches closed, by the name of the bound that closed them. Zero counts are left out."""
    fired: Mapping[str, int] = field(default_factory=dict)
    """Likewise, how often each rule screened, narrowed or closed something, or found a group."""
    rule_work: Mapping[str, int] = field(default_factory=dict)
    """Likewise, the part of `work` that was spent in each rule."""
    work: int = 0
    """Counted, in units of about a nanosecond. Steps during an iteration leave theirs to it."""
    subproblems: SubproblemMap | None = None
    """Of an iteration, unless a release without maps recorded it. It may have no roots."""

    @property
    def lower(self) -> int:
        return len(self.best)


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace:
    """A run, or as much of it as has happened."""

    gamma: Fraction
    algorithm: str
    include: tuple[int, ...]
    peel_order: Nodes
    """All nodes, each of lowest degree among those after it. Empty if stopped before that.

    From 524,288 nodes on, all but the last 65,536 go in waves: by core number, each with at most
    that many neighbours after it.
    """
    core_numbers: Nodes
    """By node."""
    steps: Sequence[Step]
    finished: bool
    """False while the core is still running."""
    rules_off: frozenset[str] = frozenset()
    quorum: tuple[int, int] | None = None
    """Of several networks: in how many a group or k-plex has to be one, and how many there are."""
    slice: int = 0
    """`Effort.slice`, without which a test's subproblem could not be run again."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SearchState:
    """Where a running search stands. Sent about 20 times a second."""

    seconds: float
    lower: int
    upper: int
    k: int
    """Of the iteration under way, or 0."""
    threshold: int
    branches: int
    done: float
    """An estimate of the share of this iteration's work that is done. At most 0.99."""
    trace: Trace | None
    """A snapshot, safe to hand to another thread, if the run is being recorded."""
    subproblems: SubproblemMap | None = None
    """Of the iteration under way, once it searches, if the run is being recorded."""
    searching: Nodes = field(default_factory=lambda: NO_NODES)
    """The roots that are being searched at this moment."""
    candidates: Nodes = field(default_factory=lambda: NO_NODES)
    """Of the branches that are."""
    seconds_left: tuple[float, float] | None = None
    """The least and the most for the iteration under way, once that can be estimated."""
    paused: str = ""
    """Why the search has halted, as a sentence; empty while it runs."""
