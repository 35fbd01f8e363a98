"""`iterqc maximal`: a list that may be too long to keep, so it is written as it is found."""

import argparse
import json
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from itertools import islice

from iterqc._analysis.family_tables import GROUP_COLUMNS, group_rows
from iterqc._analysis.limits import Limits
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._cli import analysis
from iterqc._cli.options import Subparsers, given_limits
from iterqc._cli.outputs import add_force, check_outputs
from iterqc._cli.source import load
from iterqc._cli.terminal import json_text, say, tell, working
from iterqc._export.export import check_suffix
from iterqc._export.table import row_writer
from iterqc._model.bit_rows import Rows
from iterqc._model.network import Network

_GROUPS_SHOWN = 5
_OPENING = '{"groups": ['


def register(subparsers: Subparsers) -> None:
    parser = analysis.register(subparsers, MaximalQuestion)
    parser.add_argument("--output", metavar="OUT", help="write every group to a .csv or .tsv file")
    add_force(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    given, limits = analysis.checked_settings(MaximalQuestion, args), given_limits(args)
    if args.output:
        check_suffix(args.output, (".csv", ".tsv"))
        check_outputs(args, [args.output])
    network = load(args)
    question = MaximalQuestion.pose(network, **given)
    if args.json or args.output:
        _stream(question, network, limits, args.output, as_json=args.json)
    else:
        _summarise(question, network, limits)
    return 0


def _summarise(question: MaximalQuestion, network: Network, limits: Limits) -> None:
    """The families, and the first groups in full: near-copies that are cut short look alike."""
    with working() as progress:
        found = question.run(network, limits, progress)
    analysis.print_answer(question, found, network)
    shown = len(found) if question.count else _GROUPS_SHOWN
    for number, group in enumerate(islice(found, shown), 1):
        say(
            *[""] * (number == 1), f"Group {number:,}, of {group.size:,}: {', '.join(group.labels)}"
        )
    if len(found) > shown:
        say(f"… and {len(found) - shown:,} more: --output or --json has them all.")


def _stream(
    question: MaximalQuestion, network: Network, limits: Limits, path: str | None, *, as_json: bool
) -> None:
    listed, spell = 0, _speller(network)
    with row_writer(path) if path else nullcontext() as write_rows, working() as progress:

        def take(rows: Rows) -> bool:
            nonlocal listed
            if write_rows:
                write_rows(group_rows(network, rows, listed + 1))
            if as_json:
                print((", " if listed else _OPENING) + spell(rows), end="")
            listed += len(rows)
            return True

        if write_rows:
            write_rows([GROUP_COLUMNS])
        reach = question.stream(network, limits, progress, take)
    if not as_json:
        say(reach.sentence())
        return
    fields = {"gamma": float(reach.gamma), "min_size": reach.min_size}
    fields |= {"complete_to": reach.complete_to, "finished": reach.finished}
    print(f"{_OPENING * (not listed)}], {json_text(fields, network).removeprefix('{')}")
    if not reach.finished:
        tell(f"iterqc: {reach.sentence()}")


def _speller(network: Network) -> Callable[[Rows], str]:
    """Groups as JSON. Each node is spelt only once, which is several times as fast."""
    member = cache(lambda node: json.dumps(network.ids[node]))
    label = cache(lambda node: json.dumps(network.labels[node]))

    def spell(row: list[int]) -> str:
        members, labels = ", ".join(map(member, row)), ", ".join(map(label, row))
        return f'{{"size": {len(row)}, "members": [{members}], "labels": [{labels}]}}'

    return lambda rows: ", ".join(map(spell, rows.tolist()))
