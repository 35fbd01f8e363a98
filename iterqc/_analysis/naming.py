"""What a group is, in a few words."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from iterqc._analysis.context import Context, group_key
from iterqc._enrich.enrichment import SIGNIFICANT, Term, background_of
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.wording import in_order, some_of


class GroupName(NamedTuple):
    text: str
    """Never empty, unless the group is."""
    basis: str
    """ "user", "term", "descriptions" or "members"."""
    term: Term | None = None
    """The best enriched term, whatever the basis."""


def name_group(network: Network, nodes: Sequence[int], context: Context) -> GroupName:
    """It may take a moment, so not on the window's thread."""
    term = None
    if context.annotations and len(nodes):
        with suppress(InputError):  # A cut may leave no annotated gene.
            background = background_of(network, context.annotations)
            if ((scores := background.scores(nodes)).fdr <= SIGNIFICANT).any():
                term = next(background.terms(scores, [0]))
    if own := context.names.get(group_key(network.ids[node] for node in nodes)):
        return GroupName(own, "user", term)
    if term is not None:
        return GroupName(term.name, "term", term)
    return GroupName(some_of(in_order(network.labels[node] for node in nodes), 2), "members")


def name_parts(network: Network, parts: Sequence[Sequence[int]], context: Context) -> list[str]:
    """What sets each part of one group apart from the others; "" where nothing does."""
    return [name_group(network, part, context).text for part in parts]
