"""The map and the tree as pictures, on values of every size."""

from dataclasses import replace

import numpy as np
import pytest

from iterqc._charts.colours import DARK, LIGHT
from iterqc._charts.shapes import Bitmap, Boxes, Words
from iterqc._model.subproblems import Ending
from iterqc._model.trace import SearchState
from iterqc._replay.inside.hues import OF_RULES
from iterqc._replay.inside.outlook import how_far
from iterqc._replay.inside.root_map import RootMap, map_legend
from iterqc._replay.inside.tree_drawing import tree_shapes
from iterqc._replay.inside.tree_layout import TreeFrame, TreeLayout
from iterqc._replay.sentences import under_way
from support.trees import random_map, random_tree

NAMES = [f"N{node}" for node in range(100_000)]


def box_count(shapes):
    return sum(len(shape.boxes) for shape in shapes if isinstance(shape, Boxes))


@pytest.mark.parametrize("count", [1, 10, 700, 100_000])
def test_a_tile_is_as_large_as_its_share_of_the_work(count):
    found = random_map(count)
    laid_out = RootMap(found, False, 400, 240)
    for place in np.argsort(-found.work)[:3].tolist():
        x, y, width, height = laid_out.box_of(place)
        share = found.work[place] / found.work.sum()
        assert width * height == pytest.approx(share * 400 * 200)
        assert laid_out.at((x + width / 2, y + height / 2)) == (place, 1)
    assert box_count(laid_out.shapes(NAMES, LIGHT, 0)) < 3000
    told = [int(key.text.split()[-1].replace(",", "")) for key in map_legend(found, False)]
    assert sum(told) == count


def test_a_root_that_has_done_no_work_is_in_the_ribbon():
    found = random_map(20, done=0)
    laid_out = RootMap(found, True, 400, 160)
    x, y, width, height = laid_out.box_of(7)
    assert laid_out.at((x + width / 2, y + height / 2)) == (7, 1)
    assert laid_out.at((200, 100)) is None and box_count(laid_out.shapes(NAMES, LIGHT)) == 20
    assert [map_legend(found, live)[0].text for live in (True, False)] == [
        "waiting 20",
        "never reached 20",
    ]


def test_taking_in_is_down_and_leaving_out_is_right():
    layout = TreeLayout(tree := random_tree(200))
    places = np.argsort(layout.branches)
    for branch, place in enumerate(places.tolist()[1:], 1):
        parent = int(places[tree.parents[branch]])
        way, down = ("down", 1) if tree.takes[branch] else ("right", 0)
        assert layout.step(parent, way) == place and layout.step(place, "left") == parent
        assert layout.rows[place] == layout.rows[parent] + down
        assert layout.columns[place] == layout.columns[parent] + layout.spans[parent] * (not down)
        assert layout.rows[layout.step(place, "up")] == max(layout.rows[place] - 1, 0)
    assert len(set(zip(layout.rows, layout.columns, strict=True))) == len(places)


def test_folding_hides_just_what_lies_below():
    whole = TreeLayout(random_tree(200))
    deep = int(whole.rows.argmax())
    top = int(whole.above(deep)[0])
    folded = whole.toggled(top)
    assert np.flatnonzero(~folded.shown).tolist() == list(range(top + 1, whole.ends[top]))
    assert folded.size[0] == whole.size[0] - whole.spans[top] + 1
    assert folded.showing(deep).shown.all() and folded.toggled(top).shown.all()
    narrow = whole.only_towards(deep)
    assert narrow.shown[deep] and narrow.size[0] < whole.size[0] / 2
    assert narrow.unfolded().size == whole.size


@pytest.mark.parametrize("splits", [0, 5, 20_000])
def test_any_branch_can_be_zoomed_to_and_clicked(splits):
    layout = TreeLayout(tree := random_tree(splits))
    whole = TreeFrame(600, 170).around(layout)
    points = whole.points(layout, np.arange(len(tree.parents)))
    assert (points > 0).all() and (points < (600, 170)).all()
    shapes = tree_shapes(layout, whole, NAMES, LIGHT, 0)
    assert box_count(shapes) < 2000
    assert any(isinstance(shape, Bitmap) for shape in shapes) == (splits > 1000)
    for place in range(0, len(points), len(points) // 7 + 1):
        near = whole.zoomed(layout, 40 / whole.column, (0, 0)).revealing(layout, place)
        x, y = near.point(layout, place)
        assert 0 < x < 600 and 0 < y < 170 and near.at(layout, (x + 2, y - 2)) == place
        branch = layout.branches[place]
        names = [s.text for s in tree_shapes(layout, near, NAMES, LIGHT) if isinstance(s, Words)]
        assert tree.endings[branch] != Ending.SPLIT or NAMES[tree.nodes[branch]] in names


def test_the_time_left_is_given_only_if_the_core_gives_it():
    state = SearchState(
        seconds=9, lower=5, upper=9, k=2, threshold=6, branches=1, done=0.99, trace=None
    )
    assert how_far(state) == "this step: 99%"
    unknown = replace(state, done=0)
    assert all("no estimate yet" in words(unknown) for words in (how_far, under_way))
    assert how_far(replace(state, seconds_left=(4.9, 16.2))) == "this step: 99%, 4–17 s left"


def test_every_rule_has_a_colour_of_its_own():
    for colours in (LIGHT, DARK):
        assert len(set(map(colours.of, OF_RULES))) == len(OF_RULES)
