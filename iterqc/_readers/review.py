"""Looks a finished network over for what its user should know or check."""

from collections.abc import Iterator

import numpy as np

from iterqc._model.adjacency import degrees
from iterqc._model.ids import IntegerIds
from iterqc._model.network import Network
from iterqc._readers import code_pages, spelling
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.text import Text
from iterqc._readers.wording import listed, quoted

_BLANKS = ("NA", "nan", "NaN", "N/A", "NULL", "None")
_SMALLEST_STAR = 4


def review(network: Network, reading: Reading, text: Text | None) -> None:
    builder = reading.builder
    if not reading.options.correlate:
        builder.notes[:0] = _rules_applied(network)
    builder.warnings += _doubts_about_shape(network, reading)
    if isinstance(network.labels, IntegerIds):
        return
    ids = [] if isinstance(network.ids, IntegerIds) else [str(node) for node in network.ids]
    # A database or a list of nodes means both spellings. In a plain table, one may be mistyped.
    plain = not builder.declares_nodes and reading.node_word == "nodes"
    if plain and (twins := list(spelling.near_twins(ids, reading.node_word))):
        builder.warnings += twins
    else:
        builder.notes += spelling.near_twins(network.labels, reading.node_word)
    builder.notes += spelling.shared_names(network.labels, reading.node_word)
    builder.warnings += spelling.warnings(network.labels, builder.places)
    builder.warnings += spelling.two_spellings(ids)
    for name in _BLANKS:
        if name in network.labels:
            _doubt_blank(name, network, reading)
    if text and text.code_pages and (odd := [n for n in network.labels if not n.isascii()]):
        reading.offers["encoding"] = {}
        reading.guess(_guess_of_encoding(text.code_pages, odd))


def _doubt_blank(name: str, network: Network, reading: Reading) -> None:
    """NA is a gene of influenza and nan one of the fly, but oftener they stand for none."""
    remark = f"{quoted(name)} counted as a name, not as a missing value."
    node, columns = network.labels.index(name), reading.choices.get("columns")
    reading.builder.notes.append(remark)
    # With one partner it is in no group worth the name.
    if degrees(network)[node] > 1 and columns and network.ids[node] == name:
        tests = [f"{column}!={name}" for column in columns]
        given = list(reading.options.rows or ())
        warning = (
            f"{quoted(name)} has {degrees(network)[node]:,} partners. If it stands for a missing "
            f"name, keep the rows with {' and '.join(tests)} (--rows)."
        )
        ways = (given or None, "a name"), (given + tests, "a missing name")
        reading.guess(Guess("rows", f"{quoted(name)} is", ways, warning))


def _guess_of_encoding(pages: list[str], odd: list[str]) -> Guess:
    """The page in use, and the likeliest one that would spell a name in another way."""
    data = odd[0].encode(pages[0], "replace")
    spelt = {code_pages.decode(data, page): page for page in reversed(pages)}
    names = {page: name for name, page in spelt.items() if "\ufffd" not in name}
    names[pages[0]] = odd[0]
    ways = [(p, f"{quoted(names[p])}, {code_pages.TITLES[p]}") for p in pages if p in names]
    return Guess(
        "encoding",
        "A name reads",
        tuple(ways[:2]),
        f"The file is not UTF-8, and was read as {pages[0]}. If names such as "
        f"{listed(map(quoted, odd[:3]))} look wrong, choose its encoding (--encoding).",
    )


def _rules_applied(network: Network) -> Iterator[str]:
    yield "Direction is ignored."
    if network.scores is None:
        return
    if network.account.repeats:
        yield "A repeated pair keeps its highest score."
    if unscored := np.count_nonzero(np.isnan(network.scores)):
        share = f"{unscored:,} of {network.edge_count:,}"
        yield f"Any cut-off drops the interactions without a score: {share}."


def _doubts_about_shape(network: Network, reading: Reading) -> Iterator[str]:
    nodes, edges = network.node_count, network.edge_count
    if not edges and network.account.self_loops > 1:
        yield "Every row joins a name to itself. Check the columns."
    if _SMALLEST_STAR <= edges < 1.05 * nodes and degrees(network).max() > 0.95 * edges:
        hub = int(degrees(network).argmax())
        share = "Every" if degrees(network)[hub] == edges else "Nearly every"
        yield (
            f"{share} interaction involves {quoted(network.labels[hub])}, so the network is only a "
            "star, as a download for one gene is. A dense group needs the interactions among its "
            "partners too: open the whole organism's network, and look for the group around it."
        )
        return
    listed_pairs = not reading.named and not reading.builder.declares_nodes
    if listed_pairs and nodes >= 20 and 0 < edges < nodes - 1:
        with_leaf = (degrees(network)[network.edges] == 1).any(axis=1)
        if with_leaf.mean() > 0.7:
            yield (
                "In most pairs, one name occurs nowhere else, so this may be a table of "
                "names and their properties, and not a network. If so, open a network and add this "
                "to it as your genes (--genes) or as aliases (--aliases)."
            )
    uncut = reading.min_score is None and reading.raised_cutoff is None
    complete = nodes > 10 and edges == nodes * (nodes - 1) // 2
    if complete and network.scores is not None and uncut:
        yield "Every pair is joined, so all are one group until you choose a score cut-off."
