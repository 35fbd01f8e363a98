"""How much a file may ask of us. All lie well above real use; docs/formats.md lists them."""

from iterqc._model.account import counted
from iterqc._model.errors import InputError

MB = 1 << 20

LINE_BYTES = 16 * MB
ELEMENT_BYTES = 64 * MB
UNPACKED_BYTES = 32_768 * MB
DOCUMENT_BYTES = 1024 * MB
"""For what must be in memory all at once: JSON, GML and the parts of a workbook."""
PACKING_RATIO = 500
PACKING_RATIO_FROM = 64 * MB
PACKING_LAYERS = 4
NESTING = 200
DECLARED_NODES = 1_000_000_000
NODES_PER_ROW = 10
NODES_ON_TRUST = 50_000_000
"""So many may be declared however few rows follow."""
NAMES_ON_TRUST = 2_000_000
"""Likewise, where each node is given a name, which takes far more memory than a number."""
SHEET_CELLS = 50_000_000
GENE_CELLS = 20_000_000
"""For a table of genes or of their aliases, which is in memory all at once."""
EXPRESSION_CELLS = 200_000_000
CORRELATED_PAIRS = 50_000_000


def size(count: int) -> str:
    return f"{count // MB // 1024} GB" if count >= 1024 * MB else f"{count / MB:g} MB"


def check_declared_nodes(count: int) -> None:
    if count > DECLARED_NODES:
        raise InputError(f"It declares {count:,} nodes, and the limit is {DECLARED_NODES:,}.")


def check_rows_for_nodes(count: int, rows: int, *, named: bool) -> None:
    """To be asked before any memory is spent on declared nodes."""
    trusted = NAMES_ON_TRUST if named else NODES_ON_TRUST
    if count > max(trusted, NODES_PER_ROW * rows):
        raise InputError(
            f"It declares {count:,} nodes but has only {counted(rows, 'rows')}. "
            f"Past {trusted:,} nodes, the limit is {NODES_PER_ROW} for each row."
        )


def check_array(height: int, width: int) -> None:
    """For a matrix that lists every cell."""
    if max(height, width) > NAMES_ON_TRUST:
        raise InputError(
            f"It declares {height:,} rows and {width:,} columns, and the limit for a full matrix "
            f"is {NAMES_ON_TRUST:,} of each."
        )


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InputError(f"It is nested more than {NESTING} levels deep, which is the limit.")


def check_unpacked(unpacked: int, packed: int, most: int | None = None) -> None:
    most = most or UNPACKED_BYTES
    if unpacked > most:
        raise InputError(f"It holds more than {size(most)}, which is the limit.")
    if unpacked > max(PACKING_RATIO_FROM, PACKING_RATIO * packed):
        raise InputError(
            f"It unpacks to over {PACKING_RATIO} times its size, which is the limit. "
            "If it really is a network, unpack it first."
        )
