# SPDX-License-Identifier: MIT
"""Several sources, rasters as sources, sentinels, and the guard against a forgotten DEST."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from layers import write_package
from program import Array, cells, centres, grid, plane, refusal, run, write_plane


def write_points(path: str, points: Array) -> None:
    if path.endswith(".gpkg"):
        write_package(path, {"wells": [f"POINT Z ({x} {y} {z})" for x, y, z in points]})
    else:
        np.savetxt(path, points)


def write_raster(path: str, hole: float, nodata: float | None, driver: str = "GTiff") -> None:
    raster = gdal.GetDriverByName("MEM").Create("", 30, 20, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((10, 2, 0, 50, 0, -2))
    values = plane(*centres(raster))
    values[5:9, 5:15] = hole
    raster.GetRasterBand(1).WriteArray(values)
    if nodata is not None:
        raster.GetRasterBand(1).SetNoDataValue(nodata)
    gdal.GetDriverByName(driver).CreateCopy(path, raster)


def test_parts_give_the_cells_of_the_whole() -> None:
    points = np.random.default_rng(7).uniform(0, 10, (300, 3))
    for name, part in (("all.xyz", points), ("a.xyz", points[:90]), ("b.txt", points[90:])):
        write_points(name, part)
    assert np.array_equal(cells(grid("a.xyz b.txt")), cells(grid("all.xyz", "all.tif")))
    assert "gone.xyz" in refusal("a.xyz gone.xyz b.txt")
    assert "both SOURCE and DEST" in refusal("a.xyz ./out.tif b.txt")


@pytest.mark.parametrize("names", [
    "a.xyz b.xyz", "a.xyz b.xyz c.xyz", "a.gpkg b.gpkg", "a.xyz b.gpkg", "a.asc b.asc",
    "a.gpkg b.xyz", "a.pts b.pts"])
@pytest.mark.parametrize("flags", ["", "-of GTiff"])
def test_a_forgotten_dest_costs_no_points(names: str, flags: str) -> None:
    for name in names.split():
        write_points(name, write_plane())
    last = Path(names.split()[-1])
    before = last.read_bytes()
    result = run(f"{flags} {names}")
    assert result.returncode == 1 and "add DEST" in result.stderr
    assert last.read_bytes() == before


def test_a_forgotten_dest_costs_no_tile() -> None:
    write_raster("a.tif", np.nan, None)
    for name in ("b.tif", "c.tif"):
        shutil.copy("a.tif", name)
    assert "add DEST" in run("a.tif b.tif c.tif").stderr


@pytest.mark.parametrize("dest", ["out.tif", "out.asc", "out.xyz", "out.gpkg"])
def test_an_earlier_raster_is_replaced(dest: str) -> None:
    write_plane()
    for side in (8, 4):
        assert grid(f"-ot Float32 -outsize {side} {side} plane.csv", dest).RasterXSize == side


@pytest.mark.parametrize("name, driver, hole, nodata, flags", [
    ("in.tif", "GTiff", -1, -1, ""), ("in.tif", "GTiff", np.nan, None, ""),
    ("in.tif", "GTiff", -9999.9, None, "-srcnodata -9999.9"),
    ("in.tif", "GTiff", np.finfo("f").min, None, "-srcnodata -3.4028235e38"),
    ("in.asc", "AAIGrid", -1, -1, ""), ("in.txt", "AAIGrid", -1, -1, "")])
def test_a_raster_has_its_holes_filled(name: str, driver: str, hole: float, nodata: float | None,
                                       flags: str) -> None:
    write_raster(name, hole, nodata, driver)
    raster = grid(f"{flags} {name}")
    assert raster.GetGeoTransform() == (10, 2, 0, 50, 0, -2)
    assert np.allclose(cells(raster), plane(*centres(raster)), atol=1e-4, rtol=0)


def test_a_band_is_not_guessed() -> None:
    write_raster("in.tif", np.nan, None)
    gdal.Translate("two.tif", "in.tif", bandList=[1, 1])
    assert "-zfield" in refusal("two.tif")
    assert np.array_equal(cells(grid("-zfield 2 two.tif")), cells(grid("in.tif", "one.tif")))


@pytest.mark.parametrize("name", ["in.xyz", "in.gpkg"])
def test_a_sentinel_is_pointed_out_and_skipped(name: str) -> None:
    write_points(name, np.vstack([write_plane(), [(5, 5, -9999)]]))
    assert "give -srcnodata -9999" in run(f"{name} out.tif").stderr
    raster = grid(f"-srcnodata -9999 -z_increase 1 {name}")
    assert np.allclose(cells(raster), plane(*centres(raster)) + 1)


def test_a_true_depth_is_no_sentinel() -> None:
    points = write_plane()
    points[:, 2] = np.arange(len(points)) - 999
    write_points("in.xyz", points)
    grid("in.xyz")
