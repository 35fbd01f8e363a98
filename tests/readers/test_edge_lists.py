"""Edge lists that no known program wrote, as people type and save them."""

import gzip
import random
from itertools import combinations

import pytest

from support.reading import left_out, notes, read, refusal, shown, warnings

PATH = "A~B=0.9 B~C=0.8"


@pytest.mark.parametrize(
    ("content", "graph"),
    [
        ("1 2 700\n2 3 800\n1 3 900\n", "1~2=700 1~3=900 2~3=800"),
        ("A B", "A~B"),
        ("A;B;0,9\nB;C;0,80\n", PATH),
        ("A B 0,9\nB C 0,8\n", PATH),
        ("A|B|.9\nB|C|8e-1\n", PATH),
        (" A ,  B, 0.9\n\n,,\nB,C ,0.8,\n", PATH),
        ('"A"\t"B"\t"0.9"\n"B"\t"C"\t"0.8"\n', PATH),
        ("A B\t0.9\nB C\t0.8\n", PATH),
        ("A\t\tB\t0.9\nB\tC\t0.8\n", PATH),
        ("0.9 A B\n0.8 B C\n", PATH),
        ("A pp B 0.9\nB pp C 0.8\n", PATH),
        ("A 11 B 12 0.9\nB 12 C 13 0.8\n", PATH),
        ("('A', 'B', 0.9)\n('B', 'C', 0.8)\n", PATH),
        ("```csv\nA,B,0.9\nB,C,0.8\n```\n", PATH),
        ("A\u00a0\tB\t\uff10.\uff19\n\u200bB\tC\t0.8\n\x1a", PATH),
        ("A\tB\tpp\nB\tC\tpp\n", "A~B B~C"),
        ("A X pp\nB X pp\n", "A~X B~X"),
        ("A B\nB C 0.8\nC D\n", "A~B B~C=0.8 C~D"),
        ("A B NA\nB C 1\n", "A~B B~C=1"),
        ("0 1\n0 9\n", "0~1 0~9"),
        ("0 1 1\n1 2 1\n2 0 1\n", "0~1=1 0~2=1 1~2=1"),
        ("heat shock\tcold shock\ncold shock\tB\n", "B~cold shock cold shock~heat shock"),
        ("ADE5,7 ADE8\nADE5,7 ADE4\n", "ADE4~ADE5,7 ADE5,7~ADE8"),
        ("sp|P1|A sp|P2|B\n", "sp|P1|A~sp|P2|B"),
        ('"say ""hi""",5"UTR\n', '5"UTR~say "hi"'),
        ("A\tB\t1.234,5\nB\tC\t0,5\n", "A~B=1234.5 B~C=0.5"),
        ("A\tB\t1,200\nB\tC\t−0.5\n", "A~B=1200 B~C=-0.5"),
        # First rows that only look like headers.
        ("node1,node2\nnode2,node3\n", "node1~node2 node2~node3"),
        ("gene1 gene2\ngene3 gene4\n", "gene1~gene2 gene3~gene4"),
        ("SRC DST\nA B\n", "A~B DST~SRC"),
        ("A B high\nB C 1\nC D 2\n", "A~B B~C=1 C~D=2"),
        ("5 4\n1 2\n2 3\n3 4\n1 3\n", "1~2 1~3 2~3 3~4 4~5"),
    ],
)
def test_without_a_header(content, graph):
    network = read(content)
    assert shown(network) == graph
    assert network.source.guessed


@pytest.mark.parametrize(
    "content",
    [
        "Source,Target,Weight\nA,B,0.9\nB,C,0.8\n",
        "GENE_A \t GENE_B\tSCORE\nA\tB\t0.9\nB\tC\t0.8\n",
        "foo,bar,baz\nA,B,0.9\nB,C,0.8\n",
        "# from to score\nA B 0.9\nB C 0.8\n",
        "score,remark,to,from\n0.9,x,B,A\n0.8,y,C,B\n",
        "source\tinteraction\ttarget\tweight\nA\tpp\tB\t0.9\nB\tpp\tC\t0.8\n",
        "Bait\tPrey\tPValue\tSaintScore\nA\tB\t0.01\t0.9\nB\tC\t0.02\t0.8\n",
        "Table S1. Our screen,,\n,,\nExported,2024-01-02,\nProtein 1,Protein 2,r\nA,B,.9\nB,C,.8\n",
        "Table S1, the screen\n\nA,B,0.9\nB,C,0.8\n",
        "sep=;\nfrom;to;score\nA;B;0,9\nB;C;0,8\n",
        '"","x","y","w"\n"1","A","B",0.9\n"2","B","C",0.8\n',
        '"from" "to" "weight"\n"1" "A" "B" 0.9\n"2" "B" "C" 0.8\n',
        "from\tto\tweight\ne1\tA\tB\t0.9\ne2\tB\tC\t0.8\n",
        "from\tto\nA\tB\t0.9\nB\tC\t0.8\n",
        ",0,1,2\n0,A,B,0.9\n1,B,C,0.8\n",
        "GeneA,GeneB,SymbolA,SymbolB,pW,pInt\n1,2,A,B,0.1,0.9\n2,3,B,C,0.1,0.8\n",
        "from,to,score\nA,B,0.9\n\ufefffrom,to,score\nB,C,0.8\nTotal,,1.7\n",
    ],
)
def test_with_a_header_or_a_title(content):
    assert shown(read(content)) == PATH


def test_ids_below_a_short_header_are_no_row_numbers():
    assert shown(read("from\tto\n1\t2\t700\n2\t3\t800\n")) == "1~2=700 2~3=800"
    assert shown(read("from\tto\n1\t5\t6\n2\t6\t7\n")) == "5~6 6~7"


def test_plain_words_above_gene_symbols_are_a_header():
    network = read("Left\tRight\n" + "".join(f"TP53\tRPL{n}\n" for n in range(6)))
    assert network.edge_count == 6
    assert "“Left Right” (line 1) was taken as the header" in notes(network)


def test_only_a_header_that_names_its_columns_is_no_guess():
    assert not read("source,target,weight\nA,B,1\n").source.guessed
    assert read("source,target,foo\nA,B,1\n").source.guessed


def test_a_p_value_is_not_taken_for_a_score_unless_asked():
    content = "from,to,p-value\nA,B,0.01\n"
    assert shown(read(content)) == "A~B"
    assert shown(read(content, score="P value")) == "A~B=0.01"


def test_a_first_line_of_sizes_is_no_edge():
    rows = "".join(f"{u} {v}\n" for u, v in combinations(range(6), 2))
    network = read("6 15\n" + rows)
    assert (network.node_count, network.edge_count) == (6, 15)
    assert "“6 15”" in notes(network)
    assert read("6 16\n" + rows).edge_count == 16


@pytest.mark.parametrize("content", ["A B 0.9\nB A 0.2\n", "B A 0.2\nA B 0.9\n"])
def test_a_repeated_pair_keeps_its_highest_score(content):
    network = read(content)
    assert shown(network) == "A~B=0.9"
    assert str(network.account) == "2 rows: 1 interaction, 1 repeat"


@pytest.mark.parametrize(
    ("content", "cutoff"),
    [
        ("A B 599\nB C 600\nC D 607\n", 600),
        ("A B 0.599\nB C 0.600\nC D 0.607\n", 0.6),
        ("A;B;0,30\nB;C;0,80\nC;D;0,95\n", 0.5),
    ],
)
def test_the_cutoff_is_on_the_files_own_scale(content, cutoff):
    network = read(content, min_score=cutoff)
    assert network.ids == ("B", "C", "D")
    assert network.edge_count == 2


@pytest.mark.parametrize("separator", ["\t", " ", ";", ","])
def test_names_are_kept_exactly(separator):
    names = ["nan", "NA", "007", "ADE5,7", "Su(H)", "β-catenin", "7", "=1+1", "<b>x</b>"]
    cells = [f'"{name}"' if separator in name else name for name in names]
    network = read("".join(separator.join(pair) + "\n" for pair in combinations(cells, 2)))
    assert sorted(network.ids) == sorted(names)
    assert network.edge_count == 36


def test_names_in_another_case_stay_apart_with_a_warning():
    network = read("Coro1c X\nCORO1C X\n")
    assert network.node_count == 3
    assert "“CORO1C” / “Coro1c”" in warnings(network)


def test_accents_in_either_form_are_one_name():
    assert read("caf\u00e9 A\ncafe\u0301 B\n").node_count == 3


@pytest.mark.parametrize("name", ["2-Sep", "Sep-02", "02. Mrz", "9/2/2021", "38961", "2.31E+13"])
def test_a_name_that_excel_changed_is_kept_with_a_warning(name):
    network = read(f"from\tto\nTP53\tMDM2\nMDM2\t{name}\n{name}\tMYC\nMYC\tEGFR\n")
    assert name in network.ids
    assert f"“{name}” (line 3, column 2; line 4, column 1)" in warnings(network)


def test_real_names_are_not_taken_for_dates():
    assert not warnings(read("SEPT2 MARCH1\nOct-4 sep-1\nDEC1 14-3-3\n"))
    assert not warnings(read("38961 7157\n7157 40057\n"))


def test_every_row_is_accounted_for():
    network = read("from,to\nA,B\nB,A\nC,C\nD,\n-,A\n# note\n\nfrom,to\nADE5,7,A\nA,E\n")
    assert shown(network) == "A~B A~E C"
    assert str(network.account) == (
        "9 rows: 2 interactions, 1 repeat, 1 self-loop, 1 commented out, 2 without a partner, "
        "1 repeating the header, 1 with too many cells"
    )
    assert network.account.skipped[1].examples == (("line 5", "D,"), ("line 6", "-,A"))
    assert "“ADE5,7,A” (line 10)" in warnings(network)


@pytest.mark.parametrize(
    ("content", "graph", "warning"),
    [
        ("A B\nheat shock B\nB C\nC D\n", "A~B B~C C~D", "with a space in it must stand in quotes"),
        ("A,B,.9\nADE5,7,B,.7\nB,C,.8\n", PATH, "with a comma in it must stand in quotes"),
        ("A,B,0,95\nB,C,0,8\n", "A~B=0 B~C=0", "one score with a decimal comma"),
        ("Y1\tA\tGO:0005840\n", "A~Y1", "may be annotations"),
        ("A A\nB B\n", "A B", "Every row joins a name to itself"),
        ("A,B,C\nB,C,D\nC,D,E\n", "A~B B~C C~D", "Column 3 holds names too"),
        ("A B 1\nB C <0.1\nC D 2\nD E inf\n", "A~B=1 B~C C~D=2 D~E", "“<0.1” (line 2, column 3)"),
        ('A,B,x\nB,C,"y\nC,D,z"\nD,E,w\n', "A~B B~C D~E", "A quote in line 2 closes on a later"),
        ("A B 1\nB C 2\nC D", "A~B=1 B~C=2 C~D", "may be cut off: it ends within “C D”"),
    ],
)
def test_what_may_be_misread_is_not_misread_in_silence(content, graph, warning):
    network = read(content)
    assert shown(network) == graph
    assert warning in warnings(network)


def test_missing_scores_are_counted():
    assert "without a score: 1 of 2" in notes(read("A B NA\nB C 1\n"))


def test_a_stray_quote_swallows_nothing():
    assert shown(read('"A\tB\nB\tC\nC\t"D"\n')) == '"A~B B~C C~D'


def test_a_table_of_properties_is_doubted():
    rows = "".join(f"b{number} {'YN'[number % 2]}\n" for number in range(30))
    assert "not a network" in warnings(read(rows))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (" \n\n", "empty"),
        (bytes(range(256)) * 4, "binary"),
        ("A B\nB C\n\0\0\0\0", "damaged"),
        ("%PDF-1.7\n", "PDF"),
        ("from,to\n", "only a header"),
        ("TP53\nMDM2\nBRCA1\n", "not a network, but a list of names"),
        ("gene\nTP53\nheat shock\nMDM2\nEGFR\nMYC\n", "add this to it as your genes (--genes)"),
        ("TP53, MDM2, BRCA1, EGFR, MYC\n", "not a network, but a list of names"),
        ("gene,logFC,p\nA,1.5,0.1\nB,2.5,0.01\n", "not a network"),
        ("PTGS2\t54\nTNF\t11\nIL6\t8\n", "not a network"),
        ("A B C\nD E F G H\nI J K L\nM N\n", "a list of groups"),
        ("!gaf-version: 2.2\nSGD\tS1\tA\n", "annotations"),
        (">sp|P1\nMEEPQSDPSVEPPLSQETFSDLWKLL\n", "sequences"),
        ("<!DOCTYPE html><html><body>404</body></html>", "a web page"),
        ("digraph G {\nA -> B\n}\n", "Graphviz"),
        ("A\tB\t1,200\nB\tC\t900\n", "“1,200” (line 1, column 3) could be 1200 or 1.2"),
    ],
)
def test_refusals_name_their_cause(content, words):
    assert words in refusal(content)


def test_options_settle_what_the_file_leaves_open():
    assert shown(read("A\tB\t1,200\n", decimal="comma")) == "A~B=1.2"
    assert shown(read("A\tB\t1,200\n", decimal=".")) == "A~B=1200"
    assert shown(read("x y\nA B\n", header=True)) == "A~B"
    assert shown(read("from to\nA B\n", header=False)) == "A~B from~to"
    assert shown(read("x y\nu v\nA B\n", skip=2)) == "A~B"
    assert shown(read("a b,c d\n", separator=" ", columns=(1, 3))) == "a~d"
    assert shown(read("A 5\nB 7\nC 9\n", columns=["1", "2"])) == "5~A 7~B 9~C"
    assert shown(read("p,q,r,s\nA,B,1,2\n", columns=["Q", "p"], score=4)) == "A~B=2"
    assert shown(read("A B 1\n", score="none")) == "A~B"
    assert shown(read("A B C\nB D\n", format="adjacency-list")) == "A~B A~C B~D"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": ("from", "too")}, "no column “too”. Its columns are “from” and “to”"),
        ({"columns": (1, 1)}, "different columns"),
        ({"score": 3}, "no column “3”"),
        ({"kind": "physical"}, "It names none"),
        ({"sheet": 2}, "“sheet” does not apply"),
        ({"separator": ":"}, "must be one of tab"),
        ({"format": "word"}, "must be one of edge-list"),
        ({"encoding": "klingon"}, "not the name of an encoding"),
        ({"min_score": 1}, "no scores"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(options, words):
    assert words in refusal("from,to\nA,B\n", **options)


def test_negative_scores_of_a_list_stay_unless_asked():
    content = "A B -0.9\nB C 0.8\n"
    assert shown(read(content)) == "A~B=-0.9 B~C=0.8"
    assert shown(read(content, signs="absolute")) == PATH
    network = read(content, signs="positive")
    assert (shown(network), left_out(network)) == ("B~C=0.8", {"with a negative score": 1})


def test_what_comes_after_the_sample_is_read_as_carefully(monkeypatch):
    monkeypatch.setattr("iterqc._readers.stream.CHUNK", 4096)
    rows = "".join(f"{number}\t{number + 1}\t1\n" for number in range(2000))
    network = read(rows + "007\t7\t0,5\nTP53\t1\t2\n5\n")
    assert network.node_count == 2003
    assert {"007~7=0.5", "1~TP53=2", "7~8=1"} <= set(shown(network).split())
    assert network.account.skipped[0].examples == (("line 2,003", "5"),)


def test_the_order_of_rows_changes_nothing():
    rows = [f"{u} {v} {len(u + v)}\n" for u, v in combinations(["10", "9", "-1", "b", "A"], 2)]
    first = read("".join(rows))
    random.Random(0).shuffle(rows)
    second = read("".join(rows))
    assert first.ids == second.ids == ("-1", "9", "10", "A", "b")
    assert first.edges.tolist() == second.edges.tolist()
    assert first.scores.tolist() == second.scores.tolist()


def sets(description):
    return "".join(
        "\t".join([f"set{size}", description, *(f"G{gene}" for gene in range(size))]) + "\n"
        for size in range(4, 9)
    )


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("YHR027C\tRPN1\tS000001069\tC\tnucleus\tGO:0005634\tORF|Verified\n" * 3, "slim.tab.gz"),
        ("SGD\tS1\tRPN1\tpart_of\tGO:0000502\tPMID:1\tIDA\t\tC\tname\n" * 3, "bare.gaf.gz"),
        (sets("about"), "sets.gmt.gz"),
        (sets(""), "sets.txt.gz"),
        (sets("https://example.org/set"), "sets.txt.gz"),
    ],
)
def test_annotations_are_sent_to_their_page(content, name):
    message = refusal(gzip.compress(content.encode()), name)
    assert "not a network, but annotations" in message and "“What does it do?”" in message


def test_a_sif_file_with_many_partners_a_row_is_no_gene_set():
    assert read(sets("pp")).edge_count == 30
