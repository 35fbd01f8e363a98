"""What a file of aliases says: STRING's protein.aliases, or any table with one gene a row."""

import re
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from iterqc._model.accessions import UNIPROT, plain, without_prefix
from iterqc._model.glossary import Keys, Standing, keys_of
from iterqc._readers import numbers
from iterqc._readers.genes.columns import spread
from iterqc._readers.genes.grid import Shape, is_name, read_columns, share
from iterqc._readers.rows import Sheet
from iterqc._readers.scanner import Block, Column, Pool, Rules, scan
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
_IGNORED = len(Standing)


@dataclass
class Claims:
    """Names, and the gene of each. Genes are numbered as the file has them.

    Attributes:
        titles: Pairs of a gene and a name of it that a network may have, spelt exactly so.
        uniprot: Accessions, by gene.
        entrez: NCBI's ids, by gene.
    """

    keys: Keys
    genes: NDArray[np.int32]
    standings: NDArray[np.uint8]
    titles: list[tuple[int, str]]
    uniprot: dict[int, str] = field(default_factory=dict)
    entrez: dict[int, str] = field(default_factory=dict)


def is_from_string(shape: Shape) -> bool:
    """Whether the rows are a protein of STRING's, an alias and its source."""
    if [cell.casefold() for cell in shape.header[1:3]] == ["alias", "source"]:
        return True
    rows = [row for row in shape.body if len(row) > 2 and proteome_of(row[0])]
    sourced = sum(bool(re.match("Ensembl|UniProt|KEGG|BLAST|RefSeq", row[2])) for row in rows)
    return 2 * sourced > len(shape.body)


def read_claims(sheet: Sheet, shape: Shape) -> Claims:
    return _from_string(sheet, shape) if is_from_string(shape) else _from_table(sheet, shape)


def _standing_of_source(source: str) -> int:
    """Releases before 12 list several sources on one row, of which the best counts."""
    useful = [each for each in source.split() if not _NO_NAMES.search(each)]
    official = any(_OFFICIAL.search(each) and not SYNONYMS.search(each) for each in useful)
    return Standing.OFFICIAL if official else Standing.SYNONYM if useful else _IGNORED


def _from_string(sheet: Sheet, shape: Shape) -> Claims:
    protein, alias, source = columns = [Column(at, Pool()) for at in range(3)]
    sources: list[str] = []
    names = _Names(alias.pool)
    accessions: dict[int, tuple[int, str]] = {}
    entrez: dict[int, str] = {}
    parts = []
    rules = Rules(sheet.separator, multiline=False)
    for block in scan(sheet.text.blocks(), rules, columns, skip=shape.start - 1):
        sources += source.pool.texts(len(sources))
        genes, codes, origins = (block.codes[column] for column in columns)
        keys, is_number = names.of(codes)
        standings = np.array([*map(_standing_of_source, sources), Standing.SYNONYM], np.uint8)[
            origins
        ]
        of_entrez, of_uniprot = (
            np.array([*(bool(kind.search(each)) for each in sources), False])[origins]
            for kind in (_ENTREZ, _OF_UNIPROT)
        )
        # Other databases number their entries too, and those would pass for Entrez ids.
        kept = (genes >= 0) & (codes >= 0) & (standings != _IGNORED) & (of_entrez | ~is_number)
        parts.append((keys[kept], genes[kept], standings[kept]))
        for row, text in _aliases_at(block, kept & of_entrez & is_number, rules):
            entrez.setdefault(int(genes[row]), text)
        for row, text in _aliases_at(block, kept & of_uniprot, rules):
            if UNIPROT.fullmatch(text):
                # Reviewed entries mostly start with O, P or Q.
                merit = 2 * int(standings[row]) + (text[0] not in "OPQ"), text
                gene = int(genes[row])
                accessions[gene] = min(accessions.get(gene, merit), merit)
    del names, alias, columns
    ids = protein.pool.texts(0)
    for spelt in (ids, list(map(without_prefix, ids))):
        official = np.full(len(ids), Standing.OFFICIAL, np.uint8)
        parts.append((keys_of(spelt), np.arange(len(ids), dtype=np.int32), official))
    titles = [*enumerate(ids), *enumerate(map(without_prefix, ids))]
    uniprot = {gene: text for gene, (_, text) in accessions.items()}
    keys, genes, standings = map(np.concatenate, zip(*parts, strict=True))
    return Claims(keys, genes, standings, titles, uniprot, entrez)


class _Names:
    """The key of each text in a pool, and whether it is a number, worked out once."""

    def __init__(self, pool: Pool) -> None:
        self._pool, self._keys, self._numbers = pool, array("q", [0]), array("b", [0])

    def of(self, codes: NDArray[np.int32]) -> tuple[Keys, NDArray[np.bool_]]:
        if new := self._pool.texts(len(self._keys) - 1):
            self._keys.frombytes(keys_of(new).tobytes())
            self._numbers.frombytes(bytes(map(str.isdigit, new)))
        keys, are_numbers = np.frombuffer(self._keys, np.int64), np.frombuffer(self._numbers, bool)
        return keys.take(codes + 1), are_numbers.take(codes + 1)


def _aliases_at(block: Block, chosen: NDArray[np.bool_], rules: Rules) -> list[tuple[int, str]]:
    rows = np.flatnonzero(chosen).tolist()
    mark = None if rules.separator == " " else rules.separator
    return [(row, block.row_text(row).split(mark)[1].strip('" ')) for row in rows]


def _from_table(sheet: Sheet, shape: Shape) -> Claims:
    columns = read_columns(sheet, shape)
    standings = _standings_of(columns)
    if len(standings) < 2:
        standings.clear()
    # A gene may come on several rows, with another synonym on each.
    leading = next((name for name in standings if standings[name] == Standing.OFFICIAL), None)
    first_rows: dict[str, int] = {}
    gene_of = [
        row if numbers.is_missing(cell) else first_rows.setdefault(cell, row)
        for row, cell in enumerate(columns[leading] if leading else ())
    ]
    claims = Claims(np.empty(0, np.int64), np.empty(0, np.int32), np.empty(0, np.uint8), [])
    every: list[tuple[int, str]] = []
    levels: list[int] = []
    for heading, standing in standings.items():
        cells = columns[heading]
        pairs = [
            (gene, plain(name))
            for gene, cell in zip(gene_of, cells, strict=False)
            if cell
            for name in _split(cell)
        ]
        every += pairs
        levels += [standing] * len(pairs)
        if standing == Standing.OFFICIAL:
            claims.titles += pairs
            trial = [pairs[at][1] for at in spread(len(pairs))]
            if share(trial, lambda name: bool(UNIPROT.fullmatch(name))) > 0.8:
                claims.uniprot = dict(reversed(pairs)) | claims.uniprot
            elif _ENTREZ.search(heading) and share(trial, str.isdigit) > 0.8:
                claims.entrez = dict(reversed(pairs)) | claims.entrez
    claims.keys = keys_of([name for _, name in every])
    claims.genes = np.array([gene for gene, _ in every], np.int32)
    claims.standings = np.array(levels, np.uint8)
    return claims


def _standings_of(columns: Mapping[str, Sequence[str]]) -> dict[str, Standing]:
    """The columns that hold names, as against descriptions, places, dates and measurements."""
    standings = {}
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
            synonyms = standings and (SYNONYMS.search(heading) or several)
            standings[heading] = Standing.SYNONYM if synonyms else Standing.OFFICIAL
    return standings


def _split(cell: str) -> list[str]:
    """UniProt lists a protein's symbols with spaces between them."""
    names = [cell] if cell.isalnum() else _LIST_MARKS.split(cell)
    if len(names) == 1 and " " in cell and not re.search(r"\b[a-z]{3,}\b", cell):
        names = cell.split()
    return [name for name in names if name and name not in ("-", "NA", "#N/A")]
