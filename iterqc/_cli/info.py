"""`iterqc info`: what a file holds, and what became of each of its rows."""

import argparse
import shlex
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from iterqc._analysis.across import shared_sentence, shared_table
from iterqc._analysis.my_genes import table_sentence
from iterqc._cli.options import Subparsers, add_json
from iterqc._cli.source import add_source, inspect
from iterqc._cli.terminal import print_json, print_table, say
from iterqc._model.account import Source, counted
from iterqc._model.doubts import doubts
from iterqc._model.network import Network
from iterqc._readers.wording import excerpt, harmless, listed

_EXAMPLES = 3


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "info",
        help="describe a network file",
        description="Read a network, and say how it was read and what became of each row.",
    )
    add_source(parser)
    add_json(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    network, offers = inspect(args)
    if network.parts:
        _describe_several(network, as_json=args.json)
        return 0
    # A project may hold a network that came from no file.
    source = network.source or Source(name=network.name, sha256="", format="IterQC project")
    if args.json:
        print_json(_as_json(network, source), network)
    else:
        say(*_describe(network.whole or network, source, offers))
        if hits := network.hits:
            among = f"Among them: {counted(network.edge_count, 'interactions')}."
            say(table_sentence(hits, network), *hits.genes.notes, among)
    return 0


def _describe_several(union: Network, *, as_json: bool) -> None:
    shared = shared_table(union)
    if as_json:
        pairs = [{"networks": row[:2], "nodes": row[2], "edges": row[4]} for row in shared.rows]
        print_json({"nodes": union.node_count, "edges": union.edge_count, "shared": pairs}, union)
        return
    for part in union.parts:
        source = part.source or Source(name=part.name, sha256="", format="IterQC project")
        say(*_describe(part, source, {}), "")
    say(shared_sentence(union))
    print_table(shared)


def _score_range(network: Network) -> list[float] | None:
    if network.account.score_range:
        return list(network.account.score_range)
    scores = (network.uncut or network).scores
    return None if scores is None else [float(np.nanmin(scores)), float(np.nanmax(scores))]


def _as_json(network: Network, source: Source) -> dict[str, object]:
    account = network.account
    return {
        "nodes": network.node_count,
        "edges": network.edge_count,
        "format": source.format,
        "guessed": source.guessed,
        "options": source.choices,
        "sha256": source.sha256,
        "score_range": _score_range(network),
        "rows": account.rows,
        "repeats": account.repeats,
        "self_loops": account.self_loops,
        "skipped": [asdict(kind) for kind in account.skipped],
        "notes": account.notes,
        "warnings": doubts(network),
    }


def _describe(network: Network, source: Source, offers: dict[str, dict[Any, str]]) -> Iterator[str]:
    account = network.account
    nodes = counted(network.node_count, network.node_word)
    yield f"{source.name}: {source.format}"
    yield f"{nodes}, {counted(network.edge_count, 'interactions')}"
    yield str(account)
    for kind in account.skipped:
        for place, text in kind.examples[:_EXAMPLES]:
            yield f"  {place}, {kind.reason}: {excerpt(text)}"
    if scores := _score_range(network):
        usual = listed(f"{level:g}" for level in network.suggested_cutoffs)
        hint = usual and f"; the usual cut-offs are {usual}"
        name = "" if network.score_name.lower() == "score" else f" ({excerpt(network.score_name)})"
        yield f"Scores{name} run from {scores[0]:g} to {scores[1]:g}{hint}."
    yield from account.notes
    flags = shlex.join(word for item in source.choices.items() for word in _flag(*item))
    if flags:
        yield f"{'Guessed' if source.guessed else 'Read as'}: {flags}"
    for option in ("member", "sheet", "kind", "organism", "signs"):
        if values := offers.get(option):
            words = values if option == "signs" else values.values()
            yield f"Choices for --{option}: {listed(map(excerpt, words), 10)}"


def _flag(option: str, value: Any) -> list[str]:
    option = option.replace("_", "-")
    if isinstance(value, bool):
        return [f"--{option}" if value else f"--no-{option}"]
    if option == "skip" and not value:
        return []
    values = value if isinstance(value, list) else [value]
    return [f"--{option}", *(harmless(str(each)) for each in values)]
