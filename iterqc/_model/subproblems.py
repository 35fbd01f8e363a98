"""Inside one iteration: what became of each subproblem, and the search tree of one of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from iterqc._model.network import Nodes


class RootState(IntEnum):
    """Saved runs store these numbers."""

    WAITING = 0
    """In a finished step: never reached, because the step ended first."""
    SCREENED = 1
    """A rule on adjacency lists closed it before any bit matrix was built."""
    SEARCHING = 2
    """In a finished step: left open, because the step ended first."""
    CLOSED = 3
    FOUND = 4
    """Searched, and a k-plex came of it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SubproblemMap:
    """The subproblems of one iteration. Every array is by root, in the order of their search.

    Attributes:
        roots: Their nodes.
        states: A `RootState`.
        rules: For a screened root, the rule's place in `RULES`.
        work: Counted work so far, in units of about a nanosecond.
        branches: So far.
    """

    roots: Nodes
    states: NDArray[np.uint8]
    rules: NDArray[np.uint8]
    work: NDArray[np.int64]
    branches: NDArray[np.int64]


class Ending(IntEnum):
    """What became of a branch."""

    SPLIT = 0
    """Its children take `SearchTree.nodes` in, and leave it out."""
    CLOSED = 1
    """By a rule."""
    FOUND = 2
    """What was left is a k-plex, and the target rose above it."""
    OPEN = 3
    """Not looked at: the step ended first, or the limit of the recording came."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Branch:
    """One branch, after its rules have run. Every k-plex below it holds all `members`.

    Attributes:
        candidates: Those that may still join.
        excluded: Candidates of the subproblem that were left out or ruled out on the way here.
        dropped: Those of `excluded` that went in this very branch.
        target: The size that was sought here.
        about: The nodes that `sentence` names.
        sentence: What happened here and why, with the real numbers.
        network: Of several, the place of the one that `sentence` is about, if it is about one.
    """

    members: Nodes
    candidates: Nodes
    excluded: Nodes
    dropped: Nodes
    target: int
    about: Nodes
    sentence: str
    network: int | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class SearchTree:
    """One subproblem, run again. Every array is by branch; a parent comes before its children.

    Attributes:
        root: Its node.
        parents: -1 for the first branch.
        takes: Whether it is the child that takes its parent's node in.
        endings: An `Ending`.
        nodes: The node that it was split on, or -1.
        rules: For a closed branch, the rule's place in `RULES`.
        work: Its own counted work.
        prunes: Branches closed, by rule, as in `Step.prunes`.
        whole: False if the limit of the recording came first.
        branch: Works out one branch in full, quickly enough for a click.
    """

    root: int
    k: int
    parents: NDArray[np.int32]
    takes: NDArray[np.bool_]
    endings: NDArray[np.uint8]
    nodes: Nodes
    rules: NDArray[np.uint8]
    work: NDArray[np.int64]
    prunes: Mapping[str, int]
    whole: bool
    branch: Callable[[int], Branch]
