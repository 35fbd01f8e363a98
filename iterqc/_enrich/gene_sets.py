"""GMT files. Each line should be a term, a description and genes, but the second cell varies."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import dropwhile, pairwise
from typing import NamedTuple

from iterqc._enrich.annotations import Collector
from iterqc._model.account import counted
from iterqc._readers.wording import listed, quoted

_GO_ID = re.compile(r"GO:[0-9]+")
_ACCESSION = re.compile(r"[A-Za-z][A-Za-z_:-]{0,11}[0-9]{3,}(\.[0-9]+)?|R-[A-Z]{3}-[0-9]+")
# Enrichr writes "proteolysis (GO:0006508)" for a term, and may write "RPN1,1.0" for a gene.
_NAME_AND_ID = re.compile(r"(.+?) *\((GO:[0-9]{7})\)")
_WEIGHT = re.compile(r",[0-9]\.[0-9]+$")
_NO_DESCRIPTION = re.compile(r"|na|n/a|null|none|[-.0-9]+|https?://.*", re.IGNORECASE)
_ENOUGH_LINES = 20


class _GeneSet(NamedTuple):
    first: str
    second: str
    genes: list[int]


def fits(row: list[str]) -> bool:
    # A term among the genes shows that this is some other table of annotations.
    return bool(row[0]) and not any(map(_GO_ID.fullmatch, row[2:20]))


def is_whole(rows: list[list[str]]) -> bool:
    """Whether these are gene sets, and not one of the many tables whose single rows would fit."""
    if 2 * sum(len(row) > 2 for row in rows) < len(rows):
        return False
    terms = len({row[0] for row in rows})
    if 3 * terms > 2 * len(rows) or terms == len({tuple(row[:2]) for row in rows}):
        return True
    # First cells repeat in plain tables too. Take it for GMT only if the rows' lengths vary.
    widths = [len(row) for row in rows]
    return max(widths) - min(widths) > 2


def collect(rows: Iterable[list[str]], into: Collector) -> None:
    lines = [
        _GeneSet(row[0], "".join(row[1:2]), [_gene(cell, into) for cell in row[2:] if cell])
        for row in dropwhile(lambda title: len(title) < 2, rows)
    ]
    lines = _in_usual_order(lines, into)
    if empty := [quoted(line.first) for line in lines if not line.genes]:
        count = counted(len(empty), "terms")
        into.notes.append(f"Left out {count} without genes: {listed(empty, 3)}.")
    seen: Counter[int] = Counter()
    # A description that all lines share, such as their source, names none of them.
    shared = len(lines) > 2 and len({line.second for line in lines}) == 1
    for key, name, genes in filter(lambda line: line.genes, lines):
        if shared or _NO_DESCRIPTION.fullmatch(name):
            name, key = both.groups() if (both := _NAME_AND_ID.fullmatch(key)) else (key, key)
        term = into.term(key, name)
        seen[term] += 1
        for gene in genes:
            into.add(term, gene)
    if repeated := [quoted(into.terms[term].id) for term, count in seen.items() if count > 1]:
        into.warnings.append(
            f"Merged the lines of {counted(len(repeated), 'terms')} that the file repeats: "
            f"{listed(repeated, 3)}. If they are different sets, give each its own name."
        )


def _gene(cell: str, into: Collector) -> int:
    gene = _WEIGHT.sub("", cell) if "," in cell else cell
    return into.gene(gene, (gene,))


def _in_usual_order(lines: list[_GeneSet], into: Collector) -> list[_GeneSet]:
    if _second_is_gene(lines, into):
        into.notes.append("The file has no descriptions, so each line's second cell is a gene.")
        return [
            _GeneSet(term, "", [_gene(gene, into), *genes] if gene else genes)
            for term, gene, genes in lines
        ]
    if _second_is_id(lines):
        return [_GeneSet(key or name, name, genes) for name, key, genes in lines]
    return lines


def _second_is_id(lines: list[_GeneSet]) -> bool:
    """Reactome writes the name first and the id second."""
    firsts, seconds = {line.first for line in lines}, {line.second for line in lines}
    first_ids, second_ids = (len(list(filter(_ACCESSION.fullmatch, c))) for c in (firsts, seconds))
    return second_ids >= 0.9 * max(len(firsts), len(seconds)) and 2 * first_ids < len(firsts)


def _second_is_gene(lines: list[_GeneSet], into: Collector) -> bool:
    """Whether the descriptions were left out, judged by how like the genes the second cells are."""
    # The gene that a set is named after is no evidence: it may be a member, or a regulator.
    telling = [line for line in lines if line.second not in re.split(r"[\W_]", line.first)]
    if 4 * len(telling) < len(lines) or _second_is_tally(lines):
        return False
    seconds = ((_WEIGHT.sub("", line.second), line) for line in telling)
    cells = [c for c, line in seconds if c != line.first and into.gene_at.get(c) not in line.genes]
    cells = [cell for cell in cells if cell.isdecimal() or not _NO_DESCRIPTION.fullmatch(cell)]
    sets = Counter(gene for line in lines for gene in line.genes)
    shared = sum(sets[line.genes[-1]] > 1 for line in telling if line.genes)
    if len(telling) >= _ENOUGH_LINES and 2 * shared > len(telling):
        # These sets overlap, so their first genes must turn up elsewhere as their last ones do.
        return 3 * sum(cell in into.gene_at for cell in cells) > shared
    shapes = set(map(_shape, into.gene_at))
    longest = max(map(len, into.gene_at), default=0) + 2
    alike = (_shape(cell) in shapes and len(cell) <= longest for cell in cells)
    return sum(alike) > 0.6 * len(telling)


def _second_is_tally(lines: list[_GeneSet]) -> bool:
    """Whether it is constant, a running number or the set's size, which could pass for genes."""
    if len(lines) > 2 and len({line.second for line in lines}) == 1:
        return True
    if not all(line.second.isdecimal() and len(line.second) < 10 for line in lines):
        return False
    values = [int(line.second) for line in lines]
    # A size may count genes that the file has since lost.
    sizes = sum(0 <= int(size) - len(genes) <= len(genes) + 5 for _, size, genes in lines)
    return all(a < b for a, b in pairwise(values)) or sizes > 0.8 * len(lines)


def _shape(name: str) -> str:
    """Such as "A9" for both RPN1 and TP53, but "A999" for an accession such as WP4100."""
    letters = re.sub("[a-z]+", "a", re.sub("[A-Z]+", "A", name))
    return re.sub("[0-9]+", lambda digits: "9" if len(digits[0]) < 3 else "999", letters)
