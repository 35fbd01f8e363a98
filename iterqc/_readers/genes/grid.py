"""Finds the headings and the body in a sheet that is a table of genes, or a bare list of them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, zip_longest

from iterqc._model.accessions import UNIPROT
from iterqc._model.errors import InputError
from iterqc._model.genes import without_type
from iterqc._readers import limits, numbers
from iterqc._readers.genes.proposal import heads_change, heads_significance
from iterqc._readers.rows import Sheet
from iterqc._readers.scanner import Row
from iterqc._readers.spelling import clean, is_total, looks_damaged, unguarded
from iterqc._readers.tables import headings
from iterqc._readers.wording import harmless

GENE = "Gene"
"""The heading of names that came without one."""

_FIRST_ROWS = 300
_TITLE_ROWS = 40
_OF_GENES = re.compile(
    r"(gene|protein|symbol|name|orf|id|identifier|accession|acc|locus|uniprot|entrez|ensembl|hgnc"
    r"|mgi|refseq|entry|hit|list|node|member|candidate|alias|aliase|synonym|deg)s?"
    r"|(gene|protein|uniprot|entrez|ensembl|row)(id|name|symbol|list|gene|kb|acc)s?"
)
_NAME = re.compile(r"(?=.*[A-Za-z])[\w(][\w.:|/@'()+,;\[\]-]*")
# The yeast genes ADE5,7 and DUR1,2 hold a comma.
_LISTED = re.compile(r"(?:[A-Z]{3}[0-9],[0-9]\b|;(?=[^\s,;])|[^\s,;])+")
_UNIT = re.compile(r"[(\[][^0-9].*[)\]]|%|-|")


@dataclass(frozen=True)
class TableTop:
    """What the first rows show.

    Attributes:
        header: As in the file, but with room made for R's row names. Empty if there is none.
        start: The line at which the body starts.
        body: Its first rows.
        is_list: Whether all that follows is names, however many stand on a line.
    """

    header: list[str]
    start: int
    body: list[list[str]]
    is_list: bool

    @property
    def columns(self) -> list[tuple[str, ...]]:
        return turned(self.body, len(self.header))


def top_of(sheet: Sheet) -> TableTop:
    rows = list(islice(_content(sheet.first_rows()), _FIRST_ROWS))
    content = [row for row in rows if not row.is_comment]
    if not content:
        return TableTop([], 1, [], True)
    if _is_list(content, sheet.separator):
        return _top_of_list(content, sheet)
    at = _header_at(rows)
    below = [row for row in rows[at + 1 :] if not row.is_comment]
    if at < 0:
        width = _usual_width(content)
        below = below[next(n for n, row in enumerate(below) if len(row.cells) >= min(width, 2)) :]
    elif below and all(map(_UNIT.fullmatch, below[0].cells)):
        del below[0]
    body = [row.cells for row in below]
    header = _over(rows[at].cells, body) if at >= 0 else []
    header = _under_tier(header, rows[at - 1].cells) if at > 0 else header
    return TableTop(header, below[0].line if below else rows[-1].line + 1, body, False)


def read_columns(sheet: Sheet, top: TableTop) -> dict[str, Sequence[str]]:
    """All cells below the headings, by heading. No heading is empty, and none comes twice."""
    if top.is_list:
        names = _listed(list(_within_limit(_lines(sheet, top.start))))
        return {"".join(top.header) or GENE: names} if names else {}
    rows = (row for row in _content(sheet.rows()) if row.line >= top.start)
    # Only beside other cells is a leading # part of a row, as in a failed lookup's #N/A.
    kept = (row.cells for row in rows if not row.is_comment or numbers.is_error(row.cells[0]))
    body = list(_within_limit(kept))
    if body and is_total(body[-1][0]) and body[-1][0].lower() != "sum":
        body.pop()
    if len(body) * max(map(len, body), default=0) > limits.GENE_CELLS:
        raise _too_large()
    columns = turned(body, len(top.header))
    titles = _distinct(top.header, columns)
    named = [*top.header, *[""] * len(columns)]
    return {
        title: cells
        for title, name, cells in zip(titles, named, columns, strict=False)
        if name or any(cells)
    }


def is_name(cell: str) -> bool:
    """Whether a gene could be called so."""
    return _NAME.fullmatch(cell[:200]) is not None and not numbers.is_number(cell)


def heads_genes(cell: str) -> bool:
    """Whether this is a heading such as "Gene symbol" or "ensembl_id", and not the gene ID1."""
    words = headings.words(cell)
    numbered = len(words) == 2 and words[1].isdigit() and " " not in cell
    coded = cell.isupper() and any(map(str.isdigit, cell))
    return not numbered and not coded and any(map(_OF_GENES.fullmatch, words))


def share(cells: Iterable[str], test: Callable[[str], bool]) -> float:
    """Of the cells that hold anything."""
    filled = [cell for cell in cells if not numbers.is_missing(cell)]
    return sum(map(test, filled)) / len(filled) if filled else 0.0


def _content(rows: Iterable[Row]) -> Iterator[Row]:
    """Perseus describes its columns in rows that start with #!{Type} and the like."""
    return (row for row in rows if not row.cells[0].startswith("#!{"))


def _usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]


def _is_list(rows: list[Row], separator: str) -> bool:
    body = rows[1:] or rows
    lower = body[len(body) // 2 :]
    if len(rows) == 1:
        return not any(map(numbers.is_fraction, rows[0].cells)) and not _is_header(rows[0].cells)
    if _usual_width(lower) == 1 and (separator == " " or len(rows[0].cells) == 1):
        return True
    if _is_header(rows[0].cells) and (separator != " " or len(rows[0].cells) == _usual_width(body)):
        return False
    cells = [cell.rstrip(",;") for row in lower for cell in row.cells if cell]
    if all(map(numbers.is_count, cells)):
        return len({len(row.cells) for row in rows}) > 1 or rows[0].cells[0].endswith(",")
    if separator == "\t" and len({len(row.cells) for row in rows}) == 1:
        return False
    names = [name for cell in cells for name in (cell.split() if separator == " " else [cell])]
    return share(names, is_name) > 0.9 and len(set(names)) > 0.8 * len(names)


def _is_header(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and any(heads_genes(cell) and len(cell.split()) < 5 for cell in cells)


def _top_of_list(rows: list[Row], sheet: Sheet) -> TableTop:
    lines = [" ".join(row.cells) for row in rows]
    spaced = sum(" " in line for line in lines[1:]) > len(lines) / 2
    at = 0
    while at < min(len(lines) - 1, _TITLE_ROWS) and _is_title(lines[at], spaced):
        at += 1
    header = [lines[at - 1].rstrip(":")] if at and lines[at - 1] != "x" else []
    names = _listed(list(islice(_lines(sheet, rows[at].line, first=True), _FIRST_ROWS)))
    return TableTop(header, rows[at].line, [[name] for name in names], True)


def _is_title(line: str, among_spaces: bool) -> bool:
    """R calls a column without a name x."""
    prose = re.search(r"\b[a-z]{3,}\b", line) and " " in line and not among_spaces
    return line == "x" or line.endswith(":") or bool(prose) or _is_heading_alone(line)


def _is_heading_alone(line: str) -> bool:
    return "," not in line and len(line.split()) < 5 and heads_genes(line)


def _lines(sheet: Sheet, start: int, *, first: bool = False) -> Iterator[list[str]]:
    rows = (sheet.first_rows if first else sheet.rows)("\t", raw_tabs=True)
    return (row.cells for row in rows if row.line >= start and not row.is_comment)


def _listed(lines: list[list[str]]) -> list[str]:
    """The names on these lines. Among accessions or single names, P1;P2 is a protein group."""
    texts = [" ".join(cells) for cells in lines]
    alone = (not re.search("[ ,;]", text) or UNIPROT.match(text) for text in texts)
    grouped = len(texts) > 1 and any(alone)
    names = (
        unguarded(clean(name.strip('"“”‘’[]{}')))
        for text in texts
        for name in ([text] if text.isalnum() else _names_on(text, grouped))
    )
    return list(filter(None, names))


def _names_on(line: str, grouped: bool) -> list[str]:
    if "///" in line or looks_damaged(line, False):
        return [line]
    names: list[str] = _LISTED.findall(line if grouped else line.replace(";", " "))
    return [name.strip("[]'") if re.fullmatch(r"\[?'.+'\]?", name) else name for name in names]


def _header_at(rows: list[Row]) -> int:
    """Of the wide rows of words above the numbers, the last that is most like a header; or -1."""
    content = [row.cells for row in rows if not row.is_comment]
    lower = turned(content[len(content) // 2 :])
    numeric = [at for at, cells in enumerate(lower) if share(cells, numbers.is_number) > 0.5]
    found: list[int] = []
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        filled = sum(map(bool, row.cells))
        if filled < min(2, len(lower) - 1) or 2 * filled + 1 < len(lower):
            continue
        worded = share((row.cell(column) for column in numeric), _is_word) > 0.5
        if worded or (row.is_comment and _is_header(row.cells)):
            found.append(at)
        elif not row.is_comment:
            # Over no numbers, or with numbers for headings, only its first cell tells a header.
            unnamed = not row.cells[0] and all(row.cells[1:])
            return at if not found and (unnamed or _is_header(row.cells)) else _best(found, rows)
    return _best(found, rows)


def _best(places: list[int], rows: list[Row]) -> int:
    def merit(at: int) -> int:
        tests = heads_genes, heads_significance, heads_change
        return sum(any(map(test, rows[at].cells)) for test in tests)

    return max(reversed(places), key=merit, default=-1)


def _under_tier(header: list[str], above: list[str]) -> list[str]:
    """Repeated headings take the name of their contrast, from merged cells in the row above."""
    repeated = {cell for cell, count in Counter(header).items() if cell and count > 1}
    if not repeated or sum(map(bool, above)) < 2:
        return header
    tier: Iterator[str] = accumulate([*above, *[""] * len(header)], lambda left, cell: cell or left)
    pairs = zip(header, tier, strict=False)
    return [f"{cell} {name}".strip() if cell in repeated else cell for cell, name in pairs]


def _is_word(cell: str) -> bool:
    return not numbers.is_number(cell) and not re.match(r"[<>~≤≥]\s*[-.0-9]", cell)


def _over(cells: list[str], body: list[list[str]]) -> list[str]:
    """The headings, each over its own column. R writes none for its row names."""
    header = [without_type(cell) for cell in (cells[0].lstrip("# "), *cells[1:])]
    if 2 * sum(len(row) == len(header) + 1 for row in body) <= len(body):
        return header
    first, second = (share(column, is_name) > 0.5 for column in turned(body, 2)[:2])
    last_is_unnamed = not header[0] or (heads_genes(header[0]) and first and not second)
    return header if last_is_unnamed else ["", *header]


def turned(rows: list[list[str]], width: int = 0) -> list[tuple[str, ...]]:
    """The columns of these rows, and at least `width` of them."""
    columns = list(zip_longest(*rows, fillvalue=""))
    return columns + [("",) * len(rows)] * (width - len(columns))


def _distinct(header: list[str], columns: list[tuple[str, ...]]) -> list[str]:
    wishes = [harmless(" ".join(cell.split())) for cell in header]
    wishes += [""] * (len(columns) - len(wishes))
    taken: set[str] = set()
    given = set(wishes)
    if wishes and not wishes[0] and share(columns[0][:_FIRST_ROWS], is_name) > 0.5:
        wishes[0] = "Row name" if GENE.casefold() in map(str.casefold, given) else GENE
    titles = []
    repeats: Counter[str] = Counter()
    for at, wish in enumerate(wishes):
        title = stem = wish or f"Column {at + 1}"
        while title in taken or (title != wish and title in given):
            repeats[stem] += 1
            title = f"{stem} ({repeats[stem] + 1})"
        taken.add(title)
        titles.append(title)
    return titles


def _within_limit(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    cells = 0
    for row in rows:
        # A row costs as much memory as several cells.
        cells += len(row) + 4
        if cells > limits.GENE_CELLS:
            raise _too_large()
        yield row


def _too_large() -> InputError:
    return InputError(
        f"It is too large for a table of genes, whose limit is {limits.GENE_CELLS:,} cells. Keep "
        "only the rows and columns that you need."
    )
