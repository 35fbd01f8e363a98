"""Why a node is, or is not, in the best group at some step."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from iterqc._model.account import counted
from iterqc._model.gamma import partners_needed
from iterqc._model.network import Network, Nodes
from iterqc._model.result import Result
from iterqc._model.several import in_how_many
from iterqc._model.trace import Kind, Removal, Rule, Trace
from iterqc._model.wording import some_of
from iterqc._replay.scene import partners_by_network, removed_at, short_of_partners
from iterqc._replay.sentences import in_quorum

RULE_NAMES = {
    Rule.DEGREE: "degree",
    Rule.COMMON_NEIGHBOURS: "common neighbours",
    Rule.NEIGHBOURHOOD: "neighbourhood",
    Rule.INCLUDE: "distance",
}

_REASONS = {
    Rule.DEGREE: "it had fewer than that among the nodes left",
    Rule.COMMON_NEIGHBOURS: "too few of its partners had enough partners in common with it",
    Rule.NEIGHBOURHOOD: "supposing it to be a member left too few others who could be",
    Rule.INCLUDE: "it is too far from the nodes that the group must include",
}
_MOST_NAMED = 5


@dataclass(frozen=True, kw_only=True)
class Standing:
    """Where one node stands.

    Attributes:
        member: Whether it is in the best group.
        partners: How many members of the best group it touches; of several networks, in as
            many as a group has to be dense in.
        needed: How many it needs to be a member, or to become one more.
        step: The step that ruled it out, if one has.
        rule: The rule that did.
        paragraphs: All of this in words. Plain text.
    """

    member: bool
    partners: int
    needed: int
    step: int | None = None
    rule: Rule | None = None
    paragraphs: tuple[str, ...]


def why_not(network: Network, trace: Trace, index: int, node: int) -> Standing:
    """What the run knew about `node` after `trace.steps[index]`."""
    step = trace.steps[index]
    standing = _beside(
        network, step.best, trace.gamma, node, "The run had not found that larger group yet."
    )
    if standing.member:
        return standing
    paragraphs = list(standing.paragraphs)
    when, removal = _ruling(network, trace, index, node) or (None, None)
    if when is not None and removal is not None:
        paragraphs.append(_ruled_out(trace, when, removal))
    elif step.lower < step.upper:
        paragraphs.append("No rule has removed it up to this step.")
    else:
        paragraphs.append(
            f"No rule had to remove it: the bounds show that no group is larger than "
            f"{step.upper:,}, with it or without it."
        )
    rule = removal.rule if removal else None
    return replace(standing, step=when, rule=rule, paragraphs=tuple(paragraphs))


def why_not_in(network: Network, group: Result, taken: Nodes, node: int) -> Standing:
    """The same for a group without a run, which was chosen among the nodes not `taken`."""
    if node in taken:
        otherwise = "But an earlier module has it, and modules do not overlap."
    elif group.proven:
        otherwise = "But this group was chosen among the best supported interactions only."
    else:
        otherwise = "The search ended before it found that larger group."
    return _beside(network, np.array(group.indices, np.int32), group.gamma, node, otherwise)


def _subject(network: Network, node: int) -> str:
    """The node's name, as “Node 12” if it is a number, which would be read as a count."""
    name = network.labels[node]
    return f"Node {name}" if name.isdigit() else name


def _beside(network: Network, group: Nodes, gamma: Fraction, node: int, otherwise: str) -> Standing:
    """`otherwise` explains why a node that could join has not."""
    name, size, member = _subject(network, node), len(group), node in group
    layering = network.layering
    each = np.sort(partners_by_network(network, group)[:, node])
    partners = int(each[-(layering.at_least if layering else 1)])
    where = f" in {in_how_many(layering.at_least, layering.count)}" if layering else ""
    has = "can count on" if layering else "has"
    needed = partners_needed(gamma, size + (not member))
    text = f"{name} {has} {counted(partners, 'partners')} in the group of {size:,}{where}"
    if member:
        text = (
            f"{name} is in the group of {size:,}. It {has if layering else 'touches'} "
            f"{partners:,} of the other members{where}, and needs {needed:,}."
        )
    elif partners < needed:
        text += f", and would need {needed:,} to join it."
    elif len(short := short_of_partners(network, gamma, np.append(group, np.int32(node)))):
        names = some_of([network.labels[other] for other in short], _MOST_NAMED)
        text += (
            f", and needs only {needed:,}. But with one more member, "
            f"{names} would fall short of {needed:,}{' in too many networks' * bool(layering)}."
        )
    else:
        text += f", enough to join it. {otherwise}"
    return Standing(
        member=member, partners=partners, needed=needed, paragraphs=(text,) * bool(size)
    )


def _ruling(network: Network, trace: Trace, index: int, node: int) -> tuple[int, Removal] | None:
    """The removal for good, or else the latest one, which speaks of the smallest groups."""
    for_good = int(removed_at(network, trace)[node])
    ranks = np.flatnonzero(trace.peel_order == node)
    for when in [for_good] if for_good <= index else range(index, -1, -1):
        for removal in trace.steps[when].removals:
            if removal.peel_start is None:
                if node in removal.nodes:
                    return when, removal
            elif 0 <= int(ranks[0]) - removal.peel_start < len(removal.nodes):
                return when, removal
    return None


def _ruled_out(trace: Trace, when: int, removal: Removal) -> str:
    step = trace.steps[when]
    reason = _REASONS[removal.rule]
    if removal.rule is not Rule.INCLUDE:
        needs = counted(removal.needed, "partners") + in_quorum(trace)
        reason = f"each member needs at least {needs}, and {reason}"
    if step.kind is Kind.ITERATION:
        what = f"set it aside while looking for a {step.k:,}-plex of {removal.size:,} or more"
    else:
        what = f"ruled it out of every group of {removal.size:,} or more"
    return f"Step {when:,} {what}, by the {RULE_NAMES[removal.rule]} rule: {reason}."
