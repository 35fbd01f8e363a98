"""What to read, and the user's own choices about it."""

import io
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers.options import Options
from iterqc._readers.preview import Preview, preview
from iterqc.gui.tasks import Job

PASTED = "Pasted text"
# The window has no cut-off until the file is open, and a whole matrix of 20,000 genes takes 13 GB.
MOST_CELLS = 8_000_000
# The views and the recorded run take some 280 bytes a node, and past this block for many seconds.
MOST_NODES = 20_000_000

# A change at one level makes nonsense of the choices at all later levels.
_LEVELS = (
    ("member",),
    ("sheet",),
    ("format",),
    ("separator",),
    ("skip", "header"),
    ("transpose",),
    (
        *("columns", "score", "decimal", "rows", "kind", "organism", "signs", "min_score", "split"),
        *("samples", "name_column"),
    ),
)
_OF_THE_FILE = {"member", "sheet", "encoding", "separator", "correlate"}


@dataclass(frozen=True)
class Request:
    origin: Path | str
    """A file, or pasted text."""
    given: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> Path | None:
        return self.origin if isinstance(self.origin, Path) else None

    @property
    def name(self) -> str:
        return self.path.name if self.path else PASTED

    def choosing(self, option: str, value: Any) -> "Request":
        level = next((at for at, level in enumerate(_LEVELS) if option in level), len(_LEVELS))
        stale = {name for later in _LEVELS[level + 1 :] for name in later}
        given = {**self.given, option: value}
        # Pairs and samples have little in common.
        if ("correlate" in self.given) != (given.get("correlate") is not None):
            stale = given.keys() - _OF_THE_FILE
        kept = {name: given[name] for name in given.keys() - stale if given[name] is not None}
        return replace(self, given=kept)

    def stream(self) -> Path | io.StringIO:
        return _Pasted(self.origin) if isinstance(self.origin, str) else self.origin

    def read(self, job: Job) -> Preview:
        options, progress = dict(self.given), Progress(job.report, job.stop)
        apart = {name: options.pop(name, None) for name in ("min_score", "split")}
        found = preview(self.stream(), Options(**options), progress, most_cells=MOST_CELLS, **apart)
        nodes = max((network.node_count for network in found.networks), default=0)
        if nodes <= MOST_NODES:
            return found
        message = (
            f"“{self.name}” has {nodes:,} nodes, and the window can show at most {MOST_NODES:,}. "
            "To search it, run “iterqc solve” with the file in a terminal."
        )
        return replace(found, network=None, others=(), error=InputError(message))


class _Pasted(io.StringIO):
    name = PASTED
