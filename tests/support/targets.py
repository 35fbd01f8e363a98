"""What a benchmark measured, beside what it should reach."""

from dataclasses import dataclass

from support.markdown import row, table


@dataclass(frozen=True)
class Target:
    case: str
    measured: str
    target: str
    met: bool


def print_targets(targets):
    table("Targets", "case", "measured", "target", "met")
    for each in targets:
        row(each.case, each.measured, each.target, "yes" if each.met else "**no**")
