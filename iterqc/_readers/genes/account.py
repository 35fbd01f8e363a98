"""What became of each row of a gene table, in words and as a table."""

import numpy as np

from iterqc._model.account import counted
from iterqc._model.genes import Fate, Genes, GeneTable
from iterqc._model.hits import Hits
from iterqc._model.ids import places
from iterqc._model.network import Network
from iterqc._model.table import Table
from iterqc._readers.genes import organism
from iterqc._readers.genes.columns import candidates, names_in, spread
from iterqc._readers.genes.grid import heads_genes
from iterqc._stringdb.catalogue import ORGANISMS

_WORDS = {
    Fate.MATCHED: "matched",
    Fate.REPEATED: "repeated",
    Fate.AMBIGUOUS: "ambiguous",
    Fate.ABSENT: "not in the network",
    Fate.UNKNOWN: "unknown",
    Fate.DATE: "turned into a date",
    Fate.BLANK: "without a name",
    Fate.DECOY: "reversed or contaminant",
}


def account_of(genes: Genes) -> str:
    """Such as "5,934 rows: 5,102 matched, 3 ambiguous, 829 not in the network."."""
    counts, words = np.bincount(genes.fates, minlength=len(Fate)).tolist(), _words(genes)
    parts = [f"{counts[fate]:,} {words[fate]}" for fate in Fate if counts[fate]]
    return f"{counted(len(genes.table), 'rows')}: {', '.join(parts)}."


def fates_table(hits: Hits, source: Network) -> Table:
    """Every row. Its nodes are positions in `source`, the network before any cut-off."""
    genes = hits.genes
    nodes, words = np.append(places(genes.ids, source.ids), -1)[genes.nodes].tolist(), _words(genes)
    names = names_in(genes.table.column(genes.column))
    each = zip(names, genes.fates.tolist(), nodes, hits.passing.tolist(), strict=True)
    rows = [
        (name, words[fate], *_names_of(source, node), passes) for name, fate, node, passes in each
    ]
    return Table(
        "Matches",
        ("Name given", "Outcome", "Matched name", "Matched id", "Hit"),
        rows,
        [(node,) if node >= 0 else () for node in nodes],
        bulky=True,
    )


def organism_of(table: GeneTable) -> int | None:
    """One of the taxa in `ORGANISMS`, by the spelling of the names alone."""
    columns = sorted(candidates(table), key=lambda column: not heads_genes(column.name))
    samples = [names_in(column, spread(len(column))) for column in columns]
    taxa = (tell(names) for tell in (organism.by_ids, organism.by_symbols) for names in samples)
    return next((taxon for taxon in taxa if taxon in {each.taxon for each in ORGANISMS}), None)


def _words(genes: Genes) -> dict[int, str]:
    """Without aliases, nothing tells a gene that the network lacks from a name that is wrong."""
    unsure = {} if genes.alias_files else {Fate.UNKNOWN: "unknown or not in the network"}
    return {int(fate): words for fate, words in (_WORDS | unsure).items()}


def _names_of(source: Network, node: int) -> tuple[str | None, str | None]:
    return (source.labels[node], str(source.ids[node])) if node >= 0 else (None, None)
