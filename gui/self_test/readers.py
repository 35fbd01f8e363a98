"""For the self-test: a frozen program that lacks a reader's module or codec must not pass."""

import bz2
import gzip
import lzma
import struct
import tarfile
import zipfile
from pathlib import Path
from typing import Any

from iterqc._export.table import write_tables
from iterqc._model.table import Table
from iterqc._readers.formats import FORMATS
from iterqc._readers.read import read
from iterqc.gui.window import MainWindow

_PAIRS = "source,target\nβ,B\nB,C\n"
_XML_EDGES = '<edge source="1" target="2"/><edge source="2" target="3"/>'
# Each holds a path of three nodes.
_TEXTS = {
    "edge-list": _PAIRS,
    "matrix": ",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n",
    "sif": "B pp A C\n",
    "adjacency-list": "B A C\n",
    "networkx": "A B {}\nB C {}\n",
    "lgl": "# B\nA\nC\n",
    "metis": "3 2\n2\n1 3\n2\n",
    "dimacs": "p edge 3 2\ne 1 2\ne 2 3\n",
    "matrix-market": "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "pajek": "*Vertices 3\n*Edges\n1 2\n2 3\n",
    "gml": "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]",
    "graphml": f"<graphml><graph>{_XML_EDGES}</graph></graphml>",
    "gexf": f"<gexf><graph><edges>{_XML_EDGES}</edges></graph></gexf>",
    "xgmml": f"<graph>{_XML_EDGES}</graph>",
    "json": '[{"CXVersion": "2.0"}, {"edges": [{"s": 1, "t": 2}, {"s": 2, "t": 3}]}]',
}


def every_reader(window: MainWindow, folder: Path) -> None:
    contents = {name: text.encode() for name, text in _TEXTS.items()}
    contents["bin"] = struct.pack("<10I", 4, 3, 4, 1, 2, 1, 1, 0, 2, 1)
    for name in FORMATS:
        (folder / name).write_bytes(contents[name])
        _check(folder / name, format=name)
    for encoding in ("utf-16", "cp1253", "gb18030", "cp950", "cp932", "cp949"):
        (folder / encoding).write_bytes(_PAIRS.encode(encoding))
        _check(folder / encoding, encoding=encoding)
    for packer in (gzip, bz2, lzma):
        (folder / packer.__name__).write_bytes(packer.compress(_PAIRS.encode()))
        _check(folder / packer.__name__)
    with zipfile.ZipFile(folder / "zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("pairs.csv", _PAIRS)
    with tarfile.open(folder / "tar", "w") as tar:
        tar.add(folder / "edge-list", "pairs.csv")
    write_tables(folder / "book.xlsx", [Table("Pairs", ["from", "to"], [["A", "B"], ["B", "C"]])])
    for name in ("zip", "tar", "book.xlsx"):
        _check(folder / name)
    (folder / "expression").write_text("gene,a,b,c,d\nA,1,3,2,4\nB,1,2,3,4\nC,2,1,3,4\n")
    _check(folder / "expression", correlate="spearman", min_score=0.8)


def _check(path: Path, **options: Any) -> None:
    network = read(path, **options)
    if (network.node_count, network.edge_count) != (3, 2):
        raise AssertionError(f"{path.name} was read as {network}")
