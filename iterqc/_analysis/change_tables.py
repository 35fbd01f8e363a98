"""The heat map of modules against networks, and the same with every number."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from iterqc._analysis.change import Change
from iterqc._model.account import counted
from iterqc._model.network import Network
from iterqc._model.several import present
from iterqc._model.table import Cell, Heat, Table
from iterqc._model.wording import in_order

if TYPE_CHECKING:
    from iterqc._analysis.changes import Changes

HOW_TO_READ = (
    "Kept: it meets γ. Lost: under half of its interactions are left. Only measured members count. "
    "This is no statistical test: a sparser network loses more."
)
_MANY = 10
"""So many lost interactions get half the strongest colour."""


def heat_table(found: "Changes", names: Sequence[str], networks: Sequence[str]) -> Table:
    others = [at for at in range(len(networks)) if at != found.of]
    listed = list(zip(names, found, found.states, strict=False))
    rows: list[Sequence[Cell]] = [
        (number, name, module.size, *(_said(row[at], module.size) for at in others))
        for number, (name, module, row) in enumerate(listed, 1)
    ]
    return Table(
        "Modules across networks",
        ["Module", "Name", "Size", *(f"In {networks[at]}" for at in others)],
        rows,
        heat=[[_heat(row[at]) for at in others] for _, _, row in listed],
    )


def _said(change: Change, size: int) -> str:
    """γ is rounded down, so that the module does meet it."""
    said = str(change.state)
    if change.gamma is None:
        return said
    if change.state == "loosened":
        said += f", γ {int(change.gamma * 100 + 1e-9) / 100:.2f}"
    if change.state != "kept":
        said += f", {change.interactions:,} of {change.interactions_at_home:,} interactions"
    lacking = size - change.measured
    return said + f" ({counted(lacking, 'members')} not measured)" * bool(lacking)


def _heat(change: Change) -> Heat:
    """Each state has a third of the scale. The more interactions are lost, the surer the loss."""
    if change.gamma is None:
        return Heat(change.state, -1)
    gone = max(change.interactions_at_home - change.interactions, 0)
    levels = {
        "lost": _MANY / (_MANY + gone),
        "loosened": 2 - 1.98 * gone / change.interactions_at_home - 0.01,
        "kept": 2 + change.gamma,
    }
    return Heat(change.state, levels[change.state] / 3)


def full_table(found: "Changes", names: Sequence[str], union: Network) -> Table:
    rows: list[Sequence[Cell]] = []
    for number, (name, module, row) in enumerate(zip(names, found, found.states, strict=False), 1):
        members = ", ".join(in_order(module.labels))
        for part, change, has in zip(union.parts, row, present(union), strict=True):
            lacking = (union.labels[node] for node in module.indices if not has[node])
            rows.append(
                (
                    *(number, name, module.size, part.name, change.state, change.gamma),
                    *(change.interactions, change.interactions_at_home, change.measured),
                    *(", ".join(in_order(lacking)), members),
                )
            )
    columns = (
        *("Module", "Name", "Size", "Network", "State", "γ met", "Interactions"),
        *("Interactions in its own", "Members measured", "Not measured", "Members"),
    )
    return Table("Changes in full", columns, rows, bulky=True)
