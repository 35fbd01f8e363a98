"""The kind of a PSI-MI interaction type, by its place in the Molecular Interactions ontology."""

import re
from typing import NamedTuple

from iterqc._readers.tables.plan import name_in

TERM = re.compile(r"MI:([0-9]{4})", re.IGNORECASE)


class _Lineage(NamedTuple):
    """Attributes:
    ids: The branch's terms, with the obsolete ones that old files still use.
    words: For a type that has no id, or one that is newer than this table.
    """

    kind: str
    ids: frozenset[int]
    words: re.Pattern[str]


def _branch(kind: str, spans: str, words: str) -> _Lineage:
    ends = (span.split("-") for span in spans.split())
    ids = frozenset(each for end in ends for each in range(int(end[0]), int(end[-1]) + 1))
    return _Lineage(kind, ids, re.compile(words, re.IGNORECASE))


# A row with several types counts under the first branch that has one of them.
_BRANCHES = (
    # MI:2383, phenotype result, under which MI:2402, genetic interaction, stands.
    _branch(
        "genetic",
        "208 219 261-271 273-275 600 794-802 930-935 1271-1288 1290-1295 2366-2402",
        "genetic|suppress|synthetic|epista|phenotyp|enhancement|additive|dosage",
    ),
    # MI:2232, molecular association: from association down to each enzymatic reaction.
    _branch(
        "physical",
        "191-204 206 207 209-218 220 407 408 414 556-559 566-572 701 844 871 881-883 902 910 914 "
        "915 945 971 985-987 1027 1126 1127 1139 1140 1143 1146 1148 1230 1237 1250 1251 1310 "
        "1327 1355 2232 2252 2263 2272 2273 2280 2356",
        r"physical|\bdirect|(?<!functional )association|bind|bond|complex|reaction|cleav|ylation",
    ),
    _branch("colocalization", "403 2364", "co-?locali|proximity"),
    _branch("functional", "2286", "functional|regulat"),
    _branch("predicted", "1110", "predict"),
)


def kind_of(cell: str) -> str:
    """Of a cell such as `psi-mi:"MI:0915"(physical association)`. The id overrules the words."""
    if not name_in(cell):
        return ""
    ids = set(map(int, TERM.findall(cell)))
    by_id = (branch.kind for branch in _BRANCHES if ids & branch.ids)
    by_words = (branch.kind for branch in _BRANCHES if branch.words.search(cell))
    return next(by_id, None) or next(by_words, "other")
