"""`iterqc hit-modules`: which modules did my experiment hit?"""

import argparse
from dataclasses import fields

from iterqc._analysis.context import Context
from iterqc._analysis.hit_modules import whole_of
from iterqc._analysis.hit_test import HitModule
from iterqc._analysis.listing import listing
from iterqc._analysis.modules import ModulesQuestion
from iterqc._cli.analysis import checked_settings
from iterqc._cli.options import Subparsers, add_json, add_limits, add_settings, given_limits
from iterqc._cli.source import add_source, load
from iterqc._cli.terminal import print_exhibit, print_json, say, working
from iterqc._model.progress import Progress

_TEST = [field.name for field in fields(HitModule) if field.name != "module"]


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "hit-modules",
        help="rank the whole network's modules by the hits that they hold",
        description="List the modules of the whole network, and test each for an excess of the "
        "hits that --genes and --where give.",
    )
    add_source(parser)
    add_settings(parser, {k: v for k, v in ModulesQuestion.settings().items() if k != "count"})
    add_limits(parser, ModulesQuestion.limit_for)
    add_json(parser)
    parser.set_defaults(run=run, count=None)


def run(args: argparse.Namespace) -> int:
    given, limits = checked_settings(ModulesQuestion, args), given_limits(args)
    measured = whole_of(hits := load(args))
    network, context = measured.network, Context(hits=measured.hits)
    question = ModulesQuestion.pose(network, **given)
    with working() as progress:
        found = question.run(network, limits, progress)
    if not args.json:
        say(f"{network.name}, hits: {measured.hits}", question.verdict(found, network))
        print_exhibit(question.show(found, network, context))
        return 0
    answer = question.json(found)
    ranked = [
        answer["modules"][each.place]
        | {"number": each.place + 1, "name": each.name.text}
        | {name: getattr(each.test, name) for name in _TEST}
        for each in listing(found, network, context, Progress())
    ]
    print_json(answer | {"modules": ranked, "background": int(measured.background.sum())}, hits)
    return 0
