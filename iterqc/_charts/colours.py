"""Colours, light and dark. The hues are Okabe and Ito's, which colour-blind readers tell apart."""

from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True, kw_only=True)
class Colours:
    background: str
    """Of views, plots and tables."""
    panel: str
    hover: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    tint: str
    """A wash of the accent, behind what is chosen."""
    node: str
    edge: str
    best: str
    plex: str
    marked: str
    missing: str
    selected: str
    upper: str
    lower: str
    good: str
    warning: str
    error: str
    series: tuple[str, ...]
    diverging: tuple[str, ...]
    sequential: tuple[str, ...]
    other: str
    """For the categories that have no colour of their own."""
    blank: str
    """For a missing value."""

    def of(self, name: str) -> str:
        """The colour for a role such as "upper", or for a number in `series`. A "#…" stays."""
        if name.isdigit():
            return self.series[int(name) % len(self.series)]
        return name if name.startswith("#") else str(getattr(self, name))


# fmt: off
LIGHT = Colours(
    background="#ffffff", panel="#f5f6f8", hover="#e9ecf1", line="#d5d9e0",
    text="#1c222b", muted="#5d6674", accent="#0068a8", on_accent="#ffffff", tint="#d9eaf7",
    node="#7d8b9e", edge="#66758a", best="#e68a00", plex="#0072b2", marked="#b8266f",
    missing="#d5480b", selected="#1c222b", upper="#0072b2", lower="#d97e00",
    good="#00785a", warning="#8f5a00", error="#b8321a",
    series=("#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6a51a3",
            "#999933", "#882255", "#44aa99"),
    diverging=("#1a5ca8", "#74b0dc", "#f7f4ee", "#f0906a", "#b3182b"),
    sequential=("#fbf3b0", "#9fd89a", "#35a7a5", "#2f6db5", "#55339a"),
    other="#5c4a36", blank="#a9adb3",
)
DARK = Colours(
    background="#15181d", panel="#1e2229", hover="#2b313b", line="#39404b",
    text="#e4e8ee", muted="#9ba5b4", accent="#56b4e9", on_accent="#0c1620", tint="#1f4059",
    node="#8795a8", edge="#8fa1ba", best="#f5a623", plex="#56b4e9", marked="#f27ab8",
    missing="#ff7a3d", selected="#ffffff", upper="#56b4e9", lower="#f5a623",
    good="#3fcfa4", warning="#f0b849", error="#ff8d75",
    series=("#f5a623", "#3d94d6", "#1fb88c", "#dc8fba", "#9ad4f5", "#ee7433", "#a08fe0",
            "#d6cd4a", "#cc5588", "#77ccbb"),
    diverging=("#6cc0ff", "#2f77b8", "#33343c", "#c2452f", "#ff9068"),
    sequential=("#3d2c80", "#2f6db0", "#2fa8a0", "#8fd67a", "#fbee6a"),
    other="#e8dcc4", blank="#7a7e85",
)
# fmt: on


@lru_cache(maxsize=4096)
def mix(first: str, second: str, share: float) -> str:
    """The colour that lies `share` of the way from the first to the second."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(min(max(round(x + (y - x) * share), 0), 255) for x, y in pairs).hex()
