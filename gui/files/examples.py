"""The networks that ship with the program, credited in resources/examples/CREDITS.txt."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib.resources import files
from pathlib import Path

from iterqc._analysis.across import united_as_given
from iterqc._model.genes import GeneTable
from iterqc._model.network import Network
from iterqc._readers.genes.table import read_gene_table
from iterqc._readers.read import read
from iterqc._readers.split import read_split
from iterqc.gui.files.opening import Opener
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    file: str
    node_word: str
    gamma: Fraction
    genes: str = ""
    """The file of its gene table, if it has one."""
    split: str = ""
    """The column that tells its networks apart, if it has several."""
    annotations: str = ""

    def read(self) -> Network:
        if self.split:
            parts = read_split(shipped(self.file), self.split)
            return united_as_given(
                [replace(p, name=f"Worm {p.name}", node_word=self.node_word) for p in parts]
            )
        return replace(read(shipped(self.file)), name=self.title, node_word=self.node_word)


def shipped(name: str) -> Path:
    return Path(str(files("iterqc.resources")), "examples", name)


SMALL = Example(
    "A small network",
    "36 nodes, few enough to follow each step. The busiest part is not the answer.",
    "small.tsv",
    "nodes",
    Fraction(3, 5),
)
REAL = Example(
    "C. elegans wiring",
    "The worm’s neurons and their synapses, from White et al. 1986 and Varshney et al. 2011.",
    "c-elegans.tsv",
    "neurons",
    Fraction(3, 4),
    annotations="c-elegans.gmt",
)
WORMS = Example(
    "Eight worms growing up",
    "Eight networks: the same neurons from birth to adulthood, from Witvliet et al. 2021.",
    "eight-worms.tsv",
    "neurons",
    Fraction(3, 5),
    split="worm",
    annotations="c-elegans.gmt",
)
INVENTED = Example(
    "An invented experiment",
    "A table of hits on a protein network. The names are real, and all else is made up.",
    "invented-proteins.tsv",
    "proteins",
    Fraction(3, 4),
    "invented-experiment.csv",
    annotations="invented-proteins.gmt",
)
EXAMPLES = INVENTED, REAL, WORMS, SMALL


def open_example(
    opener: Opener,
    session: Session,
    example: Example,
    take_genes: Callable[[GeneTable], object] = lambda _: None,
) -> None:
    def read_both(job: Job) -> tuple[Network, GeneTable | None]:
        table = read_gene_table(shipped(example.genes), job.progress) if example.genes else None
        return example.read(), table

    def show(both: tuple[Network, GeneTable | None]) -> None:
        session.open(both[0], gamma=example.gamma)
        if both[1] is not None:
            take_genes(both[1])

    if opener.may_discard():
        opener.load(f"Reading {example.title}", read_both, show)


def annotations_of(network: Network) -> Path | None:
    """Those that ship with it, if it is an example."""
    source = network.source
    for each in EXAMPLES:
        if source and source.name == each.file and source.sha256 == _checksum(each.file):
            return shipped(each.annotations) if each.annotations else None
    return None


def _checksum(file: str) -> str:
    return hashlib.sha256(shipped(file).read_bytes()).hexdigest()
