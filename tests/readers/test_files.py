"""Files as such: encodings, archives, limits, progress and Cancel."""

import bz2
import gzip
import hashlib
import io
import lzma
import struct
import tarfile
import tracemalloc
from threading import Event

import pytest

import iterqc
from iterqc._model.errors import Cancelled
from iterqc._model.progress import Progress
from iterqc._readers import limits
from iterqc._readers.read import read_network
from support.reading import read, refusal, shown, warnings, zipped

TEXT = "Müller\tcafé\ncafé\tB\n"

MATRIX = "%%MatrixMarket matrix "


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_word(encoding):
    network = read(TEXT.encode(encoding))
    assert shown(network) == "B~café Müller~café"
    assert not warnings(network)


@pytest.mark.parametrize(
    ("text", "encoding"), [(TEXT, "cp1252"), (TEXT, "mac-roman"), ("β-catenin\t网络\n", "gb18030")]
)
def test_a_code_page_is_guessed_aloud(text, encoding):
    network = read(f"from\tto\n{text}".encode(encoding))
    assert network.ids == read(text).ids
    assert f"read as {encoding}" in warnings(network)
    assert network.source.guessed


def test_a_code_page_can_be_given():
    network = read("β\tB\n".encode("cp1253"), encoding="cp1253")
    assert (shown(network), warnings(network)) == ("B~β", "")
    assert "not utf-8 text" in refusal(TEXT.encode("cp1252"), encoding="utf-8")


def test_a_code_page_outside_the_names_does_not_matter():
    assert not warnings(read("from,to,author\nA,B,Müller\n".encode("cp1252")))


def test_one_foreign_byte_does_not_spoil_the_rest():
    assert shown(read("β\tcaf".encode() + b"\xe9\n")) == "café~β"


def test_archives():
    clutter = {"README.txt": "x y\n", "__MACOSX/._a.txt": "\0", "data/": ""}
    assert shown(read(zipped({**clutter, "data/a.txt.gz": gzip.compress(b"A B\n")}))) == "A~B"
    two = zipped({"yeast.txt": "A B\n", "human.txt": "C D\n"})
    assert "2 files: “yeast.txt” and “human.txt”" in refusal(two)
    assert shown(read(two, member="human")) == "C~D"
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:bz2") as tar:
        for name in ("x/README.x", "x/meta.x", "x/out.x"):
            member = tarfile.TarInfo(name)
            member.size = len(f"{name} B")
            tar.addfile(member, io.BytesIO(f"{name} B".encode()))
    assert shown(read(file.getvalue())) == "B~x/out.x"


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"a": data})]
)
def test_half_an_archive_is_never_taken_for_whole(pack):
    whole = pack(b"".join(b"%d %d\n" % (n, n * n % 997) for n in range(3000)))
    middle = len(whole) // 2
    for content in (whole[:middle], whole[:-3], whole[:middle] + b"\x55" + whole[middle + 1 :]):
        assert "download or copy it again" in refusal(content)


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(iterqc.InputError, match=r"“absent\.txt”: there is no such file"):
        iterqc.read(tmp_path / "absent.txt")
    with pytest.raises(iterqc.InputError, match="a folder"):
        iterqc.read(tmp_path)


def test_the_source_is_the_file_as_it_lies_on_disk(tmp_path):
    path = tmp_path / "网络 v1.2.tsv.gz"
    path.write_bytes(gzip.compress(b"A\tB\n"))
    network = iterqc.read(str(path))
    assert (network.name, network.source.name) == ("网络 v1.2", path.name)
    assert network.source.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("p edge 2000000000 1\ne 1 2\n", "declares 2,000,000,000 nodes"),
        ("*Vertices 999999999999\n*Edges\n", "the limit is 1,000,000,000"),
        ("p edge 999999999 1\ne 1 999999999\n", "999,999,999 nodes but has only 1 row."),
        ("*Vertices 999999999\n*Edges\n1 2\n", "Past 50,000,000 nodes, the limit is 10 for each"),
        ('*Vertices 40000000\n1 "A"\n*Edges\n1 2\n', "Past 2,000,000 nodes"),
        (MATRIX + "coordinate real general\n999999999 999999999 1\n1 2 1\n", "only 1 row"),
        (MATRIX + "coordinate real general\n999999999 999999999 999999999\n1 2 1\n", "cut off"),
        (MATRIX + "coordinate real general\n40000000 2 1\n1 1 1\n", "Past 2,000,000 nodes"),
        (MATRIX + "array real general\n999999999 999999999\n1\n", "limit for a full matrix"),
        (MATRIX + "array real general\n1 40000000\n1\n", "limit for a full matrix"),
        (struct.pack("<4I", 4, 999_999_999, 2**32 - 1, 1), "cut off"),
        ("%%MatrixMarket matrix coordinate real general\n900000000 2 1\n1 1 1\n", "the limit"),
        (struct.pack("<3I", 4, 2**32 - 1, 0), "the limit"),
        ("[" * 100_000, "nested more than 200"),
        ("<graphml>" + "<a>" * 100_000, "nested more than 200"),
        ("graph [" + " a [" * 100_000, "nested more than 200"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml>&a;</graphml>', "entities"),
        ('<!DOCTYPE graph [<!ENTITY a SYSTEM "names.txt">]><graph>&a;</graph>', "entities"),
        (
            gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"A B"))))),
            "packed",
        ),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else str(value)[:20],
)
def test_past_a_limit_comes_a_refusal_in_little_memory(content, words):
    tracemalloc.start()
    try:
        assert words in refusal(content)
        assert tracemalloc.get_traced_memory()[1] < 20 * limits.MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("limit", "content", "words"),
    [
        ("LINE_BYTES", b"A B\n" + b"x" * 200_000, "a line of over"),
        ("ELEMENT_BYTES", b'<graph label="' + b"x" * 200_000, "an element of over"),
        ("UNPACKED_BYTES", b"A B\n" * 50_000, "holds more than"),
        ("DOCUMENT_BYTES", b'{"nodes": [' + b" " * 200_000, "holds more than"),
        ("PACKING_RATIO_FROM", bz2.compress(b"A B\n" * 50_000), "unpack it first"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else str(value)[:20],
)
def test_limits_on_size(limit, content, words, monkeypatch):
    monkeypatch.setattr(limits, limit, 100_000)
    assert words in refusal(content)


def test_a_packing_bomb_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(limits, "PACKING_RATIO_FROM", 3 * limits.MB)
    monkeypatch.setattr("iterqc._readers.read.read_text", lambda *_: pytest.fail("it was parsed"))
    assert "unpack it first" in refusal(gzip.compress(b"<graphml>" + b"<a/>" * limits.MB))


def test_progress_rises_and_cancel_ends_it(tmp_path, monkeypatch):
    monkeypatch.setattr("iterqc._readers.stream.CHUNK", 1000)
    path = tmp_path / "links.txt"
    path.write_text("".join(f"A{number} B{number % 50}\n" for number in range(2000)))
    heard = []
    read_network(path, progress=Progress(heard.append))
    assert len(heard) > 10 and heard == sorted(heard) and heard[-1] == 1

    stop, heard = Event(), []
    with pytest.raises(Cancelled):
        read_network(path, progress=Progress(lambda share: (heard.append(share), stop.set()), stop))
    assert len(heard) == 1
