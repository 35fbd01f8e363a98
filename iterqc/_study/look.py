"""The user's choices of how things are drawn. They change no answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from iterqc._charts.drawing import Moves
from iterqc._charts.shapes import Point


@dataclass(frozen=True)
class Look:
    """Attributes:
    colour_by: The column of the gene table that colours the nodes, or "".
    colour_modules: Whether the Network view shows the modules.
    names: What the user calls some groups, by `group_key`.
    moves: By picture, what the user has dragged. Each picture chooses its own keys.
    map_count: How many modules the map shows; 0 leaves it to the map.
    in_panels: Of several networks, whether the Group view gives each a panel, or each a colour.
    """

    colour_by: str = ""
    colour_modules: bool = True
    names: Mapping[str, str] = field(default_factory=dict)
    moves: Mapping[str, Mapping[str, Point]] = field(default_factory=dict)
    map_count: int = 0
    in_panels: bool = True

    def naming(self, key: str, name: str) -> "Look":
        """An empty name gives the usual one back."""
        return replace(self, names={k: v for k, v in {**self.names, key: name}.items() if v})

    def moving(self, picture: str, moves: Moves) -> "Look":
        """In place of that picture's earlier moves."""
        return replace(self, moves={k: v for k, v in {**self.moves, picture: moves}.items() if v})
