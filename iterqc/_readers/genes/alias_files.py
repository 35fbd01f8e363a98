"""What a file of aliases says: STRING's protein.aliases, or any table with one gene a row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iterqc._model.accessions import UNIPROT, plain, without_prefix
from iterqc._model.glossary import Keys, Precedence, keys_in, keys_of
from iterqc._readers import numbers
from iterqc._readers.genes.columns import spread
from iterqc._readers.genes.grid import TableTop, is_name, read_columns, share
from iterqc._readers.rows import Sheet
from iterqc._readers.scanner import Column, Pool, Rules, scan
from iterqc._stringdb.catalogue import proteome_of

# These fit STRING's sources as well as the headings of other tables.
SYNONYMS = re.compile(r"(?i)synonym|alias|prev|former|other|(?<![a-z])(old|alt)|recname|archive")
_OFFICIAL = re.compile(
    r"(?i)(_name|symbol|primary|orderedlocusnames|entrezgene|hgnc|hugo"
    r"|_gene|_uniprot|_ids?|geneid)$"
)
_NO_NAMES = re.compile(
    r"(?i)pdb|descr|product|_full|_ec$|reactome|merops|chembl|uniparc|_phi$|_go$|pathway|paralog"
    r"|family|group|enzyme|pubmed|date(?![a-z]{2})|location|chrom|status|type|tax|organism|species"
    r"|ortholog|homolog|mgd|rgd_id|^source$|trans_name"
)
_ENTREZ = re.compile(r"(?i)entrez|gene[ _.]?id|ncbi")
_OF_UNIPROT = re.compile(r"(?i)uniprot(_ids?|_ac)?$")
_LIST_MARKS = re.compile(r"\s*(?:\||;|,(?![0-9]\b(?<=[A-Z][0-9],[0-9]))|///)\s*")
_IGNORED = len(Precedence)


@dataclass(frozen=True)
class Claims:
    """Names, and the gene of each. Genes are numbered as the file has them.

    Attributes:
        titles: Pairs of a gene and a name of it that a network may have, spelt exactly so.
        uniprot: Accessions, by gene.
        entrez: NCBI's ids, by gene.
    """

    keys: Keys
    genes: NDArray[np.int32]
    precedences: NDArray[np.uint8]
    titles: list[tuple[int, str]]
    uniprot: dict[int, str]
    entrez: dict[int, str]


def is_from_string(top: TableTop) -> bool:
    """Whether the rows are a protein of STRING's, an alias and its source."""
    if [cell.casefold() for cell in top.header[1:3]] == ["alias", "source"]:
        return True
    rows = [row for row in top.body if len(row) > 2 and proteome_of(row[0])]
    sourced = sum(bool(re.match("Ensembl|UniProt|KEGG|BLAST|RefSeq", row[2])) for row in rows)
    return 2 * sourced > len(top.body)


def read_claims(sheet: Sheet, top: TableTop) -> Claims:
    return _from_string(sheet, top) if is_from_string(top) else _from_table(sheet, top)


def _about_source(source: str) -> tuple[int, bool, bool]:
    """The precedence of its aliases, and whether they are NCBI's ids or UniProt's.

    Releases before 12 list several sources on one row, of which the best counts.
    """
    useful = [each for each in source.split() if not _NO_NAMES.search(each)]
    official = any(_OFFICIAL.search(each) and not SYNONYMS.search(each) for each in useful)
    precedence = Precedence.OFFICIAL if official else Precedence.SYNONYM if useful else _IGNORED
    return precedence, any(map(_ENTREZ.search, useful)), any(map(_OF_UNIPROT.search, useful))


def _from_string(sheet: Sheet, top: TableTop) -> Claims:
    protein, alias, source = columns = [Column(at, Pool()) for at in range(3)]
    sources: list[tuple[int, bool, bool]] = []
    accessions: list[tuple[tuple[int, bool], int, str]] = []
    entrez: dict[int, str] = {}
    parts = []
    rules = Rules(sheet.separator, multiline=False)
    for block in scan(sheet.text.blocks(), rules, columns, skip=top.start - 1):
        # An empty cell has the code -1, and so takes the last of each of these.
        names = _PackedNames(alias.pool.joined(0) + b"\0")
        alias.pool.clear()
        sources += map(_about_source, source.pool.texts(len(sources)))
        about = np.array([*sources, (Precedence.SYNONYM, False, False)], np.uint8)
        genes, codes = block.codes[protein], block.codes[alias]
        precedences, of_entrez, of_uniprot = about.T.take(block.codes[source], axis=1)
        is_number = names.are_numbers()[codes]
        # Other databases number their entries too, and those would pass for Entrez ids.
        kept = (genes >= 0) & (codes >= 0) & (precedences != _IGNORED) & (is_number <= of_entrez)
        parts.append((keys_in(names.text)[codes[kept]], genes[kept], precedences[kept]))
        for gene, code in np.column_stack((genes, codes))[kept & is_number].tolist():
            entrez.setdefault(gene, names[code])
        chosen = np.column_stack((genes, codes, precedences))[kept & (of_uniprot > 0)]
        for gene, code, precedence in chosen.tolist():
            if UNIPROT.fullmatch(name := names[code]):
                # Reviewed entries mostly start with O, P or Q.
                accessions.append(((precedence, name[0] not in "OPQ"), gene, name))
    ids = protein.pool.texts(0)
    titles = [*enumerate(ids), *enumerate(map(without_prefix, ids))]
    own = _claims(titles, [Precedence.OFFICIAL] * len(titles))
    keys, genes, precedences = map(np.concatenate, zip(*parts, own, strict=True))
    uniprot = {gene: name for _, gene, name in sorted(accessions, reverse=True)}
    return Claims(keys, genes, precedences, titles, uniprot, entrez)


class _PackedNames:
    """Names that each end in a zero byte. To make strings of millions would take seconds."""

    def __init__(self, text: bytes) -> None:
        self.text, self._bytes = text, np.frombuffer(text, np.uint8)
        self._starts = np.append(0, np.flatnonzero(self._bytes == 0) + 1)

    def __getitem__(self, at: int) -> str:
        return self.text[self._starts[at] : self._starts[at + 1] - 1].decode()

    def are_numbers(self) -> NDArray[np.bool_]:
        others = (self._bytes - ord("0") > 9) & (self._bytes != 0)
        return np.asarray(~np.logical_or.reduceat(others, self._starts[:-1]))


def _claims(
    named: Sequence[tuple[int, str]], precedences: Sequence[int]
) -> tuple[Keys, NDArray[np.int32], NDArray[np.uint8]]:
    genes = np.array([gene for gene, _ in named], np.int32)
    return keys_of([name for _, name in named]), genes, np.array(precedences, np.uint8)


def _from_table(sheet: Sheet, top: TableTop) -> Claims:
    columns = read_columns(sheet, top)
    precedences = _precedences_of(columns)
    if len(precedences) < 2:
        precedences.clear()
    # A gene may come on several rows, with another synonym on each.
    leading = next((name for name in precedences if precedences[name] == Precedence.OFFICIAL), None)
    first_rows: dict[str, int] = {}
    gene_of = [
        row if numbers.is_missing(cell) else first_rows.setdefault(cell, row)
        for row, cell in enumerate(columns[leading] if leading else ())
    ]
    every: list[tuple[int, str]] = []
    titles: list[tuple[int, str]] = []
    levels: list[int] = []
    uniprot: dict[int, str] = {}
    entrez: dict[int, str] = {}
    for heading, precedence in precedences.items():
        cells = zip(gene_of, columns[heading], strict=True)
        named = [(gene, plain(name)) for gene, cell in cells if cell for name in _split(cell)]
        every += named
        levels += [precedence] * len(named)
        if precedence == Precedence.OFFICIAL:
            titles += named
            trial = [named[at][1] for at in spread(len(named))]
            if share(trial, lambda name: bool(UNIPROT.fullmatch(name))) > 0.8:
                uniprot = dict(reversed(named)) | uniprot
            elif _ENTREZ.search(heading) and share(trial, str.isdigit) > 0.8:
                entrez = dict(reversed(named)) | entrez
    return Claims(*_claims(every, levels), titles, uniprot, entrez)


def _precedences_of(columns: Mapping[str, Sequence[str]]) -> dict[str, Precedence]:
    """The columns that hold names, as against descriptions, places, dates and measurements."""
    precedences: dict[str, Precedence] = {}
    for at, (heading, cells) in enumerate(columns.items()):
        filled = [cell for cell in cells if cell and cell not in ("-", "NA")]
        trial = [filled[row] for row in spread(len(filled))]
        names = [name for cell in trial for name in _split(cell)]
        if _NO_NAMES.search(heading) or 20 * len(set(trial)) < len(trial):
            continue
        numbered = _ENTREZ.search(heading) or not at or heading.startswith("Column ")
        if share(names, is_name) > 0.7 or (
            numbered and share(map(plain, names), str.isdigit) > 0.7
        ):
            several = len(names) > 1.1 * len(trial) and not re.search(r"(?i)uniprot|id", heading)
            synonyms = precedences and (SYNONYMS.search(heading) or several)
            precedences[heading] = Precedence.SYNONYM if synonyms else Precedence.OFFICIAL
    return precedences


def _split(cell: str) -> list[str]:
    """UniProt lists a protein's symbols with spaces between them."""
    names = [cell] if cell.isalnum() else _LIST_MARKS.split(cell)
    if len(names) == 1 and " " in cell and not re.search(r"\b[a-z]{3,}\b", cell):
        names = cell.split()
    return [name for name in names if name and name not in ("-", "NA", "#N/A")]
