"""A file of gene names: one a line, several a line, or a column of a table."""

import re
from collections.abc import Iterable, Sequence

from iterqc._model.atomic import PathLike
from iterqc._model.errors import InputError
from iterqc._model.names import by_own_name, find
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers import numbers
from iterqc._readers.genes.grid import turned
from iterqc._readers.rows import Sheet, open_table

_HEADING = re.compile(
    r"((hgnc|mgi|ensembl|entrez|uniprot|official|approved|external)[ _.-]?)?"
    r"((gene|protein|node|member|orf|name|symbol|id|label)s?[ _.-]?)+",
    re.IGNORECASE,
)
_TRIAL_ROWS = 1000


def read_names(path: PathLike, network: Network) -> list[str]:
    """The network tells a name that holds a comma or a space, such as ADE5,7, from a list.

    Of a workbook's sheets the first is read, but not a legend that only mentions a few names.
    """
    with open_table(path, Progress()) as file:
        lists = [names for sheet in file.sheets if (names := _names(sheet, network))]
        if not lists:
            raise InputError("It has no names in it.")
    shares = [_known(names, network) / len(names) for names in lists]
    names = next(
        each for each, share in zip(lists, shares, strict=True) if 2 * share >= max(shares)
    )
    return [_as_in_network(name, network) for name in names]


def _as_in_network(name: str, network: Network) -> str:
    """A name may itself begin with what was taken for an export's guarding apostrophe."""
    whole = f"'{name}"
    return whole if not find(network, name) and find(network, whole) else name


def _names(sheet: Sheet, network: Network) -> list[str]:
    separator = _separator(sheet, network)
    rows = [
        [line] if find(network, line := separator.join(cells)) else cells
        for _, cells in sheet.rows(separator)
        if not cells[0].startswith("#") or find(network, cells[0])
    ]
    if (column := _headed_column(rows, network)) is not None:
        return list(filter(None, column))
    for row in rows:
        if len(row) == 1 or (separator == " " and row[0].endswith((",", ";"))):
            row[:] = _listed_in(" ".join(row), network)
    columns = turned(rows)
    named = {at for at, column in enumerate(columns) if not _are_values(column, network)}
    aliased = [at for at, column in enumerate(columns) if not named and _known(column, network)]
    wanted = named or aliased[:1] or range(len(columns))
    return [cell for row in rows for at, cell in enumerate(row) if cell and at in wanted]


def _separator(sheet: Sheet, network: Network) -> str:
    """The one that leaves a known name in most rows. A tab leaves a plain list's lines whole."""
    marks = dict.fromkeys(("\t", sheet.separator, ";", ","))
    named = {
        mark: sum(
            any(find(network, cell) for cell in row.cells)
            for row in sheet.first_rows(mark)[:_TRIAL_ROWS]
        )
        for mark in marks
    }
    best = max(named, key=named.__getitem__)
    return best if named[best] or sheet.separator == " " else sheet.separator


def _headed_column(rows: list[list[str]], network: Network) -> Sequence[str] | None:
    """The names below a heading such as "Gene symbol", if one comes before the first of them."""
    for at, row in enumerate(rows):
        headings = [place for place, cell in enumerate(row) if _HEADING.fullmatch(cell)]
        # Many a heading, such as P or FC, is some gene's alias.
        known = {place for place, cell in enumerate(row) if by_own_name(network, cell)}
        if known.difference(headings):
            break
        if set(headings) - known:
            columns = turned(rows[at + 1 :])
            headed = [columns[place] for place in headings if place < len(columns)]
            # R writes no heading for its row names, so its headings stand one column too far left.
            if not any(_known(column, network) for column in headed):
                headed += columns
            return max(headed, key=lambda column: _known(column, network), default=())
    return None


def _are_values(column: Sequence[str], network: Network) -> bool:
    """Whether this is a table's column of numbers, such as fold changes, under any heading."""
    cells = [cell for cell in column[1:_TRIAL_ROWS] if not numbers.is_missing(cell)]
    numeric = len(cells) > 1 and all(map(numbers.is_number, cells))
    # With aliases, any count is some gene's Entrez id.
    return numeric and not any(len(by_own_name(network, cell)) == 1 for cell in column)


def _listed_in(line: str, network: Network) -> list[str]:
    """A list typed by hand may change its separator from line to line."""
    if find(network, line):
        return [line]
    mark = next((each for each in "\t;," if each in line), None)
    pieces = [piece.strip(' "') for piece in line.split(mark)]
    return pieces if mark or _known(pieces, network) else [line]


def _known(names: Iterable[str], network: Network) -> int:
    return sum(len(find(network, name)) == 1 for name in names)
