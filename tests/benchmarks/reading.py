"""Reads a generated file of the shape of the full human STRING download, beside pandas.

    python tests/benchmarks/reading.py [--rows N] [--gzip] [--against FOLDER]
    python tests/benchmarks/reading.py --matrix GENES [--against FOLDER]
    python tests/benchmarks/reading.py --expression GENES

FOLDER holds another version of the package iterqc, to compare with. --matrix reads a correlation
matrix with a cut-off instead, and --expression correlates a table of 200 samples. Each reader runs
in a fresh process. Needs pandas, and Linux or macOS for the peak memory.
"""

import argparse
import gzip
import json
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np

PROTEINS, ROWS = 19_622, 13_715_404
CUTOFF = 0.55


def generate(path, rows):
    """Both directions of each pair, grouped by the first protein, as STRING has them."""
    rng = np.random.default_rng(0)
    proteins = max(int(PROTEINS * (rows / ROWS) ** 0.5), 100)
    ids = np.sort(rng.choice(10**6, proteins, replace=False))
    names = np.array([f"9606.ENSP{number:011d} " for number in ids], "S21")
    pairs = np.column_stack(np.divmod(rng.choice(proteins**2, rows // 2, replace=False), proteins))
    scores = np.minimum(150 + rng.exponential(120, len(pairs)), 999).astype(int)
    pairs, scores = np.concatenate([pairs, pairs[:, ::-1]]), np.tile(scores, 2)
    spelt = np.array([f"{score}\n" for score in range(1000)], "S4")
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as file:
        file.write(b"protein1 protein2 combined_score\n")
        for some in np.array_split(np.argsort(pairs[:, 0], kind="stable"), 50):
            columns = [names[pairs[some, 0]], names[pairs[some, 1]], spelt[scores[some]]]
            file.write(np.rec.fromarrays(columns).tobytes())


def generate_matrix(path, genes):
    """The correlations of random profiles, of which about 0.2% reach CUTOFF."""
    profiles = np.random.default_rng(0).normal(size=(genes, 30))
    profiles -= profiles.mean(axis=1, keepdims=True)
    profiles /= np.linalg.norm(profiles, axis=1, keepdims=True)
    spelt = np.array([f",{value / 1000:.3f}" for value in range(-1000, 1001)], "S7")
    with path.open("wb") as file:
        file.write("".join(f",G{gene}" for gene in range(genes)).encode() + b"\n")
        for gene, profile in enumerate(profiles):
            cells = spelt[np.rint(profiles @ profile * 1000).astype(int) + 1000]
            file.write(b"G%d%b\n" % (gene, cells.tobytes().replace(b"\0", b"")))


def generate_expression(path, genes):
    """Modules of 100 genes, each around a profile of its own. "gaps" lacks 5% of the values."""
    rng = np.random.default_rng(0)
    profiles = rng.normal(size=(genes // 100 + 1, 200))[np.arange(genes) // 100]
    values = 8 + profiles * rng.uniform(0, 2, (genes, 1)) + rng.normal(size=profiles.shape)
    values[rng.random(values.shape) < 0.05 * (path.stem == "gaps")] = np.nan
    with path.open("w") as file:
        print("gene", *(f"s{sample}" for sample in range(200)), sep="\t", file=file)
        for gene, row in enumerate(rng.permutation(values)):
            print(f"G{gene}", *(f"{v:.5f}".replace("nan", "NA") for v in row), sep="\t", file=file)


def with_read(path):
    """Through the public function, which every version has."""
    import iterqc

    yield
    network = iterqc.read(path, min_score=CUTOFF if path.endswith(".csv") else None)
    yield {"edges": network.edge_count}


def with_iterqc(path, correlate=None, cutoff=None):
    from iterqc._model.progress import Progress
    from iterqc._readers.options import Options
    from iterqc._readers.read import read_network

    class Stopwatch(threading.Event):
        """Notes when the reader looks whether it should stop."""

        def is_set(self):
            looks.append(time.perf_counter())
            return False

    looks = []
    yield
    options, progress = Options(correlate=correlate), Progress(stop=Stopwatch())
    network = read_network(path, options, progress, min_score=cutoff and float(cutoff))
    deaf = np.diff([*looks, time.perf_counter()]).max()
    yield {"nodes": network.node_count, "edges": network.edge_count, "deaf": deaf}


def with_pandas(path):
    import pandas as pd

    yield
    table = pd.read_csv(path, sep=" ")
    _, names = pd.factorize(pd.concat([table["protein1"], table["protein2"]], ignore_index=True))
    yield {"nodes": len(names)}


def measure(reader, *arguments):
    steps = {"iterqc": with_iterqc, "pandas": with_pandas, "read": with_read}[reader](*arguments)
    next(steps)  # Importing is not reading.
    wall, cpu = time.perf_counter(), time.process_time()
    found = next(steps)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return found | {
        "wall": wall,
        "cpu": cpu,
        "MB": peak / 2 ** (20 if sys.platform == "darwin" else 10),
    }


def in_process(*arguments, package=None):
    # A child's peak memory starts at its parent's, so the parent does nothing itself.
    command = [sys.executable, __file__, "--child", *map(str, arguments)]
    env = os.environ | ({"PYTHONPATH": package} if package else {})
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=env).stdout)


def compare(path, package, rounds):
    """This version beside another, by turns. The best round of each is the least disturbed."""
    versions = {"this": None, "other": package} if package else {"this": None}
    runs = [[in_process("read", path, package=p) for p in versions.values()] for _ in range(rounds)]
    best = [min(some, key=lambda got: got["cpu"]) for some in zip(*runs, strict=True)]
    for name, got in zip(versions, best, strict=True):
        print(f"{name:>5}: " + ", ".join(f"{key} {value:,.1f}" for key, value in got.items()))
    if package:
        if best[0]["edges"] != best[1]["edges"]:
            sys.exit("The two versions found different networks.")
        print(ratios("this / other", *best))


def correlate(folder, genes):
    print(f"{'table':>6} {'method':>9} {'cut-off':>8} {'edges':>10}  wall s  CPU s  MB  Stop ms")
    for table in ("whole", "gaps"):
        in_process("expression", path := folder / f"{table}.tsv", genes)
        for method, *cutoff in (("pearson", 0.6), ("pearson",), ("spearman", 0.6)):
            got = in_process("iterqc", path, method, *cutoff)
            print(
                f"{table:>6} {method:>9} {cutoff[0] if cutoff else 'none':>8} {got['edges']:>10,} "
                f"{got['wall']:>7.1f} {got['cpu']:>6.1f} {got['MB']:>4.0f} "
                f"{got['deaf'] * 1000:>7.0f}"
            )


def ratios(title, ours, other):
    return f"{title}: " + ", ".join(f"{k} {ours[k] / other[k]:.2f}" for k in ("wall", "cpu", "MB"))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=ROWS)
    parser.add_argument("--gzip", action="store_true", help="compress the file, as STRING does")
    parser.add_argument("--against", metavar="FOLDER", help="compare with another version")
    parser.add_argument("--matrix", type=int, metavar="GENES", help="read a matrix instead")
    parser.add_argument("--expression", type=int, metavar="GENES", help="correlate a table instead")
    parser.add_argument("--child", nargs="+", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.against and not Path(args.against, "iterqc").is_dir():
        parser.error("--against needs a folder that holds the package iterqc.")
    if args.child:
        job, path, *more = args.child
        makers = {
            "generate": generate,
            "matrix": generate_matrix,
            "expression": generate_expression,
        }
        make = makers.get(job)
        print(json.dumps(make(Path(path), int(more[0])) if make else measure(job, path, *more)))
        return
    if args.expression:
        with tempfile.TemporaryDirectory() as folder:
            correlate(Path(folder), args.expression)
        return
    links = "links.txt.gz" if args.gzip else "links.txt"
    if args.matrix or args.against:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / ("matrix.csv" if args.matrix else links)
            in_process("matrix" if args.matrix else "generate", path, args.matrix or args.rows)
            compare(path, args.against, rounds=1 if args.matrix else 5)
        return
    print(f"{'rows':>11} {'file MB':>8} {'reader':>7} {'wall s':>7} {'CPU s':>7} {'peak MB':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / links
        results = []
        for rows in (args.rows // 4, args.rows):
            in_process("generate", path, rows)
            results.append([in_process(reader, path) for reader in ("iterqc", "pandas")])
            for reader, got in zip(("IterQC", "pandas"), results[-1], strict=True):
                print(
                    f"{rows:>11,} {path.stat().st_size / 1e6:>8.0f} {reader:>7} "
                    f"{got['wall']:>7.2f} {got['cpu']:>7.2f} {got['MB']:>8.0f}"
                )
    (quarter, _), (ours, theirs) = results
    if ours["nodes"] != theirs["nodes"]:
        sys.exit(f"IterQC found {ours['nodes']} proteins, and pandas {theirs['nodes']}.")
    for title, other in (("IterQC / pandas", theirs), ("all rows / a quarter", quarter)):
        print(ratios(title, ours, other))
    print(f"longest wait for Cancel: {ours['deaf'] * 1000:.0f} ms")


if __name__ == "__main__":
    main()
