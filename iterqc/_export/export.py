"""Writes any export. The end of the file's name chooses the format."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from threading import Event

from iterqc._citation import CITATION
from iterqc._enrich.reading import read_annotations
from iterqc._export.contents import Contents
from iterqc._export.cytoscape import write_cx2, write_graphml
from iterqc._export.methods import methods
from iterqc._export.report import write_report
from iterqc._export.table import write_tables
from iterqc._model.atomic import PathLike
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._model.table import Table
from iterqc._project.archive import SUFFIX as PROJECT_SUFFIX
from iterqc._project.files import write_project
from iterqc._project.project import Project
from iterqc._readers.any_network import NetworkLike
from iterqc._study.adoption import Value, adopt
from iterqc._study.focus import Focus, Settings
from iterqc._study.study import Study


def _tables(contents: Contents) -> Iterator[Table]:
    """The main table first: a CSV file gets that alone. The last says what each sheet answers."""
    legend = []
    for section in contents.sections():
        yield from section.exhibit.tables
        sheets = " and ".join(f"“{table.title}”" for table in section.exhibit.tables)
        legend.append(f"{section}{f' See {sheets}.' * bool(sheets)}")
    yield Table(
        "Methods", ["Methods"], [[text] for text in (*methods(contents), CITATION, *legend)]
    )


def _write_workbook(path: PathLike, contents: Contents) -> None:
    write_tables(path, list(_tables(contents)), contents.progress.stop)


def _write_main_table(path: PathLike, contents: Contents) -> None:
    write_tables(path, list(islice(_tables(contents), 1)), contents.progress.stop)


_WRITERS: dict[str, Callable[[PathLike, Contents], None]] = {
    ".html": write_report,
    ".xlsx": _write_workbook,
    ".csv": _write_main_table,
    ".tsv": _write_main_table,
    ".graphml": write_graphml,
    ".cx2": write_cx2,
    PROJECT_SUFFIX: lambda path, contents: write_project(path, contents.project, contents.progress),
}
SUFFIXES = tuple(_WRITERS)


def export(
    path: PathLike,
    network: NetworkLike | Study | Project,
    *answers: Value,
    annotations: PathLike | None = None,
    obo: PathLike | None = None,
    stop: Event | None = None,
) -> None:
    """Write a network and what was found in it. The file is either whole or as it was.

    Args:
        path: Ends in .html (report), .xlsx (all tables), .csv or .tsv (members), .graphml or
            .cx2 (the network, for Cytoscape) or .iqc (a project that the window opens).
        network: The one that was searched. Or, with no `answers`, a Project as it was saved, or
            a Study with its latest answer in view.
        answers: What `solve`, `modules`, `maximal`, `sweep`, `ties`, `chance` and `changes`
            returned for this network; at most one of each.
        annotations: As for `enrich`, with `obo`. The group and each module are then tested.

    Raises:
        InputError: An answer is of another network or cut-off, or the file cannot be written, or
            is the one that the network was read from.
        Cancelled: `stop` was set.
    """
    check_suffix(path, SUFFIXES)
    if obo is not None and annotations is None:
        raise InputError("An ontology names terms but no genes: give annotations too.")
    progress = Progress(stop=stop)
    if not isinstance(network, Study | Project):
        project = Project(adopt(Study(network), answers))
    elif answers:
        raise InputError("A study has its own answers: pass no others.")
    elif isinstance(network, Study):
        focus = Focus(network, Settings.at_first(network.scope))
        project = Project(focus.recalling(network.answers[-1]) if network.answers else focus)
    else:
        project = network
    if annotations is not None:
        study = project.study.snapshot()
        study.annotations = study.matching(read_annotations(annotations, obo, progress))
        project = replace(project, focus=replace(project.focus, study=study))
    _check_not_source(Path(path), project.focus)
    write_any(path, project, progress)


def _check_not_source(path: Path, focus: Focus) -> None:
    """Tables and the report do not hold the network, so writing one over its file would lose it."""
    lossy = path.suffix.lower() not in (".graphml", ".cx2", PROJECT_SUFFIX)
    if lossy and (what := input_at(path, focus)):
        raise InputError(f"“{path}” is {what}. Give the output another name.")


def input_at(path: Path, focus: Focus) -> str:
    """Which of the study's inputs this file is, in words; or ""."""
    study, hits = focus.study, focus.settings.hits
    inputs = [(each.source, "the network’s own file") for each in study.sources.values()]
    inputs += [(hits.genes.table.source if hits else None, "the gene table")]
    inputs += [(file, "the file of aliases") for file in study.sources.roster.glossary.alias_files]
    for source, what in inputs:
        if source and path.name == source.name and path.is_file():
            with path.open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() == source.sha256:
                    return what
    return ""


def check_suffix(path: PathLike, allowed: Iterable[str]) -> str:
    suffix, (*others, last) = Path(path).suffix.lower(), allowed
    if suffix not in (*others, last):
        raise InputError(f"“{Path(path).name}” must end in {', '.join(others)} or {last}.")
    return suffix


def write_any(path: PathLike, project: Project, progress: Progress) -> None:
    _WRITERS[check_suffix(path, SUFFIXES)](path, Contents(project, progress))
