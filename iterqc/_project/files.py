"""A project as documents, in today's format. docs/projects.md describes it.

Stored projects depend on this layout: add keys, but never rename or drop one.
"""

from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis.catalogue import ANALYSES, named
from iterqc._analysis.question import Scope
from iterqc._analysis.subject import Subject
from iterqc._model.atomic import PathLike
from iterqc._model.gamma import format_gamma, parse_gamma
from iterqc._model.genes import Genes
from iterqc._model.names import resolve
from iterqc._model.progress import Progress
from iterqc._model.serialise import network_from_data, network_to_data
from iterqc._project import version_1
from iterqc._project.archive import Archive, Documents, open_archive, write_archive
from iterqc._project.project import Project
from iterqc._study.consistency import check_together
from iterqc._study.documents import Entries, pack
from iterqc._study.focus import Focus, Settings
from iterqc._study.look import Look
from iterqc._study.serialise import annotations_from_data, from_data, genes_from_data, to_data
from iterqc._study.study import Answer, Study

INDEX = "study.json"
"""The one document that changes. Every other keeps its content for as long as its name."""


def open_project(path: PathLike, *, stop: Event | None = None) -> Project:
    """Read a .iqc file of any release so far. Every group is checked against the network again.

    Raises:
        InputError: It is not a project, is damaged, was saved by a newer IterQC, or holds
            answers that contradict each other.
        Cancelled: `stop` was set.
    """
    return read_project(path, Progress(stop=stop))


def read_project(path: PathLike, progress: Progress) -> Project:
    with open_archive(path, progress) as archive:
        project = version_1.read(archive) if archive.version == 1 else _read(archive)
        check_together(project.study.answers)
    project.study.scope = project.focus.settings.scope
    return project


def write_project(path: PathLike, project: Project, progress: Progress) -> None:
    write_archive(path, documents(project), progress)


def documents(project: Project) -> Documents:
    """The index comes last, so that all that it names is written before it."""
    focus, study, settings = project.focus, project.study, project.focus.settings
    # Aliases can be added to a network, and it then needs another name.
    added = "".join(f"-{file.sha256[:16]}" for file in study.source.glossary.alias_files)
    network = f"network{''.join(filter(str.isalnum, added))}.json"
    parts: dict[str, Any] = {network: lambda: pack(network, network_to_data(study.source))}
    used = (settings.hits, *(answer.question.scope.hits for answer in study.answers))
    tables = {f"genes/{hits.genes.key}.json": hits.genes for hits in used if hits}
    parts |= {name: partial(_packed, name, genes, study) for name, genes in tables.items()}
    parts |= {answer.entries[-1]: partial(study.packed, answer) for answer in study.answers}
    annotated = None
    if (terms := study.annotations) is not None:
        checksums = (file.sha256[:16] for file in (terms.source, terms.ontology) if file)
        annotated = f"annotations/{'-'.join(filter(str.isalnum, checksums))}.json"
        parts[annotated] = partial(_packed, annotated, terms, study)
    in_view = focus.in_view()
    index = {
        "network": network,
        "genes": list(tables),
        "answers": [
            {"document": answer.entries[-1], "name": answer.name, "in_view": answer in in_view}
            for answer in study.answers
        ],
        "annotations": annotated,
        "settings": {
            "min_score": settings.scope.min_score,
            "hits": settings.hits and to_data(settings.hits, study.source),
            "among_hits": settings.scope.hits is not None,
            "gamma": format_gamma(settings.gamma),
            "include": resolve(study.source, settings.include),
            "options": dict(settings.options),
            "look": to_data(settings.look, study.source),
        },
        "shown": focus.shown and to_data(focus.shown, focus.network),
        "layout": project.positions,
        "window": dict(project.window),
        "unread": dict(project.unread),
    }
    return parts | {INDEX: partial(pack, INDEX, index)}


def _packed(name: str, value: object, study: Study) -> Entries:
    return pack(name, to_data(value, study.source))


def _read(archive: Archive) -> Project:
    index = archive.document(INDEX)
    study = Study(network_from_data(archive.document(index.get("network", "network.json"))))
    tables = [genes_from_data(archive.document(n), study.source) for n in index.get("genes", ())]
    unread, in_view = dict(index["unread"]), []
    if index["annotations"] is not None:
        stored = archive.document(index["annotations"])
        study.annotations = annotations_from_data(stored, study.source)
    # What an earlier release passed on unread may be an answer that this one understands.
    waiting = [key for key in unread if key.startswith("answers/")]
    listed = [unread.pop(key) for key in waiting] + index["answers"]
    for entry in {entry["document"]: entry for entry in listed}.values():
        stored = entry.get("content") or archive.document(entry["document"])
        if (answer := _answer(study, stored, tables)) is None:
            unread[entry["document"]] = entry | {"content": stored, "in_view": False}
            continue
        answer.name = from_data(entry["name"], str, study.source)
        study.add(answer)
        in_view += [answer] * bool(entry["in_view"])
    focus = Focus(study, _settings(index["settings"], study, tables))
    if index["shown"] is not None:
        focus = replace(focus, shown=from_data(index["shown"], Subject, focus.network))
    # Find's answer comes first, since the questions about its group depend on it.
    for answer in sorted(in_view, key=lambda answer: ANALYSES.index(type(answer.question))):
        if answer.question.scope == focus.settings.scope:
            focus = focus.pinning(answer)
    layout = None if index["layout"] is None else np.asarray(index["layout"], np.float32)
    return Project(focus, layout, dict(index["window"]), unread)


def _answer(study: Study, stored: Any, tables: list[Genes]) -> Answer[Any] | None:
    """None if its analysis is not one of this release."""
    analysis = named(from_data(stored["analysis"], str, study.source))
    if analysis is None or not analysis.kept:
        return None
    network = study.network(from_data(stored["question"]["scope"], Scope, study.source, tables))
    question = from_data(stored["question"], analysis, network, tables)
    return study.wrap(question, from_data(stored["value"], analysis.value_type, network))


def _settings(stored: Any, study: Study, tables: list[Genes]) -> Settings:
    chosen = from_data(stored, Scope, study.source, tables)
    scope = chosen if stored.get("among_hits") else replace(chosen, hits=None)
    scope = Scope.of(study.network(scope))
    include = (study.source.ids[v] for v in from_data(stored["include"], list[int], study.source))
    look = from_data(stored.get("look", {}), Look, study.source)
    settings = Settings(scope, parse_gamma(stored["gamma"]), tuple(include), {}, chosen.hits, look)
    for analysis in ANALYSES:
        for name, setting in analysis.settings().items():
            if (key := f"{analysis.name}.{name}") in stored["options"]:
                value = setting.parse(stored["options"][key], study.source)
                settings = settings.with_option(analysis, name, value)
    return settings
