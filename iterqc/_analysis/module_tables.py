"""A list of modules as tables and a chart."""

from collections.abc import Callable, Sequence

from iterqc._analysis.groups import Groups
from iterqc._analysis.listing import ListedModule
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Bars, Chart
from iterqc._charts.shapes import Key
from iterqc._model.result import Result, leading_names
from iterqc._model.table import Cell, Table

_MOST_BARS = 100

Columns = dict[str, Callable[[ListedModule], Cell]]

_ALWAYS: Columns = {
    "Module": lambda each: each.place + 1,
    "Size": lambda each: each.module.size,
    "Proven": lambda each: each.module.proven,
    "At most": lambda each: each.module.upper_bound,
}
TERM_COLUMNS: Columns = {
    "Top term": lambda each: each.name.top.name if each.name.top else None,
    "FDR": lambda each: each.name.top.fdr if each.name.top else None,
}
_TEST: Columns = {
    "Measured": lambda each: each.test.measured if each.test else None,
    "Hits": lambda each: each.test.hits if each.test else None,
    "p of hits": lambda each: each.test.p if each.test else None,
    "FDR of hits": lambda each: each.test.fdr if each.test else None,
}
_GRADE: Columns = {
    "Tier": lambda each: each.tier,
    "Cohesion": lambda each: round(each.grade.cohesion, 4) if each.grade else None,
    "Mean score": lambda each: each.grade.mean_score if each.grade else None,
    "Inside": lambda each: each.inside[0] + 1 if each.inside else None,
}


def modules_table(listed: Sequence[ListedModule], *, annotated: bool = False) -> Table:
    """Scripts count on the places of the columns up to "Members", so all others follow it."""
    columns = _ALWAYS | (TERM_COLUMNS if annotated else {})
    columns["Members"] = lambda each: ", ".join(leading_names(each.module))
    columns["Name"] = lambda each: each.name.text
    if any(each.test for each in listed):
        columns |= _TEST
    if any(each.change is not None for each in listed):
        columns["Median change"] = lambda each: each.change
    if any(each.grade for each in listed):
        columns |= _GRADE
    rows = [tuple(cell(each) for cell in columns.values()) for each in listed]
    return Table("Modules", list(columns), rows)


def bare_table(found: Groups) -> Table:
    """What can be said without the network."""
    rows = [
        (at, one.size, one.proven, one.upper_bound, ", ".join(leading_names(one)))
        for at, one in enumerate(found, 1)
    ]
    return Table("Modules", [*_ALWAYS, "Members"], rows)


def module_members_table(found: Sequence[Result]) -> Table:
    rows = [
        (number, label, str(member), partners)
        for number, one in enumerate(found, 1)
        for member, label, partners in zip(one.members, one.labels, one.partners, strict=True)
    ]
    headings = ["Module", "Name", "Id", "Partners in the module"]
    nodes = [(node,) for one in found for node in one.indices]
    return Table("Module members", headings, rows, nodes, bulky=True)


def sizes_chart(found: Groups) -> Chart:
    shown, marks, keys = found[:_MOST_BARS], [], []
    for proven, key in (
        (True, Key("Proven", "plex", "square")),
        (False, Key("Not proven", "node", "square")),
    ):
        if places := [at for at, module in enumerate(shown, 1) if module.proven == proven]:
            marks.append(Bars(places, [shown[at - 1].size for at in places], key.colour))
            keys.append(key)
    some = f" (the first {_MOST_BARS} of {len(found):,})" * (len(found) > _MOST_BARS)
    return Chart(
        "Sizes of the modules",
        Axis(f"Module{some}", 0.4, len(shown) + 0.6, margins=(0, 0)),
        Axis.counting("Members", shown[0].size),
        marks,
        keys,
        "The sizes of the modules.",
        size=(680, 200),
    )
