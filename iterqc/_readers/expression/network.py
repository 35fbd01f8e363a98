"""Correlates the genes of an expression table, and keeps the strongest pairs."""

import math

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.simplify import Batch
from iterqc._readers import limits
from iterqc._readers.expression.correlation import Correlations, Values
from iterqc._readers.expression.genes import choose_genes
from iterqc._readers.expression.methods import describe
from iterqc._readers.expression.table import read_table
from iterqc._readers.options import CORRELATIONS
from iterqc._readers.reading import Reading
from iterqc._readers.tables.sieve import Sieve
from iterqc._readers.text import Text

MOST_PAIRS = 4_000_000
"""How many are kept if there is no cut-off. All those of 20,000 genes would take 3 GB."""
_PAIRS_FOR_A_GENE = 10
# Rounding errors differ between processors, and must not decide whether 0.9 reaches 0.9.
_DECIMALS = 12


def read(text: Text, reading: Reading) -> None:
    options, builder, progress = reading.options, reading.builder, text.progress
    spearman = options.correlate == "spearman"
    reading.title, reading.node_word, reading.signs = "Expression table", "genes", "absolute"
    reading.choices["correlate"], reading.offers["correlate"] = options.correlate, CORRELATIONS
    symbol = "rho" if spearman else "r"
    reading.score_name = f"|{symbol}|" if options.signs in (None, "absolute") else symbol
    builder.unit = "pairs"
    genes = choose_genes(read_table(text, reading, progress.within(0, 0.2)), reading, progress)
    for name, label in zip(genes.names, genes.labels, strict=True):
        builder.labels[builder.node(name)] = label
    pairs = Correlations(
        genes.values, spearman=spearman, least_shared=genes.least_shared, progress=progress
    )
    builder.notes.insert(0, describe(genes, options, ranks_again=pairs.ranks_again))
    if spearman and not pairs.ranks_again:
        builder.warnings.append(
            "The table is too large to rank each pair among its shared samples, so each gene was "
            "ranked once. Where values are missing, rho differs a little from that of R or pandas. "
            "With fewer genes it is the same (--most-variable)."
        )
    # The window holds weaker pairs than it starts with, so that the cut-off can be dragged down.
    wanted, adjustable = reading.min_score, reading.most_cells is not None
    if adjustable:
        reading.min_score = None
    # A matrix has two cells for each pair.
    sieve = Sieve(reading, reading.most_cells // 2 if reading.most_cells else MOST_PAIRS, wanted)
    for first, second, tile in pairs.tiles(progress.within(0.2, 0.95)):
        rows, columns, scores = _strongest(tile, first == second, sieve, reading)
        sieve.add(Batch(pairs.order[first + rows], pairs.order[second + columns], scores))
        if sieve.held > limits.CORRELATED_PAIRS:
            raise InputError(
                f"Over {limits.CORRELATED_PAIRS:,} pairs reach the cut-off, which is the limit. "
                "Raise it (--min-score), or keep fewer genes (--most-variable)."
            )
    if adjustable:
        count = len(genes.names)
        few = min(_PAIRS_FOR_A_GENE * count, math.comb(count, 2) // 5 + 1)
        reading.raised_cutoff = sieve.cutoff_for(few) if wanted is None else wanted
        reading.chose_cutoff = True
    for batch in sieve.emptied():
        builder.edges(*batch)
    if (floor := reading.min_score) is not None and floor != wanted:
        kept = f"Only the pairs with {reading.score_name} ≥ {floor:g} were kept, to save memory"
        if adjustable:
            builder.notes.append(f"{kept}. To go lower, give a lower score in the import preview.")
        else:
            builder.warnings.append(f"{kept}. Choose a cut-off of your own (--min-score).")


def _strongest(
    tile: Values, diagonal: bool, sieve: Sieve, reading: Reading
) -> tuple[NDArray[np.intp], NDArray[np.intp], Values]:
    """The pairs of a tile that may reach the cut-off. All others are accounted for."""
    pairs = tile.size
    if diagonal:
        tile[np.tri(len(tile), dtype=bool)] = np.nan
        pairs = math.comb(len(tile), 2)
    tile.round(_DECIMALS, out=tile)
    undefined = int(np.count_nonzero(np.isnan(tile))) - (tile.size - pairs)
    reading.builder.skip("that share too few samples, or are constant in those", (), undefined)
    zero = tile == 0
    reading.builder.skip("with a correlation of 0", (), int(np.count_nonzero(zero)))
    tile[zero] = np.nan
    kept = np.flatnonzero(sieve.worth_adding(tile))
    rows, columns = np.divmod(kept, tile.shape[1])
    return rows, columns, tile.ravel()[kept].clip(-1, 1)
