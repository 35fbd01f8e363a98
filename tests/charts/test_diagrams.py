"""The pictures of a group and of the modules, without a window."""

from dataclasses import replace
from itertools import combinations

import networkx
import numpy as np
import pytest

import iterqc
from iterqc import Network
from iterqc._charts.colours import LIGHT
from iterqc._charts.drawing import Paper
from iterqc._charts.group import gather
from iterqc._charts.group_drawing import arrange_group, draw_group, dress_group
from iterqc._charts.map_drawing import (
    MOST_MODULES,
    arrange_map,
    draw_map,
    drawn_modules,
    dress_map,
    map_places,
)
from iterqc._charts.parts import find_parts
from iterqc._charts.shapes import Circle, Outline, Words, text_width
from iterqc._charts.sketch import Sketch
from iterqc._charts.style import NamedModule, Style
from iterqc._model.genes import GeneColumn
from iterqc._model.progress import Progress
from support.data import shared

PAPERS = {
    "183 mm": Paper(width=667, font=10.67),
    "89 mm": Paper(width=312, font=9.33),
    "small view": Paper(width=772, height=372, font=9),
    "all names": Paper(width=1300, font=9.33, labels="all"),
}
NAMES = ("Ribosome", "Mitochondrial inner membrane translocase", "A" * 70, "<b>x</b> & y", "9-1-1")


def planted(sizes, inside=0.95, between=0.6):
    graph = networkx.random_partition_graph(sizes, inside, between, seed=1)
    labels = {node: f"RP{node}" + "A" * (node % 3 == 0) for node in graph}
    return Network.from_edges(list(graph.edges), nodes=list(graph), labels=labels)


def with_modules(sizes, between=0.004, detail=""):
    ends = np.cumsum([0, *sizes])
    modules = [
        NamedModule(at, np.arange(ends[at], ends[at + 1]), f"{NAMES[at % 5]} {at}", detail)
        for at in range(len(sizes))
    ]
    return Style(planted(sizes, 1, between), modules)


def parts_of(network, members):
    group = gather(network, members)
    return [set(group.names(group.members[rows])) for rows in parts_in(group)]


def parts_in(group):
    return find_parts(group.linked, group.scores, Progress())


def words(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Words)]


def box(text):
    (x, y), width = text.at, text_width(text.text, text.size) / 1.08
    left = x - text.anchor * width
    return left, y - 0.72 * text.size, left + width, y + 0.2 * text.size


def assert_legible(drawing):
    boxes = np.array([box(text) for text in words(drawing)]).reshape(-1, 4)
    assert (boxes[:, :2] >= -0.5).all()
    assert (boxes[:, 2:] <= (drawing.width + 0.5, drawing.height + 0.5)).all()
    meeting = (boxes[:, None, :2] < boxes[:, 2:]).all(axis=2)
    assert np.count_nonzero(meeting & meeting.T) == len(boxes)


@pytest.mark.parametrize("sizes", [[12, 9], [100, 60, 40], [30, 25, 15], [15, 14, 13, 12]])
def test_planted_parts_are_found(sizes):
    network, ends = planted(sizes, 0.98, 0.5), np.cumsum([0, *sizes])
    wanted = [set(network.labels[ends[at] : ends[at + 1]]) for at in range(len(sizes))]
    assert parts_of(network, range(sum(sizes))) == wanted


def test_scores_alone_divide_a_clique_on_any_scale():
    pairs = list(combinations(range(16), 2))
    scores = np.array([u % 2 == v % 2 for u, v in pairs]) + np.random.default_rng(1).random(120)
    for scale in (scores, np.exp(9 * scores), scores - 50):
        parts = parts_of(Network.from_edges(pairs, scale), range(16))
        assert sorted(sorted(map(int, part)) for part in parts) == [
            list(range(first, 16, 2)) for first in (0, 1)
        ]


@pytest.mark.parametrize("size", [8, 14, 25, 60])
def test_noise_is_seldom_taken_for_parts(size):
    random, divided = np.random.default_rng(size), 0
    for _ in range(100):
        pairs = [pair for pair in combinations(range(size), 2) if random.random() < 0.85]
        network = Network.from_edges(pairs, random.random(len(pairs)), nodes=range(size))
        divided += len(parts_in(gather(network, range(size)))) > 1
    assert divided <= 5


def test_the_ribosome_and_the_proteasome_fall_into_their_parts():
    yeast = iterqc.read(shared("biology/4932.protein.physical.links.v12.0.txt.gz"))
    yeast = yeast.with_min_score(700)
    large, small = parts_of(yeast, iterqc.solve(yeast, 0.75).indices)
    assert not any(name.startswith("RPS") for name in large)
    assert not any(name.startswith("RPL") for name in small)
    parts = parts_of(yeast, iterqc.solve(yeast, 0.75, include="RPN1").indices)
    known = (
        "PRE1 PRE2 PRE3 PRE4 PRE5 PRE6 PRE7 PRE8 PRE9 PRE10 PUP1 PUP2 PUP3 SCL1",
        "RPN3 RPN5 RPN6 RPN7 RPN8 RPN9 RPN11 RPN12 SEM1",
        "RPN1 RPN2 RPN13 RPT1 RPT2 RPT5 RPT6",
    )
    assert all(set(names.split()) <= part for names, part in zip(known, parts[:3], strict=True))


@pytest.mark.parametrize("sizes", [[1], [2], [5], [16], [17], [9, 8, 8, 7], [64], [80, 55], [200]])
@pytest.mark.parametrize("paper", ["183 mm", "small view"])
def test_every_member_is_named_legibly(sizes, paper):
    network = planted(sizes, 1, 0.3)
    style = Style(network, name_parts=lambda parts: [f"Part of {len(part)}" for part in parts])
    drawing = draw_group(style, range(sum(sizes)), {})(PAPERS[paper])
    titles = [f"Part of {size}" for size in sizes if len(sizes) > 1]
    assert sorted(text.text for text in words(drawing)) == sorted([*network.labels, *titles])
    assert min(text.size for text in words(drawing)) >= 7.3
    assert_legible(drawing)


@pytest.mark.parametrize("missing", [False, True])
def test_lines_are_the_interactions_unless_missing_pairs_are_asked_for(missing):
    network = planted([60, 40])
    group = gather(network, range(100))
    arranged = arrange_group(group, Progress())
    diagram = dress_group(arranged, group, Style(network), ["", ""], missing, False)
    (strokes,), edges = diagram.strokes, set(map(tuple, network.edges.tolist()))
    drawn = {tuple(sorted(pair)) for pair in diagram.nodes[strokes.ends].tolist()}
    assert drawn == (set(combinations(range(100), 2)) - edges if missing else edges)
    assert ("do NOT interact" in diagram.note) == missing
    assert diagram.legend(LIGHT)[-1].text.endswith(f": {len(drawn):,}")


def test_too_many_lines_are_sampled_and_the_note_says_so(monkeypatch):
    monkeypatch.setattr("iterqc._charts.panels.MOST_LINES", 20)
    drawing = draw_group(Style(planted([10], 1)), range(10), {})(PAPERS["183 mm"])
    assert drawing.note == "An even sample of 20 of the 45 lines is drawn."


def test_neighbours_are_added_without_moving_a_member():
    network = planted([10, 6], 1, 0.3)
    group = gather(network, range(10))
    arranged = arrange_group(group, Progress())
    diagram = dress_group(arranged, group, Style(network), [""], False, True)
    assert np.array_equal(diagram.points[:10], arranged.points)
    drawn = {tuple(sorted(pair)) for pair in diagram.nodes[diagram.strokes[0].ends].tolist()}
    assert drawn == {(u, v) for u, v in network.edges.tolist() if u < 10 <= v}


def test_a_column_colours_the_nodes_and_has_the_legend():
    style = with_modules([4, 3])
    style = replace(style, column=GeneColumn("change", np.array([-2, 2, 0, np.nan, 1, 1, 1])))
    for draw in (draw_group(style, range(7), {}), draw_map(style, {})):
        drawing = draw(PAPERS["183 mm"])
        used = {shape.colour for shape in drawing.shapes if isinstance(shape, Circle | Outline)}
        assert set(style.fills(np.arange(7), LIGHT)) <= used
        assert [key.text for key in drawing.legend[:2]] == ["change", "no value"]


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("sizes", [[5], [3] * 12, [90, 40, 20, *[8] * 30], [3] * 150])
def test_each_drawn_module_is_named_and_no_text_meets_another(sizes, paper):
    style = with_modules(sizes, detail="3 of 4 hit · FDR 0.01" * (len(sizes) == 12))
    drawing = draw_map(style, {})(PAPERS[paper])
    assert_legible(drawing)
    assert drawing.height == (PAPERS[paper].height or drawing.height)
    text = "".join(each.text for each in words(drawing)).replace(" ", "")
    assert all(each.name.replace(" ", "") in text for each in drawn_modules(style))


@pytest.mark.parametrize("em", [4, 10, 14])
def test_no_title_lies_on_a_cluster_and_no_cluster_on_another(em):
    style = with_modules([60, 30, *[7] * 10, *[3] * 20])
    diagram = dress_map(arrange_map(style, Progress()), style)
    centres = (diagram.boxes[:, :2] + diagram.boxes[:, 2:]) / 2
    rims = centres[:, None] + 0.98 * (diagram.outlines - centres[:, None])
    titles = Sketch(diagram, em, LIGHT, 1).titles
    assert len(titles) >= 0.9 * len(centres)
    for title in titles:
        assert not ((rims > title.box[:2]) & (rims < title.box[2:])).all(axis=2).any()
    apart = np.linalg.norm(centres[:, None] - centres, axis=2) + 1e9 * np.eye(len(centres))
    radii = (diagram.boxes[:, 2:] - centres).min(axis=1)
    assert (apart > radii[:, None] + radii).all()


def test_the_map_says_how_many_it_leaves_out_and_draws_as_many_as_asked():
    style = replace(with_modules([4] * 210, 0), modules_folded=40)
    usual = len(drawn_modules(style))
    assert 20 <= usual <= 50
    note = draw_map(style, {})(PAPERS["183 mm"]).note
    left = f"{250 - usual} left out, 40 of them minor"
    assert note == f"The {usual} most notable of 250 modules; {left}."
    assert len(map_places(replace(style, map_count=3), {})) == 12
    assert len(drawn_modules(replace(style, map_count=999))) == MOST_MODULES
    assert not draw_map(with_modules([4] * 9), {})(PAPERS["183 mm"]).note
    assert not draw_map(Style(style.network), {})(PAPERS["183 mm"]).shapes


def test_bands_count_the_links_between_modules_and_their_shared_members():
    cliques = [range(5), range(3, 8), range(10, 14)]
    edges = [pair for nodes in cliques for pair in combinations(nodes, 2)]
    network = Network.from_edges([*edges, (0, 7), (0, 10), (1, 10), (2, 13)], nodes=range(14))
    modules = [NamedModule(at, np.array(nodes), "") for at, nodes in enumerate(cliques)]
    bands = sorted(arrange_map(Style(network, modules), Progress()).bands)
    assert [band[:4] for band in bands] == [(0, 1, 1, 2), (0, 2, 3, 0)]
    assert bands[0].width < bands[1].width


def test_neighbours_on_the_map_differ_in_colour_and_the_first_keeps_its_own():
    style = with_modules([5] * 24)
    style = replace(style, modules=[module._replace(hue=3) for module in style.modules])
    diagram = dress_map(arrange_map(style, Progress()), style)
    hues = np.array(diagram.hues(LIGHT))
    nearest = np.linalg.norm(diagram.tops[:, None] - diagram.tops, axis=2).argsort()[:, 1:4]
    assert hues[0] == style.module_colour(0, LIGHT) and (hues[nearest] != hues[:, None]).all()


def test_a_key_that_the_paper_is_too_low_for_is_not_cut_off():
    assert_legible(draw_map(with_modules([5] * 24), {})(Paper(width=300, height=120)))


def test_linked_modules_stand_near_each_other():
    style = with_modules([5] * 24, 0)
    chain = np.random.default_rng(0).permutation(24)
    links = np.column_stack([chain[:-1], chain[1:]])
    network = Network.from_edges(np.concatenate([style.network.edges, 5 * links]))
    tops = arrange_map(replace(style, network=network), Progress()).tops
    apart = np.linalg.norm(tops[:, None] - tops, axis=2)
    assert apart[links[:, 0], links[:, 1]].mean() < 0.5 * apart.mean()


def test_places_depend_neither_on_names_nor_on_other_nodes_and_follow_the_moves():
    style = with_modules([6, 5, 4], 0.1)
    before, diagram = map_places(style, {}), arrange_map(style, Progress())
    renamed = [module._replace(name="x" * 50) for module in style.modules]
    assert map_places(replace(style, modules=renamed), {}) == before
    step = float(np.median(diagram.spacing))
    moves = {diagram.picture: {diagram.clusters[1].key: (step, 0), diagram.spot_key(0): (0, step)}}
    after = map_places(style, moves)
    shifts = np.array([np.subtract(after[node], before[node]) for node in range(15)]).round(6)
    assert shifts.tolist() == [[0, 1], *[[0, 0]] * 5, *[[1, 0]] * 5, *[[0, 0]] * 4]

    pairs = list(combinations("BCDEF", 2))
    small, large = Network.from_edges(pairs), Network.from_edges([("A", "Z"), *pairs])
    one = arrange_group(gather(small, range(5)), Progress())
    moves = {one.picture: {one.spot_key(2): (30, 40)}}
    other = arrange_group(gather(large, range(1, 6)), Progress())
    places = [each.moved(moves).places() for each in (one, other)]
    assert list(places[0].values()) == list(places[1].values()) != list(one.places().values())


@pytest.mark.parametrize(("labels", "count"), [("usual", 9), ("groups", 2), ("none", 0)])
def test_the_paper_chooses_which_labels(labels, count):
    style = with_modules([4, 3])
    style = replace(style, modules=[each._replace(name="Name") for each in style.modules])
    assert len(words(draw_map(style, {})(Paper(width=600, labels=labels)))) == count
