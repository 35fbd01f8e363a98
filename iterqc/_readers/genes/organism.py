"""Whose genes these are, by the way in which each organism's names are spelt."""

import re
from collections import Counter
from collections.abc import Iterable

from iterqc._model.accessions import without_prefix
from iterqc._stringdb.catalogue import ORGANISMS, proteome_of

HUMAN, MOUSE, RAT, ZEBRAFISH, YEAST = 9606, 10090, 10116, 7955, 4932

_IDS = {
    HUMAN: r"ENS[GTP][0-9]{11}.*|HGNC:[0-9]+|.*_HUMAN",
    MOUSE: r"ENSMUS[GTP][0-9]{11}.*|MGI:[0-9]+|.*_MOUSE",
    RAT: r"ENSRNO[GTP][0-9]{11}.*|RGD:[0-9]+|.*_RAT",
    ZEBRAFISH: r"ENSDAR[GTP][0-9]{11}.*|ZDB-GENE-.*|.*_DANRE",
    7227: r"FB(?:gn|pp|tr)[0-9]{7}|.*_DROME",
    6239: r"WBGene[0-9]{8}|.*_CAEEL",
    YEAST: r"Y[A-P][LR][0-9]{3}[WCwc](?:-[A-Za-z])?|S0000[0-9]{5}|.*_YEAST",
    284812: r"SP[ABC][CP][0-9A-Z]+\.[0-9]{2}c?(?:\.1)?|.*_SCHPO",
    3702: r"A[Tt][1-5CM][Gg][0-9]{5}(?:\.[0-9]+)?|.*_ARATH",
    511145: r"b[0-9]{4}|.*_ECOLI",
}
_OF_ANY = re.compile("|".join(f"(?P<t{taxon}>{pattern})" for taxon, pattern in _IDS.items()))
# Symbols tell less than ids. Each row: the taxon, a spelling, and the share that must have it.
_SYMBOLS = [
    (7227, r"C[GR][0-9]{4,5}", 0.1),
    (ZEBRAFISH, r"(?:si|zgc|wu):.+", 0.02),
    (6239, r"[a-z]{3,4}-[0-9]+(?:\.[0-9])?", 0.3),
    (511145, r"[a-z]{3}[A-Z]", 0.6),
    (YEAST, r"[A-Z]{3}[0-9]{1,3}[AB]?|Y[A-P][LR][0-9]{3}[WC].*", 0.9),
    (RAT, r"RGD[0-9]{6,}|AABR[0-9.]+", 0.01),
    (MOUSE, r"[A-Z][a-z][a-z0-9.-]*|[A-Z][0-9]+[a-z][a-z0-9]*|.*Rik", 0.7),
    (ZEBRAFISH, r"[a-z]{2}[a-z0-9.]+", 0.8),
    (HUMAN, r"(?![A-Z][0-9][A-Z0-9]{3}[0-9])[A-Z][A-Z0-9-]{1,9}|C[0-9XY]+orf[0-9]+", 0.7),
]
_FEWEST_SYMBOLS = 5
# A third of human symbols are spelt like yeast's, and people type short lists in lower case.
_FEWEST_OF = {YEAST: 8, ZEBRAFISH: 50}


def by_ids(names: Iterable[str]) -> int | None:
    """The taxon, if most of these are ids that only one organism has."""
    taxa = Counter(map(_of_id, filter(None, names)))
    taxon, count = taxa.most_common(1)[0] if taxa else (None, 0)
    return taxon if 2 * count > taxa.total() else None


def by_symbols(names: Iterable[str]) -> int | None:
    """The taxon whose custom these symbols follow. A rat's are mostly spelt as a mouse's are."""
    symbols = [name.partition(";")[0] for name in dict.fromkeys(names) if name]
    if len(symbols) < _FEWEST_SYMBOLS:
        return None
    for taxon, spelling, least in _SYMBOLS:
        if sum(map(bool, map(re.compile(spelling).fullmatch, symbols))) >= least * len(symbols):
            return taxon if len(symbols) >= _FEWEST_OF.get(taxon, 0) else None
    return None


def spell_differently(one: int, other: int) -> bool:
    """Whether symbols can tell these two apart. Nothing is known of the others' customs."""
    known = {taxon for taxon, _, _ in _SYMBOLS}
    return {one, other} <= known and {one, other} != {MOUSE, RAT}


def name_of(taxon: int) -> str:
    """Such as "mouse", to stand before "genes"."""
    name = next((each.name for each in ORGANISMS if each.taxon == taxon), f"taxon {taxon}")
    return name if taxon in (3702, 511145) else name.lower()


def _of_id(name: str) -> int | None:
    if (proteome := proteome_of(name)) and proteome.isdigit() and len(proteome) > 3:
        return int(proteome)
    match = _OF_ANY.fullmatch(without_prefix(name.partition(";")[0]))
    return int(str(match.lastgroup)[1:]) if match else None
