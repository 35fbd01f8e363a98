"""The five algorithms in a few lines each, and the line that a step ended on."""

from enum import Enum, auto

from iterqc._model.trace import Kind, Outcome, Trace


class Role(Enum):
    """What a line does."""

    OTHER = auto()
    START = auto()
    PEEL = auto()
    IMPROVE = auto()
    REDUCE = auto()
    HEURISTIC = auto()
    SEARCH = auto()
    REFUTED = auto()
    FOUND = auto()
    ANSWER = auto()


Line = tuple[Role, str]

DESCRIPTIONS = {
    "basic": "The paper’s Algorithm 1: start from the whole network, with no pseudo lower bound.",
    "no-preprocessing": "The paper’s IterQC-PP: pseudo lower bounds, but no peel.",
    "no-pseudo-lb": "The paper’s IterQC-PLB: the peel, but no pseudo lower bound.",
    "paper": "The paper’s IterQC, Algorithms 2 to 5.",
    "fast": "Local search, then one question for each band of sizes that share a k.",
}

_START = (Role.START, "best ← one node; ub ← all nodes")
_PEEL = (Role.PEEL, "peel: raise best, lower ub")
_REDUCE = (Role.REDUCE, "drop nodes that cannot beat best")
_GET_K = (Role.OTHER, "  k ← get-k(ub)")
_ANSWER = (Role.ANSWER, "return best")

_FROM_ALL = [_START, (Role.OTHER, "loop:")]
_FROM_PEEL = [_START, _PEEL, _REDUCE, (Role.OTHER, "while ub > the peel’s group:")]
_HEURISTIC = (Role.HEURISTIC, "  S ← quick k-plex; keep it if = ub")
_SEARCH = (Role.SEARCH, "  S ← the largest k-plex, if ≥ t")
_PLAIN = [
    (Role.OTHER, "  t ← max(|S|, 2k − 1)"),
    _SEARCH,
    (Role.REFUTED, "  none: ub ← t − 1"),
]
_PSEUDO = [
    (Role.OTHER, "  t ← max((|S| + ub) / 2, 2k − 1)"),
    _SEARCH,
    (Role.REFUTED, "  none: ub ← t if midway, or t − 1"),
]
_CLOSE = [
    (Role.FOUND, "  else: ub ← |S|; stop if k stays"),
    (Role.IMPROVE, "  keep any larger group as best"),
    _ANSWER,
]

PSEUDOCODE: dict[str, list[Line]] = {
    "basic": [*_FROM_ALL, _GET_K, _HEURISTIC, *_PLAIN, *_CLOSE],
    "no-preprocessing": [*_FROM_ALL, _GET_K, _HEURISTIC, *_PSEUDO, *_CLOSE],
    "no-pseudo-lb": [*_FROM_PEEL, _GET_K, _HEURISTIC, *_PLAIN, *_CLOSE],
    "paper": [*_FROM_PEEL, _GET_K, _HEURISTIC, *_PSEUDO, *_CLOSE],
    "fast": [
        _START,
        _PEEL,
        (Role.OTHER, "while |best| < ub:"),
        (Role.REDUCE, f"  {_REDUCE[1]}"),
        _GET_K,
        (Role.OTHER, "  t ← max(foot of k, |best| + 1)"),
        (Role.OTHER, "  if ub − t ≥ 16: t ← midway to ub"),
        (Role.IMPROVE, "  meanwhile, try to grow best"),
        _SEARCH,
        (Role.REFUTED, "  none: ub ← t − 1"),
        (Role.FOUND, "  else: best ← S; ub ← |S|"),
        _ANSWER,
    ],
}

_ROLES = {
    Kind.START: Role.START,
    Kind.PEEL: Role.PEEL,
    Kind.GROUP: Role.IMPROVE,
    Kind.REDUCE: Role.REDUCE,
    Outcome.HEURISTIC: Role.HEURISTIC,
    Outcome.STOPPED: Role.SEARCH,
    Outcome.REFUTED: Role.REFUTED,
    Outcome.FOUND: Role.FOUND,
}


def lit_roles(trace: Trace, index: int) -> set[Role]:
    """The lines of `PSEUDOCODE[trace.algorithm]` to light for `trace.steps[index]`."""
    step = trace.steps[index]
    roles = {_ROLES[step.outcome or step.kind]}
    if index == len(trace.steps) - 1 and step.lower == step.upper:
        roles.add(Role.ANSWER)
    return roles
