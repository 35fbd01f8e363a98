"""The file argument, and the flags that say how to read it. Every command shares them."""

import argparse
import math
from dataclasses import fields
from typing import Any

from iterqc._cli.row_flags import add_tests
from iterqc._cli.several import add_several, read_several, wants_several
from iterqc._cli.terminal import StatusLine, warn
from iterqc._model.doubts import doubts
from iterqc._model.errors import InputError
from iterqc._model.measured import among
from iterqc._model.names import find
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.wording import percent
from iterqc._project.archive import is_project
from iterqc._project.files import open_project
from iterqc._readers.experiment import Experiment, with_aliases_at_hand
from iterqc._readers.formats import FORMATS
from iterqc._readers.options import CORRELATIONS, DECIMALS, SEPARATORS, SIGNS, Options
from iterqc._readers.preview import preview
from iterqc._readers.read import folder_of
from iterqc._readers.stream import first_bytes


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file, or - for standard input")
    add_reading_flags(parser)
    add_several(parser)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--min-score",
        type=_score,
        metavar="X",
        help="keep interactions that score X or more, on the file's own scale",
    )
    group = parser.add_argument_group("reading the file (worked out unless given)")
    add = group.add_argument
    add("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    add("--member", metavar="NAME", help="the file to take from an archive")
    add("--sheet", metavar="NAME", help="the sheet of a workbook, by name or number")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252, mac-roman or gbk")
    add("--separator", metavar="NAME", help=", ".join(SEPARATORS) + ", or the character itself")
    add("--decimal", choices=DECIMALS, help="the decimal mark")
    add("--skip", type=int, metavar="N", help="the number of lines above the table")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--columns", nargs=2, metavar=("A", "B"), help="the partners, by heading or number")
    add("--score", metavar="COLUMN", help="the score's column or attribute, or none")
    add_tests(parser, group, "--rows", "keep the rows that pass all tests, such as 'FDR<=0.01'")
    add("--kind", help="keep one kind of interaction, such as physical or genetic")
    add("--organism", metavar="TAXON", help="keep interactions within one organism")
    add("--signs", choices=SIGNS, help="what to do with negative scores")
    add("--names", metavar="FILE", help="a table of ids and names, such as STRING's protein.info")
    add = parser.add_argument_group("making a network of an expression table").add_argument
    add("--correlate", choices=CORRELATIONS, help="score each pair of genes by their correlation")
    add("--log", action=argparse.BooleanOptionalAction, help="take log2(x + 1) of the values first")
    add("--most-variable", type=int, metavar="N", help="keep the N genes that vary most")
    add("--transpose", action=argparse.BooleanOptionalAction, help="the genes are in columns")
    add("--samples", action="append", metavar="COLUMNS", help="such as 3-12,15 or 'WT_*'")
    add("--name-column", metavar="C", help="the column that names the rows")
    group = parser.add_argument_group("searching among the hits of an experiment")
    add = group.add_argument
    add("--genes", metavar="TABLE", help="a list of genes, or a table with one gene a row")
    add("--gene-column", metavar="C", help="its column of genes (default: the one that matches)")
    add_tests(parser, group, "--where", "a hit passes all tests, such as 'padj<0.05'")
    add("--aliases", metavar="FILE", help="other names: STRING's protein.aliases, or HGNC's table")


def load(args: argparse.Namespace) -> Network:
    """Read the file as the flags say, with any warnings on standard error."""
    return inspect(args)[0]


def inspect(args: argparse.Namespace) -> tuple[Network, dict[str, dict[Any, str]]]:
    """As `load`, and with the values that the flags could take for this file."""
    experiment, offers = given_experiment(args), {}
    if wants_several(args):
        with StatusLine() as line:
            progress = Progress(lambda fraction: line.show(f"Reading: {percent(fraction)}"))
            network = read_several(args, reading_options(args), progress)
    elif is_project_file(args.file):
        if reading_options(args) != Options():
            raise InputError("A project is read already: only --min-score applies to it.")
        network = open_project(args.file).network
        if args.min_score is not None:
            hits = None if args.genes else network.hits
            network = among(among(network, None).with_min_score(args.min_score), hits)
    else:
        with StatusLine() as line:
            progress = Progress(lambda fraction: line.show(f"Reading: {percent(fraction)}"))
            found = preview(args.file, reading_options(args), progress, min_score=args.min_score)
        if found.network is None:
            raise InputError(str(found.error))
        network, offers = found.network, found.offers
    with StatusLine() as line:
        progress = Progress(lambda fraction: line.show(f"Matching names: {percent(fraction)}"))
        if _needs_aliases(args, network):
            network = with_aliases_at_hand(network, folder_of(args.file), progress)
        network = experiment.apply(network, folder_of(args.file), progress)
    warn(doubts(network))
    return network, offers


def _needs_aliases(args: argparse.Namespace, network: Network) -> bool:
    """Those of a large organism take seconds to read, so they are read only to match names."""
    typed = getattr(args, "include", None) or ()
    annotated = getattr(args, "annotations", None) is not None
    return annotated or not all(find(network.uncut or network, name) for name in typed)


def given_experiment(args: argparse.Namespace) -> Experiment:
    return Experiment.taken_from(dict(vars(args)))


def is_project_file(name: str) -> bool:
    return is_project(first_bytes(name))


def reading_options(args: argparse.Namespace) -> Options:
    return Options(**{option.name: getattr(args, option.name) for option in fields(Options)})


def _score(text: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"“{text}” is not a number")
    return value
