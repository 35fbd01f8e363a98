import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from iterqc._charts.marks import Edges, Lines, discs, ink
from iterqc._charts.raster import Pixels, draw_mask
from iterqc._native.raster import ffi, lib
from iterqc.gui.views.camera import Camera
from support.data import ROOT

CAMERA = Camera(60, 40, 1, 0, 0)


def line(*ends, **options):
    return Lines(np.array(ends, np.float32).reshape(-1, 2), np.array([[0, 1]], np.int32), **options)


@pytest.mark.parametrize("end", [(50, 20), (30, 35), (12, 38), (2, 3), (10, 2)])
@pytest.mark.parametrize("ratio", [1, 2.5])
def test_a_line_has_the_ink_of_its_length_times_its_width(end, ratio):
    cover = draw_mask(line((10, 20), end, thickness=1.5), CAMERA, ratio).cover
    length = np.hypot(end[0] - 10, end[1] - 20)
    assert cover.sum() / 65535 == pytest.approx(length * 1.5 * ratio**2, rel=0.04)


def test_thinning_out_faint_lines_keeps_their_ink():
    random = np.random.default_rng(1)
    points = (random.random((300, 2)) * (60, 40)).astype(np.float32)
    ends = random.integers(300, size=(50_000, 2), dtype=np.int32)
    cover = draw_mask(Lines(points, ends, ink=0.05), CAMERA, 1).cover
    assert cover.mean() / 65535 == pytest.approx(0.05, rel=0.15)


@pytest.mark.parametrize(("stroke", "area"), [(0, np.pi * 100), (2, np.pi * 36)])
def test_a_disc_has_its_area(stroke, area):
    picture = Pixels(CAMERA, 1, "#000000")
    picture.paint_discs(discs(np.array([[30.3, 20.6]]), 10, ink("#0000ff"), stroke))
    assert (picture.array & 255).sum() / 255 == pytest.approx(area, rel=0.02)


def test_an_old_mask_is_stretched_to_where_its_lines_now_are():
    lines, closer = line((10, 10.5), (20, 10.5)), Camera(60, 40, 2, 5, -4)
    picture = Pixels(closer, 1, "#000000")
    picture.paint_edges(Edges("", lines, "#0000ff", 1), draw_mask(lines, CAMERA, 1))
    rows, columns = np.nonzero(picture.array & 255)
    assert (rows.min(), rows.max(), columns.min(), columns.max()) == (16, 17, 25, 44)


anywhere = st.floats(width=32) | st.floats(-9, 70, width=32) | st.sampled_from([0.0, 40.0, 60.0])


@given(st.lists(anywhere, min_size=8, max_size=8))
def test_nothing_is_drawn_outside_the_picture(numbers):
    xy, (size, scale, left, top) = ffi.new("float[]", numbers[:4]), numbers[4:]
    cover, colours = np.zeros((3, 40, 60), np.uint16), np.zeros((3, 40, 60), np.uint32)
    mask = ffi.new("iq_mask *", (60, 40, ffi.from_buffer("uint16_t[]", cover[1])))
    picture = ffi.new("iq_picture *", (60, 40, ffi.from_buffer("uint32_t[]", colours[1])))
    ends = ffi.new("int32_t[]", [0, 1])
    lib.iq_lines_draw(ffi.new("iq_lines *", (1, ends, xy, ffi.NULL)), 3, 1, mask)
    lib.iq_mask_paint(mask, scale, left, top, 0xFFFFFFFF, picture)
    lib.iq_discs_paint(1, xy, [size], [0xFFFFFFFF], 0, picture)
    assert not cover[::2].any() and not colours[::2].any()


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("cc"), reason="needs cc")
def test_layout_and_drawing_under_the_sanitizers(tmp_path):
    core, program = ROOT / "core_c", tmp_path / "exercise"
    sources = [*core.glob("layout/*.c"), *core.glob("raster/*.c")]
    sources.append(Path(__file__).with_name("exercise_drawing.c"))
    checks = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    build = ["cc", "-std=c11", "-O1", "-Dcalloc=failing_calloc", f"-I{core}", *checks, *sources]
    subprocess.run([*build, "-lm", "-o", program], check=True)
    subprocess.run([program], check=True)
