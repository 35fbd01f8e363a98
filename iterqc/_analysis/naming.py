"""What a group is, in a few words. All of it may take a moment, so not on the window's thread."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._analysis.context import Context, group_key
from iterqc._analysis.phrases import Phrases
from iterqc._analysis.short_names import LONGEST, first_names, plain, short, stems
from iterqc._enrich.annotations import Annotations
from iterqc._enrich.enrichment import SIGNIFICANT, Background, Term, TermScores, background_of
from iterqc._enrich.statistics import Counts, Reals
from iterqc._enrich.term_index import Tally
from iterqc._model.errors import InputError
from iterqc._model.glossary import Glossary
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.wording import in_order

_ABOUT_AS_SIGNIFICANT = 0.7
"""As a share of the best term's log p."""
_SELDOM = 0.05
"""No more than this share of the other descriptions may have a phrase that names a group."""
_LEAST_WORTH = 0.1
"""Of a phrase: its overlap squared, times its merit. Below it, members' names say more."""
_THING = re.compile(r"(?i)^c$|component|localization|complex")
"""In the category of a term that names a thing, which a group of proteins is, and no activity."""
_BARE_ID = re.compile(r"GO:\d+")
"""All that a GAF file has without its ontology."""
_MOST_REMEMBERED = 50_000
_ONE_AT_A_TIME = Lock()
"""Cards and views ask at the same moment, and are to share the work."""


class GroupName(NamedTuple):
    text: str
    """Never empty, unless the group is."""
    basis: str
    """ "user", "term", "descriptions" or "members"."""
    term: Term | None = None
    """Of the most enriched terms, the one that fits best, whatever the basis."""
    top: Term | None = None
    """The term with the smallest p, if it is enriched."""


def name_group(network: Network, nodes: Sequence[int], context: Context) -> GroupName:
    """The user's name; else a term, a phrase of the descriptions, or the members' own names."""
    name = _namer(network, context.annotations).name(tuple(map(int, nodes)))
    own = context.names and context.names.get(group_key(network.ids[node] for node in nodes))
    return name._replace(text=own, basis="user") if own else name


def name_groups(
    network: Network, groups: Sequence[Sequence[int]], context: Context, progress: Progress
) -> list[GroupName]:
    """As `name_group`, but where names repeat, each after the first gets a mark of its own."""
    names, namesakes = [], defaultdict(list)
    for at, nodes in enumerate(groups):
        progress.tick()
        names.append(name := name_group(network, nodes, context))
        namesakes[name.text].append(at)
    taken = set(namesakes)
    for text, places in namesakes.items():
        if len(places) == 1:
            continue
        places.sort(key=lambda at: names[at].basis != "user")
        labels = {at: [network.labels[node] for node in groups[at]] for at in places}
        uses = Counter(label for each in labels.values() for label in each)
        for at in places[1:]:
            if names[at].basis != "user":
                rarest = sorted(in_order(labels[at]), key=uses.__getitem__)
                marks = (stems(labels[at], labels[places[0]]), *rarest, f"#{at + 1}")
                marked = (f"{text} ({first_names([m])})" for m in marks if m and m not in text)
                taken.add(unique := next((each for each in marked if each not in taken), text))
                names[at] = names[at]._replace(text=unique)
    return names


def name_parts(network: Network, parts: Sequence[Sequence[int]], context: Context) -> list[str]:
    """What sets each part of one group apart from the others; "" where nothing does."""
    namer, names = _namer(network, context.annotations), []
    for at, part in enumerate(parts):
        rest = [node for other, each in enumerate(parts) if other != at for node in each]
        own = context.names.get(group_key(network.ids[node] for node in part))
        names.append(own or (namer.contrast(part, rest) if len(part) > 1 else ""))
    return [name if names.count(name) == 1 else "" for name in names]


class _Namer:
    """Remembers its names, which cards, views and tables all ask for. Threads may share it."""

    def __init__(self, network: Network, annotations: Annotations | None) -> None:
        self._network = network
        self._background: Background | None = None
        with suppress(InputError):  # A cut may leave no annotated gene.
            self._background = background_of(network, annotations) if annotations else None
        self.name = lru_cache(_MOST_REMEMBERED)(self._name)

    def _name(self, nodes: tuple[int, ...]) -> GroupName:
        term = top = None
        if background := self._background:
            scores = background.scores(nodes)
            if (enriched := scores.fdr <= SIGNIFICANT).any():
                rivals = enriched & (scores.log_p <= _ABOUT_AS_SIGNIFICANT * scores.log_p[0])
                term, top = background.terms(scores, [self._fitting(scores, rivals), 0])
        # Neither a term of a few members nor a bare id says what the group is.
        if term and term.hits >= max(2, len(nodes) / 3) and not _BARE_ID.fullmatch(term.name):
            return GroupName(short(term.name), "term", term, top)
        if phrase := self._phrase(nodes, ()):
            return GroupName(phrase, "descriptions", term, top)
        labels = [self._network.labels[node] for node in nodes]
        return GroupName(self._stems(nodes, ()) or first_names(labels), "members", term, top)

    def contrast(self, part: Sequence[int], rest: Sequence[int]) -> str:
        if background := self._background:
            scores, others = background.scores(part), background.scores(rest)
            elsewhere = _hits_of(scores.terms, Tally(others.terms, others.hits))
            telling = _telling(scores.hits, len(part), elsewhere, len(rest))
            if (telling := telling & (scores.fdr <= SIGNIFICANT)).any():
                name = background.concept(scores.terms[self._fitting(scores, telling)]).name
                if not _BARE_ID.fullmatch(name):
                    return short(name, of_part=True)
        return self._phrase(part, rest) or self._stems(part, rest)

    def _fitting(self, scores: TermScores, among: NDArray[np.bool_]) -> int:
        """The row with the best overlap, favouring things and names that need no cutting."""
        background, rows = self._background, np.flatnonzero(among)
        assert background is not None
        overlaps = _overlap(scores.hits[rows], len(scores.members), scores.sizes[rows])

        def worth(row: int, overlap: float) -> tuple[float, int, int]:
            concept = background.concept(scores.terms[row])
            length, thing = len(plain(concept.name)), _THING.search(concept.category)
            return (
                overlap * (1 if length <= LONGEST else 0.9) * (1 if thing else 0.8),
                -length,
                -row,
            )

        return -max(map(worth, rows.tolist(), overlaps.tolist()))[-1]

    def _phrase(self, nodes: Sequence[int], rest: Sequence[int]) -> str:
        if not (phrases := self._phrases):
            return ""
        ids, size = self._network.ids, len(nodes)
        found, hits = phrases.tally(ids[node] for node in nodes)
        elsewhere = _hits_of(found, phrases.tally(ids[node] for node in rest))
        seldom = phrases.sizes[found] - hits <= _SELDOM * (len(phrases) - hits)
        kept = seldom & _telling(hits, size, elsewhere, len(rest))
        found, hits = found[kept], hits[kept]
        sizes = phrases.sizes[found]
        texts = [phrases.text(each) for each in found]
        merit = phrases.merit[found] * [1 if 1 < len(text) <= LONGEST else 0.5 for text in texts]
        # The closest fit wins. Failing one, a few of a large family are still well named by it.
        # One common word, such as "chain" or "processing", is no family.
        family = np.where([" " in text for text in texts], np.sqrt(sizes * hits), sizes)
        for spread in (sizes, family):
            if (worth := _overlap(hits, size, spread) ** 2 * merit).max(initial=0) >= _LEAST_WORTH:
                return short(texts[(worth * hits).argmax()])
        return ""

    def _stems(self, nodes: Sequence[int], rest: Sequence[int]) -> str:
        """Without a rest, a sample of the network shows which stems say nothing."""
        labels = self._network.labels
        others = rest or set(range(0, len(labels), len(labels) // 40 + 1)).difference(nodes)
        return stems([labels[node] for node in nodes], [labels[node] for node in others])

    @cached_property
    def _phrases(self) -> Phrases | None:
        with _ONE_AT_A_TIME:
            glossary = self._network.glossary
            return _phrases_of(glossary) if glossary.descriptions else None


_namers = lru_cache(maxsize=2)(_Namer)


def _namer(network: Network, annotations: Annotations | None) -> _Namer:
    with _ONE_AT_A_TIME:
        return _namers(network, annotations)


@lru_cache(maxsize=1)
def _phrases_of(glossary: Glossary) -> Phrases:
    return Phrases(glossary.descriptions)


def _overlap(hits: Counts, size: int, sizes: Counts | Reals) -> Reals:
    """From 0 to 1. To miss members is worse than to fit outsiders too."""
    return hits / (0.8 * size + 0.2 * sizes)


def _telling(hits: Counts, size: int, elsewhere: Counts, rest: int) -> NDArray[np.bool_]:
    """Which are true of most members, and of few in the rest of their group."""
    return (hits > max(1, size / 2)) & (4 * elsewhere * size <= hits * rest)


def _hits_of(terms: NDArray[np.int32], tally: Tally) -> Counts:
    counts = dict(zip(tally.terms.tolist(), tally.hits.tolist(), strict=True))
    return np.array([counts.get(term, 0) for term in terms.tolist()], np.int64)
