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


def write_noisy_hills(count: int, noise: float) -> Any:
    random = np.random.default_rng(count)
    x, y = random.uniform(0, 100, (2, count))
    points = np.c_[x, y, 5 * np.sin(x / 20) * np.cos(y / 15) + random.normal(0, noise, count)]
    np.savetxt("hills.csv", points, "%.4f", ",", header="x,y,z", comments="")
    return points


def first_layer() -> Any:
    return json.loads(Path("run.json").read_text())["layers"][0]


@pytest.mark.parametrize("noise", [0.05, 0.3])
def test_the_noise_and_the_largest_miss_are_told_without_a_warning(noise: float) -> None:
    points = write_noisy_hills(3000, noise)
    result = run("-report run.json hills.csv out.tif")
    layer = first_layer()
    miss = layer["largest_miss"]
    assert layer["noise"] == pytest.approx(noise, rel=0.2)
    assert 2 * noise < abs(miss["miss"]) < 5 * noise and miss["points_checked"] == 3000
    assert abs(points - [miss["x"], miss["y"], miss["z"]]).sum(axis=1).min() < 1e-3
    assert f"noise {layer['noise']:.3g}; largest miss at a point {abs(miss['miss']):.3g} at (" \
        in result.stdout
    assert result.stderr == ""


@pytest.mark.parametrize("count, flags", [(3000, ""), (120_000, ""), (120_000, "-max_memory 200M")])
def test_a_miss_far_beyond_the_noise_is_warned_of_by_its_place(count: int, flags: str) -> None:
    write_noisy_hills(count, 0.02)
    bed = 5 * np.sin(2) * np.cos(4)
    with open("hills.csv", "a") as table:  # The last is merged with the others, and lost.
        for shift in range(5):
            table.write(f"{40 + shift / 1000},60,{bed + (7 if shift == 4 else 0)}\n")
    result = run(f"-q -report run.json {flags} hills.csv out.tif")
    assert result.returncode == 0
    assert "misses a point by" in result.stderr and "at (40.004, 60)" in result.stderr
    assert first_layer()["largest_miss"]["miss"] == pytest.approx(7, abs=0.1)
