"""Gives a network its aliases and a gene table, as `read` and the command line ask."""

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from iterqc._model.errors import InputError
from iterqc._model.genes import Genes, GeneTable
from iterqc._model.hits import Hits
from iterqc._model.measured import among
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.row_test import RowTest
from iterqc._model.several import united
from iterqc._readers.genes.aliases import aliases_at_hand, with_aliases
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.proposal import change_for, changes, propose, significances
from iterqc._readers.genes.table import read_gene_table

_Path = str | os.PathLike[str]
GenesGiven = _Path | Iterable[str]


@dataclass(frozen=True)
class Experiment:
    """The options of `iterqc.read` with these names, which describes them."""

    genes: GenesGiven | None = None
    gene_column: str | int | None = None
    where: Iterable[str] | None = None
    aliases: _Path | None = None

    def __post_init__(self) -> None:
        """Paths become absolute and lists tuples, so that it can be sent to a worker."""
        tests = [self.where] if isinstance(self.where, str) else self.where or ()
        object.__setattr__(self, "where", tuple(str(RowTest.parse(test)) for test in tests))
        for name, given in (("genes", self.genes), ("aliases", self.aliases)):
            if isinstance(given, str | os.PathLike):
                object.__setattr__(self, name, Path(given).absolute())
            elif hasattr(given, "columns"):
                raise InputError("Give the gene table as a file, or only its hits' names.")
            elif given is not None:
                object.__setattr__(self, name, tuple(map(str, given)))

    @staticmethod
    def taken_from(options: dict[str, Any]) -> "Experiment":
        """Removes its own options from the others."""
        return Experiment(**{f.name: options.pop(f.name, None) for f in fields(Experiment)})

    def apply(self, network: Network, folder: Path | None, progress: Progress) -> Network:
        """The hits' part of the network, if there is a table. `folder` is that of its file."""
        if self.genes is None and (
            self.gene_column is not None or (self.where and not network.hits)
        ):
            raise InputError("A rule for hits or a gene column needs a gene table (--genes).")
        table = None if self.genes is None else self._table(progress)
        if self.aliases is not None:
            network = renamed(network, Path(self.aliases), progress)
        if table is not None:
            network = with_aliases_at_hand(network, folder, progress)
            column = None if self.gene_column is None else str(self.gene_column)
            genes = match_genes(table, network.uncut or network, column)
        elif self.where and network.hits:
            genes = network.hits.genes
        else:
            return network
        hits = Hits.of(genes, self.where or ())
        return among(network, replace(hits, change=usual_change(genes.table, hits.rule)))

    def _table(self, progress: Progress) -> GeneTable:
        if isinstance(self.genes, tuple):
            return read_gene_table(_Listed("\n".join(self.genes)), progress)
        assert isinstance(self.genes, Path)
        return read_gene_table(self.genes, progress)


class _Listed(io.StringIO):
    name = "the list of genes"


def proposed_hits(genes: Genes) -> Hits:
    rule = propose(genes.table)
    return Hits.of(genes, rule, usual_change(genes.table, rule))


def usual_change(table: GeneTable, rule: Iterable[RowTest]) -> str:
    """The fold change that the rule tests, or that of its p-value, or else the first."""
    tested, all_changes = [test.column for test in rule], changes(table)
    partners = [change_for(table, name) for name in tested if name in significances(table)]
    return next((name for name in (*tested, *partners, *all_changes) if name in all_changes), "")


def renamed(network: Network, aliases: Path, progress: Progress) -> Network:
    """With these aliases too, at the same cut-off and with the same hits."""
    source = with_aliases(network.uncut or network, aliases, progress)
    if network.uncut is None:
        return source
    if network.parts:
        first, *others = network.parts
        named = replace(first.uncut or first, glossary=source.glossary)
        first = named.with_min_score(first.min_score) if first.uncut else named
        assert network.layering is not None
        return among(united([first, *others], network.layering.at_least), network.hits)
    cut = (
        source
        if network.min_score == source.min_score
        else source.with_min_score(network.min_score)
    )
    return among(cut, network.hits)


def with_aliases_at_hand(network: Network, folder: Path | None, progress: Progress) -> Network:
    """Those that lie beside its file or are kept from a download, unless it has them already."""
    path = aliases_at_hand(network.uncut or network, folder)
    taken = [file.name for file in network.glossary.alias_files]
    try:
        return network if path is None or path.name in taken else renamed(network, path, progress)
    except InputError as error:
        # Nobody asked for this file, so it must not stand in the way.
        said = dict.fromkeys((*network.account.warnings, f"Aliases are missing. {error}"))
        return replace(network, account=replace(network.account, warnings=tuple(said)))
