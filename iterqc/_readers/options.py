"""The choices that settle how a file is read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

from iterqc._model.errors import InputError
from iterqc._model.row_test import RowTest

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
DECIMALS = {"point": ".", "comma": ","}
SIGNS = {"keep": "as they are", "absolute": "absolute values", "positive": "positive only"}
CORRELATIONS = {"pearson": "Pearson", "spearman": "Spearman"}
OF_EXPRESSION = ("log", "most_variable", "transpose", "samples", "name_column")
NO_SCORE = "none"


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `iterqc.read`, which describes them. None means: work it out."""

    format: str | None = None
    member: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    skip: int | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    score: str | int | None = None
    rows: Sequence[str] | None = None
    kind: str | None = None
    organism: str | int | None = None
    signs: str | None = None
    names: str | os.PathLike[str] | None = None
    correlate: str | None = None
    log: bool | None = None
    most_variable: int | None = None
    transpose: bool | None = None
    samples: Sequence[str | int] | None = None
    name_column: str | int | None = None

    def __post_init__(self) -> None:
        for option, named in (("separator", SEPARATORS), ("decimal", DECIMALS)):
            given = getattr(self, option)
            spellings = {mark: name for name, mark in named.items()}
            name = spellings.get("\t" if given == "\\t" else given, given)
            if given is not None and name not in named:
                raise InputError(f"The {option} must be one of {', '.join(named)}, not “{given}”.")
            object.__setattr__(self, option, name)
        if self.signs is not None and self.signs not in SIGNS:
            raise InputError(f"Signs must be one of {', '.join(SIGNS)}, not “{self.signs}”.")
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise InputError("Give two columns, one for each partner.")
        tests = [self.rows] if isinstance(self.rows, str) else self.rows or ()
        object.__setattr__(self, "rows", tuple(str(RowTest.parse(test)) for test in tests) or None)
        if self.skip is not None and self.skip < 0:
            raise InputError("The number of lines to skip cannot be negative.")
        self._check_correlation()

    def _check_correlation(self) -> None:
        if self.correlate not in (None, *CORRELATIONS):
            ways = " or ".join(CORRELATIONS)
            raise InputError(f"The correlation must be {ways}, not “{self.correlate}”.")
        most = self.most_variable
        if most is not None and not (isinstance(most, Integral) and most >= 2):
            raise InputError(f"Keep a whole number of 2 or more genes, not {most}.")
        samples = [self.samples] if isinstance(self.samples, str | int) else self.samples
        object.__setattr__(self, "samples", None if samples is None else tuple(map(str, samples)))
        given = [name for name in OF_EXPRESSION if getattr(self, name) is not None]
        if given and self.correlate is None:
            raise InputError(
                f"The option “{given[0]}” is for an expression table: say how to correlate it "
                "(--correlate)."
            )
