"""Is it the only one? One question for each node, however many groups tie."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._analysis.context import Context
from iterqc._analysis.find import ask_afresh
from iterqc._analysis.limits import SECOND, Limits
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.subject import LATER_MODULE, Subject
from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, partners_needed
from iterqc._model.graph import Graph
from iterqc._model.names import Names, resolve
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress
from iterqc._model.result import NodeSet, Result, meets
from iterqc._model.table import Table, notebook_html
from iterqc._model.wording import around, natural_key
from iterqc._readers.any_network import NetworkLike
from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem

WORK = 60 * SECOND
"""For finding the group, and as much again for the questions that come to nothing."""
_FIRST_TRY = SECOND // 20


@dataclass(frozen=True, kw_only=True)
class Ties:
    """How far the groups as large as `group` differ from it.

    Attributes:
        group: The group that was asked about.
        in_every: Proven to be in every such group.
        in_some: Seen in at least one. This holds all of `group`.
        undecided: Members that may be in every such group, and outsiders that may be in some.
            Empty unless Stop or a limit came first.
        include: Only groups that hold these were considered.
    """

    group: Result
    in_every: NodeSet
    in_some: NodeSet
    undecided: NodeSet = field(default_factory=NodeSet)
    include: NodeSet = field(default_factory=NodeSet)

    @property
    def proven(self) -> bool:
        """Whether the groups are the largest, and `in_every` and `in_some` are complete."""
        return self.group.proven and not self.undecided

    @property
    def unique(self) -> bool | None:
        """Whether no other group is as large; None if that is not known."""
        if len(self.in_some) > self.group.size:
            return False
        return True if self.proven else None

    def _repr_html_(self) -> str:
        return notebook_html(_sentence(self, "nodes"), _table(self))


def ties(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    include: Names = (),
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> Ties:
    """Find which nodes are in every largest group, and which are in some.

    Args:
        include: Consider only the groups that hold these.
        time_limit: Seconds in all. By default the work is limited instead.
        stop: Once it is set, the nodes not yet settled are returned as undecided.
        progress: Called with the share that is done, from 0 to 1.
    """
    limits, following = Limits(time_limit, threads), Progress(progress, stop)
    return ask_afresh(TiesQuestion, network, limits, following, gamma=gamma, include=include)


@dataclass(frozen=True, kw_only=True)
class TiesQuestion(Question[Ties]):
    name = "ties"
    title = "Is it the only one?"
    summary = "Say who is in every largest group, and who is in some"
    purpose = (
        "Other groups may be just as large as this one.\n"
        "This says which members are in every largest group, and which are only in some."
    )
    action = "Check again"
    value_type = Ties
    group_work = WORK
    automatic = True

    about: Subject

    @classmethod
    def narrow(cls, subject: Subject, network: Network) -> Subject:
        if not subject.largest:
            raise InputError(
                "This group was not chosen for being the largest. Press Find to ask about that one."
            )
        return subject

    def run(self, network: Network, limits: Limits, progress: Progress) -> Ties:
        group = self.about.group
        include = tuple(resolve(network, group.include))
        search = _Search(network, group, include, self.about.taken)
        if group.proven:
            search.run(limits.effort(WORK, progress), progress.tell)
        return Ties(
            group=group,
            in_every=NodeSet.of(network, np.flatnonzero(search.in_every)),
            in_some=NodeSet.of(network, np.flatnonzero(search.seen)),
            undecided=NodeSet.of(network, np.flatnonzero(search.undecided())),
            include=NodeSet.of(network, include),
        )

    def sentence(self, value: Ties, network: Network) -> str:
        return _sentence(value, network.node_word) + f" {LATER_MODULE}" * value.group.among_rest

    def brief(self, value: Ties, network: Network) -> str:
        return {True: "The only one", False: "Not the only one", None: self.title}[value.unique]

    def exhibit(self, value: Ties, network: Network, context: Context) -> Exhibit:
        return Exhibit([_table(value)])

    def methods(self, value: Ties, network: Network) -> str:
        return f"Other groups as large as {self.about} were sought node by node."

    def json(self, value: Ties) -> dict[str, Any]:
        nodes = {
            name: getattr(value, name).members for name in ("in_every", "in_some", "undecided")
        }
        about = {"gamma": float(value.group.gamma), "unique": value.unique}
        return group_fields(value.group) | about | nodes

    def complete(self, value: Ties) -> bool:
        # Until the group itself is proven, no effort helps.
        return value.proven or not value.group.proven

    def merit(self, value: Ties) -> float:
        return -len(value.undecided)

    def fits(self, value: Ties, known: Sequence[Result]) -> bool:
        group, every = value.group, set(value.in_every.indices)
        possible = {*value.in_some.indices, *value.undecided.indices}
        equals = [
            set(other.indices)
            for other in known
            if group.proven and not group.among_rest and other.size == group.size
            if meets(other, group.gamma) and set(group.include) <= set(other.members)
        ]
        return (
            Subject(group) == Subject(self.about.group)
            and every <= set(group.indices) <= set(value.in_some.indices)
            and all(every <= other <= possible for other in equals)
        )


def _sentence(ties: Ties, node_word: str) -> str:
    size, held = counted(ties.group.size, node_word), around(ties.include.labels)
    if not ties.group.proven:
        return "Not known until the group is proven to be the largest."
    if not ties.group.size:
        return f"There is no group{held}."
    if ties.unique:
        return f"It is the only one: no other group{held} has {size}."
    unsettled = f" Left undecided: {counted(len(ties.undecided), node_word)}."
    if ties.unique is None:
        return f"No other group{held} of {size} was found, but one may exist.{unsettled}"
    least = "at least " if ties.undecided else ""
    return (
        f"Other groups{held} have {size} too. In every one of them: {least}"
        f"{len(ties.in_every):,}. In at least one: {least}{len(ties.in_some):,}."
    ) + (unsettled if ties.undecided else "")


def _table(ties: Ties) -> Table:
    """The nodes that are in doubt come first."""
    members, every, undecided = (
        set(n.indices) for n in (ties.group, ties.in_every, ties.undecided)
    )
    some = zip(ties.in_some.indices, ties.in_some.labels, ties.in_some.members, strict=True)
    ranked = sorted(some, key=lambda n: (n[0] in every, n[0] not in members, natural_key(n[1])))
    return Table(
        "Equally large groups",
        ["Name", "Id", "In this group", "In every largest group"],
        [
            (label, str(member), at in members, "undecided" if at in undecided else at in every)
            for at, label, member in ranked
        ],
        [(at,) for at, _, _ in ranked],
    )


class _Search:
    """A tie is a group of `size` members that holds the nodes to be included."""

    def __init__(
        self, network: Network, group: Result, include: tuple[int, ...], without: Iterable[int]
    ) -> None:
        self.graph = Graph(network)
        self.gamma, self.size = group.gamma, group.size
        self.needed = partners_needed(self.gamma, self.size)
        self.seen = self._mask(group.indices)
        self.never_missed = self.seen.copy()
        self.in_every = self._mask(include) & self.seen
        self.possible = np.ones(network.node_count, bool)
        self.degrees = self.graph.degrees.copy()
        """Among the possible nodes."""
        self._rule_out(np.flatnonzero(self._mask(without) | (self.degrees < self.needed)))
        if group.proven and not group.size:
            self.possible[:] = False
        if self.size == 1 and group.proven and not include:
            self.seen |= self.possible

    def undecided(self) -> NDArray[np.bool_]:
        return (self.possible & ~self.seen) | (self.never_missed & ~self.in_every)

    def run(self, effort: Effort, progress: Callable[[float], None]) -> None:
        """Hard nodes wait for a later round, when the others' answers have shrunk the network."""
        began, total = time.monotonic(), np.count_nonzero(self.undecided())
        work, wasted = _FIRST_TRY, 0
        while len(nodes := np.flatnonzero(self.undecided())):
            # Outsiders come first, the least connected first of all: they fall most easily.
            for node in nodes[np.lexsort((self.degrees[nodes], self.seen[nodes]))].tolist():
                member = self.never_missed[node] and not self.in_every[node]
                if not member and (self.seen[node] or not self.possible[node]):
                    continue
                allowed = replace(effort, work_limit=work)
                if effort.time_limit is not None:
                    left = effort.time_limit - (time.monotonic() - began)
                    if left <= 0:
                        return
                    allowed = replace(allowed, time_limit=left)
                if effort.stopped or (effort.work_limit and wasted >= effort.work_limit):
                    return
                if not (self._try_without if member else self._try_with)(node, allowed):
                    wasted += work
                progress(float(1 - np.count_nonzero(self.undecided()) / total))
            work *= 8

    def _try_with(self, node: int, effort: Effort) -> bool:
        exists = self._ask(self._companions(node), effort, node)
        if exists is False:
            self._rule_out(np.array([node]))
        return exists is not None

    def _try_without(self, node: int, effort: Effort) -> bool:
        exists = self._ask(self.possible & ~self._mask([node]), effort)
        self.in_every[node] = exists is False
        return exists is not None

    def _ask(self, among: NDArray[np.bool_], effort: Effort, *holding: int) -> bool | None:
        """Whether these nodes hold a tie; None if the effort did not suffice."""
        fixed = self.in_every | self._mask(holding)
        nodes = np.flatnonzero(among).astype(np.int32)
        if len(nodes) < self.size or (fixed & ~among).any():
            return False
        include = tuple(np.flatnonzero(fixed[nodes]).tolist())
        problem = Problem(self.gamma, include=include, at_least=self.size, at_most=self.size)
        edges, layering = self.graph.within(nodes)
        found = largest(len(nodes), edges, problem, effort, layering=layering)
        if len(found.nodes) < self.size:
            return False if found.upper_bound < self.size else None
        tie = self._mask(nodes[found.nodes])
        self.seen |= tie
        self.never_missed &= tie
        return True

    def _companions(self, node: int) -> NDArray[np.bool_]:
        """The nodes that could share a tie with this one.

        Two members each have `needed` partners, or one fewer if they touch, among the other
        size − 2. If the two counts add up to more, the excess must be common partners.
        """
        partners = self.graph.lists.of(node)
        partners = partners[self.possible[partners]]
        shared = np.bincount(self.graph.touched(partners), minlength=len(self.possible))
        shared[partners] += 2
        near = self.possible & (shared >= 2 * self.needed - (self.size - 2))
        near[node] = True
        return near

    def _rule_out(self, nodes: NDArray[np.intp] | Nodes) -> None:
        """Drop the nodes, and then whoever is left with too few partners to be a member."""
        while len(nodes):
            self.possible[nodes] = False
            touched, losses = np.unique(
                self.graph.touched(nodes.astype(np.int32)), return_counts=True
            )
            self.degrees[touched] -= losses
            nodes = touched[self.possible[touched] & (self.degrees[touched] < self.needed)]

    def _mask(self, nodes: Iterable[int]) -> NDArray[np.bool_]:
        mask = np.zeros(self.graph.network.node_count, bool)
        mask[np.fromiter(nodes, np.intp)] = True
        return mask
