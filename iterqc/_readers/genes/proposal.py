"""Which columns of a gene table are p-values and fold changes, and a first rule for hits."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from iterqc._model.genes import GeneColumn, GeneTable
from iterqc._model.row_test import RowTest

ALPHA = 0.05

_END = r"(?![a-z])"
_START = r"(?<![a-z])"
_P = r"p[ ._-]?val(?:ue)?s?"
_ADJUSTED = re.compile(
    rf"(?:fdr|bh|adj(?:usted)?|corr(?:ected)?)[ ._-]*(?:adjusted[ ._-]*)?(?:{_P}|p{_END})"
    rf"|{_START}(?:{_P}|p)[ ._(-]*(?:adj(?:ust(?:ed)?)?|corr(?:ected)?|bh){_END}"
    rf"|{_START}[qs][ ._-]?val(?:ue)?s?|fdr|fwer|bonferroni|benjamini|false discovery rate"
    rf"|{_START}q{_END}|padj"
)
_RAW = re.compile(rf"{_P}|{_START}p{_END}(?![0-9])|sig(?:nificance)?{_END}|{_START}pr\(>")
_MINUS_LOG = re.compile(r"(?:(?<![a-z0-9])[-−–]|neg(?:ative)?|minus|^[nm]|^x\.)[ ._(]*log(?:10)?")
_CHANGE = re.compile(
    r"(?:avg[ ._]?)?log[ ._(]*(?:2|10)?[ ._(]*(?:fold[ ._-]?change|fc|ratio|fold)|fold[ ._-]?change"
    rf"|{_START}(?:l2?fc|fc|diff(?:erence)?(?=$| )|beta){_END}"
    r"|(?<![a-z])exp$|(?<=[0-9])[a-z]*exp$"
)
_OF_ERRORS = re.compile(rf"{_START}(?:se|sd|std|stderr|error|ci|var|rank|count){_END}|lfcse")
# MaxQuant's Q-value says whether a protein was identified, and not whether it changed.
_OF_MAXQUANT = {"majority protein ids", "razor + unique peptides", "mol. weight [kda]"}


def heads_significance(heading: str) -> bool:
    text = heading.casefold()
    return bool(_ADJUSTED.search(text) or _RAW.search(text))


def heads_change(heading: str) -> bool:
    text = heading.casefold()
    return bool(_CHANGE.search(text)) and not (_OF_ERRORS.search(text) or heads_significance(text))


def is_minus_log(column: GeneColumn) -> bool:
    """Whether a column of p-values holds −log10 p, so that more is better."""
    name, values = column.name.casefold(), _values(column)
    if not len(values) or values.min() < 0 or not heads_significance(name):
        return False
    return bool(_MINUS_LOG.search(name) or ("log" in name and values.max() > 1))


@lru_cache(maxsize=2)
def significances(table: GeneTable) -> list[str]:
    """The headings of the p-values, adjusted ones first."""
    of_maxquant = any(column.name.casefold() in _OF_MAXQUANT for column in table.columns)
    found = [
        column.name
        for column in table.columns
        if heads_significance(column.name)
        and len(values := _values(column))
        and not (of_maxquant and column.name.casefold() == "q-value")
        and (is_minus_log(column) or _are_probabilities(values))
    ]
    return sorted(found, key=lambda name: not _is_adjusted(name))


def changes(table: GeneTable) -> list[str]:
    """The headings of the fold changes: first those with a sign, as logarithms have."""
    found = [c for c in table.columns if heads_change(c.name) and len(_values(c))]
    signed = [c.name for c in found if "log" in c.name.casefold() or _values(c).min() < 0]
    return signed + [column.name for column in found if column.name not in signed]


def change_for(table: GeneTable, significance: str) -> str:
    """The fold change of the same contrast, or ""."""
    return _partner(table, significance, changes(table))


def significance_for(table: GeneTable, change: str) -> str:
    """The p-value of the same contrast, adjusted if there is one, or ""."""
    return _partner(table, change, significances(table))


def propose(table: GeneTable) -> tuple[RowTest, ...]:
    """A rule that some rows pass; or none, which makes every row a hit."""
    if lists_only_hits(table):
        return ()
    names = significances(table)
    adjusted = [name for name in names if _is_adjusted(name)]
    raw = [table.column(name) for name in names if name not in adjusted]
    tests = [_below(table.column(name), ALPHA) for name in adjusted]
    tests += [RowTest(c.name, "=", "+") for c in table.columns if _marks_significance(c)]
    tests += [_below(column, level) for column in raw[:1] for level in _raw_levels(column)]
    tests += [_below(column, ALPHA) for column in raw[1:]]
    if not names:
        tests += map(_twofold, map(table.column, changes(table)))
    return next(((test,) for test in tests if _some_pass(test, table.column(test.column))), ())


def lists_only_hits(table: GeneTable) -> bool:
    """Whether it is a bare list, or was cut down to the significant rows before it came."""
    if names := significances(table):
        columns = [table.column(name) for name in names]
        leading = [c for c in columns if _is_adjusted(c.name) == _is_adjusted(names[0])]
        # With several contrasts, or both tails of a screen, a row is there for its best one.
        best = np.fmin.reduce([_p_values(column) for column in leading])
        unjudged = np.isnan(best)
        for column in leading:
            unjudged[[row for row, text in column.strays.items() if text[0] in "<≤"]] = False
        return not unjudged.any() and not (best > ALPHA).any()
    if names := changes(table):
        column = table.column(names[0])
        return bool(_twofold(column).holds_for(_values(column)).all())
    return (
        all(c.numbers is None for c in table.columns)
        and not any(map(_marks_significance, table.columns))
    ) or len(table.columns) == 1


def _values(column: GeneColumn) -> NDArray[np.float64]:
    return np.empty(0) if column.numbers is None else column.numbers[~np.isnan(column.numbers)]


def _are_probabilities(values: NDArray[np.float64]) -> bool:
    """A column of nothing but 0 and 1 says yes or no."""
    flags = len(values) > 2 and {*np.unique(values).tolist()} == {0, 1}
    return bool(values.min() >= 0 and values.max() <= 1 + 1e-6 and not flags)


def _p_values(column: GeneColumn) -> NDArray[np.float64]:
    assert column.numbers is not None
    return 10**-column.numbers if is_minus_log(column) else column.numbers


def _is_adjusted(heading: str) -> bool:
    text = heading.casefold()
    return bool(_ADJUSTED.search(text)) and not re.search("un(adj|corr)", text)


def _marks_significance(column: GeneColumn) -> bool:
    return "significant" in column.name.casefold() and {*column.texts} == {"", "+"}


def _raw_levels(column: GeneColumn) -> list[float]:
    """First the largest power of ten that keeps Benjamini and Hochberg's FDR within ALPHA."""
    p = _p_values(column)
    p = p[~np.isnan(p)]
    levels = [10.0**-power for power in range(2, 9)]
    safe = [level for level in levels if level * len(p) <= ALPHA * np.count_nonzero(p < level)]
    return [*safe[:1], 0.001, 0.01, ALPHA]


def _below(column: GeneColumn, level: float) -> RowTest:
    if is_minus_log(column):
        return RowTest(column.name, ">", f"{-np.log10(level):.3g}")
    return RowTest(column.name, "<", f"{level:g}")


def _twofold(column: GeneColumn) -> RowTest:
    if "log" in column.name.casefold() or _values(column).min() < 0:
        return RowTest(column.name, ">=", "1", absolute=True)
    return RowTest(column.name, ">=", "2")


def _some_pass(test: RowTest, column: GeneColumn) -> bool:
    if column.numbers is None:
        return test.value in column.texts
    return bool(test.holds_for(_values(column)).any())


def _contrast(heading: str) -> frozenset[str]:
    """The words of a heading that are not about the kind of value."""
    text = heading.casefold()
    for kind in (_MINUS_LOG, _ADJUSTED, _RAW) if heads_significance(text) else ():
        text = kind.sub(" ", text)
    if not heads_significance(heading):
        text = text.removesuffix("exp") if text.endswith("exp") else _CHANGE.sub(" ", text)
    return frozenset(re.findall(r"[^\W_]+", text)) - {"log", "log2", "log10"}


def _partner(table: GeneTable, heading: str, others: Sequence[str]) -> str:
    if not heading:
        return ""
    own = _contrast(heading := table.column(heading).name)
    if same := [other for other in others if _contrast(other) == own]:
        return same[0]
    # One of the two may say more, as "log2FC shrunk" does beside "padj".
    near = [other for other in others if _contrast(other) < own or _contrast(other) > own]
    return near[0] if len({_contrast(other) for other in near}) == 1 else ""
