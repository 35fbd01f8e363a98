"""What is known besides an answer, and helps to show it."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from iterqc._enrich.annotations import Annotations
from iterqc._model.hits import Hits


@dataclass(frozen=True)
class Context:
    """Attributes:
    hits: Those of the gene table in use, even if the whole network was searched.
    names: What the user calls some groups, by `group_key`.
    outline: Only the charts and the tables' titles are wanted, so slow rows may be left out.
    """

    annotations: Annotations | None = None
    hits: Hits | None = None
    names: Mapping[str, str] = field(default_factory=dict, hash=False)
    outline: bool = False


OUTLINE = Context(outline=True)


def group_key(members: Iterable[Hashable]) -> str:
    """The same for the same ids, at any cut-off and in any list."""
    return hashlib.sha256(repr(sorted(map(str, members))).encode()).hexdigest()[:16]
