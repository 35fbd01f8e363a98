import json
from dataclasses import replace

import networkx
import numpy as np
import pytest

import iterqc
from iterqc._charts.colours import LIGHT
from iterqc._charts.layout import lay_out
from iterqc._charts.network.placed import PlacedNetwork
from iterqc._cli.main import main
from iterqc._export.contents import Contents
from iterqc._model.progress import Progress
from support.experiment import BIG, UP, network_file

HEADINGS = 'gene,Name,logFC,"<a ""b"">&",count,x'


@pytest.fixture
def project(tmp_path):
    rows = [f"{gene},n{at},{at - 2.5},{'ab'[at % 2]},{at}," for at, gene in enumerate(UP + BIG[:2])]
    (tmp_path / "t.csv").write_text("\n".join([HEADINGS, *rows, "BIG3,,inf,,,0.5"]) + "\n")
    flags = "--modules", "--whole-network", "--genes", tmp_path / "t.csv", "--where", "logFC>0"
    assert not main(list(map(str, ["export", network_file(tmp_path), tmp_path / "p.iqc", *flags])))
    return iterqc.open_project(tmp_path / "p.iqc")


def looking(project, **look):
    settings = project.focus.settings
    settings = replace(settings, look=replace(settings.look, **look))
    return replace(project, focus=project.focus.with_settings(settings))


def written(project, folder):
    """The nodes of both files by name, and the mapping of the CX2's colours."""
    for name in ("n.cx2", "n.graphml"):
        iterqc.export(folder / name, project)
        assert iterqc.read(folder / name).labels == project.network.labels
    parts = json.loads((folder / "n.cx2").read_bytes(), parse_constant=pytest.fail)
    aspects = {name: elements for part in parts for name, elements in part.items()}
    cx2 = {n["v"]["name"]: n["v"] | {"x": n["x"], "y": n["y"]} for n in aspects["nodes"]}
    fill = aspects["visualProperties"][0]["nodeMapping"]["NODE_BACKGROUND_COLOR"]["definition"]
    return cx2, dict(networkx.read_graphml(folder / "n.graphml").nodes(data=True)), fill


def test_every_column_arrives_typed_and_none_takes_the_place_of_another(project, tmp_path):
    for nodes in written(project, tmp_path)[:2]:
        cells = [nodes["UP5"][k] for k in ("Name (table)", "logFC", '<a "b">&', "count", "hit")]
        assert list(map(repr, cells)) == ["'n4'", "1.5", "'a'", "4", "True"]
        assert nodes["BIG3"]["logFC"] > 1e300 and nodes["BIG3"]["x (table)"] == 0.5
        assert nodes["UP1"]["hit"] is nodes["DN1"]["hit"] is False
        assert not {"count", "Name (table)"} & {*nodes["BIG3"], *nodes["DN1"]}


def test_places_are_those_of_the_views_with_what_was_dragged(project, tmp_path):
    network = project.network
    placed = PlacedNetwork(network, lay_out(network))
    dragged = looking(project, moves={placed.key: {"node UP1": (2, -1)}})
    wanted = 30 * (placed.positions + np.outer([name == "UP1" for name in network.ids], (2, -1)))
    for nodes in written(dragged, tmp_path)[:2]:
        places = np.array([(nodes[name]["x"], nodes[name]["y"]) for name in network.labels])
        assert places == pytest.approx(wanted, abs=0.06)
        assert len({(nodes[name]["map_x"], nodes[name]["map_y"]) for name in BIG}) == len(BIG)
        assert "map_x" not in nodes["LONE9"]


@pytest.mark.parametrize("column", ["", "logFC", '<a "b">&'])
def test_the_style_gives_the_colours_of_the_window(project, tmp_path, column):
    project = looking(project, colour_by=column)
    (nodes, _, fill), style = written(project, tmp_path), Contents(project, Progress()).style
    if column == "logFC":
        first, *between, last = fill["map"]
        assert (first["maxVPValue"], last["minVPValue"]) == LIGHT.diverging[::4]
        assert [each["min"] for each in between] == [last["min"] * n for n in (-1, -0.5, 0, 0.5)]
        assert last["min"] == style.colouring.last == -first["max"]
        return
    colours = {pair["v"]: pair["vp"] for pair in fill["map"]}
    up = np.array([project.network.labels.index(name) for name in UP])
    (module,) = (each for each in style.modules if up[0] in each.nodes)
    wanted = style.fills(up, LIGHT) or [style.module_colour(module.place, LIGHT)] * len(UP)
    assert [colours[nodes[name][fill["attribute"]]] for name in UP] == wanted
    assert nodes["UP1"]["module_name"] == module.name
