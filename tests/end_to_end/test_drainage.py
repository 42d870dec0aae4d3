# SPDX-License-Identifier: MIT
"""-streams and -channels, on valleys and beds whose answer is known.

A place is the complex number x + iy.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from osgeo import gdal

from layers import write_package
from program import Array, cells, centres, grid, refusal, run

Places = NDArray[Any]
GRID = "-txe 0 100 -tye 0 100 -tr 1 1"
MAIN = [3.3 + 50.4j, 96.6 + 50.4j]
BEND = "-txe -130 130 -tye -20 130 -tr 2 2"


def write_points(places: Places, z: Array) -> None:
    np.savetxt("in.csv", np.column_stack([places.real, places.imag, z]), delimiter=",")


def scatter(height: Callable[[Places], Array], count: int = 3000) -> None:
    x, y = np.random.default_rng(1).uniform(0, 100, (2, count))
    write_points(x + 1j * y, height(x + 1j * y))


def write_lines(*lines: Any) -> str:
    Path("l.gpkg").unlink(missing_ok=True)
    write_package("l.gpkg", {"lines": [
        f"LINESTRING ({','.join(f'{at.real} {at.imag}' for at in line)})" for line in lines]})
    return "l.gpkg"


def places_of(raster: gdal.Dataset) -> Places:
    x, y = centres(raster)
    return np.asarray(x + 1j * y)


def crossed(raster: gdal.Dataset, line: list[complex]) -> tuple[Places, Places]:
    """The rows and columns of the cells along a line."""
    left, width, _, top, _, height = raster.GetGeoTransform()
    at = np.concatenate([np.linspace(a, b, 20_001) for a, b in zip(line, line[1:])])
    return ((at.imag - top) // height).astype(int), ((at.real - left) // width).astype(int)


def valley(at: Places) -> Array:
    """Falls to the west, under a road along x = 50."""
    road = np.clip(4 - 0.5 * np.abs(at.real - 50), 0, 3)
    return np.asarray(0.02 * at.real + 0.03 * np.abs(at.imag - 50.4) + road)


@pytest.mark.parametrize("cell, line", [
    (1, MAIN[::-1]), (0.4, [90.1 + 90.3j, 20.2 + 45.1j]), (5, [97 + 21j, 61 + 58j, 2 + 52j])])
def test_a_stream_is_cut_to_the_lowest_cell_upstream(cell: float, line: list[complex]) -> None:
    scatter(valley)
    flags = f"-txe 0 100 -tye 0 100 -tr {cell} {cell} in.csv"
    plain = grid(flags, "plain.tif")
    expected, path = cells(plain), crossed(plain, line)
    expected[path] = np.minimum.accumulate(expected[path])
    assert (cells(plain) - expected).max() > 2
    for drawn in line, line[::-1]:
        found = cells(grid(f"-streams {write_lines(drawn)} {flags}"))
        assert np.allclose(found, expected, atol=1e-5)
        assert np.diff(found[path]).max() <= 0


EAST = [96.6 + 50.4j, 52 + 50.4j]
NORTH = [60 + 70j, 52 + 50.4j]
WEST = [52 + 50.4j, 3.3 + 50.4j]


@pytest.mark.parametrize("drawn, courses", [
    ([[3.3 + 50.4j, 48 + 50.4j], [52.3 + 50.4j, 48 + 50.4j], EAST], [EAST + WEST]),
    ([EAST[::-1], NORTH, WEST[::-1]], [EAST + WEST, NORTH + WEST]),
    ([MAIN, [52 + 51.2j, 60 + 70j]], [EAST + WEST, [60 + 70j, 52 + 51.2j] + WEST]),
    ([[3 + 50j, 30 + 50j], [30 + 50j, 50 + 70j, 70 + 50j], [70 + 50j, 50 + 40j, 30 + 50j],
      [70 + 50j, 97 + 50j]],
     [[97 + 50j, 70 + 50j, middle, 30 + 50j, 3 + 50j] for middle in (50 + 70j, 50 + 40j)]),
    ([[90 + 80j, 20 + 50j], [20 + 50j, 90 + 20j]], [[90 + 80j, 20 + 50j], [90 + 20j, 20 + 50j]])],
    ids=["pieces", "confluence", "tributary", "braid", "shared mouth"])
def test_a_network_drains(drawn: list[list[complex]], courses: list[list[complex]]) -> None:
    scatter(valley)
    flags = "-txe -0.13 99.87 -tye -0.06 99.94 -tr 1 1 in.csv"
    plain = cells(grid(flags))
    raster = grid(f"-streams {write_lines(*drawn)} {flags}")
    found = cells(raster)
    for course in courses:
        path = crossed(raster, course)
        assert np.diff(found[path]).max() <= 0
        assert np.allclose(found[path][[0, -1]], plain[path][[0, -1]], atol=0.03)


def test_the_bands_and_a_part_of_the_raster_agree_with_the_cut() -> None:
    scatter(valley)
    flags = "-bands value,error,slope in.csv"
    before = cells(grid(f"{GRID} {flags}"))
    flags = f"-streams {write_lines(MAIN)} {flags}"
    after = cells(grid(f"{GRID} {flags}"))
    value, error, slope = after
    assert np.allclose(error, np.hypot(before[1], before[0] - value), atol=1e-4)
    steepness = np.degrees(np.arctan(np.hypot(*np.gradient(value))))
    assert np.allclose(slope[48:51, 5:95], steepness[48:51, 5:95], atol=0.01)
    assert np.array_equal(after[:, :47], before[:, :47])
    part = cells(grid(f"-txe 40 52 -tye 40 60 -tr 1 1 {flags}"))
    assert np.allclose(part, after[:, 40:60, 40:52], atol=1e-3)


def bed(at: Places) -> Array:
    """A channel 3 deep along a half circle."""
    return np.asarray(np.angle(at) - 3 * np.clip(1 - ((np.abs(at) - 100) / 15) ** 2, 0, None) ** 2)


def write_sections(more: Any = ()) -> Places:
    """Returns the centre line."""
    at = np.append(np.outer(np.exp(1j * np.linspace(0, 3, 5)), np.arange(80, 121)), more)
    write_points(at, bed(at))
    return np.asarray(100 * np.exp(1j * np.linspace(0, 3, 61)))


def in_bed(at: Places) -> Places:
    return np.asarray((np.abs(np.abs(at) - 100) < 18) & (np.abs(np.angle(at) - 1.5) < 1.4))


@pytest.mark.parametrize("track", [[], 101 * np.exp(1j * np.linspace(0, 3, 300))], ids=range(2))
def test_a_bed_runs_on_between_sections(track: Places) -> None:
    centre = write_sections(track)
    plain = cells(grid(f"{BEND} in.csv"))
    lines = write_lines(centre[:23], centre[:21:-1])
    raster = grid(f"{BEND} -bands value,slope -channels {lines} in.csv")
    (value, slope), at = cells(raster), places_of(raster)
    assert np.abs(plain - bed(at))[in_bed(at)].max() > 1
    assert np.abs(value - bed(at))[in_bed(at)].max() < 0.15
    steepness = np.degrees(np.arctan(np.hypot(*np.gradient(value, 2))))
    assert np.abs(slope - steepness)[in_bed(at)].mean() < 1
    away = np.abs(np.abs(at) - 100) > 41
    assert np.array_equal(value[away], plain[away])


def test_points_on_the_banks_are_no_sections() -> None:
    x, y = np.random.default_rng(1).uniform((-140, 1), (140, 140), (3000, 2)).T
    land = (x + 1j * y)[np.abs(np.hypot(x, y) - 100) > 17]
    raster = grid(f"{BEND} -channels {write_lines(write_sections(land))} in.csv")
    at = places_of(raster)
    assert np.abs(cells(raster) - bed(at))[in_bed(at)].max() < 0.2


def test_a_channel_in_degrees_follows_a_line_in_another_crs() -> None:
    crs = "+proj=tmerc +lat_0=60 +datum=WGS84"
    gdal.VectorTranslate("l.shp", write_lines(write_sections()), dstSRS=crs, reproject=False)
    raster = grid(f"-s_srs '{crs}' -t_srs EPSG:4326 -outsize 130 70 -channels l.shp in.csv")
    back = gdal.Warp("", raster, format="MEM", dstSRS=crs, resampleAlg="cubic", xRes=2, yRes=2)
    at = places_of(back)
    inside = in_bed(at) & (np.abs(np.abs(at) - 100) < 10)
    assert np.abs(cells(back) - bed(at))[inside].max() < 0.15


def test_a_channel_keeps_a_breakline() -> None:
    write_lines(write_sections())
    Path("b.bln").write_text("2,1\n41,80,5\n41,100,5\n")
    raster = grid(f"{BEND} -channels l.gpkg -breaklines b.bln in.csv")
    assert np.allclose(cells(raster)[crossed(raster, [41 + 81j, 41 + 99j])], 5)


def test_a_channel_leaves_dense_points_alone() -> None:
    scatter(valley, 10_000)
    plain = cells(grid(f"{GRID} in.csv"))
    printed = run(f"{GRID} -channels {write_lines(MAIN)} in.csv out.tif").stdout
    assert "cross-sections joined: 0" in printed and "l.gpkg, feature 1" in printed
    assert np.array_equal(cells(gdal.Open("out.tif")), plain)


@pytest.mark.parametrize("flag", ["-streams", "-channels"])
def test_rings_and_other_methods_are_refused(flag: str) -> None:
    scatter(valley, 100)
    write_lines(MAIN, [10 + 10j, 30 + 10j, 20 + 30j], [10 + 10j, 20 + 30j])
    assert "l.gpkg, feature 2 forms a ring" in refusal(f"{flag} l.gpkg in.csv")
    assert "default method" in refusal(f"-a linear {flag} l.gpkg in.csv")
    assert "-surface ground" in refusal(f"-surface top {flag} l.gpkg in.csv")
