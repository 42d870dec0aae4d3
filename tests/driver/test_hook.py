# SPDX-License-Identifier: MIT
"""Stock gdal_grid and gdal.Grid under nlpum_env."""

import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from doc_recipes import blocks, shell
from program import BUILD, cells, grid, write_plane


def hooked(*words: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([str(BUILD / "nlpum_env"), *words], capture_output=True, text=True,
                          timeout=120)


@pytest.fixture(autouse=True)
def in_folder_with_points(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    np.savetxt("plane.xyz", write_plane())
    gdal.VectorTranslate("plane.gpkg", gdal.OpenEx("plane.csv", gdal.OF_VECTOR, open_options=[
        "X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "Z_POSSIBLE_NAMES=z"]))


@pytest.mark.parametrize("arguments", [
    "-a nlpum -tr 1 1 plane.xyz",
    "-a linear -A NLPUM:method=paper:nodata=-1 -ot Float32 -where 'x < 7' plane.gpkg",
    "-a nlpum -of COG -outsize 20 30 plane.csv",
])
def test_gdal_grid_gives_the_cells_of_nlpum_grid(arguments: str) -> None:
    result = hooked("gdal_grid", *shlex.split(arguments), "stock.tif")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.endswith("100 - done.\n")
    raster, expected = gdal.Open("stock.tif"), grid(arguments)
    assert raster.GetGeoTransform() == expected.GetGeoTransform()
    assert np.array_equal(cells(raster), cells(expected))


def test_quiet_silences_gdal_grid() -> None:
    result = hooked("gdal_grid", "--quiet", "-a", "nlpum", "-ot", "UInt8", "plane.xyz", "stock.tif")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert np.array_equal(cells(gdal.Open("stock.tif")), cells(grid("-ot Byte plane.xyz")))


@pytest.mark.parametrize("flags", ["", "-a nlpum -a nearest", "-a nlpumx"])
def test_other_algorithms_pass_through(flags: str) -> None:
    words = ["gdal_grid", *flags.split(), "-outsize", "9", "9", "plane.gpkg"]
    plain = subprocess.run([*words, "plain.tif"], capture_output=True, text=True)
    result = hooked(*words, "hooked.tif")
    assert result.returncode == plain.returncode
    # Where gdal_grid's own progress bar stops varies from run to run.
    assert result.stdout.split("0...")[0] == plain.stdout.split("0...")[0]
    if plain.returncode == 0:
        assert Path("hooked.tif").read_bytes() == Path("plain.tif").read_bytes()


@pytest.mark.parametrize("arguments, message", [
    ("-a nlpum:nois=1 plane.gpkg", "noise"),
    ("-a nlpum -zfield depth plane.gpkg", "depth"),
    ("-a nlpum absent.gpkg", "absent.gpkg"),
])
def test_a_failure_exits_1_and_keeps_the_old_raster(arguments: str, message: str) -> None:
    Path("old.tif").write_text("old")
    result = hooked("gdal_grid", *arguments.split(), "old.tif")
    assert result.returncode == 1 and message in result.stderr
    assert Path("old.tif").read_text() == "old"


def test_python_grids_an_open_dataset_with_progress_and_cancel() -> None:
    result = hooked(sys.executable, "-c", """if True:
        import numpy
        from osgeo import gdal
        source = gdal.OpenEx("plane.gpkg")
        source = gdal.GetDriverByName("Memory").CreateCopy("", source)
        steps = []
        raster = gdal.Grid("", source, format="MEM", algorithm="nlpum", width=900, height=700,
                           callback=lambda done, *_: steps.append(done) or 1)
        numpy.save("cells.npy", raster.ReadAsArray())
        assert steps == sorted(steps) and steps[-1] == 1
        assert gdal.Grid("cancelled.tif", source, algorithm="nlpum", callback=lambda *_: 0) is None
        assert gdal.Grid("", source, format="MEM", algorithm="count:radius1=99:radius2=99",
                         width=1, height=1).ReadAsArray() == 204
        """)
    assert result.returncode == 0, result.stderr
    assert np.array_equal(np.load("cells.npy"), cells(grid("-outsize 900 700 plane.gpkg")))
    assert not Path("cancelled.tif").exists()


def test_python_keeps_a_filter_on_a_csv_file() -> None:
    result = hooked(sys.executable, "-c", """if True:
        from osgeo import gdal
        source = gdal.OpenEx("plane.csv", gdal.OF_VECTOR)
        source.GetLayer(0).SetAttributeFilter("CAST(x AS float) < 5")
        gdal.Grid("half.tif", source, algorithm="nlpum")
        """)
    assert result.returncode == 0, result.stderr
    assert np.array_equal(cells(gdal.Open("half.tif")), cells(grid("-where 'x < 5' plane.csv")))


def test_other_programs_load_no_gdal_and_keep_their_status() -> None:
    libraries = hooked("cat", "/proc/self/maps").stdout
    assert "libnlpum_hook" in libraries and "libgdal" not in libraries
    assert hooked("sh", "-c", "exit 7").returncode == 7


def test_earlier_settings_are_kept(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("GDAL_DRIVER_PATH", "/mine")
    folders = hooked("printenv", "GDAL_DRIVER_PATH").stdout.strip().split(":")
    assert (folders[0], folders[-1]) == (str(BUILD.resolve() / "lib/gdalplugins"), "/mine")


def test_the_recipes_in_the_docs() -> None:
    section = "Stock gdal_grid and gdal.Grid"
    Path("script.py").write_text(blocks("gdal.md", "python", section)[0])
    shell("\n".join(blocks("gdal.md", "sh", section)), BUILD)
    expected = cells(grid("-outsize 200 200 points.csv"))
    for name in ("dem.tif", "from_python.tif", "from_profile.tif"):
        assert np.array_equal(cells(gdal.Open(name)), expected)


@pytest.mark.parametrize("flags", ["-validate", "-max_memory 1G"])
def test_flags_that_need_nlpum_grid_are_refused(flags: str) -> None:
    result = hooked("gdal_grid", "-a", "nlpum", *flags.split(), "plane.xyz", "out.tif")
    assert result.returncode != 0 and "only nlpum_grid" in result.stderr
