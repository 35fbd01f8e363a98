"""`iterqc export`: a report, tables, a network for Cytoscape or a project."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Analysis
from iterqc._analysis.subject import verdict
from iterqc._cli.enrich import add_annotations, load_annotations
from iterqc._cli.options import Subparsers, add_limits, add_settings, given_limits
from iterqc._cli.outputs import add_force, check_outputs
from iterqc._cli.several import wants_several
from iterqc._cli.source import add_source, given_experiment, is_project_file, load
from iterqc._cli.terminal import StatusLine, tell, warn, working
from iterqc._export.export import SUFFIXES, check_suffix, write_any
from iterqc._model.doubts import doubts
from iterqc._model.errors import InputError
from iterqc._model.measured import among
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.wording import percent
from iterqc._project.archive import SUFFIX
from iterqc._project.files import open_project
from iterqc._project.project import Project
from iterqc._readers.read import folder_of
from iterqc._study.focus import Focus, Settings
from iterqc._study.study import Study

_INTERRUPTED = 130
_FLAGS = ("gamma", "include", "min_size", "preset", "of")


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "export",
        help="write a report, tables, a file for Cytoscape or a project",
        description="Find the largest group and write it out. If FILE is a project (.iqc), "
        "write what it holds, solving again only what the flags ask for.",
    )
    add_source(parser)
    parser.add_argument("outputs", metavar="OUT", nargs="+", help=f"ends in {', '.join(SUFFIXES)}")
    parser.add_argument("--modules", action="store_true", help="also list all modules")
    parser.add_argument(
        "--changes", action="store_true", help="also follow modules through several networks"
    )
    parser.add_argument(
        "--whole-network",
        action="store_true",
        help="search all of it, and use --genes only to rank modules and to colour nodes",
    )
    settings = FindQuestion.settings() | ModulesQuestion.settings() | ChangesQuestion.settings()
    add_settings(parser, {name: settings[name] for name in _FLAGS})
    add_annotations(parser, required=False)
    add_limits(parser, "for the group, and for each module")
    add_force(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    for output in args.outputs:
        check_suffix(output, SUFFIXES)
    check_outputs(args, args.outputs)
    if args.obo and not args.annotations:
        raise InputError("--obo needs --annotations: an ontology names terms but no genes.")
    if is_project_file(args.file) or Path(args.file).suffix.lower() == SUFFIX:
        project = open_project(args.file)
        before, focus = project.focus.settings, project.focus
        if wants_several(args):
            raise InputError("A project has its networks. Add or choose others in the window.")
        scope = before.scope
        if args.min_score is not None:
            scope = scope.over(dict.fromkeys(scope.numbers, args.min_score), scope.at_least)
        whole = project.study.network(replace(scope, hits=None))
        given = among(whole, before.hits) if args.where and not args.genes else whole
        network = given_experiment(args).apply(given, folder_of(args.file), Progress())
        project.study.rename(network.uncut or network)
        settings = _with_hits(replace(before, scope=scope), network, args)
        moved = settings.scope != before.scope
        positions = None if moved else project.positions
        project = replace(project, focus=focus.with_settings(settings), positions=positions)
        unanswered = moved and not project.focus.answer(FindQuestion)
        warn(doubts(project.network))
    else:
        study, unanswered = Study(network := load(args)), True
        project = Project(Focus(study, _with_hits(Settings(study.scope), network, args)))
    if args.annotations:
        project.study.annotations = project.study.matching(load_annotations(args))
    focus = project.focus
    with working() as progress:
        if unanswered or args.gamma or args.include:
            focus = _answered(focus, FindQuestion, args, progress)
        if changes := args.changes or args.of:
            focus = _answered(focus, ChangesQuestion, args, progress)
        if args.modules or (not changes and (args.preset or args.min_size is not None)):
            focus = _answered(focus, ModulesQuestion, args, progress)
    # What Ctrl-C left is worth a new file, but not the loss of an older one.
    kept = [name for name in args.outputs if progress.stopped and Path(name).is_file()]
    written = [name for name in args.outputs if name not in kept]
    with StatusLine() as line:
        writing = Progress(lambda share: line.show(f"Writing: {percent(share)}"))
        for output in written:
            write_any(output, replace(project, focus=focus), writing)
    if focus.shown:
        tell(f"In view, and listed as the members: {verdict(focus.shown, focus.network)}")
    for answer in focus.in_view():
        if not answer.complete or answer.question.name == FindQuestion.name:
            tell(answer.sentence)
    if written:
        tell(f"Saved {', '.join(written)}.")
    if kept:
        tell(f"iterqc: Interrupted. Left as it was: {', '.join(kept)}.")
    return _INTERRUPTED if kept else 0


def _with_hits(settings: Settings, network: Network, args: argparse.Namespace) -> Settings:
    if network.hits is not None:
        settings = settings.with_table(network.hits)
    return settings.with_hits(settings.hits, among=False) if args.whole_network else settings


def _answered(
    focus: Focus, analysis: Analysis, args: argparse.Namespace, progress: Progress
) -> Focus:
    """With one more answer in view. γ and the genes to include default to the project's."""
    given: dict[str, Any] = {
        name: getattr(args, name) for name in _FLAGS if getattr(args, name) is not None
    }
    given.setdefault("gamma", focus.settings.gamma)
    given.setdefault("include", focus.settings.include)
    question = analysis.pose(
        focus.network, **{k: given[k] for k in analysis.settings().keys() & given}
    )
    focus.study.add(answer := focus.study.work_out(question, given_limits(args), progress))
    return focus.recalling(answer)
