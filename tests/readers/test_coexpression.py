"""Expression tables: the coefficients, against scipy and pandas, and the pairs that are kept."""

import csv
import io
import json
import math
import threading

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import iterqc
from iterqc._cli.main import main
from iterqc._model.errors import Cancelled
from iterqc._model.progress import Progress
from iterqc._readers.options import Options
from iterqc._readers.preview import preview
from support.data import shared
from support.reading import left_out, notes, read, refusal, shown, warnings

METHODS = ["pearson", "spearman"]


def table(genes=24, samples=16, missing=0.0, seed=0):
    """Half the genes are whole. Small counts make ties."""
    rng = np.random.default_rng(seed)
    values = rng.poisson(3, (genes, samples)) + rng.poisson(3, samples) * rng.integers(
        0, 3, (genes, 1)
    )
    values = values * rng.choice([-0.25, 0.5], (genes, 1))
    values[(rng.random(values.shape) < missing) & (np.arange(genes) % 2 == 0)[:, None]] = np.nan
    names = pd.Index([f"G{at}" for at in range(genes)], name="gene")
    return pd.DataFrame(values, names, [f"s{at}" for at in range(samples)])


def scores(network):
    pairs = (frozenset(network.ids[end] for end in edge) for edge in network.edges.tolist())
    return dict(zip(pairs, network.scores.tolist(), strict=True))


def expected(frame, method, least=1):
    matrix = frame.T.corr(method, min_periods=least)
    pairs = ((a, b) for a in matrix.index for b in matrix.index if a < b)
    found = {frozenset(pair): matrix.loc[pair] for pair in pairs}
    return {pair: r for pair, r in found.items() if abs(r) > 1e-12}


def close(found):
    return pytest.approx(found, abs=1e-11)


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr("iterqc._readers.expression.correlation._SIDE", 5)
    monkeypatch.setattr("iterqc._readers.expression.correlation._RANKED_AT_ONCE", 100)
    monkeypatch.setattr("iterqc._readers.tables.sieve.HELD_WHOLE", 20)


@pytest.mark.parametrize("side", [5, 35])
@pytest.mark.parametrize("missing", [0, 0.1, 0.4])
@pytest.mark.parametrize("method", METHODS)
def test_every_pair_is_as_in_pandas(method, missing, side, small_tiles, monkeypatch):
    monkeypatch.setattr("iterqc._readers.expression.correlation._SIDE", side)
    frame = table(90, missing=missing)
    network = read(frame.to_csv(), correlate=method, signs="keep")
    assert scores(network) == close(expected(frame, method, 8))
    assert network.account.rows == math.comb(network.node_count, 2)


@pytest.mark.parametrize(
    ("method", "oracle"), [("pearson", stats.pearsonr), ("spearman", stats.spearmanr)]
)
def test_a_pair_with_gaps_and_ties_is_as_in_scipy(method, oracle):
    network = read("gene,a,b,c,d,e,f,g\nA,1,2,2,NA,9,4,3\nB,,7,1,5,3,3,2\n", correlate=method)
    assert network.scores[0] == close(abs(oracle([2, 2, 9, 4, 3], [7, 1, 3, 3, 2])[0]))
    assert "With 2 of 14 values missing" in notes(network) and "if at least 4" in notes(network)


def test_a_large_table_with_gaps_is_ranked_once_and_says_so(monkeypatch):
    monkeypatch.setattr("iterqc._readers.expression.correlation.MOST_RANKED_AGAIN", 10)
    frame = table(missing=0.1)
    network = read(frame.to_csv(), correlate="spearman", signs="keep")
    assert scores(network) == close(expected(frame.rank(axis=1), "pearson", 8))
    assert "ranked once" in notes(network) and "ranked once" in warnings(network)
    assert not warnings(read(table().to_csv(), correlate="spearman"))


@pytest.mark.parametrize("method", METHODS)
def test_a_pair_that_is_constant_where_both_have_values_has_no_score(method):
    content = "gene,a,b,c,d,e,f\nA,.1,.1,.1,.1,7,9\nB,1,2,4,3,,\nC,,,1,2,4,9\n"
    network = read(content, correlate=method)
    assert [sorted(pair) for pair in scores(network)] == [["A", "C"]]
    assert list(left_out(network).values()) == [2]


def test_an_outlier_that_the_partner_lacks_costs_no_precision():
    network = read("gene,a,b,c,d,e\nA,1,2,4,3,5e9\nB,1,2,3,4,\n", correlate="pearson")
    assert network.scores[0] == close(0.8)


@pytest.mark.parametrize(("factor", "offset"), [(1, 2.0**30), (2.0**900, 0), (2.0**-900, 0)])
@pytest.mark.parametrize("missing", [0, 0.1])
def test_the_scale_of_the_values_costs_no_precision(factor, offset, missing):
    frame = table(missing=missing)
    network = read((frame * factor + offset).to_csv(), correlate="pearson", signs="keep")
    assert scores(network) == close(expected(frame, "pearson", 8))


def test_a_coefficient_that_is_the_cut_off_reaches_it():
    rows = "".join(f"B{n},{n},{2 * n},{3 * n},{5 * n},{4 * n}\n" for n in range(1, 30))
    network = read("gene,a,b,c,d,e\nA,1,2,3,4,5\n" + rows, correlate="pearson", min_score=0.9)
    assert network.edge_count == math.comb(30, 2) and set(network.scores) == {0.9, 1}


@pytest.mark.parametrize("signs", ["absolute", "positive", "keep"])
def test_a_cut_off_while_reading_is_as_one_afterwards(signs, small_tiles):
    content = table(missing=0.1).to_csv()
    cut = read(content, correlate="pearson", signs=signs, min_score=0.4)
    after = read(content, correlate="pearson", signs=signs).with_min_score(0.4)
    assert cut.uncut is None and scores(cut) == scores(after)
    assert left_out(cut) == left_out(after)
    assert cut.account.score_range == (after.uncut.scores.min(), after.uncut.scores.max())


def test_without_a_cut_off_the_strongest_pairs_are_kept(monkeypatch, small_tiles):
    content = table().to_csv()
    whole = read(content, correlate="pearson")
    monkeypatch.setattr("iterqc._readers.expression.network.MOST_PAIRS", 50)
    network = read(content, correlate="pearson")
    assert 30 < network.edge_count <= 50 and f"≥ {network.min_score} were kept" in warnings(network)
    assert scores(network) == scores(whole.with_min_score(network.min_score))
    monkeypatch.setattr("iterqc._readers.limits.CORRELATED_PAIRS", 100)
    assert "over 100 pairs" in refusal(content, correlate="pearson", min_score=0.01)


@pytest.mark.parametrize("wanted", [None, 0.2, 0.8])
def test_the_window_holds_weaker_pairs_than_it_starts_with(wanted, small_tiles):
    content, options = table().to_csv(), Options(correlate="pearson")
    whole = read(content, correlate="pearson")
    found = preview(io.StringIO(content), options, Progress(), min_score=wanted, most_cells=240)
    network, floor = found.network, found.network.uncut.min_score
    assert wanted in (None, network.min_score)
    assert floor == 0.2 if wanted == 0.2 else 100 < network.uncut.edge_count <= 120
    for cutoff in (network.min_score, floor):
        assert scores(network.with_min_score(cutoff)) == scores(whole.with_min_score(cutoff))
    assert str(network.account) == str(whole.with_min_score(network.min_score).account)


def test_the_logarithm_and_the_most_variable_genes():
    frame = table(missing=0.1).abs() ** 4
    assert "look like counts" in warnings(read(frame.to_csv(), correlate="pearson"))
    assert not warnings(read(frame.to_csv(), correlate="pearson", log=False, min_score=0.5))
    network = read(frame.to_csv(), correlate="pearson", log=True, most_variable=7, signs="keep")
    logs = np.log2(frame + 1)
    assert scores(network) == close(
        expected(logs.loc[logs.var(axis=1).nlargest(7).index], "pearson")
    )
    assert "7 correlated, 17 less variable" in notes(network) and not warnings(network)
    assert "negative values" in refusal(table().to_csv(), correlate="pearson", log=True)


def test_doubts_about_the_samples():
    assert "With only 8 samples" in warnings(read(table(samples=8).to_csv(), correlate="pearson"))
    counts = (table(genes=120).abs() * 100).assign(s3=lambda frame: frame.s3 * 9)
    assert "does not normalise" in warnings(read(counts.to_csv(), correlate="spearman"))
    square = table().T.corr().to_csv()
    assert "matrix of interactions already" in warnings(read(square, correlate="pearson"))


def test_every_gene_is_accounted_for():
    network = read(
        "gene,a,b,c,d,e\ngroup,x,x,y,y,y\nA,9,1,1,1,1\nA,3,4,5,6,7\nB,2,4,6,8,10\nC,3,3,3,3,3\n"
        ",1,2,3,4,6\nNA,1,2,3,4,6\nD,1,2,,,3\nE,1,2,-Inf,4,5\nF,G,1,2,3,4,5\n__no_feature,5,1,5,6,7\n",
        correlate="pearson",
    )
    assert shown(network) == "A~B=1 A~E=1 B~E=1"
    assert (
        "11 genes: 3 correlated, 1 without a number (“group”), 1 repeating a name (“A”), "
        "1 constant (“C”), 2 without a name (line 7, line 8), 1 with fewer than 4 values (“D”), "
        "1 with too many cells (“F”), 1 that are no genes (“__no_feature”)."
    ) in notes(network)
    assert "“-Inf” (line 10, column 4)" in warnings(network)


def test_progress_rises_and_stop_is_heard(small_tiles):
    content, options, shares = table().to_csv(), Options(correlate="pearson"), []
    preview(io.StringIO(content), options, Progress(shares.append))
    assert shares == sorted(shares) and len(set(shares)) > 10 and shares[-1] == 1
    stop = threading.Event()
    with pytest.raises(Cancelled):
        preview(io.StringIO(content), options, Progress(lambda s: s > 0.5 and stop.set(), stop))


def test_commands_and_projects_keep_how_it_was_made(tmp_path, capsys):
    path, project, report = (tmp_path / name for name in ("liver.csv", "p.iqc", "r.html"))
    table(missing=0.1).abs().to_csv(path)
    flags = ["--correlate", "spearman", "--log", "--most-variable", "20", "--samples", "2-16"]
    assert main(["info", *flags, str(path), "--min-score", "0.5", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert iterqc.read(path, min_score=0.5, **found["options"]).edge_count == found["edges"]
    assert main(["export", str(path), *flags, "--min-score", "0.5", str(project)]) == 0
    path.unlink()
    assert main(["export", str(project), str(report)]) == 0
    for words in (
        "rho (ties sharing their mean rank) between log2(x + 1) of their values in 15 samples.",
        "samples that both genes have, if at least 8; ranks were taken among those.",
        "Only the 20 genes with the highest variance were used.",
        f"|rho| ≥ 0.5 left a network of {found['nodes']} genes and {found['edges']} interactions",
    ):
        assert words in report.read_text("utf-8")


def test_the_liver():
    path = shared("biology/mouse-liver-expression.tsv.gz")
    with shared("biology/COEXPRESSION.tsv").open() as file:
        rows = {(r["min_r"], r["nodes"], r["edges"]) for r in csv.DictReader(file, delimiter="\t")}
    for cutoff, *size in rows:
        network = iterqc.read(path, correlate="pearson", min_score=float(cutoff))
        assert [network.node_count, network.edge_count] == [*map(int, size)]
