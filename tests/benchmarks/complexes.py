"""What share of each tier of complexes matches a known one, and how long naming them takes.

    python tests/benchmarks/complexes.py

Fails unless the strong match most often of the tiers, or if naming takes over 2 s.
"""

import sys
import time
from pathlib import Path

import numpy as np

import iterqc
from iterqc._analysis.context import Context
from iterqc._analysis.grades import TIERS
from iterqc._analysis.listing import listing
from iterqc._enrich.reading import read_annotations
from iterqc._model.names import without_prefix
from iterqc._model.progress import Progress

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA
from support.recovery import f_and_mmr, matches, read_sets

BIOLOGY = DATA / "biology"
CORUM, GO = "human-complexes-CORUM.gmt", "human-GO-BP-2021.gmt"
CYC2008, SLIM = "yeast-complexes-CYC2008.txt", "yeast-go_slim_mapping.tab.gz"
NETWORKS = {
    "BioPlex 3": ("human-BioPlex3.tsv", None, CORUM, GO),
    "BioPlex, HCT116": ("several/human-BioPlex3-HCT116.tsv.gz", None, CORUM, GO),
    "Collins": ("yeast-collins2007.txt", None, CYC2008, SLIM),
    "Gavin": ("yeast-gavin2006.txt", None, CYC2008, SLIM),
    "Krogan core": ("yeast-krogan2006-core.txt", None, CYC2008, SLIM),
    "yeast STRING ≥ 700": ("4932.protein.physical.links.v12.0.txt.gz", 700, CYC2008, SLIM),
}


def reference(name, proteins):
    """CORUM lists many complexes twice, or more often once they are cut to the network."""
    if name != CORUM:
        return read_sets(BIOLOGY / name)
    lines = (BIOLOGY / name).read_text("utf-8").splitlines()
    return list({frozenset(line.split("\t")[2:]) & proteins for line in lines})


def row(title, file, cutoff, known, terms):
    network = iterqc.read(BIOLOGY / file, min_score=cutoff)
    found = iterqc.modules(network, preset="complexes")
    context = Context(read_annotations(BIOLOGY / terms, None, Progress()))
    seconds = []
    for _ in range(2):
        began = time.process_time()
        listed = listing(found, network, context, Progress())
        seconds.append(time.process_time() - began)
    members = [set(map(without_prefix, each.module.members)) for each in listed]
    proteins = set(map(without_prefix, network.ids))
    against = members, reference(known, proteins), proteins
    matched = matches(*against).any(axis=1)
    kinds = np.array(["inside" if each.inside else each.tier for each in listed])
    some = [matched[kinds == kind] for kind in (*TIERS, "inside")]
    cells = [f"{each.mean():.0%} of {len(each):,}" for each in some]
    cells += ["{:.3f} / {:.3f}".format(*f_and_mmr(*against)), *(f"{s:.2f} s" for s in seconds)]
    print("|", " | ".join([title, *cells]), "|", flush=True)
    return some[0].mean() > max(some[1].mean(), some[2].mean()) and seconds[0] < 2


def main():
    if not BIOLOGY.is_dir():
        sys.exit("Point ITERQC_TEST_DATA at the folder of real data.")
    print("| network | strong | moderate | weak | inside another | F / MMR | naming | again |")
    print("|---" * 8 + "|")
    if not all([row(title, *files) for title, files in NETWORKS.items()]):  # noqa: C419
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
