"""The paragraph for a paper's methods section: enough to get the same answer again."""

from collections.abc import Iterator

from iterqc._analysis.across import shared_sentence
from iterqc._analysis.listing import listing_methods
from iterqc._analysis.modules import ModulesQuestion
from iterqc._enrich.enrichment import Background
from iterqc._export.contents import Contents
from iterqc._model.account import Source, counted
from iterqc._model.doubts import doubts
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured
from iterqc._model.network import Network
from iterqc._model.several import in_how_many
from iterqc._readers.expression.methods import coexpression_methods
from iterqc._readers.genes.account import account_of
from iterqc._readers.wording import EXPORTED
from iterqc._stringdb.catalogue import RELEASES, release_of
from iterqc._version import VERSION

_SIMPLE = "Direction and self-interactions were ignored, and repeated pairs merged."
_FILTERS = {
    "kind": "only {} interactions were used",
    "organism": "only interactions within organism {} were used",
    "signs": "{} values were taken as scores",
    "sheet": "the sheet was “{}”",
    "member": "the file in the archive was “{}”",
}


def methods(contents: Contents) -> Iterator[str]:
    network = contents.network
    whole = network.whole or network
    yield from _several(whole) if whole.parts else _input(whole)
    if hits := contents.focus.settings.hits:
        yield from _genes(hits, network)
    yield (
        f"{EXPORTED} {VERSION}, which searches exactly for γ-quasi-cliques "
        "(Xia et al. 2025): groups in which every member interacts with at least a share γ of "
        "the other members."
    )
    if layering := network.layering:
        needed = in_how_many(layering.at_least, layering.count)
        yield (
            f"A group had to be a γ-quasi-clique in {needed}, each taken by itself, so that "
            "different interactions could be missing in each."
        )
    said = (answer.question.methods(answer.value, network) for answer in contents.answers)
    yield from filter(None, said)
    listed = contents.focus.foremost(ModulesQuestion)
    if listed and (ranking := listing_methods(listed.value, network, contents.context)):
        yield ranking
    if (shown := contents.focus.shown) is not None:
        yield f"The group singled out is {shown}{f', {shown.caveat}' * bool(shown.caveat)}."
    if contents.background and contents.answers:
        yield _enrichment(contents.background)
    yield from (f"Caution: {doubt}" for doubt in doubts(network))


def _file(source: Source) -> str:
    return f"{source.name} ({source.format}; SHA-256 {source.sha256})"


def _several(union: Network) -> Iterator[str]:
    for part in union.parts:
        yield from _input(part, f"The network “{part.name}”")
    yield _SIMPLE
    yield (
        "Nodes were matched between the networks by id, else by name, else by an unambiguous "
        f"alias or spelling. {shared_sentence(union)}"
    )


def _input(network: Network, called: str = "") -> Iterator[str]:
    """One of several is `called` by its name."""
    if source := network.source:
        choices = source.choices
        filters = [text.format(choices[key]) for key, text in _FILTERS.items() if key in choices]
        filters += [f"only rows with {test} were used" for test in choices.get("rows", ())]
        yield (
            "; ".join([f"{called or 'The network'} was read from {_file(source)}", *filters]) + "."
        )
        if release := release_of(source):
            cited = f" ({RELEASES[release]})" if release in RELEASES else ""
            yield f"It is from release {release} of STRING{cited}."
    if correlated := coexpression_methods(network):
        yield correlated
    elif not called:
        yield _SIMPLE
    elif not source:
        yield f"{called} came from no file."
    size = (
        f"{counted(network.node_count, network.node_word)} and "
        f"{counted(network.edge_count, 'interactions')}"
    )
    if network.min_score is None:
        yield f"With no score cut-off, the network has {size}."
    else:
        yield (
            f"Keeping interactions with {network.score_name} ≥ {network.min_score:.15g} "
            f"left a network of {size}."
        )


def _genes(hits: Hits, network: Network) -> Iterator[str]:
    genes, source = hits.genes, hits.genes.table.source
    sheet = f", sheet “{source.choices['sheet']}”" if "sheet" in source.choices else ""
    aliases = " and ".join(map(_file, genes.alias_files))
    how = f", by exact name or else by an unambiguous alias in {aliases}" * bool(aliases)
    yield (
        f"Genes were read from the column “{genes.column}” of {_file(source)}{sheet}, and matched "
        f"to the network before any cut-off{how}; of {account_of(genes).replace(':', ',', 1)}"
    )
    rule = f"Hits were the rows with {hits}" if hits.rule else "Every row was a hit"
    yield f"{rule}: {Measured(network.whole or network, hits).tally}."
    if network.hits is not None:
        edges = counted(network.edge_count, "interactions")
        yield f"Only these hits and the {edges} between them were searched."


def _enrichment(background: Background) -> str:
    annotations = background.annotations
    ontology = (
        f", extended to broader terms by the is_a and part_of relations of "
        f"{_file(annotations.ontology)},"
        if annotations.ontology
        else ""
    )
    return (
        f"Enrichment in the terms of {_file(annotations.source)}{ontology} was tested with the "
        f"one-sided hypergeometric test, against {background.name}, with Benjamini–Hochberg "
        f"correction over all {counted(background.term_count, 'terms')} that they have."
    )
