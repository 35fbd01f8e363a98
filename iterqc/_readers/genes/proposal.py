"""Which columns of a gene table are p-values and fold changes, and a first rule for hits."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from iterqc._model.genes import GeneColumn, GeneTable
from iterqc._model.row_test import RowTest

ALPHA = 0.05

_MANY = 20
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
_OF_VERDICTS = re.compile(
    r"(?i)signif|regulat|diffexp|direction|(?<![a-z])(sig|hits?|deg?)(?![a-z])"
)
_YES = {"+", "yes", "y", "true", "hit", "significant"}
_NO = {"no", "ns", "n.s.", "not", "none", "notsig", "not sig", "not significant", "unchanged"}
_OF_PROTEOMICS = re.compile(r"(?i)protein.ids|peptides|intensity|t.test|^-log")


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
    # MaxQuant's Q-value says whether a protein was identified, and not whether it changed.
    of_proteins = any(_OF_PROTEOMICS.search(column.name) for column in table.columns)
    found = [
        column.name
        for column in table.columns
        if heads_significance(column.name)
        and not (of_proteins and re.fullmatch(r"Q[-.]value", column.name))
        and (is_minus_log(column) or _holds_probabilities(column))
    ]
    return sorted(found, key=lambda name: not _is_adjusted(name))


def changes(table: GeneTable) -> list[str]:
    """The headings of the fold changes. A plain ratio is none if it has a fall such as 0.5.

    Its sign would say that the gene went up.
    """
    return [
        column.name
        for column in table.columns
        if heads_change(column.name)
        and len(values := _values(column))
        and (_has_sign(column) or values.min() >= 1)
    ]


def change_for(table: GeneTable, significance: str) -> str:
    """The fold change of the same contrast, or ""."""
    return _partner(table, significance, changes(table))


def significance_for(table: GeneTable, change: str) -> str:
    """The p-value of the same contrast, adjusted if there is one, or ""."""
    return _partner(table, change, significances(table))


def propose(table: GeneTable) -> tuple[RowTest, ...]:
    """A rule that some rows pass; or none, which makes every row a hit."""
    columns = [table.column(name) for name in significances(table)]
    adjusted = [column for column in columns if _is_adjusted(column.name)]
    raw = columns[len(adjusted) :]
    if columns and (_best_p(adjusted or raw) <= ALPHA).all():
        return ()
    tests = [_below(column, ALPHA) for column in adjusted]
    tests += filter(None, map(_verdict, table.columns))
    tests += [_below(column, level) for column in raw for level in _raw_levels(column)]
    if not columns and not lists_only_hits(table):
        tests += [_twofold(table.column(name)) for name in changes(table)]
    return next(((test,) for test in tests if _some_pass(test, table.column(test.column))), ())


def lists_only_hits(table: GeneTable) -> bool:
    """Whether it is a bare list, or was cut down to the significant rows before it came."""
    if columns := [table.column(name) for name in significances(table)]:
        adjusted = [column for column in columns if _is_adjusted(column.name)]
        raw = columns[len(adjusted) :]
        # So many rows without a single large p are no accident: they were chosen at some level.
        levels = ((_best_p(kind), level) for kind, level in ((adjusted, 0.1), (raw, ALPHA)) if kind)
        chosen = any((p <= level).sum() >= _MANY and not (p > level).any() for p, level in levels)
        return chosen or bool((_best_p(adjusted or raw) <= ALPHA).all())
    if any(map(_verdict, table.columns)):
        return False
    if names := changes(table):
        column = table.column(names[0])
        return bool(_twofold(column).holds_for(_values(column)).all())
    return len(table.columns) == 1 or all(not len(_values(column)) for column in table.columns)


def _best_p(columns: Sequence[GeneColumn]) -> NDArray[np.float64]:
    """With several contrasts, or both tails of a screen, a row is there for its best one."""
    best: NDArray[np.float64] = np.fmin.reduce([_p_values(column) for column in columns])
    for column in columns:
        best[[row for row, text in column.strays.items() if text[0] in "<≤"]] = 0
    return best


def _values(column: GeneColumn) -> NDArray[np.float64]:
    return np.empty(0) if column.numbers is None else column.numbers[~np.isnan(column.numbers)]


def _holds_probabilities(column: GeneColumn) -> bool:
    """A column "sig" of nothing but 0 and 1 says yes or no."""
    values = _values(column)
    flags = "sig" in column.name.casefold() and np.isin(values, (0, 1)).all()
    return bool(len(values) and values.min() >= 0 and values.max() <= 1 + 1e-6 and not flags)


def _has_sign(column: GeneColumn) -> bool:
    return bool(re.search("(?i)log|l2?fc|diff|beta", column.name) or _values(column).min() < 0)


def _p_values(column: GeneColumn) -> NDArray[np.float64]:
    assert column.numbers is not None
    return 10**-column.numbers if is_minus_log(column) else column.numbers


def _is_adjusted(heading: str) -> bool:
    text = heading.casefold()
    return bool(_ADJUSTED.search(text)) and not re.search("un(adj|corr)", text)


def _verdict(column: GeneColumn) -> RowTest | None:
    """The test of a column that says outright which rows are hits, as Perseus does with a +."""
    if not _OF_VERDICTS.search(column.name):
        return None
    if column.numbers is not None:
        return RowTest(column.name, "=", "1") if {*_values(column).tolist()} == {0, 1} else None
    said = {text.casefold(): text for text in {*column.texts}}
    if len(said) == 2 and (yes := _YES & said.keys()):
        return RowTest(column.name, "=", said[min(yes)])
    if 1 < len(said) < 5 and "" not in said and len(no := _NO & said.keys()) == 1:
        return RowTest(column.name, "!=", said[min(no)])
    return None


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
    plain_ratio = re.fullmatch(r"(?i)(?!.*log).*(fold.?change|(?<![l2])fc).*", column.name)
    return RowTest(column.name, ">=", "2" if plain_ratio else "1", absolute=True)


def _some_pass(test: RowTest, column: GeneColumn) -> bool:
    if column.numbers is None:
        return any(test.holds(text, np.nan) for text in {*column.texts})
    return bool(test.holds_for(_values(column)).any())


def _contrast(heading: str) -> tuple[str, ...]:
    """The words of a heading that are not about the kind of value."""
    text = heading.casefold()
    if heads_significance(text):
        kind = _ADJUSTED if _ADJUSTED.search(text) else _RAW
        text = kind.sub(" ", _MINUS_LOG.sub(" ", text), count=1)
    else:
        text = text.removesuffix("exp") if text.endswith("exp") else _CHANGE.sub(" ", text, count=1)
    return tuple(word for word in re.findall(r"[^\W_]+", text) if word not in ("log", "log10"))


def _partner(table: GeneTable, heading: str, others: Sequence[str]) -> str:
    if not heading:
        return ""
    own = _contrast(table.column(heading).name)
    contrasts = {other: _contrast(other) for other in others}
    if same := [other for other in others if contrasts[other] == own]:
        return same[0]
    # One of the two may say more, as "log2FC shrunk" does beside "padj".
    near = [name for name, words in contrasts.items() if {*words} < {*own} or {*words} > {*own}]
    return near[0] if len({contrasts[name] for name in near}) == 1 else ""
