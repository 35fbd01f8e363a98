"""Reads and matches a generated table of 60,000 genes, and generated aliases of human size.

    python tests/benchmarks/genes.py [--rows N] [--distinct]

About half of the aliases repeat a name from another source, as in STRING's files. --distinct makes
them all differ, which is the worst case. Each run is a fresh process, and needs Linux or macOS for
the peak memory. The command fails if a target is missed or a row is matched wrongly.
"""

import argparse
import gzip
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import iterqc
from iterqc._model.progress import Progress
from iterqc._readers.genes.aliases import with_aliases
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table

PROTEINS, IN_NETWORK, GENES, ROWS = 20_000, 19_000, 60_000, 4_000_000
TARGETS = {"read aliases, s": 5, "peak memory, MB": 500, "match table, s": 1}
SOURCES = ["Ensembl_EMBL", "Ensembl_protein_id", "Ensembl_RefSeq", "UniProt_GN_Synonyms"]


def generate(folder, rows, distinct):
    rng = np.random.default_rng(0)
    with gzip.open(folder / "aliases.txt.gz", "wt", 1) as file:
        file.write("#string_protein_id\talias\tsource\n")
        for gene in range(PROTEINS):
            aliases = [
                (f"GENE{gene}", "Ensembl_HGNC_symbol"),
                (f"ENSG{gene:011}", "Ensembl_gene"),
                (f"P{gene:05}", "UniProt_AC"),
                (gene * 7 + 1, "Ensembl_HGNC_entrez_id"),
            ]
            codes = rng.integers(10**11, size=rows // PROTEINS - len(aliases))
            codes = codes if distinct else np.repeat(codes, 2)[: len(codes)]
            aliases += [(f"XP_{code}.1", SOURCES[at % 4]) for at, code in enumerate(codes.tolist())]
            file.write("".join(f"9606.ENSP{gene:011}\t{a}\t{source}\n" for a, source in aliases))
    with (folder / "table.csv").open("w") as file:
        file.write('"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"\n')
        for gene, values in enumerate(rng.random((GENES, 6)).tolist()):
            file.write(f'"ENSG{gene:011}.{gene % 20}",{",".join(map(str, values))}\n')


def measure(folder):
    labels = {f"9606.ENSP{gene:011}": f"GENE{gene}" for gene in range(IN_NETWORK)}
    ids = list(labels)
    network = iterqc.Network.from_edges(zip(ids, ids[1:] + ids[:1], strict=True), labels=labels)
    found = {}

    def timed(name, work, *arguments):
        start = time.process_time()
        value = work(*arguments)
        found[f"{name}, s"] = time.process_time() - start
        return value

    network = timed("read aliases", with_aliases, network, folder / "aliases.txt.gz", Progress())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    found["peak memory, MB"] = peak / (1e6 if sys.platform == "darwin" else 1e3)
    table = timed("read table", read_gene_table, folder / "table.csv", Progress())
    genes = timed("match table", match_genes, table, network)
    assert genes.nodes.tolist() == [*range(IN_NETWORK), *[-1] * (GENES - IN_NETWORK)]
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=ROWS)
    parser.add_argument("--distinct", action="store_true")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        return print(json.dumps(measure(args.measure)))
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder), args.rows, args.distinct)
        command = [sys.executable, "-P", __file__, "--measure", folder]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(3)]
    best = {name: min(run[name] for run in runs) for name in runs[0]}
    for name, value in best.items():
        print(f"{name:<18}{value:8.2f}" + (f"  target {TARGETS[name]}" if name in TARGETS else ""))
    return int(any(best[name] > most for name, most in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main())
