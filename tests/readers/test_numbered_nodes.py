"""The short cuts for graphs of tens of millions of numbered nodes give what the long way gives."""

import gzip
import struct
import tracemalloc

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import iterqc
from iterqc._model import network as networks
from iterqc._model import simplify
from iterqc._model.adjacency import partners_of
from iterqc._model.ids import IntegerIds, places, take
from iterqc._readers import builder, limits, stream
from iterqc._readers.graphs import binary
from support.models import social_crawl
from support.peer import write_bin
from support.reading import left_out, read, refusal, shown

PATTERN = "%%MatrixMarket matrix coordinate pattern symmetric\n"
# Small and large numbers, those around the limits of a code, and names that only look like one.
NAMES = st.integers(0, 70).map(str) | st.sampled_from(
    ["-3", "007", "00", "536870912", "1610612735", "4294967297", "12345678901234567890", "x7"]
)


def same(one, other):
    return list(one.ids) == list(other.ids) and np.array_equal(one.edges, other.edges)


@pytest.mark.parametrize(
    "header",
    [PATTERN + "{0} {0} 1\n{0} 1\n", "p edge {0} 1\ne 1 {0}\n", "*Vertices {0}\n*Edges\n1 {0}\n"],
)
def test_declared_nodes_take_no_memory(header):
    tracemalloc.start()
    try:
        network = read(header.format(50_000_000))
        assert tracemalloc.get_traced_memory()[1] < 20 * limits.MB
    finally:
        tracemalloc.stop()
    assert network.edges.tolist() == [[0, 49_999_999]]
    assert (network.ids[-1], network.ids.position("50000000")) == ("50000000", 49_999_999)


def test_past_those_taken_on_trust_the_rows_must_account_for_the_nodes(monkeypatch):
    monkeypatch.setattr(limits, "NODES_ON_TRUST", 5)
    for content in (PATTERN + "{0} {0} 2\n2 1\n3 1\n", "{0} 1\n2\n1\n"):
        options = {} if content.startswith("%") else {"format": "metis"}
        assert read(content.format(20), **options).node_count == 20
        assert "21 nodes but has only 2 rows" in refusal(content.format(21), **options)


@given(st.lists(st.tuples(NAMES, NAMES), max_size=8), st.sampled_from(" \t,"))
def test_numbers_and_other_names_may_mix_in_any_way(late, separator):
    pairs = [(str(u), str(3 * u % 41 + 1)) for u in range(60)] + late + [("1", "2")] * 7
    text = "".join(f"{u}{separator}{v}\n" for u, v in pairs)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stream, "CHUNK", 300)
        assert same(read(text, header=False), iterqc.Network.from_edges(pairs))


def test_a_number_is_one_node_however_its_cell_is_dressed():
    rows = "".join(f"{u},{u + 1}\n" for u in range(1, 40))
    network = read(rows + '"1",\u00a03\n 2 ,4\n1,2\n')
    assert (network.node_count, network.edge_count) == (40, 41)


def test_the_numbers_of_rows_left_out_are_no_nodes():
    network = read("from,to,p\n1,2,0.1\n2,3,0.2\n3,9,0.9\n7,,0.1\n", rows=["p<0.5"], score="none")
    assert shown(network) == "1~2 2~3"
    assert left_out(network) == {"without a partner": 1, "that fail p<0.5": 1}


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_crawl_is_the_same_from_each_format_in_small_pieces(shuffled, tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "CHUNK", 1001)
    monkeypatch.setattr(builder, "_SLAB", 800)
    monkeypatch.setattr(simplify, "_SLICE", 512)
    n, edges = 6000, social_crawl(6000, 10_000, shuffled=shuffled)
    rows = "".join(f"{v + 1} {u + 1}\n" for u, v in edges.tolist())
    spread = "".join(f"{7 * v + 40}\t{7 * u + 40}\n" for u, v in edges[::-1].tolist())
    write_bin(tmp_path / "graph.bin", n, edges)
    for content, ids in (
        (f"{PATTERN}{n} {n} {len(edges)}\n{rows}", range(1, n + 1)),
        (rows, range(1, n + 1)),
        (spread, range(40, 7 * n + 40, 7)),
        (gzip.compress((tmp_path / "graph.bin").read_bytes()), range(n)),
    ):
        network = read(content)
        assert list(network.ids) == list(map(str, ids))
        assert np.array_equal(network.edges, edges)


LISTS = st.lists(st.lists(st.integers(0, 5), max_size=5), min_size=6, max_size=6)
MUTUAL = LISTS.map(
    lambda lists: [
        [v for v in range(6) if v != u and (v in lists[u] or u in lists[v])] for u in range(6)
    ]
)


@given(LISTS | MUTUAL, st.integers(1, 30))
# As many entries lead down as up, and the mirror of 0–1 seems to lie just past the list of 1.
@example([[1], [], [0], [], [], []], 30)
@example([[1, 2], [0], [1], [], [], []], 30)
def test_binary_lists_need_be_neither_sorted_nor_mutual(lists, length):
    words = [*map(len, lists), *(v for each in lists for v in each)]
    content = struct.pack(f"<{3 + len(words)}I", 4, 6, len(words) - 6, *words)
    pairs = [(str(u), str(v)) for u, each in enumerate(lists) for v in each]
    expected = iterqc.Network.from_edges(pairs, nodes="012345")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(binary, "_SLICE", length)
        network = read(content)
    assert same(network, expected)
    assert network.account.repeats == expected.account.repeats


@pytest.mark.parametrize("kept", [range(3, 9), np.arange(3, 9, dtype=np.int32), np.arange(3, 9)])
def test_integer_ids_are_alike_however_they_are_kept(kept):
    ids = IntegerIds(kept, as_text=True)
    assert ids == IntegerIds(np.arange(3, 9), as_text=True) and ids.values.dtype == np.int64
    assert list(ids[1::2]) == ["4", "6", "8"] == list(take(ids, np.array([1, 3, 5])))
    assert [ids.position(name) for name in (2, 3, "8", 9, 10**17)] == [None, 0, 5, None, None]
    assert places(IntegerIds(range(7, 10), as_text=True), ids).tolist() == [4, 5, -1]


@pytest.mark.parametrize("at", range(1, 7))
def test_a_repeated_edge_is_refused_wherever_the_slices_meet(at, monkeypatch):
    monkeypatch.setattr(networks, "_SLICE", 3)
    edges = np.array([(0, v) for v in range(1, 8)])
    edges[at] = edges[at - 1]
    with pytest.raises(iterqc.InputError, match="without repeats"):
        iterqc.Network(range(8), "abcdefgh", edges)


def test_partners_are_told_from_those_of_nodes_with_the_same_low_bits():
    far = 1 << 16
    pairs = [(1, 2), (1, far + 2), (2, far + 1), (far + 1, far + 2), (far + 2, far + 3)]
    network = iterqc.Network.from_edges(np.array(pairs), nodes=range(far))
    at = {name: network.ids.index(name) for name in (1, 2, 5, far + 2)}
    assert at[far + 2] == far + 1
    assert partners_of(network, [*at.values()]) == {
        1: (2, 0),
        2: (1, 1),
        5: (0, 0),
        far + 1: (1, 2),
    }
