"""What happened at a branch, in words. Every number is the core's; its header lists them."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from iterqc._model.account import counted
from iterqc._model.network import Network
from iterqc._model.trace import RULES
from iterqc._native.solver import lib


def _are(count: int, plural: str) -> str:
    return f"{counted(count, plural)} {'is' if count == 1 else 'are'}"


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _signed(number: int) -> str:
    return f"{number:,}".replace("-", "\N{MINUS SIGN}")


class Sizes(NamedTuple):
    """Of a branch. `joined` and `dropped` are the candidates that its own rules settled."""

    members: int
    candidates: int
    joined: int
    dropped: int


@dataclass(frozen=True)
class Narrator:
    """For the branches of one subproblem. `screened_by` is a place in `RULES`, or negative."""

    network: Network
    root: int
    k: int
    screened_by: int

    def tell(self, branch: Any, parent: Any, sizes: Sizes, whole: bool) -> tuple[str, list[int]]:
        """The sentences, and the nodes that they name."""
        parts, named = [], []
        members, candidates = sizes.members, sizes.candidates
        if parent:
            parts.append(
                f"{self._name(parent.node)} is {'taken in' if branch.takes else 'left out'}."
            )
            named.append(parent.node)
        parts += self._narrowed(branch, sizes)
        if self.screened_by >= 0:
            named.append(self.root)
        if self.screened_by == lib.IQC_HAND_DOWN:
            parts.append(
                f"An earlier step had already ruled {self._name(self.root)} out for this size."
            )
        if self.screened_by == lib.IQC_SEMIDEFINITE:
            parts.append(
                f"No {branch.target:,} nodes in the part of the core with {self._name(self.root)} "
                f"can have {branch.target - self.k:,} partners each. A weighted sum of conditions "
                "on every pair of them showed that for all at once, and was checked in integers."
            )
        elif branch.ending == lib.IQC_CLOSED:
            parts.append(self._closed(branch.evidence, branch.target))
            named += [node for node in branch.evidence.nodes if node >= 0]
        elif branch.ending == lib.IQC_PLEX:
            size = members + candidates
            parts.append(
                f"The {counted(size, 'nodes')} left here form a {self.k:,}-plex"
                f"{self._in_quorum()}, so the search now asks for {size + 1:,} or more."
            )
        elif branch.ending == lib.IQC_SPLIT:
            parts.append(
                f"With {counted(members, 'members')} and {counted(candidates, 'candidates')}, "
                f"{branch.target:,} may still be reached{self._in_possible(branch)}, so the search "
                f"tries with {self._name(branch.node)} and without."
            )
            named.append(branch.node)
        elif self.screened_by < 0:
            parts.append(
                "The step ended before the search got any further here."
                if whole
                else "The recording reached its limit before the search got any further here."
            )
        return " ".join(parts), list(dict.fromkeys(named))

    def network_of(self, branch: Any) -> int | None:
        """Of several, the one in which a rule closed it."""
        evidence = branch.evidence
        closed = branch.ending == lib.IQC_CLOSED and evidence.cause != lib.IQC_FEW_NETWORKS
        return evidence.network if self.network.parts and closed and evidence.network >= 0 else None

    def _name(self, node: int) -> str:
        """As “Node 12” if it is a number, which would be read as a count."""
        name = self.network.labels[node]
        return f"Node {name}" if name.isdigit() else name

    def _in_quorum(self) -> str:
        layering = self.network.layering
        return f" in {layering.at_least} of the networks" if layering else ""

    def _in_possible(self, branch: Any) -> str:
        return f" in {branch.networks.bit_count()} of the networks" * bool(self.network.layering)

    def _narrowed(self, branch: Any, sizes: Sizes) -> list[str]:
        moves = [f"take in {counted(sizes.joined, 'candidates')}"] * bool(sizes.joined)
        moves += [f"drop {counted(sizes.dropped, 'candidates')}"] * bool(sizes.dropped)
        # The core does not count what degrees alone drop, and the rules before `forced` screen.
        rules = [
            RULES[at]
            for at in range(lib.IQC_FORCED, lib.IQC_LOCAL_SEARCH)
            if branch.fired >> at & 1
        ]
        which = (
            f", by {_listed([f'“{rule}”' for rule in ('degree', *rules)])}"
            if rules and branch.ending == lib.IQC_SPLIT
            else ""
        )
        return [f"The rules {_listed(moves)}{which}."] if moves else []

    def _closed(self, evidence: Any, target: int) -> str:
        layering = self.network.layering
        if layering and evidence.cause == lib.IQC_FEW_NETWORKS:
            text = "A network drops out where it needs a node that has gone, or has lost a member."
        else:
            text = self._reason(evidence, target)
            if not layering or evidence.network < 0:
                return text
            parts = self.network.parts
            name = parts[evidence.network].name if parts else f"network {evidence.network + 1}"
            text = f"In {name}: {text}"
        return (
            f"{text} That leaves {evidence.networks_left} of the {layering.count} networks, and "
            f"{layering.at_least} {'is' if layering.at_least == 1 else 'are'} needed."
        )

    def _reason(self, evidence: Any, target: int) -> str:
        a, b, c, d, *_ = evidence.numbers
        root = self._name(self.root)
        who = self._name(evidence.nodes[0]) if evidence.nodes[0] >= 0 else root
        partners = target - self.k
        needed = f"and {target:,} {'is' if target == 1 else 'are'} needed"
        match evidence.cause:
            case lib.IQC_ROOT_FAR:
                return f"{root} is more than two steps from a node that the group must include."
            case lib.IQC_INCLUDED_EARLIER:
                return (
                    f"{who} must be included, but was peeled before {root}, whose subproblem "
                    "holds only nodes peeled later."
                )
            case lib.IQC_INCLUDED_LOST:
                return (
                    f"{who} must be included, but shares too few partners with {root} to be one "
                    f"of its candidates{self._in_quorum()}."
                )
            case lib.IQC_ROOT_FEW_LATER:
                return f"Only {_are(a, 'nodes')} left when {root} is peeled, {needed}."
            case lib.IQC_ROOT_FEW_PARTNERS:
                where = self._in_quorum() if evidence.network < 0 else ""
                return (
                    f"Among the nodes peeled after it, {root} can count on only "
                    f"{counted(a, 'partners')}{where}, and needs {partners:,}."
                )
            case lib.IQC_ROOT_FEW_SHARED:
                return (
                    f"{root} needs {counted(partners, 'partners')} that each share {c:,} of its "
                    f"other partners. Of its {a:,} peeled later, at most {b:,} can."
                )
            case lib.IQC_ROOT_LOW_SUM:
                return (
                    f"Summed over {counted(target - 1, 'other members')}, the partners that they "
                    f"share with {root} must come to {b:,}; the best choice reaches at most {a:,}."
                )
            case lib.IQC_ROOT_THIN_BESIDE_HUBS:
                hubs = who + f" and {counted(a - 1, 'more hubs')}" * (a > 1)
                return (
                    f"Even if {hubs} touched every node, the other partners of {root} could not "
                    f"each have {partners:,} in a group of {target:,}: too few nodes touch several "
                    "of them."
                )
            case lib.IQC_ROOT_SIEVED:
                return (
                    "Hubs touch most of this network, so every node was tested before any "
                    f"subproblem began. The partners of {root} could not each have {partners:,} in "
                    f"a group of {target:,}, with the nodes that had not failed before it."
                )
            case lib.IQC_ROOT_FEW_NEAR:
                near = (
                    f"or share {max(b, 1):,} of them" if self.k > 1 else "and could be in a clique"
                )
                return (
                    f"Of the nodes peeled after {root}, those that are its partners {near} "
                    f"number {a:,}; at most {a + 1:,} can be reached, {needed}."
                )
            case lib.IQC_ROOT_FEW_VOTES:
                return (
                    f"Only {counted(a, 'nodes')} could join {root}{self._in_quorum()}; at most "
                    f"{a + 1:,} can be reached, {needed}."
                )
            case lib.IQC_MISSES_TOO_MANY:
                return (
                    f"{who} misses {counted(a, 'other members')}, and in a {self.k:,}-plex it may "
                    f"miss only {self.k - 1:,}."
                )
            case lib.IQC_FEW_LEFT:
                return f"Only {_are(a, 'nodes')} left as members or candidates, {needed}."
            case lib.IQC_FEW_PARTNERS_LEFT:
                return (
                    f"{who} has only {counted(a, 'partners')} left among the members and "
                    f"candidates, and needs {partners:,} in a {self.k:,}-plex of {target:,}."
                )
            case lib.IQC_PARTS_FALL_SHORT:
                return (
                    f"{self._earlier_parts(evidence)} {who} already misses "
                    f"{counted(self.k - 1 - a, 'members')}, so it can take only {a:,} of the "
                    f"{counted(b, 'other candidates')} that it misses; at most {c:,} can be "
                    f"reached, {needed}."
                )
            case lib.IQC_FEW_COLOURS:
                return (
                    f"The {counted(b, 'candidates')} can be given {counted(c, 'colours')} with no "
                    f"edge inside a colour, and a clique takes one node of each; with "
                    f"{counted(a, 'members')}, at most {a + c:,} can be reached, {needed}."
                )
            case lib.IQC_OVER_BUDGET:
                return (
                    f"{a:,} of the members can together bear {counted(b, 'more missing edges')}, "
                    f"but even the best choice of {counted(c, 'new members')} would bring {d:,}."
                )
            case lib.IQC_NEGATIVE_SUM:
                return (
                    f"The members cannot all have {partners:,} partners. Added up, with weights "
                    "chosen for this branch, those conditions would give 0 or more. But the best "
                    f"{a:,} of the {counted(b, 'candidates')} raise the sum only from {_signed(c)} "
                    f"to {_signed(d)}."
                )
        raise ValueError(f"The core gave an unknown cause, {evidence.cause}.")

    def _earlier_parts(self, evidence: Any) -> str:
        *_, count, slack, size = evidence.numbers
        names = [self._name(node) for node in list(evidence.nodes)[1:] if node >= 0]
        if count == 1:
            return (
                f"{names[0]} already misses {counted(self.k - 1 - slack, 'members')}, so it can "
                f"take only {slack:,} of the {counted(size, 'candidates')} that it misses."
            )
        names += [counted(count - 2, "more members")] * (count > 2)
        return (
            f"{_listed(names)} can together take only {slack:,} of the {size:,} candidates that "
            "one or another of them misses."
        )
