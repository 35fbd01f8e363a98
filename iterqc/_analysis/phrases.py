"""The phrases in the descriptions of proteins: who has each, and how well it would do as a name."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from iterqc._enrich.term_index import Tally, TermIndex

JOINERS = re.compile(
    "a|also|an|and|are|as|at|be|between|both|but|by|can|during|for|from|has|have|in|into|is|it|its"
    "|may|not|of|on|one|or|that|the|these|this|to|two|via|which|with"
)
"""English words that cannot begin or end a name."""

_WORD_OR_STOP = re.compile(r"\w(?:[\w'/+:.-]*[\w'+])?|[.,;:()\[\]]")
_MOST_CLAUSES = 3
"""A description says first what a protein is, and then wanders."""
_GENERIC = re.compile(
    "complex|component|domain|family|function|involved|member|probable|proteins?|putative|required"
    "|subunits?|uncharacterized|unknown"
)
"""Words that name nothing by themselves, in any organism."""
_ADJECTIVES = ("al", "ic", "ive", "ory", "ary", "lar", "ed", "small", "large")
"""Endings of words that cannot end a name."""
_BY_LENGTH = (0.85, 1.0, 0.99, 0.92)
"""What a name of one word is worth, one of two words, and so on."""


class Phrases:
    """Runs of up to four words, in any case, that occur more than once.

    Attributes:
        sizes: By phrase, how many descriptions have it.
        merit: By phrase, up to 1. It is low for one that is mostly a piece of a longer phrase,
            such as "mitochondrial inner", and for one that comes late in the descriptions.
    """

    def __init__(self, descriptions: Mapping[Hashable, str]) -> None:
        self._row = {node: row for row, node in enumerate(descriptions)}
        self._spellings, self._words, rows, clauses = _words(descriptions.values())
        words, spellings = self._words, [word.lower() for word in self._spellings]
        stop = np.array([not word[0].isalnum() for word in spellings])[words]
        edge = stop | np.array([bool(JOINERS.fullmatch(word)) for word in spellings])[words]
        # "Ribosomal protein" is complete before "L10", and so is "exosome" before "component".
        numbered = np.array([word[-1].isdigit() for word in spellings])[words]
        generic = np.array([bool(_GENERIC.fullmatch(word)) for word in spellings])[words]
        adjective = np.array([word.endswith(_ADJECTIVES) for word in spellings])[words]
        ends = np.where(edge | numbered, 1, 0.7 * generic)

        self._spans: list[tuple[int, int]] = []
        pairs, merits = [], []
        at = np.flatnonzero(~edge)
        phrase = np.zeros(len(at), np.int64)
        for length, worth in enumerate(_BY_LENGTH, 1):
            longer = phrase * len(spellings) + words[at + length - 1]
            _, phrase, counts = np.unique(longer, return_inverse=True, return_counts=True)
            kept = (counts[phrase] > 1) & ~stop[at + length - 1]
            at, phrase = at[kept], phrase[kept]
            says = np.any([~(generic | edge)[at + n] for n in range(length)], axis=0)
            says &= ~adjective[at + length - 1]
            joined = np.any([edge[at + n] for n in range(length)], axis=0)
            whole = says & ~edge[at + length - 1] & ~(joined & generic[at])
            places = at[whole]
            _, first, number = np.unique(phrase[whole], return_index=True, return_inverse=True)
            uses = np.bincount(number)
            ending = np.sqrt(np.bincount(number, ends[places + length]) / uses)
            each = (0.9 + 0.1 * edge[places - 1]) * 0.87 ** (clauses[places] + 2 * joined[whole])
            leading = np.where(np.bincount(number, clauses[places] == 0) > uses / 5, 1, 0.65)
            merits.append(worth * leading * (0.4 + 0.6 * ending) * np.bincount(number, each) / uses)
            pairs.append(np.column_stack((number + len(self._spans), rows[places])))
            self._spans += [(start, start + length) for start in places[first].tolist()]
        self._index = TermIndex(np.concatenate(pairs), len(self._row), len(self._spans))
        self.sizes, self.merit = self._index.sizes(), np.concatenate(merits)

    def __len__(self) -> int:
        """The number of descriptions."""
        return len(self._row)

    def tally(self, ids: Iterable[Hashable]) -> Tally:
        return self._index.tally(np.array([self._row[v] for v in ids if v in self._row], np.intp))

    def text(self, phrase: int) -> str:
        """As a name for all who have it, and so "TFIID" for "TFIID subunit"."""
        words = [self._spellings[word] for word in self._words[slice(*self._spans[phrase])]]
        spare = words[-1].lower() in ("subunit", "component")
        return " ".join(words[:-1] if spare and not words[-2].endswith(_ADJECTIVES) else words)


def _words(
    texts: Iterable[str],
) -> tuple[list[str], NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
    """Each distinct word in its usual case; and for all in turn its number, text and clause.

    Marks count as words, and each text ends with one.
    """
    found: list[str] = [";"]
    lengths, clauses = [1], [0]
    owners = [0]
    for row, text in enumerate(texts):
        for clause, part in enumerate(text.split("; ", _MOST_CLAUSES)[:_MOST_CLAUSES]):
            found += (words := _WORD_OR_STOP.findall(part + ";"))
            lengths.append(len(words))
            owners.append(row)
            clauses.append(clause)
    counts = Counter(found)
    usual = {word.lower(): word for word, _ in reversed(counts.most_common())}
    number = {word: at for at, word in enumerate(usual)}
    by_spelling = {word: number[word.lower()] for word in counts}
    numbers = np.fromiter(map(by_spelling.__getitem__, found), np.intp, len(found))
    return list(usual.values()), numbers, np.repeat(owners, lengths), np.repeat(clauses, lengths)
