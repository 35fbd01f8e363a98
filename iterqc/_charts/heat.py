"""A Table that is a heat map: the colours of its cells, and its picture."""

from collections.abc import Callable, Iterator, Sequence

from iterqc._charts.colours import LIGHT, Colours, mix
from iterqc._charts.drawing import Draw, Drawing, Paper
from iterqc._charts.shapes import Boxes, Key, Shape, Words, text_width, wrapped
from iterqc._model.table import Heat, State, Table, spell

MOST_ROWS = 40
_TYPICAL: dict[State, float] = {"kept": 0.95, "loosened": 0.5, "lost": 0.1, "not measured": -1}


def heat_colour(heat: Heat, colours: Colours) -> str:
    """Pale enough for text. The better kept, or the more fully lost, the stronger."""
    hue, share = {
        "kept": (colours.plex, 0.35),
        "loosened": (colours.best, 0.75 - 0.8 * heat.level),
        "lost": (colours.marked, 0.62 - 1.1 * heat.level),
        "not measured": (colours.blank, 0.2),
    }[heat.state]
    return mix(colours.background, hue, round(share, 2))


def cell_colour(table: Table, row: int, column: int) -> str:
    """On paper; "" for a cell that has none."""
    heats, from_end = table.heat[row] if table.heat else (), len(table.columns) - column
    return heat_colour(heats[-from_end], LIGHT) if from_end <= len(heats) else ""


def draw_heat_map(table: Table, order: Sequence[int]) -> Draw:
    """The first of these rows. Its second column names them, and its third has their sizes."""
    rows, count = list(order[:MOST_ROWS]), len(table.heat[0])
    labels = [f"{table.rows[row][1]} ({table.rows[row][2]})" for row in rows]
    headings = [name.removeprefix("In ") for name in table.columns[-count:]]

    def draw(paper: Paper) -> Drawing:
        font, line = paper.font, 1.5 * paper.font
        left = min(max(text_width(label, font) for label in labels) + font, 0.45 * paper.width)
        cell = min((paper.width - left) / count, 30 * font)
        widest = max(text_width(heading, font) for heading in headings)
        upright = widest > cell
        top = min(widest, 12 * font) + font if upright else line

        def shapes() -> Iterator[Shape]:
            for at, heading in enumerate(headings):
                text, x = _fitted(heading, max(12 * font, cell), font), left + (at + 0.5) * cell
                if upright:
                    yield Words(
                        (x + 0.35 * font, top - 0.4 * font), text, "text", 0, font, True, -90
                    )
                else:
                    yield Words((x, font), text, "text", 0.5, font, bold=True)
            for place, (row, label) in enumerate(zip(rows, labels, strict=True)):
                y, text = top + place * line, _fitted(label, left - 0.5 * font, font)
                yield Words((left - 0.5 * font, y + 1.08 * font), text, "text", 1, font)
                pairs = zip(table.heat[row], table.rows[row][-count:], strict=True)
                for at, (heat, said) in enumerate(pairs):
                    box = left + at * cell + 0.5, y + 0.5, cell - 1, line - 1
                    yield Boxes([box], heat_colour(heat, paper.colours))
                    middle = left + (at + 0.5) * cell, y + 1.08 * font
                    text = as_fits(spell(said), lambda way: text_width(way, font) < cell - 2)
                    yield Words(middle, text, "text", 0.5, font)

        keys = [
            Key(state, heat_colour(Heat(state, level), paper.colours), "area")
            for state, level in _TYPICAL.items()
        ]
        note = (
            "After a name: its members. In a cell: the γ that is met, or the interactions that are "
            "left. A stronger colour is a larger change. This is no statistical test."
        )
        note += f" The first {len(rows)} of {len(order):,} are drawn." * (len(rows) < len(order))
        return Drawing(left + count * cell, top + len(rows) * line, list(shapes()), keys, note)

    return draw


def _fitted(text: str, width: float, font: float) -> str:
    return "".join(wrapped(text, width, font, 1))


def as_fits(said: str, fits: Callable[[str], bool]) -> str:
    """What there is room for of a cell's text. Its colour says the rest."""
    short = said.partition(" (")[0]
    parts = short.removesuffix(" interactions").split(", ")
    ways = said, short, ", ".join(parts), ", ".join(parts[:2]), *parts[1:2], parts[0]
    return next(filter(fits, ways), "")
