"""The largest group of each of many files."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from iterqc._analysis.jobs import run_jobs
from iterqc._analysis.limits import SECOND, Limits
from iterqc._model.doubts import doubts
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, parse_gamma
from iterqc._model.measured import gene_counts
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.table import Table
from iterqc._readers.experiment import Experiment
from iterqc._readers.options import Options
from iterqc._readers.read import read_network
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer

STOPPED = "Stopped before this file was done."
_WORK_PER_FILE = 60 * SECOND


@dataclass(frozen=True, kw_only=True)
class FileResult:
    """One file of a batch.

    Attributes:
        path: As it was given.
        result: Its largest group, or None.
        error: Why there is no result.
        nodes: How many were searched.
        edges: Likewise.
        warnings: What may be wrong with the file.
        genes: With a gene table: its "rows", its "hits", and how many hits were "matched" to nodes.
    """

    path: str
    result: Result | None = None
    error: str | None = None
    nodes: int | None = None
    edges: int | None = None
    warnings: tuple[str, ...] = ()
    genes: Mapping[str, int] | None = field(default=None, hash=False)


class FileResults(list[FileResult]):
    """A list of `FileResult`, in the order of the paths."""

    def _repr_html_(self) -> str:
        return batch_table(self)._repr_html_()


def batch_table(files: Iterable[FileResult]) -> Table:
    rows = [
        (file.path, file.nodes, file.edges, group.size, group.proven, group.upper_bound)
        for file in files
        if (group := file.result)
    ]
    return Table("Files", ["File", "Nodes", "Edges", "Size", "Proven", "At most"], rows)


def batch(
    paths: Iterable[str | os.PathLike[str]],
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    min_score: float | None = None,
    read_options: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    executor: Executor | str | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> FileResults:
    """Read and solve each file. One that cannot be read does not hold up the others.

    Args:
        read_options: Further keyword arguments of `read`, for all the files.
        time_limit: Seconds to solve each file. By default each gets a fixed amount of work.
        executor: Any `concurrent.futures.Executor`, or the address of a Dask scheduler, whose
            workers must see the files at the same paths. By default the files are shared among
            `threads` threads.
        stop: Once it is set, the files not yet done are returned with an error.
        progress: Called with the share that is done, from 0 to 1.
    """
    given = [os.fspath(p) for p in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    experiment = Experiment.taken_from(others := dict(read_options or {}))
    options = Options(**others)
    # Workers have a current folder of their own.
    if options.names is not None:
        options = replace(options, names=str(Path(options.names).absolute()))
    whole_paths = [Path(path).absolute() for path in given]
    effort = Limits(time_limit, 1).effort(_WORK_PER_FILE, Progress())
    job = partial(_one_file, options, experiment, min_score, parse_gamma(gamma), effort)
    outcomes = run_jobs(
        job, whole_paths, Limits(time_limit, threads, executor), Progress(progress, stop)
    )
    unfinished = FileResult(path="", error=STOPPED)
    return FileResults(
        replace(o or unfinished, path=p) for o, p in zip(outcomes, given, strict=True)
    )


def _one_file(
    options: Options,
    experiment: Experiment,
    min_score: float | None,
    gamma: Fraction,
    effort: Effort,
    path: Path,
    stop: Event | None,
) -> FileResult:
    try:
        network = read_network(path, options, Progress(stop=stop), min_score=min_score)
        network = experiment.apply(network, path.parent, Progress(stop=stop))
        result = answer(network, Problem(gamma), replace(effort, stop=stop))
    except InputError as error:
        return FileResult(path=str(path), error=str(error))
    except MemoryError:
        return FileResult(path=str(path), error="There is not enough memory for this network.")
    return FileResult(
        path=str(path),
        result=result,
        nodes=network.node_count,
        edges=network.edge_count,
        warnings=tuple(doubts(network)),
        genes=gene_counts(network),
    )
