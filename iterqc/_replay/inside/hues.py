"""One colour for each rule, the same in the map and in the tree."""

from iterqc._model.trace import RULES

FOUND, OPEN, SEARCHED = "best", "marked", "plex"

# Only the rules that never screen a root have hues near those of `OPEN` and `SEARCHED`.
_HUES = {
    "degree": "7",
    "common-neighbours": "2",
    "neighbourhood": "6",
    "hand-down": "other",
    "forced": "4",
    "pair": "8",
    "partition": "1",
    "colouring": "3",
    "budget": "9",
    "relaxation": "5",
    "semidefinite": "#a82020",  # The series is used up.
}
OF_RULES = tuple(_HUES.get(rule, "muted") for rule in RULES)
