"""A project as documents, in today's format. docs/projects.md describes it.

Stored projects depend on this layout: add keys, but never rename or drop one.
"""

import zlib
from dataclasses import replace
from functools import partial
from itertools import pairwise
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis.catalogue import ANALYSES, named
from iterqc._analysis.question import Scope
from iterqc._analysis.subject import Subject
from iterqc._model.adjacency import fingerprint
from iterqc._model.atomic import PathLike
from iterqc._model.gamma import format_gamma, parse_gamma
from iterqc._model.genes import Genes
from iterqc._model.layering import MOST_NETWORKS
from iterqc._model.names import resolve
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.serialise import network_from_data, network_to_data
from iterqc._project import version_1
from iterqc._project.archive import Archive, Documents, open_archive, write_archive
from iterqc._project.project import Project
from iterqc._study.consistency import check_together
from iterqc._study.documents import Entries, pack
from iterqc._study.focus import Focus, Settings
from iterqc._study.look import Look
from iterqc._study.serialise import (
    annotations_from_data,
    from_data,
    genes_from_data,
    genes_to_data,
    to_data,
)
from iterqc._study.sources import Sources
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
    networks = {_document_of(source): source for source in study.sources.values()}
    parts: dict[str, Any] = {name: partial(_network, name, one) for name, one in networks.items()}
    used = (settings.hits, *(answer.question.scope.hits for answer in study.answers))
    tables = {f"genes/{hits.genes.key}.json": hits.genes for hits in used if hits}
    parts |= {name: partial(_genes, name, genes, study) for name, genes in tables.items()}
    parts |= {answer.entries[-1]: partial(study.packed, answer) for answer in study.answers}
    annotated = None
    if (terms := study.annotations) is not None:
        checksums = (file.sha256[:16] for file in (terms.source, terms.ontology) if file)
        annotated = f"annotations/{'-'.join(filter(str.isalnum, checksums))}.json"
        parts[annotated] = partial(_packed, annotated, terms, study)
    in_view = focus.in_view()
    index = {
        "network": next(iter(networks)),
        "networks": [
            {"document": name, "number": source.number, "name": source.name}
            for name, source in networks.items()
        ],
        "genes": list(tables),
        "answers": [
            {"document": answer.entries[-1], "name": answer.name, "in_view": answer in in_view}
            for answer in study.answers
        ],
        "annotations": annotated,
        "settings": {
            **to_data(replace(settings.scope, hits=None), study.source),
            "resting": [*settings.resting.items()],
            "hits": settings.hits and to_data(settings.hits, study.source),
            "among_hits": settings.scope.hits is not None,
            "gamma": format_gamma(settings.gamma),
            "include": resolve(study.sources.roster, settings.include),
            "options": dict(settings.options),
            "look": to_data(settings.look, study.source),
        },
        "shown": focus.shown and to_data(focus.shown, focus.network),
        "layout": project.positions,
        "window": dict(project.window),
        "unread": dict(project.unread),
    }
    return parts | {INDEX: partial(pack, INDEX, index)}


def _document_of(source: Network) -> str:
    """Aliases can be added to a network, and a number used again. It then needs another name."""
    marks = [file.sha256[:16] for file in source.glossary.alias_files]
    if source.number:
        names = zlib.crc32(repr((tuple(source.ids), source.source)).encode(errors="replace"))
        marks += map(str, (source.number, fingerprint(source).checksum, names))
    return f"network{''.join(filter(str.isalnum, ''.join(marks)))}.json"


def _network(name: str, source: Network) -> Entries:
    return pack(name, network_to_data(source))


def _genes(name: str, genes: Genes, study: Study) -> Entries:
    return pack(name, genes_to_data(genes, study.source))


def _study(archive: Archive, index: Any) -> Study:
    first = network_from_data(archive.document(name := index.get("network", "network.json")))
    sources = [
        replace(
            first
            if each["document"] == name
            else network_from_data(archive.document(each["document"])),
            number=from_data(each["number"], int, first),
            name=from_data(each["name"], str, first),
        )
        for each in index.get("networks", ())
    ] or [first]
    if len(sources) > MOST_NETWORKS or any(a.number >= b.number for a, b in pairwise(sources)):
        raise ValueError(len(sources))
    study = Study(sources[0])
    study.sources = Sources(sources)
    return study


def _packed(name: str, value: object, study: Study) -> Entries:
    return pack(name, to_data(value, study.source))


def _read(archive: Archive) -> Project:
    index = archive.document(INDEX)
    study = _study(archive, index)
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
    question = replace(question, scope=replace(question.scope, names=Scope.of(network).names))
    return study.wrap(question, from_data(stored["value"], analysis.value_type, network))


def _settings(stored: Any, study: Study, tables: list[Genes]) -> Settings:
    chosen = from_data(stored, Scope, study.source, tables)
    scope = chosen if stored.get("among_hits") else replace(chosen, hits=None)
    scope = Scope.of(study.network(scope))
    include = (
        study.sources.roster.ids[v] for v in from_data(stored["include"], list[int], study.source)
    )
    look = from_data(stored.get("look", {}), Look, study.source)
    settings = Settings(scope, parse_gamma(stored["gamma"]), tuple(include), {}, chosen.hits, look)
    resting = from_data(stored.get("resting", []), list[tuple[int, float]], study.source)
    settings = replace(settings, resting=dict(resting))
    for analysis in ANALYSES:
        for name, setting in analysis.settings().items():
            if (key := f"{analysis.name}.{name}") in stored["options"]:
                value = setting.parse(stored["options"][key], study.source)
                settings = settings.with_option(analysis, name, value)
    return settings
