"""`iterqc enrich`: which terms is a group rich in?"""

import argparse
from typing import Any

from iterqc._analysis.terms import terms_exhibit, terms_sentence
from iterqc._cli.options import Subparsers, add_json
from iterqc._cli.outputs import add_force, check_outputs
from iterqc._cli.source import add_source, load
from iterqc._cli.terminal import StatusLine, print_exhibit, print_json, say, tell, warn
from iterqc._enrich.annotations import Annotations
from iterqc._enrich.enrichment import Background, Enrichment
from iterqc._enrich.name_list import read_names
from iterqc._enrich.reading import lacks_names, read_annotations
from iterqc._export.export import check_suffix
from iterqc._export.table import write_tables
from iterqc._model.progress import Progress
from iterqc._model.wording import percent

_SHOWN = 20
_FIELDS = ("id", "name", "category", "hits", "term_size", "fold", "p", "fdr", "members", "labels")


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "enrich",
        help="find what the members of a group have in common",
        description="Test a group for enriched terms, against the network's annotated genes.",
    )
    add_source(parser)
    parser.add_argument(
        "--members", metavar="NAMES_FILE", required=True, help="the group's ids or gene names"
    )
    add_annotations(parser, required=True)
    parser.add_argument(
        "--output", metavar="OUT", help="also save the terms as .csv, .tsv or .xlsx"
    )
    add_force(parser)
    add_json(parser)
    parser.set_defaults(run=run)


def add_annotations(parser: argparse.ArgumentParser, *, required: bool) -> None:
    parser.add_argument(
        "--annotations",
        metavar="FILE",
        required=required,
        help="GMT, GAF, SGD's slim mapping or STRING's enrichment terms",
    )
    parser.add_argument(
        "--obo", metavar="FILE", help="an ontology: names the terms, and adds the broader ones"
    )


def load_annotations(args: argparse.Namespace) -> Annotations:
    with StatusLine() as line:
        progress = Progress(
            on_progress=lambda share: line.show(f"Reading annotations: {percent(share)}")
        )
        annotations = read_annotations(args.annotations, args.obo, progress)
    warn(annotations.warnings)
    if lacks_names(annotations):
        warn(["A GAF file has only the terms' ids. For their names, add --obo go-basic.obo."])
    return annotations


def run(args: argparse.Namespace) -> int:
    if args.output:
        check_suffix(args.output, (".csv", ".tsv", ".xlsx"))
        check_outputs(args, [args.output])
    network = load(args)
    names = read_names(args.members, network)
    enrichment = Background(network, load_annotations(args)).test_names(names)
    sentence, exhibit = terms_sentence(enrichment, network), terms_exhibit(enrichment)
    if args.output:
        write_tables(args.output, exhibit.tables)
    if args.json:
        tell("\n".join((sentence, *exhibit.remarks)))
        print_json(_as_json(enrichment), network)
    else:
        say(sentence)
        print_exhibit(exhibit, _SHOWN)
    return 0


def _as_json(enrichment: Enrichment) -> dict[str, Any]:
    counts = ("group_size", "matched", "background", "unknown", "unannotated")
    return {key: getattr(enrichment, key) for key in counts} | {
        "terms": [{key: getattr(term, key) for key in _FIELDS} for term in enrichment.terms]
    }
