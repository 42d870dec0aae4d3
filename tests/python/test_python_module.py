# SPDX-License-Identifier: MIT
"""The nlpum package, imported from where it is built."""

import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nlpum
import numpy as np
import pytest

import program
from scenes import SCENES

SAMPLE = program.ROOT / "sample_rasters/fault.csv"
X, Y, Z = np.loadtxt(SAMPLE, delimiter=",", skiprows=1, unpack=True)
SMALL = (30, 20)


@pytest.mark.parametrize("options, flags", [
    ({"nodata": None}, ""),
    ({"tr": (3, 3.5)}, "-tr 3 3.5"),
    ({"outsize": np.array(SMALL), "txe": [100, 400], "tye": (np.float32(0.1), 500)},
     "-outsize 30 20 -txe 100 400 -tye 0.10000000149011612 500"),
    ({"tr": (20, 20), "txe": (5, 333), "tye": (5, 333), "tap": True},
     "-tr 20 20 -txe 5 333 -tye 5 333 -tap"),
    ({"outsize": (300, 3), "ot": "Byte"}, "-outsize 300 3 -ot Byte"),
    ({"ot": "Float32", "noise": 0.5, "cliffs": "off"}, "-ot Float32 -a nlpum:noise=0.5:cliffs=off"),
    ({"outsize": SMALL, "method": "paper", "power": 2},
     "-outsize 30 20 -a nlpum:method=paper:power=2"),
    ({"z_multiply": -2, "clipsrc": (0, 0, 500, 500)}, "-z_multiply -2 -clipsrc 0 0 500 500"),
])
def test_grid_gives_the_programs_raster(options: Any, flags: str, tmp_path: Path) -> None:
    raster = program.grid(f"{flags} '{SAMPLE}'", str(tmp_path / "out.tif"))
    cells, geotransform = nlpum.grid(X, Y, Z, **options)
    assert geotransform == raster.GetGeoTransform()
    assert cells.dtype == raster.ReadAsArray().dtype
    assert np.array_equal(cells, raster.ReadAsArray())


def test_a_surface_with_cells_is_the_one_that_grid_samples() -> None:
    cells, (west, width, _, north, _, height) = nlpum.grid(X, Y, Z, outsize=SMALL)
    rows, columns = np.ogrid[:20, :30]
    surface = nlpum.Surface(X, Y, Z, outsize=SMALL)
    values = surface(west + (columns + 0.5) * width, north + (rows + 0.5) * height)
    assert values == pytest.approx(cells, abs=1e-3)


def test_a_surface_without_cells_honours_close_points() -> None:
    x, y, z = np.append(X, X[0] + 0.5), np.append(Y, Y[0]), np.append(Z, Z[0] + 1)
    assert nlpum.Surface(x, y, z, noise=0)(x, y) == pytest.approx(z, abs=0.01)


def test_a_surface_takes_lists_scalars_and_points_in_a_line() -> None:
    surface = nlpum.Surface([1, 1, 1], [0, 1, 2], [7, 7, 7])
    assert surface(1, 0.5).shape == ()
    assert surface(1, 0.5) == pytest.approx(7)
    assert surface([], []).shape == (0,)
    with pytest.raises(ValueError, match="index 1"):
        surface([0, np.nan], 0)


def test_nan_and_masked_values_are_skipped_with_a_warning() -> None:
    gaps = np.arange(len(Z)) < 7
    expected = nlpum.grid(X[7:], Y[7:], Z[7:], outsize=SMALL)[0]
    for z in (np.where(gaps, np.nan, Z), np.ma.array(Z, mask=gaps)):
        with pytest.warns(UserWarning, match="skipped.* 7") as caught:
            assert np.array_equal(nlpum.grid(X, Y, z, outsize=SMALL)[0], expected)
        assert caught[0].filename == __file__


@pytest.mark.parametrize("call", [nlpum.grid, nlpum.Surface])
@pytest.mark.parametrize("points, options, message", [
    ((X, Y, Z[1:]), {}, "one shape"),
    (([], [], []), {}, "no points"),
    (([0, np.inf], [0, 1], [0, 1]), {}, "finite"),
    ((X, Y, Z * 1j), {}, "complex"),
    ((X, Y, Z), {"nois": 1}, "nearest is noise"),
    ((X, Y, Z), {"noise": -1}, "noise"),
    ((X, Y, Z), {"tr": (5, 5), "outsize": SMALL}, "only one"),
    ((X, Y, Z), {"where": "z > 0"}, "where"),
    ((X, Y, Z), {"ot": "CInt16"}, "ot"),
])
def test_bad_input_is_named(call: Any, points: Any, options: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        call(*points, **options)


def test_threads_share_a_surface() -> None:
    surface = nlpum.Surface(X, Y, Z)
    with ThreadPoolExecutor(3) as pool:
        parts = pool.map(surface, np.split(X, 3), np.split(Y + 1, 3))
    assert np.array_equal(np.concatenate(list(parts)), surface(X, Y + 1))


def lets_another_thread_run(work: Callable[[], object]) -> bool:
    """With forced switches put off, the thread can run only if `work` gives up the GIL."""
    go, ran = threading.Event(), threading.Event()

    def answer() -> None:
        go.wait()
        ran.set()

    thread = threading.Thread(target=answer)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        for _ in range(200):
            work()
            if ran.is_set():
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_the_gil_is_released() -> None:
    x, y, z = X[:400].copy(), Y[:400].copy(), Z[:400].copy()  # Too few for NumPy to release it.
    surface = nlpum.Surface(x, y, z)
    assert not lets_another_thread_run(lambda: sum(range(1000)))
    assert lets_another_thread_run(lambda: nlpum.grid(x, y, z))
    assert lets_another_thread_run(lambda: nlpum.Surface(x, y, z))
    assert lets_another_thread_run(lambda: surface(x, y))


def test_a_signal_stops_grid() -> None:
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    try:
        with pytest.raises(KeyboardInterrupt):
            nlpum.grid(X, Y, Z, outsize=(30000, 30000), ot="Byte")
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_masked_bands_are_the_programs(tmp_path: Path) -> None:
    options = {"outsize": SMALL, "bands": ("aspect", "value"), "mask": "hull", "radius": 15}
    raster = program.grid("-outsize 30 20 -bands aspect,value -a nlpum:mask=hull:radius=15 "
                          f"'{SAMPLE}'",
                          str(tmp_path / "out.tif"))
    cells, _ = nlpum.grid(X, Y, Z, **options)
    assert 0 < np.isnan(cells[1]).mean() < 1
    np.testing.assert_array_equal(cells, raster.ReadAsArray())
    values = nlpum.Surface(X, Y, Z, **options)(*program.centres(raster))
    np.testing.assert_allclose(values[1], cells[1], atol=1e-3)


def test_side_files_are_refused() -> None:
    with pytest.raises(ValueError, match="run nlpum_grid -preview"):
        nlpum.grid(X, Y, Z, preview="out.png")


@pytest.mark.filterwarnings("error")
def test_points_on_one_line_draw_no_warning() -> None:
    x = np.arange(100.0, 110)
    assert nlpum.Surface(x, 0 * x + 50, 2 * x)(104.5, 50) == pytest.approx(209)


def test_surface_finds_the_height_above_the_ground() -> None:
    x, y, z = SCENES["cars"].points(1)[0].T
    height = nlpum.Surface(x, y, z, surface="height")
    assert height([22, 30], [16, 22]) == pytest.approx([1.5, 0], abs=0.15)
