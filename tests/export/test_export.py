import csv
import hashlib
import json
import re
from dataclasses import replace
from threading import Event
from xml.etree import ElementTree

import networkx
import numpy as np
import openpyxl
import pytest

import iterqc
from iterqc import Cancelled, InputError, Modules, Network
from iterqc._analysis.modules import placed
from iterqc._charts.colours import LIGHT
from iterqc._cli.main import main
from iterqc._export.export import SUFFIXES, write_any
from iterqc._model.progress import Progress
from iterqc._project.project import Project
from iterqc._study.adoption import adopt
from support.findings import FIRST, SECOND, awkward_file, awkward_terms, every_answer
from support.report import Report


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds out.html, out.xlsx and so on, of every answer."""
    folder = tmp_path_factory.mktemp("exports")
    network = iterqc.read(awkward_file(folder), min_score=0.4)
    answers, terms = every_answer(network), awkward_terms(folder)
    for suffix in SUFFIXES:
        iterqc.export(folder / f"out{suffix}", network, *answers, annotations=terms)
    return folder


@pytest.fixture
def network(folder):
    return iterqc.read(folder / "lab.tsv", min_score=0.4)


def scored_pairs(network):
    rows = zip(network.edges.tolist(), network.scores.tolist(), strict=True)
    return {frozenset(network.labels[end] for end in ends): score for ends, score in rows}


@pytest.mark.parametrize("suffix", [".graphml", ".cx2"])
def test_networks_read_back(folder, network, suffix):
    again = iterqc.read(folder / f"out{suffix}")
    assert scored_pairs(again) == scored_pairs(network)
    assert sorted(again.labels) == sorted(network.labels)


def test_graphml_carries_typed_membership(folder):
    graph = networkx.read_graphml(folder / "out.graphml")
    assert not graph.is_directed()
    assert {node for node, data in graph.nodes.items() if data["in_group"] is True} == set(FIRST)
    modules = networkx.get_node_attributes(graph, "module")
    assert modules == dict.fromkeys(FIRST, 1) | dict.fromkeys(SECOND, 2)


def test_cx2_declares_and_counts_all_that_it_holds(folder):
    first, meta, *aspects, status = json.loads((folder / "out.cx2").read_bytes())
    assert first == {"CXVersion": "2.0", "hasFragments": False}
    assert status["status"][0]["success"] is True
    aspects = {name: elements for aspect in aspects for name, elements in aspect.items()}
    assert next(iter(aspects)) == "attributeDeclarations"
    counts = {each["name"]: each["elementCount"] for each in meta["metaData"]}
    assert counts == {name: len(elements) for name, elements in aspects.items()}
    declared = aspects["attributeDeclarations"][0]
    kinds = {
        "string": str,
        "boolean": bool,
        "integer": int,
        "double": float,
        "list_of_integer": list,
    }
    for name in ("nodes", "edges"):
        assert len({element["id"] for element in aspects[name]}) == len(aspects[name])
        for element in aspects[name]:
            for key, value in element["v"].items():
                assert type(value) is kinds[declared[name][key]["d"]]
    for mapping in aspects["visualProperties"][0]["nodeMapping"].values():
        definition = mapping["definition"]
        assert definition["type"] == declared["nodes"][definition["attribute"]]["d"]
    second = {node["v"]["name"] for node in aspects["nodes"] if node["v"].get("modules") == [2]}
    assert second == set(SECOND)


def test_overlaps_layout_lone_nodes_and_absent_scores(tmp_path):
    pairs = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d"), ("d", "e\x01"), ("c", "e\x01")]
    network = Network.from_edges(pairs, nodes=["z\tz"], scores=[1, np.nan, 1, 1, 1, 1])
    groups = tuple(iterqc.solve(network, 1, include=[node]) for node in "ad")
    modules = Modules(
        groups=placed(groups, "complexes"), gamma=groups[0].gamma, min_size=3, preset="complexes"
    )
    positions = np.arange(12, dtype=np.float32).reshape(6, 2)
    project = Project(adopt(iterqc.Study(network), [modules]), positions)
    for name in ("n.graphml", "n.cx2"):
        write_any(tmp_path / name, project, Progress())
        again = iterqc.read(tmp_path / name)
        assert (again.node_count, again.edge_count, np.isnan(again.scores).sum()) == (6, 6, 1)
    graph = networkx.read_graphml(tmp_path / "n.graphml")
    assert (graph.nodes["c"]["module"], graph.nodes["c"]["modules"]) == (1, "1|2")
    assert graph.nodes["a"]["x"] < graph.nodes["z\tz"]["x"]
    positions[0] = np.nan
    write_any(tmp_path / "n.cx2", project, Progress())
    assert b'"x"' not in (tmp_path / "n.cx2").read_bytes()


def test_the_workbook_has_a_sheet_for_each_answer(folder):
    book = openpyxl.load_workbook(folder / "out.xlsx")
    assert book.sheetnames == [
        *("Members", "Module members", "Modules", "Enrichment", "Size against γ"),
        *("Equally large groups", "Missing interactions", "Shuffles", "Methods"),
    ]
    assert {cell.value for cell in book["Members"]["A"][1:]} == set(FIRST)
    assert [row[4].value for row in book["Modules"].rows] == ["Top term", "<i>ring</i>", "square"]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_csv_has_the_members(folder):
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    partners = {row["Name"].lstrip("\t'"): int(row["Partners in the group"]) for row in rows}
    assert partners == dict(zip(FIRST, [4, 4, 5, 5, 5, 5], strict=True))


def test_the_report_stands_alone_and_keeps_names_as_text(folder):
    page = Report(folder / "out.html")
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert not {"script", "link", "i"} & set(page.tags)
    assert all(name in page.text for name in [*FIRST, "<i>ring</i>"])
    markup = (folder / "out.html").read_text("utf-8")
    assert "<b>x</b>" not in markup
    drawings = [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", markup)]
    titles = [drawing.findtext("{*}title") for drawing in drawings]
    assert titles[:4] == ["Network", "Group", "Matrix", "Map of the modules"] and len(titles) == 8
    holes = drawings[2].find(f".//{{*}}path[@fill='{LIGHT.missing}']")
    assert holes.get("d").count("M") == 2


def test_the_methods_say_how_to_get_the_same_answer(folder):
    text = Report(folder / "out.html").text
    for fact in (
        hashlib.sha256((folder / "lab.tsv").read_bytes()).hexdigest(),
        hashlib.sha256((folder / "terms.gmt").read_bytes()).hexdigest(),
        "score ≥ 0.4",
        "At γ = 0.75, the largest group has 6",
        f"IterQC {iterqc.__version__}",
        "seed 3",
        "2505.15118",
    ):
        assert fact in text


def test_the_report_claims_only_what_was_proven(network, tmp_path):
    def text(result):
        iterqc.export(tmp_path / "r.html", network, result)
        return Report(tmp_path / "r.html").text

    stopped = text(replace(iterqc.solve(network), upper_bound=9))
    assert "Not proven" in stopped and "none has more than 9" in stopped
    assert "is proven" not in stopped and "Proven largest" not in stopped
    around = text(iterqc.solve(network, include=["W"]))
    assert "largest group including W has 4" in around and "Proven largest around W" in around
    assert "no group that holds them all" in text(iterqc.solve(network, include=["W", "SEPT2"]))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_bare_network_and_stop(tmp_path, suffix):
    network, stop = Network.from_edges([], nodes=["A"]), Event()
    stop.set()
    with pytest.raises(Cancelled):
        iterqc.export(tmp_path / f"a{suffix}", network, iterqc.solve(network), stop=stop)
    assert not list(tmp_path.iterdir())
    iterqc.export(tmp_path / f"a{suffix}", network, iterqc.solve(network))
    iterqc.export(tmp_path / f"b{suffix}", network)
    assert all(path.stat().st_size for path in tmp_path.iterdir())


def test_mistakes_get_a_message(network, tmp_path):
    with pytest.raises(InputError, match=r"must end in \.html, .* or \.iqc"):
        iterqc.export(tmp_path / "a.docx", network)
    with pytest.raises(InputError, match="another cut-off"):
        iterqc.export(tmp_path / "a.csv", network, iterqc.solve(network.uncut))


def test_the_command_writes_several_files_and_reads_projects(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = ["--min-score", "0.4", "--modules", "--annotations", str(folder / "terms.gmt")]
    assert main(["export", str(folder / "lab.tsv"), "a.html", "a.iqc", *flags]) == 0
    assert main(["export", "a.iqc", "b.html", "b.graphml"]) == 0
    assert "<i>ring</i>" in Report(tmp_path / "a.html").text
    assert Report(tmp_path / "a.html").text == Report(tmp_path / "b.html").text
    assert main(["export", "b.graphml", "b.graphml"]) == 1


def test_the_report_names_the_module_that_its_terms_are_about(network, tmp_path):
    rest = sorted(set(network.labels) - set(SECOND))
    (tmp_path / "t.gmt").write_text(
        "\t".join(["small", "", *SECOND]) + "\n" + "\t".join(["rest", "", *rest]), "utf-8"
    )
    study = iterqc.Study(network, annotations=tmp_path / "t.gmt")
    study.ask(min_score=None)
    study.ask("ties", about=study.ask("modules").value[1])
    iterqc.export(tmp_path / "r.html", study)
    sections = Report(tmp_path / "r.html").sections
    assert "For Module 2 of 2" in sections["What does it do?"]
    assert "small" in sections["What does it do?"]
    assert "Members of earlier modules are left out." in sections["Module 2 of 2"]
    assert "Proven largest at γ = 0.75: 6" in sections["Every answer in this study"]


def test_ids_that_differ_in_a_control_character_stay_apart(tmp_path):
    network = Network.from_edges([("a\x01", "a\x02"), ("a\x02", "b")])
    iterqc.export(tmp_path / "n.graphml", network)
    assert iterqc.read(tmp_path / "n.graphml").edges.tolist() == network.edges.tolist()
    iterqc.export(tmp_path / "r.html", network, iterqc.solve(network, 0.5))
    assert not re.search("[\x01\x02]", (tmp_path / "r.html").read_text("utf-8"))


def test_the_methods_name_the_tests_that_rows_had_to_pass(tmp_path):
    (tmp_path / "n.csv").write_text("bait,prey,FDR\nA,B,0.01\nB,C,0.5\nA,C,0\n")
    iterqc.export(tmp_path / "r.html", iterqc.read(tmp_path / "n.csv", rows=["FDR<=0.01"]))
    assert "only rows with FDR<=0.01 were used" in Report(tmp_path / "r.html").text


def test_the_report_folds_long_text_and_loses_none_of_it(tmp_path):
    prose = "Scaffold of the <small> subunit that binds the messenger and recruits two kinases"
    (tmp_path / "n.csv").write_text("source,target\nA,B\nB,C\nA,C\n")
    (tmp_path / "g.csv").write_text(f"gene,note\nA,{prose}\nB,short\nC,short\n")
    network = iterqc.read(tmp_path / "n.csv", genes=tmp_path / "g.csv")
    iterqc.export(tmp_path / "r.html", network, iterqc.solve(network))
    markup = (tmp_path / "r.html").read_text("utf-8")
    [(shown, rest)] = re.findall("<summary>(.*?) <span>.*?</summary>(.*?)</details>", markup)
    assert f"{shown} {rest}" == prose.replace("<", "&lt;").replace(">", "&gt;")
    assert len(shown) < len(rest)
