"""Several networks on the command line."""

import json
from random import Random

import pytest

import iterqc
from iterqc._cli.main import main
from iterqc._replay.saved_run import read_run
from support.several import pairs, two_lines


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """one.tsv has scores, two.tsv has none, and both.csv has the two."""
    monkeypatch.chdir(tmp_path)
    rows = ["gene1,gene2,score,line"]
    for network, name in zip(two_lines(), ("one", "two"), strict=True):
        ends = [[network.ids[node] for node in edge] for edge in network.edges]
        scores = [0.6] * len(ends) if network.scores is None else network.scores
        rows += [f"{u},{v},{score},{name}" for (u, v), score in zip(ends, scores, strict=True)]
        own = [row.split(",")[: 3 if name == "one" else 2] for row in rows if row.endswith(name)]
        (tmp_path / f"{name}.tsv").write_text("".join("\t".join(row) + "\n" for row in own))
    (tmp_path / "both.csv").write_text("\n".join(rows))


@pytest.fixture
def ask(capsys):
    def ask(line):
        assert main([*line.split(), "--json"]) == 0, capsys.readouterr().err
        return json.loads(capsys.readouterr().out)

    return ask


@pytest.mark.parametrize(
    "line",
    ["across one.tsv two.tsv", "across both.csv --split line", "solve one.tsv --also two.tsv"],
)
def test_the_fields_that_scripts_rely_on(ask, line):
    fields = ask(f"{line} --gamma 0.8")
    assert (fields["size"], fields["upper_bound"], fields["proven"]) == (6, 6, True)
    assert fields["members"] == fields["labels"] == list("ABCDEF")
    assert [(n["name"], n["dense"]) for n in fields["networks"]] == [("one", True), ("two", True)]


def test_flags_may_stand_between_the_files(ask):
    fields = ask("across one.tsv --gamma 1 two.tsv --at-least 1 --include P")
    assert [each["dense"] for each in fields["networks"]] == [True, False]


@pytest.mark.parametrize(
    ("flags", "cutoffs"),
    [
        ("one.tsv two.tsv --min-score 0.5", [0.5, None]),
        ("two.tsv one.tsv --cutoffs none,0.7", [None, 0.7]),
        ("both.csv --split line --cutoffs 0.7,0.2", [0.7, 0.2]),
        ("both.csv --split line --min-score 0.5", [0.5, 0.5]),
    ],
)
def test_cutoffs_and_names(ask, flags, cutoffs):
    listed = ask(f"across {flags} --network-names HeLa,U2OS")["networks"]
    assert [(n["name"], n["min_score"]) for n in listed] == list(
        zip(("HeLa", "U2OS"), cutoffs, strict=True)
    )


def test_the_other_commands(ask, tmp_path, capsys):
    (tmp_path / "hits.txt").write_text("A\nB\nD\nF\nM\n")
    both = "one.tsv --also two.tsv"
    assert [len(each["members"]) for each in ask(f"modules {both}")["modules"]] == [6]
    assert [each["size"] for each in ask(f"sweep {both} --gamma 0.8")["points"]] == [6]
    assert ask("across one.tsv two.tsv --genes hits.txt")["genes"]["matched"] == 5
    assert ask(f"info {both}")["shared"] == [{"networks": ["one", "two"], "nodes": 10, "edges": 12}]
    changed = ask("changes one.tsv two.tsv --of 2")
    assert changed["of"] == "two" and changed["modules"][0]["networks"][0]["state"] == "kept"
    assert main(f"changes {both}".split()) == main(f"info {both}".split()) == 0
    printed = capsys.readouterr().out
    assert "lost, 1 of 6 interactions" in printed and "10 by id" in printed


def test_a_project_and_a_saved_run(ask, tmp_path):
    assert (
        main(["export", "both.csv", "p.iqc", "--split", "line", "--changes", "--at-least", "1"])
        == 0
    )
    assert main(["export", "p.iqc", "r.html", "--min-score", "0.5", "--of", "two"]) == 0
    assert "modules of two" in (tmp_path / "r.html").read_text("utf-8")
    fields = ask("across p.iqc --gamma 1 --include M --trace run.json")
    saved = read_run(tmp_path / "run.json")
    assert list(saved.result.members) == fields["members"] and saved.result.dense == (False, True)


def test_proteins_that_bind_and_are_expressed_together(ask, tmp_path):
    chance = Random(1)
    shared = [chance.gauss(0, 1) for _ in range(30)]
    rows = ["gene\t" + "\t".join(f"mouse{at}" for at in range(30))]
    for at in range(40):
        values = [8 + each * (at < 5) + chance.gauss(0, 0.2) for each in shared]
        rows.append(f"GENE{at}\t" + "\t".join(f"{value:.3f}" for value in values))
    (tmp_path / "expression.tsv").write_text("\n".join(rows))
    binding = pairs([f"GENE{at}" for at in range(1, 9)])
    (tmp_path / "binding.tsv").write_text("".join(f"{u}\t{v}\n" for u, v in binding))
    fields = ask("across binding.tsv expression.tsv --correlate pearson --min-score 0.8")
    assert fields["members"] == ["GENE1", "GENE2", "GENE3", "GENE4"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("across one.tsv", "That is one network"),
        ("across one.tsv gone.tsv", "gone.tsv"),
        ("across one.tsv two.tsv --at-least 3", "1 to 2 of these"),
        ("across one.tsv two.tsv --cutoffs 0.5", "needs 2 values, not 1"),
        ("across one.tsv two.tsv --cutoffs 0.5,0.5", "no scores"),
        ("across one.tsv two.tsv --cutoffs high,low", "takes numbers"),
        ("across one.tsv two.tsv --cutoffs nan,none", "takes numbers"),
        ("across one.tsv two.tsv --min-score 5", "one.tsv: No interaction scores 5"),
        ("across two.tsv two.tsv --min-score 5", "None of the networks has scores"),
        ("across one.tsv two.tsv --correlate pearson", "None of the files is an expression"),
        ("across one.tsv two.tsv --trace two.tsv", "is a file being read"),
        ("across both.csv --split tissue", "tissue"),
        ("across both.csv --split line --cutoffs 0.5,7", "two: No interaction scores 7"),
        ("changes one.tsv", "That is one network"),
    ],
)
def test_refusals(line, cause, capsys):
    assert main(line.split()) == 1
    assert cause in capsys.readouterr().err


def test_the_library_splits_a_file_too():
    union = iterqc.combine("both.csv", split="line", at_least=1)
    assert iterqc.across("both.csv", 0.8, split="line") == iterqc.across(union, 0.8)
    assert iterqc.across(union, 0.8).dense == (True, True)
