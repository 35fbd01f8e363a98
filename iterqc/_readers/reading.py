"""The state of one reading, which every reader shares."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from iterqc._model.errors import InputError
from iterqc._readers.builder import Builder
from iterqc._readers.options import Options
from iterqc._readers.scanner import Row
from iterqc._readers.wording import listed, quoted

PREVIEW_ROWS = 60
_MOST_OFFERS = 500


class Guess(NamedTuple):
    """An option for which the file allows two values.

    Attributes:
        question: What is at stake, in a few words.
        ways: Each value with its wording. The first was taken, if any was.
        warning: What to say beside the answer, if anything.
    """

    option: str
    question: str
    ways: tuple[tuple[Any, str], ...]
    warning: str = ""


@dataclass
class Reading:
    """What is known of a file so far. It outlives a failure, so that a preview can show it.

    Attributes:
        title: The format, in words.
        choices: The value taken for each option that applies.
        offers: For some options, the values that make sense here, each with its wording.
        guessed: Whether the file leaves room for another reading.
        named: Whether the file or the user says which columns are the partners.
        guesses: The other readings that are likely enough to be shown beside this one.
        min_score: The cut-off that will be applied, so that a reader may drop what is below it.
        most_cells: How many cells of a matrix to keep, if there is no cut-off. None keeps all.
        chose_cutoff: Whether the reader has set `min_score` for that reason.
        raised_cutoff: A higher one to start with, which can be lowered as far as `min_score`.
        expression: Whether the file was refused as what seems to be an expression table.
        first_rows: The start of the file, split into cells where it has any.
        signs: What becomes of negative scores unless the user says.
        score_hint: Where a score might be found, if none was taken.
        split: The column whose values tell several networks apart, if that is wanted.
        parts: Then, the reading of each by its value.
    """

    options: Options
    builder: Builder
    min_score: float | None = None
    most_cells: int | None = None
    chose_cutoff: bool = False
    raised_cutoff: float | None = None
    expression: bool = False
    title: str = ""
    choices: dict[str, Any] = field(default_factory=dict)
    offers: dict[str, dict[Any, str]] = field(default_factory=dict)
    guessed: bool = False
    named: bool = False
    guesses: list[Guess] = field(default_factory=list)
    first_rows: list[Row] = field(default_factory=list)
    header_lines: tuple[int, ...] = ()
    signs: str = "keep"
    node_word: str = "nodes"
    score_name: str = "score"
    score_hint: str = ""
    suggested_cutoffs: tuple[float, ...] = ()
    split: str | int | None = None
    parts: dict[str, "Reading"] = field(default_factory=dict)

    def guess(self, guess: Guess) -> None:
        self.guessed = True
        self.guesses.append(guess)
        self.builder.warnings += filter(None, [guess.warning])

    def offer_filter(self, option: str, counts: Counter[str], names: Mapping[str, str]) -> None:
        """Record the kinds or organisms in the file, and refuse a wish for another.

        The key "" counts the rows that have none.
        """
        wish = getattr(self.options, option)
        offers = {
            value: f"{names.get(value, value)} ({count:,})"
            for value, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
            if value
        }
        if offers and (wish is not None or 1 < len(counts) <= _MOST_OFFERS):
            self.offers[option] = offers
        if wish is not None:
            match = [value for value in offers if is_wish(wish, value, names.get(value, ""))]
            if not match:
                there = f"It has {listed(offers.values())}." if offers else "It names none."
                raise InputError(f"No interaction has the {option} {quoted(str(wish))}. {there}")
            self.choices[option] = match[0]


def is_wish(wish: object, *spellings: str) -> bool:
    """Whether the user means the kind or organism that goes by these spellings."""
    text = str(wish).strip().casefold()
    return any(
        text in (full := spelling.casefold(), full.partition(", taxon ")[0])
        for spelling in spellings
    )
