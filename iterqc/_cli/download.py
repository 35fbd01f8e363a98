"""`iterqc download`: an organism's network from STRING."""

import argparse
import sys

from iterqc._cli.options import Subparsers
from iterqc._cli.terminal import StatusLine
from iterqc._stringdb.catalogue import RELEASES, Part, file_name, find_release, find_taxon
from iterqc._stringdb.download import fetch_all, parts_wanted, usual_release


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "download",
        help="get a network from STRING",
        description="Get an organism's network from STRING, unless it is already kept, and print "
        "its path. With --terms, a second line has the path of the annotations.",
    )
    parser.add_argument("organism", metavar="ORGANISM", help="a taxon id, or a name such as yeast")
    parser.add_argument("--full", action="store_true", help="all links, not only physical ones")
    parser.add_argument("--terms", action="store_true", help="also STRING's terms, for enrich")
    parser.add_argument(
        "--release",
        metavar="R",
        help=f"STRING's release: {' or '.join(RELEASES)} (default: one that is kept, else newest)",
    )
    parser.add_argument("--folder", metavar="DIR", help="keep the files here")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    taxon = find_taxon(args.organism)
    parts = parts_wanted(physical=not args.full, terms=args.terms)
    release = find_release(args.release or usual_release(taxon, parts, args.folder))
    with StatusLine() as line:
        paths = fetch_all(
            taxon, parts, release, folder=args.folder, on_progress=lambda got: line.show(str(got))
        )
    if paths[0].name != file_name(taxon, Part.NAMES, release):
        print(f"STRING {release} lacks a file, so an earlier release was taken.", file=sys.stderr)
    if not paths[0].with_name(paths[0].name.replace(Part.NAMES, Part.ALIASES)).is_file():
        print("STRING's aliases could not be fetched. Run this again for them.", file=sys.stderr)
    print(*paths[1:], sep="\n")
    return 0
