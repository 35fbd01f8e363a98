"""Several networks from one table, by the values of a column."""

from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.builder import Builder
from iterqc._readers.options import Options
from iterqc._readers.read import read_into
from iterqc._readers.reading import Reading
from iterqc._readers.stream import Origin


def read_split(
    origin: Origin,
    column: str | int,
    options: Options | None = None,
    progress: Progress | None = None,
    *,
    min_score: float | None = None,
) -> list[Network]:
    """One network for each value of the column, named by it, in the order of the file.

    Each is what `rows=["column=value"]` would give, but the file is read only once.
    """
    progress = progress or Progress()
    reading = Reading(options or Options(), Builder(progress), min_score, split=column)
    return read_into(reading, origin, progress)
