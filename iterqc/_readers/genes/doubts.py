"""What to tell a user whose genes do not fit the network."""

from collections.abc import Iterator, Sequence

from iterqc._model.accessions import UNIPROT, plain
from iterqc._model.account import counted
from iterqc._model.genes import Fate, GeneColumn, GeneTable
from iterqc._model.network import Network
from iterqc._readers.genes import organism
from iterqc._readers.genes.columns import names_in, spread
from iterqc._readers.genes.grid import is_name, share
from iterqc._readers.wording import listed, quoted

_FEW = 0.05
_ADD_ALIASES = (
    "Add aliases (--aliases): STRING's protein.aliases file, or a table with both kinds of name, "
    "such as HGNC's."
)


def why_no_match(
    table: GeneTable, source: Network, tried: Sequence[GeneColumn], better: str
) -> str:
    """`better` is a column that would have matched, or ""."""
    samples = {each.name: names_in(each, spread(len(each))) for each in tried}
    heading = max(samples, key=lambda name: len(set(filter(is_name, samples[name]))))
    names = list(filter(None, samples[heading]))
    start = f"No gene of {quoted(table.source.name)} is in the network"
    held = f"{quoted(heading)} holds {_examples(names) or 'nothing'}"
    if better:
        return f"{start}: {held}. Choose the column {quoted(better)}, which matches."
    if other := other_organism(names, source):
        return f"{start}. {other} Open a network of that organism, or convert the genes first."
    own = own_names(source)
    given, wanted = _kind(names), _kind(own)
    if not given:
        return f"{start}: it has no column of names. Add one, with a gene in each row."
    if given != wanted:
        return (
            f"{start}: it has {given}, such as {_examples(names)}, and the network has "
            f"{wanted or 'names'} such as {_examples(own)}. {_remedy(source)}"
        )
    return (
        f"{start}: {held}, and the network has {_examples(own)}. Check that both are of the same "
        f"organism. {_remedy(source)}"
    )


def why_apart(network: Network, others: Network) -> str:
    """For two networks that share few nodes or none."""
    names, own = own_names(network), own_names(others)
    if other := other_organism(names, others):
        return f"they are of different organisms. {other}"
    if (given := _kind(names)) != (wanted := _kind(own)):
        return (
            f"it has {given or 'names'}, such as {_examples(names)}, and the other has "
            f"{wanted or 'names'}, such as {_examples(own)}. {_remedy(others)} Then add it again."
        )
    return (
        f"it has {_examples(names)}, and the other has {_examples(own)}. Check that both are of "
        "the same organism, and name their nodes in the same way."
    )


def warnings(names: Sequence[str], fates: Sequence[Fate], source: Network) -> Iterator[str]:
    sample = list(filter(None, (names[at] for at in spread(len(names)))))
    matched = fates.count(Fate.MATCHED)
    if other := other_organism(sample, source):
        yield f"{other} Names that are spelt alike were matched, but need not be the same genes."
    elif matched < _FEW * min(len(names), source.node_count) and Fate.ABSENT not in fates:
        yield (
            f"Only {matched:,} of {counted(len(names), 'rows')} matched. Check that the table and "
            f"the network are of the same organism. {_remedy(source)}"
        )
    if dates := [name for name, fate in zip(names, fates, strict=True) if fate is Fate.DATE]:
        yield (
            f"A spreadsheet seems to have turned {counted(len(dates), 'gene names')} into dates or "
            f"numbers: {listed(map(quoted, dict.fromkeys(dates)), 4)}. Correct them in the file, "
            "or they stay unmatched."
        )


def _remedy(source: Network) -> str:
    if files := source.glossary.alias_files:
        used = listed(quoted(file.name) for file in files)
        return f"The aliases in {used} do not help; add a table that has both kinds (--aliases)."
    return _ADD_ALIASES


def own_names(source: Network) -> list[str]:
    return [source.labels[at] for at in spread(source.node_count)]


def other_organism(names: Sequence[str], source: Network) -> str:
    sure = (
        organism.by_ids(names),
        organism.by_ids(str(source.ids[at]) for at in spread(source.node_count)),
    )
    theirs = sure[0] or organism.by_symbols(names)
    ours = sure[1] or organism.by_symbols(own_names(source))
    if not theirs or not ours or theirs == ours:
        return ""
    if not all(sure) and not organism.spell_differently(theirs, ours):
        return ""
    return (
        f"These look like {organism.name_of(theirs)} genes, such as {_examples(names)}, but the "
        f"network seems to have {organism.name_of(ours)} genes."
    )


def _kind(names: Sequence[str]) -> str:
    cores = [plain(name.partition(";")[0]) for name in names]
    kinds = {
        "Ensembl ids": lambda name: name.startswith("ENS") and name[-6:].isdigit(),
        "UniProt ids": lambda name: bool(UNIPROT.fullmatch(name)),
        "numbers (Entrez ids, perhaps)": str.isdigit,
        "systematic names": lambda name: bool(organism.by_ids([name])),
        "symbols": is_name,
        "text": lambda name: any(map(str.isalpha, name)),
    }
    return next((kind for kind, test in kinds.items() if share(cores, test) > 0.5), "")


def _examples(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return listed(map(quoted, distinct[len(distinct) // 2 :][:2]))
