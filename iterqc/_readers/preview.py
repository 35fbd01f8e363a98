"""A reading together with the choices that it took and left open, for showing to the user."""

from dataclasses import dataclass, field, fields
from typing import Any

from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.builder import Builder
from iterqc._readers.options import Options
from iterqc._readers.read import read_into
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.scanner import Row
from iterqc._readers.stream import Origin


@dataclass(frozen=True)
class Preview:
    """A network or an error. `Reading` describes the attributes after `others`.

    Attributes:
        others: The networks after the first, if the file was split.
    """

    network: Network | None
    error: InputError | None = None
    others: tuple[Network, ...] = ()
    choices: dict[str, Any] = field(default_factory=dict)
    offers: dict[str, dict[Any, str]] = field(default_factory=dict)
    first_rows: list[Row] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    header_lines: tuple[int, ...] = ()
    chose_cutoff: bool = False
    expression: bool = False

    @property
    def networks(self) -> list[Network]:
        return [] if self.network is None else [self.network, *self.others]


def preview(
    origin: Origin,
    options: Options,
    progress: Progress,
    *,
    min_score: float | None = None,
    most_cells: int | None = None,
    split: str | int | None = None,
) -> Preview:
    reading = Reading(options, Builder(progress), min_score, most_cells, split=split)
    network, failure = None, None
    others: list[Network] = []
    try:
        network, *others = read_into(reading, origin, progress)
    except InputError as error:
        # A new error holds no traceback, and so none of the rows read so far.
        failure = InputError(str(error))
    found = (getattr(reading, each.name) for each in fields(Preview)[3:])
    return Preview(network, failure, tuple(others), *found)
