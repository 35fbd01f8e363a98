"""`iterqc batch`: the largest group of each of many files."""

import argparse
from dataclasses import asdict

from iterqc._analysis.batch import STOPPED, FileResult, batch, batch_table
from iterqc._analysis.question import group_fields
from iterqc._analysis.settings import GAMMA
from iterqc._cli.options import Subparsers, add_json, add_limits, add_settings
from iterqc._cli.source import add_reading_flags, given_experiment, reading_options
from iterqc._cli.terminal import print_json, print_table, say, tell, warn, working
from iterqc._model.gamma import parse_gamma


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "batch",
        help="find the largest group of each of many files",
        description="Find the largest group of each file, several files at a time.",
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help="network files")
    add_reading_flags(parser)
    add_settings(parser, {"gamma": GAMMA})
    add_limits(parser, "for each file", cluster=True)
    add_json(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    gamma = parse_gamma(GAMMA.default if args.gamma is None else args.gamma)
    with working() as progress:
        files = batch(
            args.files,
            gamma,
            min_score=args.min_score,
            read_options=asdict(reading_options(args)) | asdict(given_experiment(args)),
            executor=args.scheduler,
            time_limit=args.time_limit,
            threads=args.threads,
            stop=progress.stop,
            progress=progress.tell,
        )
    for file in files:
        warn(f"{file.path}: {warning}" for warning in file.warnings)
        if file.error:
            tell(f"iterqc: {file.path}: {file.error}")
    if args.json:
        print_json({"files": [_fields(file) for file in files], "gamma": float(gamma)})
    else:
        say(f"Solved {sum(not file.error for file in files):,} of {len(files):,}.")
        print_table(batch_table(files))
    return int(any(file.error not in (None, STOPPED) for file in files))


def _fields(file: FileResult) -> dict[str, object]:
    if file.result is None:
        return {"file": file.path, "error": file.error}
    searched = {"file": file.path, "nodes": file.nodes, "edges": file.edges}
    doubts = {"warnings": file.warnings} if file.warnings else {}
    genes = {"genes": file.genes} if file.genes else {}
    return searched | group_fields(file.result) | genes | doubts
