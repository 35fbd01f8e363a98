"""An experiment's table, made without a file."""

import numpy as np

from iterqc._model.account import Source
from iterqc._model.genes import GeneColumn, Genes, GeneTable
from iterqc._model.hits import Hits


def changed(network, changes, rule="abs(change)>=1"):
    """The hits of a table that gives these changes, by id. Other nodes were not measured."""
    ids = list((network.uncut or network).ids)
    columns = (
        GeneColumn("gene", texts=tuple(map(str, changes))),
        GeneColumn("change", np.array(list(changes.values()), float)),
    )
    genes = Genes(
        table=GeneTable(Source(name="screen.csv", sha256=str(changes), format="CSV"), columns),
        column="gene",
        nodes=np.array([ids.index(node) for node in changes], np.int32),
        ids=ids,
        fates=np.zeros(len(changes), np.uint8),
    )
    return Hits.of(genes, [rule], "change")
