"""One expression table, in the forms in which programs and people write it."""

import numpy as np
import pandas as pd
import pytest

from support.reading import notes, read, refusal, shown, warnings
from support.writers import xlsx

GENES = ["Alb", "Tp53", "Mdm2", "Ccnb1", "Top2a", "Kif11", "Ttk", "Rad51", "Egfr", "Myc", "Fos"]
SAMPLES = ["WT_P", "End_1", "Total_RNA", "KO 1", "KO 2"]
COUNTS = pd.DataFrame(np.random.default_rng(0).integers(0, 90, (11, 5)), GENES, SAMPLES)
LEVELS = (COUNTS + 0.5) / 8
LEVELS.iloc[2, 4] = LEVELS.iloc[3, 0] = np.nan
PLACES = np.arange(1, 12) * 123_457
IDS = [f"ENSMUSG{at:011}" for at in range(11)]


def tsv(frame, corner="gene", **more):
    return frame.to_csv(sep="\t", index_label=corner, **more)


def beside(frame, **columns):
    return pd.concat([pd.DataFrame(columns, frame.index), frame], axis=1)


def cells(frame):
    return [["gene", *frame.columns], *([name, *row] for name, row in frame.iterrows())]


def forms(frame):
    gct = tsv(beside(frame, Description=GENES).set_axis(IDS), "Name")
    head, body = tsv(frame).split("\n", 1)
    return {
        "pandas": frame.to_csv(),
        "R": frame.set_axis([*"abcde"], axis=1).to_csv(sep=" ", index_label=False, na_rep="NA"),
        "R with row numbers": frame.reset_index(names="gene").set_axis(range(1, 12)).to_csv(),
        "decimal commas": frame.to_csv(sep=";", decimal=","),
        "no header": frame.to_csv(header=False),
        "hours": tsv(frame.set_axis([0, 0.5, 2, 8, 24], axis=1)),
        "titles": f"Table S1\nMeasured in 2021\t\n\n{tsv(frame)}\nCPM: counts per million\n",
        "commented header": f"# made by hand\n#{tsv(frame)}",
        "groups above": f"\tWT\tWT\tWT\tKO\tKO\n{tsv(frame)}",
        "groups below": f"{head}\ngroup\tWT\tWT\tWT\tKO\tKO\nbatch\t1\t2\t1\t2\t1\n{body}",
        "names last": frame.assign(gene=GENES).to_csv(index=False),
        "ids and symbols": tsv(beside(frame, symbol=GENES).set_axis(IDS), "ensembl_id"),
        "BED": beside(frame, chr=1, start=PLACES, end=PLACES + 9, id=GENES).to_csv(index=False),
        "featureCounts": "# Program:featureCounts v2.0.1\n"
        + tsv(
            beside(frame, Chr="1;1", Start="5;90", End=PLACES, Strand="+", Length=PLACES), "Geneid"
        ),
        "annotations": tsv(beside(frame, EntrezID=range(11), about="a b").assign(sd=1.5)),
        "unknown headings": tsv(beside(frame, Ort=PLACES).assign(Nummer=PLACES[::-1])),
        "among annotations": tsv(beside(frame, centimorgans=PLACES / 1e5, EndPosition=PLACES)),
        "GCT 1.2": f"#1.2\n11\t5\n{gct}",
        "GCT 1.3": "#1.3\n11\t5\t1\t1\n" + gct.replace("\n", "\npH\tna\t7\t6\t7\t8\t9\n", 1),
        "GEO": '!Series_title\t"Liver"\n'
        + '!Sample_taxid_ch1\t"1"\t"1"\t"1"\t"1"\t"1"\n' * 70
        + f"!series_matrix_table_begin\n{tsv(frame, 'ID_REF', na_rep='null')}"
        + "!series_matrix_table_end\n",
        "transposed": frame.T.to_csv(),
        "transposed with traits": tsv(beside(frame.T, sex="F", age=[3, 4, 5, 6, 9]), "sample"),
        "workbook": xlsx({"About": [["Table S1"]], "Data": cells(frame.astype(object).fillna(""))}),
    }


@pytest.mark.parametrize("frame", [COUNTS, LEVELS], ids=["counts", "levels"])
@pytest.mark.parametrize("form", forms(COUNTS))
def test_each_form_gives_the_same_network(form, frame):
    content, plain = forms(frame)[form], shown(read(tsv(frame), correlate="pearson"))
    network = read(content, correlate="pearson")
    assert shown(network) == plain and network.edge_count > 50
    assert shown(read(content, **network.source.choices)) == plain
    assert "(--correlate)" in refusal(content)


@pytest.mark.parametrize("spelling", ["({})", "{}-", "−{}"])
def test_negative_values_in_other_spellings(spelling):
    frame = LEVELS - 8
    spelt = frame.map(lambda value: spelling.format(-value) if value < 0 else value)
    plain, other = (shown(read(tsv(each), correlate="pearson")) for each in (frame, spelt))
    assert plain == other


def test_values_below_a_limit_are_missing_with_a_warning():
    network = read(tsv(COUNTS.assign(late=["<0.1"] * 8 + [1, 2, 3])), correlate="pearson")
    assert "in 6 samples" in notes(network) and "“<0.1” (line 2, column 7)" in warnings(network)


def test_the_samples_among_results_are_to_be_checked():
    content = tsv(beside(COUNTS, baseMean=9.5, log2FoldChange=1.5, padj=0.5))
    assert "Check that “WT_P”" in warnings(read(content, correlate="pearson"))
    assert "Check that" not in warnings(read(content, correlate="pearson", samples="5-9"))


def test_entrez_ids_are_names():
    network = read(tsv(COUNTS.set_axis(PLACES), "Entrez_Gene_Id"), correlate="pearson")
    assert set(network.ids) == set(map(str, PLACES)) and "in 5 samples" in notes(network)


def test_the_columns_can_be_chosen():
    content = tsv(beside(COUNTS, other=IDS, kind=[*"xxxxxyyyyyy"]))
    wanted = shown(read(tsv(COUNTS.iloc[:5, 2:].set_axis(IDS[:5])), correlate="pearson"))
    for samples in ("6-8", ["Total_RNA", "KO*"], [6, 7, 8], "6, KO 1,8-20"):
        options = {"samples": samples, "name_column": "other", "rows": ["kind=x"]}
        network = read(content, correlate="pearson", **options)
        assert shown(network, "ids") == wanted and "6 that fail kind=x" in notes(network)


def test_the_samples_of_a_transposed_table_are_chosen_by_tests():
    content = tsv(beside(COUNTS.T, tissue=[*"llxll"]), "sample")
    network = read(content, correlate="spearman", rows=["tissue=l"])
    assert shown(network) == shown(
        read(tsv(COUNTS.drop(columns="Total_RNA")), correlate="spearman")
    )


def test_a_way_round_that_no_name_shows_is_a_guess():
    frame = COUNTS.set_axis([f"x{at}" for at in range(11)]).set_axis([*"abcde"], axis=1).T
    network = read(frame.to_csv(), correlate="pearson")
    assert (
        network.node_count == 11 and network.source.guessed and "--transpose" in warnings(network)
    )
    assert read(frame.to_csv(), correlate="pearson", transpose=False).node_count == 5
    assert read(tsv(frame), correlate="pearson").node_count == 5


@pytest.mark.parametrize(
    ("content", "options", "reason"),
    [
        ("", {}, "empty"),
        ("from,to,score\nA,B,1\nB,C,2\n", {}, "not an expression table"),
        ("gene,a,b\nA,1,2\nB,2,1\nC,4,4\n", {}, "2 samples, and a correlation needs at least 3"),
        ("gene,a,b,c\nA,1,2,3\nB,1,1,1\n", {}, "no two genes to correlate. 2 genes: 1 correlated"),
        ("gene\ta\tb\tc\nA\t1,200\t2\t3\nB\t1\t5\t1\n", {}, "(--decimal)"),
        (tsv(LEVELS, index=False), {}, "no column names the genes"),
        (tsv(COUNTS), {"samples": "gene"}, "“gene” is no column of numbers"),
        (tsv(COUNTS), {"samples": "liver"}, "no column “liver”"),
        (tsv(COUNTS), {"most_variable": 1}, "2 or more genes"),
        (tsv(COUNTS), {"columns": [1, 2]}, "“columns” does not apply"),
        (tsv(COUNTS), {"correlate": "kendall"}, "pearson or spearman"),
        (tsv(COUNTS), {"correlate": None, "log": True}, "“log” is for an expression table"),
        (tsv(COUNTS), {"min_score": 2}, "No interaction scores 2 or more"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(content, options, reason):
    assert reason in refusal(content, **{"correlate": "pearson", **options})
