"""`iterqc solve` and `across`: the largest γ-quasi-clique, with its timings and its trace."""

import argparse
import time

from iterqc._analysis.find import FindQuestion, parse_rules
from iterqc._cli import analysis
from iterqc._cli.options import Subparsers, given_limits
from iterqc._cli.outputs import add_force, check_outputs
from iterqc._cli.several import add_more_files
from iterqc._cli.source import load
from iterqc._cli.terminal import print_json, say, working
from iterqc._replay.saved_run import SavedRun, write_run


def register(subparsers: Subparsers) -> None:
    alone = analysis.register(subparsers, FindQuestion)
    summary = "Find the largest group that is dense in all of several networks, or in N of them"
    across = analysis.register(subparsers, FindQuestion, ("across", summary))
    for parser in (alone, across):
        parser.add_argument(
            "--trace", metavar="OUT", help="save every step and the network as JSON, for the window"
        )
        add_force(parser)
        parser.set_defaults(run=run)
    add_more_files(across)


def run(args: argparse.Namespace) -> int:
    given, limits = analysis.checked_settings(FindQuestion, args), given_limits(args)
    parse_rules(given.get("without", ()))  # Before a large file is read.
    check_outputs(args, [args.trace] if args.trace else [])
    began = time.perf_counter()
    network = load(args)
    reading = time.perf_counter() - began
    question = FindQuestion.pose(network, **given)
    with working() as progress:
        result = question.search(network, limits, progress, recording=bool(args.trace))
    try:
        if args.json:
            seconds = {"read": reading, "solve": result.seconds}
            searched = {"nodes": network.node_count, "edges": network.edge_count}
            spent: dict[str, object] = {
                "algorithm": question.algorithm,
                "without": question.without,
            }
            spent |= {"branches": result.branches, "seconds": seconds}
            print_json(question.json(result) | searched | spent, network)
        else:
            analysis.print_answer(question, result, network)
            say("", f"The search took {result.seconds:.3f} s.")
    finally:
        # Also when the reader of a pipe has left early.
        if result.trace is not None:
            write_run(args.trace, SavedRun(network, result, result.trace))
    return 0
