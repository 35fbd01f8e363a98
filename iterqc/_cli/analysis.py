"""The subcommand of any analysis that has no module of its own here."""

import argparse
from functools import partial
from typing import Any

from iterqc._analysis.across import shared_sentence
from iterqc._analysis.find import pose_afresh
from iterqc._analysis.my_genes import table_sentence
from iterqc._analysis.question import Analysis, Question
from iterqc._analysis.settings import GAMMA, INCLUDE, Setting
from iterqc._cli.options import (
    Subparsers,
    add_json,
    add_limits,
    add_settings,
    given_limits,
    given_settings,
)
from iterqc._cli.source import add_source, load
from iterqc._cli.terminal import print_exhibit, print_json, say, working
from iterqc._model.account import counted
from iterqc._model.gamma import parse_gamma
from iterqc._model.network import Network


def register(
    subparsers: Subparsers, analysis: Analysis, called: tuple[str, str] | None = None
) -> argparse.ArgumentParser:
    """`called` gives it another name and summary."""
    name, summary = called or (analysis.name, analysis.summary)
    parser = subparsers.add_parser(
        name, help=summary[0].lower() + summary[1:], description=f"{summary}."
    )
    add_source(parser)
    add_settings(parser, _settings(analysis))
    add_limits(parser, analysis.limit_for, cluster=analysis.distributable)
    add_json(parser)
    parser.set_defaults(run=partial(_run, analysis))
    return parser


def _settings(analysis: Analysis) -> dict[str, Setting]:
    """A question about a group is asked of the largest, and so takes the settings of that."""
    return (
        {"gamma": GAMMA, "include": INCLUDE} if analysis.has("about") else {}
    ) | analysis.settings()


def checked_settings(analysis: Analysis, args: argparse.Namespace) -> dict[str, Any]:
    """A wrong γ is refused here, before a large file is read."""
    given = given_settings(args, _settings(analysis))
    parse_gamma(given.get("gamma", 1))
    return given


def _run(analysis: Analysis, args: argparse.Namespace) -> int:
    given, limits = checked_settings(analysis, args), given_limits(args)
    network = load(args)
    with working() as progress:
        question, limits = pose_afresh(analysis, network, limits, progress, **given)
        value = question.run(network, limits, progress)
    if not args.json:
        print_answer(question, value, network)
    elif (fields := question.json(value)) is not None:
        print_json(fields, network)
    else:
        tables = question.show(value, network).tables
        rows = {t.title: [dict(zip(t.columns, row, strict=True)) for row in t.rows] for t in tables}
        print_json({"sentence": question.verdict(value, network), "tables": rows}, network)
    return 0


def print_answer(question: Question[Any], value: Any, network: Network) -> None:
    whole = network.whole or network
    nodes = counted(whole.node_count, whole.node_word)
    say(f"{whole.name}: {nodes}, {counted(whole.edge_count, 'interactions')}")
    if network.parts:
        say(shared_sentence(network))
    if network.hits:
        say(table_sentence(network.hits, network))
    say(str(question), question.verdict(value, network))
    print_exhibit(question.show(value, network))
