"""One table that holds several networks."""

import gzip
import io
import random

import pytest

import iterqc
from iterqc._readers.options import Options
from iterqc._readers.split import read_split
from iterqc._readers.wording import without_flags
from support.reading import left_out, notes, read, shown, warnings, zipped
from support.writers import xlsx

TABLE = """from,to,cell line,score,FDR
A,B,HCT116,0.5,0
B,C,293T,0.6,0
B,A,HCT116,0.9,0
A,B,293T,0.2,0.5
C,D,,0.7,0
D,E,NA,0.7,0
E,,293T,0.7,0
"""


def split(content, column, min_score=None, **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return read_split(file, column, Options(**options), min_score=min_score)


def graphs(networks):
    return [(network.name, shown(network)) for network in networks]


def copies(values, heading="line"):
    rows = [f"G{n},G{n + 1},{value}\n" for value in values for n in range(8)]
    return f"from,to,{heading}\n" + "".join(rows)


@pytest.mark.parametrize("column", ["cell line", "Cell_Line", 3, "3"])
@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        gzip.compress(TABLE.encode()),
        zipped({"inner.csv": TABLE}),
        xlsx({"pairs": [line.split(",") for line in TABLE.splitlines()]}),
    ],
    ids=["text", "gzip", "zip", "xlsx"],
)
def test_each_value_gives_a_network(content, column):
    networks = split(content, column)
    assert graphs(networks) == [("HCT116", "A~B=0.9"), ("293T", "A~B=0.2 B~C=0.6")]
    assert [each.account.repeats for each in networks] == [1, 0]
    assert left_out(networks[1]) == {
        "without a partner": 1,
        "without a value in “cell line”": 2,
        "that fail cell line=293T": 2,
    }


def test_other_tests_and_the_cut_off_still_hold():
    networks = split(TABLE, 3, rows=["FDR<0.1"])
    assert graphs(networks) == [("HCT116", "A~B=0.9"), ("293T", "B~C=0.6")]
    assert networks[1].source.choices["rows"] == ["FDR<0.1", "cell line=293T"]
    assert graphs(split(TABLE, 3, min_score=0.3))[1] == ("293T", "B~C=0.6")
    with pytest.raises(iterqc.InputError, match=r"“293T”: No interaction scores 0\.8"):
        split(TABLE, 3, min_score=0.8)


@pytest.mark.parametrize("names", [str, "G{}".format])
def test_the_choices_of_each_read_it_again(names, monkeypatch):
    monkeypatch.setattr("iterqc._readers.stream.CHUNK", 500)
    rng, values = random.Random(1), ["1", "1.0", "none", "-", ">5", "a=b", "é", "2", ""]
    rows = [
        (names(rng.randrange(30)), names(rng.randrange(30)), rng.choice(values), rng.gauss(0, 1))
        for _ in range(400)
    ]
    content = "from\tto\tp<1\tscore\n" + "".join("\t".join(map(str, row)) + "\n" for row in rows)
    networks = split(content, 3, signs="positive")
    assert len(networks) == 7
    for network in networks:
        again = read(content, **network.source.choices)
        assert shown(network) == shown(again)
        assert (network.account.rows, network.account.repeats) == (400, again.account.repeats)


def test_numbers_that_name_networks_are_no_score():
    networks = split("A B 1\nB C 2\nA C 2\n", 3)
    assert graphs(networks) == [("1", "A~B"), ("2", "A~C B~C")]


@pytest.mark.parametrize(
    ("content", "column", "reason"),
    [
        (TABLE, "tissue", "no column “tissue”. Its columns are “from”"),
        (TABLE, "from", "holds partners"),
        (copies(["one"]), "line", "holds only “one”"),
        (copies(f"line{n}" for n in range(65)), "line", "over 64 values"),
        ("graph [ edge [ source 1 target 2 ] ]", "line", "columns to split by.*GML"),
        (",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", "A", "columns to split by.*Matrix"),
    ],
    ids=lambda value: value[:8],
)
def test_refusals(content, column, reason):
    with pytest.raises(iterqc.InputError, match=reason):
        split(content, column)


def test_the_most_networks_are_read():
    assert len(split(copies(f"line{n}" for n in range(64)), "line")) == 64


def test_repeats_that_a_column_explains_are_pointed_out(monkeypatch):
    merged = read(copies(["293T", "HCT116"]))
    assert "“line” (“293T” and “HCT116”)" in warnings(merged)
    assert "(iterqc across --split line)" in warnings(merged)
    assert without_flags(warnings(merged)).endswith("by that column.")
    assert "--split 3)" in warnings(read(copies("xy", "cell line")))
    assert not warnings(read(copies("xy"), rows=["line=x"]))
    assert not any(map(warnings, split(copies("xy"), "line")))
    kinds = read(copies(["chemical", "electrical"], "type"))
    assert "--split type" in notes(kinds) and not warnings(kinds)
    monkeypatch.setattr("iterqc._readers.tables.splitting._SAMPLED_ROWS", 100)
    rows = [f"G{a},G{b},{line}\n" for line in "xy" for a in range(40) for b in range(a)]
    assert "--split line" in warnings(read("from,to,line\n" + "".join(rows)))


def test_other_repeats_are_not():
    rng, pairs = random.Random(0), [(f"G{n}", f"G{n + 1}") for n in range(100)]
    for rows in (pairs + [pair[::-1] for pair in pairs], pairs * 2):
        lines = [f"{a},{b},{rng.choice(['high', 'low'])}\n" for a, b in rows]
        network = read("from,to,trust\n" + "".join(lines))
        assert network.account.repeats == 100
        assert not warnings(network) and not network.source.guessed
