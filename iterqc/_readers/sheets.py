"""Picks the sheet of a workbook that holds the network."""

from iterqc._model.errors import InputError
from iterqc._readers.builder import Builder
from iterqc._readers.expression.shape import could_be_correlated
from iterqc._readers.formats import recognise
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.tables import edge_list
from iterqc._readers.text import Text
from iterqc._readers.wording import EXPORTED, listed, quoted


def choose_sheet(sheets: dict[str, Text], reading: Reading) -> Text:
    names, wish = list(sheets), reading.options.sheet
    if len(names) > 1:
        reading.offers["sheet"] = {name: name for name in names}
    if wish is None and "Methods" in sheets and EXPORTED in sheets["Methods"].opening:
        # Its only pairs are the missing interactions, which would pass for a network.
        raise InputError(
            "This is not a network, but IterQC's tables of results. Open the project, or an export "
            "for Cytoscape."
        )
    if wish is None:
        ranks = {n: 0 if reading.options.correlate else rank(t, reading) for n, t in sheets.items()}
        name = max(names, key=ranks.__getitem__)
        name = name if ranks[name] else _with_samples(sheets, reading) or name
        if others := [other for other in names if other != name and ranks[other]]:
            rival = max(others, key=ranks.__getitem__)
            reading.builder.notes.append(
                f"Sheet {quoted(name)} was read; {listed(map(quoted, others), 3)} may hold a "
                "network too."
            )
            close = ranks[rival] == ranks[name]
            warning = f"Sheet {quoted(rival)} is as likely a network as the one read (--sheet)."
            ways = (name, quoted(name)), (rival, quoted(rival))
            reading.guess(Guess("sheet", "Sheet", ways, warning * close))
    elif wish in sheets:
        name = str(wish)
    elif str(wish) in map(str, range(1, len(names) + 1)):
        name = names[int(wish) - 1]
    else:
        there = listed(map(quoted, names), 15)
        raise InputError(f"It has no sheet {quoted(str(wish))} with cells in it, only {there}.")
    reading.choices["sheet"] = name
    return sheets[name]


def _with_samples(sheets: dict[str, Text], reading: Reading) -> str | None:
    """The sheet that is most like an expression table."""
    options = reading.options
    shapes = {name: could_be_correlated(text, options) for name, text in sheets.items()}
    widths = {name: len(shape.may_be_samples) for name, shape in shapes.items() if shape}
    if not widths:
        return None
    name, *others = sorted(widths, key=lambda name: -widths[name])
    if others and options.correlate:
        warning = (
            f"Sheet {quoted(name)} was read, but {quoted(others[0])} has samples too (--sheet)."
        )
        ways = (name, quoted(name)), (others[0], quoted(others[0]))
        reading.guess(Guess("sheet", "Sheet", ways, warning))
    return name


def rank(text: Text, reading: Reading) -> int:
    """3 for what is plainly a network, 2 if its two columns share names, 1 if it may be one."""
    trial = Reading(reading.options, Builder(text.progress))
    try:
        name, sample = recognise(text, trial)
        if not sample or name != "edge-list":
            return 3
        layout, plan = edge_list.survey(text, sample, trial)
    except InputError:
        return 0
    first, second = (layout.values(end.column) for end in plan.ends)
    # In a legend or a table of names and ids, no name comes twice.
    linked = len({*first, *second}) < len(first) + len(second)
    shared = {*first} & {*second} - {a for a, b in zip(first, second, strict=False) if a == b}
    words = sum(not name.isdigit() for name in shared)
    return 3 if plan.certain or plan.named else 2 if words > 2 else int(linked)
