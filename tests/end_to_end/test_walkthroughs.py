# SPDX-License-Identifier: MIT
"""The manual's walk-throughs run, and give what their pages say."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from doc_recipes import blocks, shell
from laz_writer import LASZIP
from program import BUILD, ROOT, cells, centres

SAMPLES = ROOT / "sample_rasters"
RECIPES = runpy.run_path(str(SAMPLES / "remake.py"))


def follow(page: str, name: str) -> None:
    Path("sample_rasters").symlink_to(SAMPLES)
    script, = (block for block in blocks(page, "sh") if f"/{name}.csv" in block)
    shell(script, BUILD)
    assert Path(f"{name}.png").exists()


def test_the_walls_of_both_buildings_are_found() -> None:
    follow("faults.md", "walls")
    found = ogr.Open("walls.gpkg")
    walls = sorted((wall["height"], wall["length"]) for wall in found.GetLayer())
    assert np.array(walls) == pytest.approx(np.array([(4, 16 * np.pi), (6, 88)]), rel=0.1)


def test_the_fault_mends_the_horizon() -> None:
    follow("faults.md", "horizon")
    with_fault, without = (
        np.abs(cells(raster) - RECIPES["horizon_height"](*centres(raster))).mean()
        for raster in map(gdal.Open, ("horizon.tif", "unfaulted.tif")))
    assert with_fault < 0.5 * without


def test_the_error_covers_the_misses_and_rises_over_the_lake() -> None:
    follow("stations.md", "sensors")
    raster = gdal.Open("sensors.tif")
    (value, error), (x, y) = cells(raster), centres(raster)
    miss = np.abs(value - RECIPES["temperature"](x, y))
    assert miss.mean() < 0.2 and np.mean(miss < 2 * error) > 0.9
    assert error[np.hypot(x - 7200, y - 7200) < 800].mean() > 1.3 * np.median(error)


@pytest.mark.skipif(not LASZIP, reason="built without LASzip")
def test_the_tiles_give_the_quarry_and_the_height_of_the_hall() -> None:
    Path("sample_rasters").symlink_to(SAMPLES)
    shell(blocks("surfaces.md", "sh")[0], BUILD)
    ground, height = (cells(gdal.Open(f"{name}.tif")) for name in ("ground", "height"))
    assert ground.min() < 33 and ground.max() < 52.5
    assert np.median(height[45:65, 60:100]) == pytest.approx(8, abs=1)


@pytest.mark.skipif(not LASZIP, reason="built without LASzip")
def test_the_delivery_gives_tiles_contours_and_a_volume() -> None:
    Path("sample_rasters").symlink_to(SAMPLES)
    printed = shell("".join(blocks("delivery.md", "sh")), BUILD)
    assert "checkpoints, raster less shot, at 3 shots" in printed
    assert ogr.Open("contours.gpkg").GetLayerCount() == 1
    change = cells(gdal.Open("change.tif"))
    assert float(printed.split()[-1]) == pytest.approx(np.nansum(change) / 4, rel=1e-4)
    assert np.nanmax(change) > 8


def test_the_files_are_as_their_script_makes_them() -> None:
    runpy.run_path(shutil.copy(SAMPLES / "remake.py", "."))["write_walk_through_files"]()
    for name in "walls.csv", "horizon.csv", "horizon_fault.bln", "sensors.csv":
        assert Path(name).read_text() == (SAMPLES / name).read_text()
