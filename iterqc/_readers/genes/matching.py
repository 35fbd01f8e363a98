"""Which node of a network each row of a gene table is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.genes import Fate, GeneColumn, Genes, GeneTable
from iterqc._model.glossary import LACKING
from iterqc._model.names import meanings
from iterqc._model.network import Network
from iterqc._readers.genes import doubts
from iterqc._readers.genes.columns import candidates, names_in, spread
from iterqc._readers.genes.proposal import lists_only_hits
from iterqc._readers.spelling import looks_damaged
from iterqc._readers.wording import listed, quoted

_SEVERAL = re.compile("[;,/|_: ]")
_MEMBERS = re.compile(r"\s*(?:;|,|///)\s*")
_TWO_NAMES = re.compile(r"(ENS[A-Z]*[0-9]{11}(?:\.[0-9]+)?)[_: ](.+)|(\S+) \((\w+)\)")
_AS_GOOD = 0.99
_DECOY = ("REV__", "CON__", "rev_", "contam_", "Cont_", "DECOY_", "decoy_")
_DECOY_COLUMNS = {"reverse", "potential contaminant", "contaminant", "decoy"}


@dataclass(frozen=True)
class _Matcher:
    meant: Callable[[str], list[int]]

    def __call__(self, name: str) -> list[int]:
        """All that a cell may mean. Of a protein group, the first member that is one node."""
        if (found := self.meant(name)) or not _SEVERAL.search(name):
            return found
        each = self.members(name)
        sure = (found for found in each if len(found) == 1 and found != [LACKING])
        return next(sure, None) or max(each, key=len, default=[])

    def members(self, name: str) -> list[list[int]]:
        """TCGA writes "A1BG|1" for one gene, and UniProt "sp|P04637|P53_HUMAN"."""
        members = [member for member in _MEMBERS.split(name) if not member.startswith(_DECOY)]
        return [self.meant(member) or self._by_parts(member) for member in members]

    def _by_parts(self, name: str) -> list[int]:
        parts = name.split("|")[2 * name.startswith(("sp|", "tr|")) :] if "|" in name else ()
        if coded := _TWO_NAMES.fullmatch(name):
            parts = list(filter(None, coded.groups()))
        return next(filter(None, map(self.meant, parts)), [])


def match_genes(table: GeneTable, source: Network, column: str | None = None) -> Genes:
    """`source` is the network before any cut-off. By default, the column that matches best."""
    match = _Matcher(meanings(source))
    tried = [table.column(column)] if column else candidates(table)
    ranked = _ranked(tried, match) if len(tried) > 1 else tried
    for chosen in ranked:
        names = names_in(chosen)
        nodes, fates = _fates(names, _decoys(table), match)
        if Fate.MATCHED in fates:
            break
    else:
        raise InputError(doubts.why_no_match(table, source, ranked, _better(table, column, match)))
    return Genes(
        table=table,
        column=chosen.name,
        nodes=np.array(nodes, np.int32),
        ids=source.ids,
        fates=np.array(fates, np.uint8),
        only_hits=lists_only_hits(table),
        alias_files=source.glossary.alias_files,
        notes=tuple(_notes(names, nodes, match)),
        warnings=tuple(doubts.warnings(names, fates, source)),
    )


def _ranked(columns: list[GeneColumn], match: _Matcher) -> list[GeneColumn]:
    """Of those that match about as well as the best, the leftmost leads."""
    merits = {column: _merit(column, match) for column in columns}
    enough = _AS_GOOD * max(merits.values())
    return sorted(columns, key=lambda column: -min(merits[column], enough))


def _merit(column: GeneColumn, match: _Matcher) -> int:
    """How many different nodes a sample names. One spelt out counts for more than a number."""
    found = map(match, names_in(column, spread(len(column))))
    nodes = {each[0] for each in found if len(each) == 1} - {LACKING}
    return len(nodes) * (10 if column.numbers is None else 9)


def _better(table: GeneTable, column: str | None, match: _Matcher) -> str:
    """A column that would match, if the user chose one that does not."""
    others = (each for each in candidates(table) if column and each is not table.column(column))
    return next((each.name for each in others if _merit(each, match)), "")


def _decoys(table: GeneTable) -> set[int]:
    rows: set[int] = set()
    for column in table.columns:
        if column.name.casefold().replace(".", " ").replace("_", " ") in _DECOY_COLUMNS:
            rows.update(at for at, mark in enumerate(column.texts) if mark in ("+", "TRUE", "True"))
        elif "protein" in column.name.casefold():
            rows.update(at for at, name in enumerate(column.texts) if name.startswith(_DECOY))
    return rows


def _fates(names: Sequence[str], decoys: set[int], match: _Matcher) -> tuple[list[int], list[Fate]]:
    among_words = sum(map(str.isdecimal, names)) * 10 < len(names)
    nodes, fates = [-1] * len(names), []
    seen = set()
    for row, name in enumerate(names):
        if row in decoys or name.startswith(_DECOY):
            fate = Fate.DECOY
        elif not name:
            fate = Fate.BLANK
        elif (not (found := match(name)) or name.isdecimal()) and looks_damaged(name, among_words):
            # Among symbols, 44621 is the first of March and not the gene with that Entrez id.
            fate = Fate.DATE
        elif len(found) != 1:
            fate = Fate.AMBIGUOUS if found else Fate.UNKNOWN
        elif (node := found[0]) == LACKING:
            fate = Fate.ABSENT
        else:
            fate = Fate.REPEATED if node in seen else Fate.MATCHED
            nodes[row] = node
            seen.add(node)
        fates.append(fate)
    return nodes, fates


def _notes(names: Sequence[str], nodes: Sequence[int], match: _Matcher) -> list[str]:
    groups = (
        name
        for name, node in zip(names, nodes, strict=True)
        if node >= 0 and _SEVERAL.search(name) and not match.meant(name)
    )
    mixed = [
        name
        for name in groups
        if len({found[0] for found in match.members(name) if len(found) == 1} - {LACKING}) > 1
    ]
    if not mixed:
        return []
    return [
        f"{counted(len(mixed), 'protein groups')} held several genes of the network, such as "
        f"{listed(map(quoted, mixed[:1]))}. The first member that matches stands for its group."
    ]
