"""Searching among the hits of a gene table, from the library and the command line."""

import csv
import json
import re
import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import iterqc
from iterqc._analysis.thresholds import Thresholds
from iterqc._cli.main import main
from iterqc._model.hits import Hits
from iterqc._replay.saved_run import read_run
from support.data import DATA, ROOT, shared
from support.experiment import BIG, DOWN, UP, network_file, table_file
from support.report import Report


@pytest.fixture
def files(tmp_path):
    return network_file(tmp_path), table_file(tmp_path)


@pytest.fixture
def among(files):
    return lambda *where, **more: iterqc.read(files[0], genes=files[1], where=where, **more)


@pytest.fixture
def run(files, capsys):
    def run(command, *words, status=0):
        flags = [str(files[0]), *map(str, words), "--genes", str(files[1])]
        assert main([command, *flags]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out) if "--json" in words else printed

    return run


@pytest.mark.parametrize(
    ("where", "members"),
    [
        ((), BIG),
        (["padj<0.05"], UP),
        (["padj<0.05", "log2FoldChange<0"], DOWN),
        (["abs(log2foldchange)>=2", "padj<1e-5"], DOWN),
        (["note=<b>big"], BIG),
        (["note!=<b>big"], UP),
    ],
)
def test_the_group_is_the_largest_among_those_that_pass(among, where, members):
    found = iterqc.solve(among(*where), 1)
    assert list(found.members) == members and found.proven


def test_a_list_of_names_will_do(files):
    assert iterqc.solve(iterqc.read(files[0], genes=[*DOWN, "UP1", "nobody"])).members == (*DOWN,)


def test_another_cutoff_keeps_the_hits(among):
    network = among("padj<0.05")
    assert (network.node_count, network.whole.node_count) == (11, 37)
    cut = network.with_min_score(0.5)
    assert set(cut.ids) == {*UP, *BIG[:2]} == set(among("padj<0.05", min_score=0.5).ids)
    assert cut.with_min_score(None).ids == network.ids


def test_a_gene_with_two_rows_is_a_hit_if_either_is_and_shows_that_row(files, tmp_path):
    files[1].write_text("gene,logFC,padj\nUP1,0.1,0.9\nUP1,4,0.01\nUP2,2,0.01\nUP2,0,1\nUP3,0,1\n")
    study = iterqc.Study(iterqc.read(files[0], genes=files[1], where="padj<0.05"))
    (table,) = study.ask().tables
    assert [(row[0], row[table.columns.index("logFC")]) for row in table.rows] == [
        ("UP1", 4),
        ("UP2", 2),
    ]


@pytest.mark.parametrize(
    "command", ["info", "solve", "modules", "sweep", "ties", "missing", "chance"]
)
def test_every_command_counts_the_genes(run, command):
    fields = run(command, "--where", "padj<0.05", "--min-score", "0.5", "--json")
    assert fields["genes"] == {"rows": 36, "hits": 12, "matched": 7}
    assert fields.get("size", 5) == 5


def test_batch_counts_them_for_each_file(run):
    (file,) = run("batch", "--where", "padj<0.05", "log2FoldChange<0", "--json")["files"]
    assert (file["genes"], file["members"]) == ({"rows": 36, "hits": 4, "matched": 4}, DOWN)


def test_the_summary_gives_the_rule_and_the_account(run):
    text = run("solve", "--where", "padj<0.05").out
    assert "36 rows: 35 matched" in text and "padj < 0.05: 12 hits, 11 in the network" in text
    assert "Proven largest among the hits" in text


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--where", "padj<1e-30"], ["No row", "numbers from 1e-09 to 0.9", "Loosen"]),
        (["--where", "padj<1e-8", "log2FoldChange>0"], ["some pass each test alone"]),
        (["--where", "FDR<0.05"], ["no column “FDR”", "padj"]),
        (["--where", "note<3"], ["needs numbers", "“up”"]),
        (["--where", "gene=ABSENT9"], ["in the network"]),
        (["--where", "padj<1e-8", "--min-score", "0.5"], ["Lower the cut-off"]),
        (["--where", "padj<0.05", "--include", "BIG8"], ["“BIG8” is not one of the hits"]),
        (["--gene-column", "symbol"], ["no column “symbol”"]),
        (["--where", "padj"], ["is not a test"]),
    ],
)
def test_bad_input_names_its_cause_and_a_remedy(run, flags, words):
    message = run("solve", *flags, status=1)
    assert all(word in message for word in words), message


def test_a_rule_without_a_table_is_refused(files):
    with pytest.raises(iterqc.InputError, match="needs a gene table"):
        iterqc.read(files[0], where=["padj<0.05"])


def test_text_among_numbers_is_no_hit_and_is_named(run, files):
    files[1].write_text(files[1].read_text().replace("UP2,2.0,0.0001", "UP2,2.0,see notes"))
    fields = run("solve", "--where", "padj<0.05", "--json")
    assert fields["genes"]["hits"] == 11
    assert "“see notes” for UP2" in fields["warnings"][0]


def test_exports_hold_the_columns_the_rule_and_the_checksum(run, among, tmp_path):
    report, book = tmp_path / "report.html", tmp_path / "tables.xlsx"
    run("export", report, book, "--where", "padj<0.05", "--modules")
    sheets = load_workbook(book)
    heading, *rows = sheets["Members"].values
    assert heading[4:] == ("log2FoldChange", "padj", "note")
    assert {row[0]: row[4] for row in rows} == dict(zip(UP, (1.5, 2, 2.5, 3, 3.5), strict=True))
    assert next(sheets["Module members"].values)[4:] == heading[4:]
    assert sheets["Matches"].max_row == 37
    page = Report(report)
    methods = page.sections["Methods"]
    assert among().hits.genes.table.source.sha256 in methods
    assert "padj < 0.05: 12 hits, 11 in the network" in methods and "35 matched" in methods
    assert "log2FoldChange" in page.tables[0][0] and "The gene table" in page.sections


def test_the_whole_network_shows_who_is_a_hit(run, tmp_path):
    run("export", tmp_path / "members.tsv", "--where", "padj<0.05", "--whole-network")
    rows = list(csv.DictReader((tmp_path / "members.tsv").open(), delimiter="\t"))
    assert [row["Hit"] for row in rows] == ["yes"] * 2 + ["no"] * 6


def test_no_export_replaces_the_gene_table(run, among, files):
    before = files[1].read_bytes()
    assert "a file being read" in run("export", files[1], status=1)
    with pytest.raises(iterqc.InputError, match="the gene table"):
        iterqc.export(files[1], among())
    assert files[1].read_bytes() == before


def test_a_saved_run_does_not_pass_for_the_whole_network(run, tmp_path):
    run("solve", "--where", "padj<0.05", "--trace", tmp_path / "run.json")
    assert "only the hits with padj < 0.05" in read_run(tmp_path / "run.json").network.name


def test_a_project_keeps_every_table_and_takes_another_rule(run, files, tmp_path, capsys):
    project, other = tmp_path / "work.iqc", tmp_path / "other.txt"
    other.write_text("\n".join(BIG[:6]))
    run("export", project, "--where", "padj<0.05")
    for path in files:
        path.unlink()
    assert main(["export", str(project), str(project), "--where", "log2FoldChange<-1"]) == 0
    assert main(["export", str(project), str(project), "--genes", str(other)]) == 0
    assert main(["export", str(project), str(project), "--whole-network"]) == 0
    opened = iterqc.open_project(project)
    assert [list(a.value.members) for a in opened.study.answers] == [UP, DOWN, BIG[:6], BIG]
    assert opened.study.answers[0].tables[0].columns[-1] == "note"
    assert opened.focus.settings.hits.genes.table.source.name == "other.txt"


@pytest.mark.parametrize(
    ("document", "old", "new"),
    [("genes/", b'"column":"gene"', b'"column":"name"'), ("answers/", b'"0.05"', b'"0.002"')],
)
def test_a_project_whose_table_or_rule_was_changed_is_refused(run, tmp_path, document, old, new):
    project, changed = tmp_path / "work.iqc", tmp_path / "changed.iqc"
    run("export", project, "--where", "padj<0.05")
    with zipfile.ZipFile(project) as source, zipfile.ZipFile(changed, "w") as out:
        for name in source.namelist():
            data = source.read(name)
            out.writestr(name, data.replace(old, new) if name.startswith(document) else data)
    with pytest.raises(iterqc.InputError, match="cannot be opened"):
        iterqc.open_project(changed)


@pytest.mark.parametrize(
    "rule",
    [
        [],
        ["padj<=0.01"],
        ["padj<0.05", "abs(log2FoldChange)>1.5"],
        ["padj<0.05", "log2FoldChange<=-2"],
        ["log2FoldChange>0", "note!=up"],
        ["log2FoldChange>=0"],
        ["log2FoldChange>1", "log2FoldChange<3"],
        ["padj>0.5"],
    ],
)
def test_any_rule_survives_being_read_as_thresholds(among, rule):
    hits = Hits.of(among().hits.genes, rule, "log2FoldChange")
    assert Thresholds.of(hits).hits() == hits


def test_up_and_down_are_all_the_hits(among):
    lines = replace(Thresholds.of(among("padj<0.05").hits), least=2)
    both, up, down = (replace(lines, direction=d).hits().passing for d in ("both", "up", "down"))
    assert (both == up | down).all() and (up.sum(), down.sum()) == (5, 4)


def known_answers():
    path = DATA / "biology/HITS.tsv"
    return list(csv.DictReader(path.open(), delimiter="\t")) if path.exists() else [None]


@pytest.mark.parametrize("row", known_answers())
def test_known_answers_on_the_command_line(row, capsys):
    folder = shared("biology/HITS.tsv").parent
    flags = ["--genes", str(folder / row["table"]), "--json", "--gamma", "0.75"]
    flags += ["--min-score", row["min_score"]] * bool(row["min_score"])
    flags += ["--aliases", str(folder / row["aliases"])] * bool(row["aliases"])
    flags += [f"--where={test}" for test in filter(None, row["where"].split(" & "))]
    assert main(["solve", str(folder / row["network"]), *flags]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert (fields["size"], fields["genes"]["hits"]) == (int(row["size_0.75"]), int(row["hits"]))
    assert 0 <= fields["genes"]["matched"] - int(row["matched"]) <= 5


def test_a_damaged_alias_file_beside_the_network_is_only_a_warning(tmp_path):
    links = tmp_path / "4932.protein.links.v12.0.txt"
    links.write_text("protein1 protein2 combined_score\n4932.YAA 4932.YBB 900\n")
    (tmp_path / "4932.protein.aliases.v12.0.txt.gz").write_bytes(b"\x1f\x8b\x08cut short")
    network = iterqc.read(links, genes=["YAA", "YBB"])
    assert network.edge_count == 1 and "protein.aliases" in network.account.warnings[-1]


def test_infinite_values_reach_every_export(run, files, tmp_path):
    text = files[1].read_text().replace("UP2,2.0,0.0001", "UP2,Inf,0").replace("DN1,-2", "DN1,-Inf")
    files[1].write_text(text)
    outputs = [tmp_path / f"out.{end}" for end in ("html", "xlsx", "cx2", "graphml", "iqc")]
    run("export", *outputs, "--where", "padj<0.05", "--modules")
    assert not re.search(r"[ ML\"]nan\b", outputs[0].read_text())
    assert json.loads(outputs[2].read_text(), parse_constant=pytest.fail)
    assert iterqc.open_project(outputs[4]).result.members == (*UP,)
    assert run("hit-modules", "--where", "padj<0.05", "--json")["modules"][0]["hits"] == 5


def test_a_description_that_all_gene_sets_share_is_not_their_name(among, tmp_path):
    sets = {"Risers": UP, "Fallers": DOWN, "Giants": BIG}
    lines = ("\t".join([name, "Our lab's list", *genes]) for name, genes in sets.items())
    (tmp_path / "sets.gmt").write_text("\n".join(lines))
    assert iterqc.enrich(among("padj<0.05"), UP, tmp_path / "sets.gmt").terms[0].name == "Risers"


def test_the_kept_project_with_a_gene_table_opens_whole():
    project = iterqc.open_project(ROOT / "tests/study/with-genes.iqc")
    network, look = project.network, project.focus.settings.look
    assert (project.result.members, project.chance.shuffles) == ((*UP,), 9)
    assert (str(network.hits), network.hits.count, network.node_count) == ("padj < 0.05", 12, 11)
    assert iterqc.solve(network, include=["riser"]).members == (*UP,)
    assert (look.colour_by, look.moves) == ("log2FoldChange", {"picture": {"thing": (1.5, -2)}})
    modules = project.study.answers[0].exhibit(project.focus.context).tables[-1]
    assert modules.rows[0][modules.columns.index("Name")] == "Risers"
