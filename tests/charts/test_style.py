from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from iterqc import Network
from iterqc._charts.colours import DARK, LIGHT
from iterqc._charts.hues import HUES, NEAR, colour_of
from iterqc._charts.layout import lay_out
from iterqc._charts.scales import scale_of
from iterqc._charts.shapes import Boxes, Words, legend, text_width
from iterqc._charts.style import NamedModule, Style, coloured
from iterqc._model.genes import GeneColumn
from iterqc._model.progress import Progress

NAN, INF = np.nan, np.inf


def painted(values, name="x", *, change=False, colours=LIGHT):
    """The fills and the legend."""
    if isinstance(values[0], str):
        column = GeneColumn(name, texts=tuple(values))
    else:
        column = GeneColumn(name, np.array(values, float))
    network = Network.from_edges([], nodes=range(len(values)))
    style = Style(network, column=column, scale=scale_of(column, change))
    return style.fills(np.arange(len(values)), colours), style.fill_keys(colours)


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_changes_diverge_about_zero_whatever_an_outlier_does(colours):
    fills, (bar, blank) = painted(
        [-2, 0, 2, 500, -INF, NAN, *[0.5] * 200, *[2] * 9], colours=colours
    )
    low, _, middle, _, high = colours.diverging
    assert fills[:6] == [low, middle, high, high, low, colours.blank]
    assert bar.ends == ("≤ −2", "≥ 2") and (blank.text, blank.colour) == ("no value", colours.blank)


def test_a_list_of_rises_alone_keeps_zero_in_the_middle():
    assert painted([1.2, 2, 3], "logFC", change=True)[1][0].ends == ("−3", "3")


def test_a_ratio_diverges_about_one():
    fills, (bar,) = painted([0.25, 1, 4], "fold change", change=True)
    assert fills == list(LIGHT.diverging[::2]) and bar.ends == ("0.25", "4")


def test_small_p_values_are_strong_on_a_log_scale():
    fills, (bar,) = painted([1, 1e-4, 1e-8, 1e-8, 1e-8, 0], "padj")
    assert fills[:3] == list(LIGHT.sequential[::2]) and fills[-1] == fills[2]
    assert (bar.text, bar.ends) == ("padj (log scale)", ("1", "≤ 1e−8"))


def test_other_numbers_run_from_pale_to_strong():
    fills, (bar,) = painted([10, 20, 30])
    assert fills == list(LIGHT.sequential[::2]) and bar.ends == ("10", "30")


@pytest.mark.parametrize(
    "values",
    [[0, 0], [5, 5], [-5, -5], [NAN], [INF, -INF], [1e308, -1e308], [5e-324, 0], [1, 1e308]],
)
@pytest.mark.parametrize("change", [False, True])
def test_any_numbers_get_colours(values, change):
    fills, keys = painted(values, change=change)
    assert [fill == LIGHT.blank for fill in fills] == np.isnan(values).tolist()
    assert keys[0].ends[0] != keys[0].ends[1]


def test_rare_categories_share_a_colour_that_is_not_that_of_the_missing():
    common = [f"c{number}" for number in (10, 2, 3, 4, 5, 6, 7)]
    fills, keys = painted([*common, "rare", "rarer", "", *common], "kind")
    assert len(set(fills)) == 9 and fills[7:10] == [LIGHT.other, LIGHT.other, LIGHT.blank]
    assert [key.text for key in keys] == ["kind: c2", *common[2:], "c10", "other", "no value"]
    assert [key.colour for key in keys] == [*fills[1:7], fills[0], *fills[8:10]]


@pytest.mark.parametrize("width", [120, 600])
def test_the_legend_has_a_bar_and_keeps_to_its_width(width):
    shapes = list(legend(painted([-1, 1], "log2FoldChange")[1], (0, 0), width, "text"))
    assert len({shape.colour for shape in shapes if isinstance(shape, Boxes)}) > 30
    last = [shape for shape in shapes if isinstance(shape, Words)][-1]
    assert last.at[0] + text_width(last.text, last.size) <= width + 1e-6


def test_neighbouring_modules_differ_even_where_ten_colours_are_too_few():
    groups = [np.arange(5 * at, 5 * at + 5 + at % 2) for at in range(120)]
    edges = [pair for nodes in groups for pair in combinations(nodes.tolist(), 2)]
    edges += combinations(range(2, 75, 5), 2)
    network = Network.from_edges(edges)
    positions = lay_out(network)
    modules = [NamedModule(at, nodes, "") for at, nodes in enumerate(groups)]
    style = Style(network, coloured(modules, network, positions, Progress()))
    touching = (cdist(positions, positions) < NEAR) | np.eye(len(positions), dtype=bool)
    touching[*network.edges.T] = True
    pairs = [
        (a, b) for a, b in combinations(modules, 2) if touching[np.ix_(a.nodes, b.nodes)].any()
    ]
    assert len(pairs) > 150
    for colours in (LIGHT, DARK):
        assert len({colour_of(hue, colours) for hue in range(HUES)}) == HUES
        for a, b in pairs:
            assert style.module_colour(a.place, colours) != style.module_colour(b.place, colours)
    assert style.module_colour(len(modules), LIGHT) == LIGHT.node
