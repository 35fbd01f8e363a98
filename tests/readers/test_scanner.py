"""The C scanner, against Python's own csv and float, and under the sanitizers."""

import math
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iterqc._readers.scanner import Column, Pool, Rules, scan, split
from support.data import ROOT
from support.writers import delimited

CELLS = st.text('ab1,;\t"\nβ ', min_size=1, max_size=5).filter(lambda cell: cell == cell.strip())


@given(st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=6), st.sampled_from("\t,;"))
def test_what_the_csv_module_writes_comes_back_even_line_by_line(rows, separator):
    lines = delimited(rows, separator, quoting=1).encode().splitlines(keepends=True)
    for blocks in ([b"".join(lines)], lines):
        assert [row.cells for row in split(blocks, Rules(separator))] == rows


@pytest.mark.parametrize("separator", "\t ,;|")
def test_cells_of_every_length(separator):
    rows = [["é" * length, "x" * (40 - length), "!" * length] for length in range(1, 40)]
    text = "".join(separator.join(row) + "\n" for row in rows)
    assert [row.cells for row in split([text.encode()], Rules(separator))] == rows


def numbers_in(cells, decimal="."):
    column = Column(0, Pool(), numeric=True)
    (block,) = scan(
        ["".join(f"{cell}\n" for cell in cells).encode()], Rules("\t", decimal), [column]
    )
    return block.numbers[column].tolist()


def test_numbers_are_rounded_as_python_rounds_them():
    rng = random.Random(0)
    values = [rng.uniform(-1, 1) * 10 ** rng.randint(-300, 300) for _ in range(2000)]
    values += [rng.random() for _ in range(2000)]
    cells = [f"{value:.{rng.randint(1, 20)}g}" for value in values] + ["5.", ".5", "+1E3", "1e-400"]
    assert numbers_in(cells) == [float(cell) for cell in cells]
    assert numbers_in([cell.replace(".", ",") for cell in cells], ",") == numbers_in(cells)


def test_what_is_no_plain_finite_number_is_left_to_python():
    cells = [".", "-", "1e", "e5", "1.2.3", "1,5", "0x10", "1e999", "nan", "1 2", "9" * 50]
    assert all(map(math.isnan, numbers_in(cells)))


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("cc"), reason="needs cc")
@pytest.mark.parametrize(
    ("name", "linked", "counted"),
    [
        ("fuzz_reader.c", (), "allocations were made to fail"),
        ("exercise_correlation.c", ("pearson.c", "spearman.c"), "pairs were correlated"),
    ],
)
def test_fuzzing_under_the_sanitizers(tmp_path, name, linked, counted):
    program, folder = tmp_path / "fuzz", ROOT / "core_c/reader"
    sources = Path(__file__).with_name(name), *(folder / each for each in linked)
    flags = ["-std=c11", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    subprocess.run(["cc", *flags, "-I", folder, *sources, "-lm", "-o", program], check=True)
    done = subprocess.run([program, "40000"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 1000, f"too few {counted}"
