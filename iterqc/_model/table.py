"""A table, built once and then shown in the window, the terminal, a file or a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple

from iterqc._model.wording import format_p, percent, printable

Cell = str | int | float | bool | None
State = Literal["kept", "loosened", "lost", "not measured"]

SHARE = "Share of the groups"
"""The heading of a column that is shown in per cent."""

_NOTEBOOK_ROWS = 30
_P_VALUES = ("p", "FDR", "p of hits", "FDR of hits")


class Heat(NamedTuple):
    """How a cell of a heat map is coloured, and what it sorts by."""

    state: State
    level: float
    """Lost below 1/3, loosened below 2/3, kept up to 1; and -1 if it was not measured."""


@dataclass(frozen=True)
class Table:
    """Rows of text, numbers, booleans and None.

    Attributes:
        title: Also the name of its sheet in a workbook.
        columns: The headings.
        rows: The cells.
        nodes: For each row, the nodes that it speaks of, as positions in `Network.ids`.
        bulky: Whether it is for files only, because it would flood a terminal or a page.
    """

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    nodes: Sequence[Sequence[int]] = ()
    bulky: bool = False

    # The field below is private.
    heat: Sequence[Sequence[Heat]] = ()
    """If it is a heat map: by row, for its last columns."""

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(name)}</th>" for name in self.columns)
        body = "".join(
            f"<tr>{''.join(f'<td>{escape(text)}</td>' for text in texts(self, row))}</tr>"
            for row in self.rows[:_NOTEBOOK_ROWS]
        )
        left = len(self.rows) - _NOTEBOOK_ROWS
        more = f"<p>… and {left:,} more rows</p>" if left > 0 else ""
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}"


def notebook_html(sentence: str, *tables: Table) -> str:
    """What Jupyter shows for an answer."""
    return f"<p>{escape(printable(sentence))}</p>" + "".join(t._repr_html_() for t in tables)


def spell(cell: Cell, column: str = "") -> str:
    """A cell for people to read. Files keep the full number instead."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and column.split() == SHARE.split():
        return percent(cell, fine=True)
    if isinstance(cell, float):
        return format_p(cell) if column in _P_VALUES else f"{cell:,.6g}"
    return printable(cell) if isinstance(cell, str) else f"{cell:,}"


def texts(table: Table, row: Sequence[Cell]) -> list[str]:
    return list(map(spell, row, table.columns))


def is_number(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)
