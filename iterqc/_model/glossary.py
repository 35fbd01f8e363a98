"""What else nodes are called, and what they are. It goes by id, so it outlasts any cut."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from iterqc._model.account import Source


@dataclass(frozen=True, eq=False)
class Glossary:
    """Attributes:
    descriptions: What each protein is, by id.
    alias_files: Where the aliases came from.
    """

    descriptions: Mapping[Hashable, str] = field(default_factory=dict)
    alias_files: tuple[Source, ...] = ()
