# SPDX-License-Identifier: MIT
"""The summary and -report give the range of the cells that a reader will find in the raster."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from layers import write_layers
from program import run, write_plane


def summary(arguments: str) -> tuple[list[str], Any]:
    result = run(f"-report run.json {arguments}")
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines(), json.loads(Path("run.json").read_text())["bands"]


def read_range(path: str, number: int = 1) -> tuple[float, float]:
    raster = gdal.Open(path)
    band = raster.GetRasterBand(number)
    values = band.ReadAsArray()[band.GetMaskBand().ReadAsArray() > 0]
    return float(np.nanmin(values)), float(np.nanmax(values))


@pytest.mark.parametrize("flags, dest", [
    ("-outsize 600 300", "out.tif"),
    ("-ot Float32 -of COG", "out.tif"),
    ("-ot Byte", "out.png"),
    ("-ot Byte -z_multiply 2.3", "out.tif"),
    ("-ot Int16 -a nlpum:nodata=80", "out.tif"),
    ("-ot Int16 -txe -5 15 -tye -5 15 -a nlpum:mask=hull", "out.tif"),
    ("-txe -5 15 -tye -5 15 -a nlpum:radius=1:max=120", "out.tif"),
    ("-txe -5 15 -tye -5 15 -a nearest:radius1=1:radius2=1:nodata=-9999", "out.tif"),
    ("-a nlpum:method=paper", "out.tif"),
])
def test_the_range_is_that_of_the_stored_cells(flags: str, dest: str) -> None:
    write_plane()
    lines, bands = summary(f"{flags} plane.csv {dest}")
    low, high = read_range(dest)
    assert lines[-1] == f"cells from {low:g} to {high:g}"
    assert bands == [{"name": None, "lowest": low, "highest": high}]


def test_each_band_of_each_layer_has_its_range() -> None:
    write_layers()
    lines, bands = summary("-outsize 9 9 -l wells -l shapes -bands value,distance in.gpkg out.tif")
    names = ["wells_value", "wells_distance", "shapes_value", "shapes_distance"]
    for i, name in enumerate(names):
        low, high = read_range("out.tif", i + 1)
        assert lines[i - 4] == f"band {i + 1}, {name}: cells from {low:g} to {high:g}"
        assert bands[i] == {"name": name, "lowest": low, "highest": high}


def test_a_blank_band_has_no_range() -> None:
    write_plane()
    lines, bands = summary("-txe 50 60 -tye 0 10 -a nlpum:mask=hull plane.csv out.tif")
    assert lines[-1] == "every cell is blank"
    assert bands == [{"name": None, "lowest": None, "highest": None}]
