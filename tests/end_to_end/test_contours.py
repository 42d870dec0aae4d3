# SPDX-License-Identifier: MIT
"""Lines in a source count along their whole length."""

import numpy as np
import pytest
from osgeo import gdal

from layers import write_package
from program import cells, grid, run

WINDOW = "-txe -50.5 50.5 -tye -50.5 50.5 -tr 1 1"
X, Y = np.meshgrid(np.arange(-50, 51), np.arange(50, -51, -1))
RING = np.maximum(abs(X), abs(Y))


def square(half: float, z: float) -> str:
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    return "(" + ",".join(f"{half * x} {half * y} {z}" for x, y in corners) + ")"


def write_pyramid(pattern: str = "LINESTRING Z {}") -> None:
    """Square contours 10 apart, of the ground 100 - RING."""
    write_package("in.gpkg", {"contours": [pattern.format(square(half, 100 - half))
                                           for half in range(10, 51, 10)]})


@pytest.mark.parametrize("pattern", [
    "LINESTRING Z {}", "MULTILINESTRING Z ({})", "COMPOUNDCURVE Z ({})", "POLYGON Z ({})"])
def test_a_long_straight_contour_holds_between_its_vertices(pattern: str) -> None:
    write_pyramid(pattern)
    heights = cells(grid(f"{WINDOW} in.gpkg"))
    miss = abs(heights - (100 - RING))
    assert miss[(RING % 10 == 0) & (RING > 0)].max() < 0.1
    assert miss[RING >= 10].mean() < 0.5
    assert 90 < heights[50, 50] < 100


def test_a_field_gives_a_contour_its_height() -> None:
    write_pyramid()
    heights = cells(grid(f"{WINDOW} -zfield depth in.gpkg"))
    assert abs(heights[RING == 30] - 4).max() < 0.02


def test_a_sloping_line_rises_evenly_between_its_vertices() -> None:
    write_package("in.gpkg", {"banks": [
        "LINESTRING Z (-50 0 10,50 0 30)", "LINESTRING Z (0 -50 0,0 -9 0)",
        "LINESTRING Z (0 9 0,0 50 0)"]})
    assert abs(cells(grid(f"{WINDOW} in.gpkg"))[50] - (20 + X[50] / 5)).max() < 0.05


def test_an_arc_is_followed_and_not_its_chords() -> None:
    write_package("in.gpkg", {"rings": [f"CIRCULARSTRING Z ({r} 0 {r},{-r} 0 {r},{r} 0 {r})"
                                        for r in (10, 25, 50)]})
    assert abs(cells(grid(f"{WINDOW} in.gpkg"))[np.hypot(X, Y) == 25] - 25).max() < 0.1


def test_the_added_points_are_reported_and_do_not_depend_on_the_window() -> None:
    write_pyramid()
    assert "points added along lines: " in run(f"{WINDOW} in.gpkg whole.tif").stdout
    part = cells(grid("-txe -0.5 20.5 -tye -0.5 30.5 -tr 1 1 in.gpkg"))
    assert np.array_equal(part, cells(gdal.Open("whole.tif"))[20:51, 50:71])


@pytest.mark.parametrize("algorithm", ["nlpum:method=paper", "nearest"])
def test_other_methods_take_the_vertices_only(algorithm: str) -> None:
    write_pyramid()
    assert "from 25 points" in run(f"-a {algorithm} {WINDOW} in.gpkg out.tif").stdout


def test_no_point_is_added_towards_a_vertex_with_no_data() -> None:
    write_package("in.gpkg", {"line": ["LINESTRING Z (-50 -50 1,50 -50 2,50 50 -9999,-50 50 3)"]})
    assert cells(grid(f"{WINDOW} -srcnodata -9999 in.gpkg")).min() > 0.5


def test_a_line_over_the_date_line_is_not_followed_round_the_globe() -> None:
    with open("in.geojson", "w") as file:
        file.write('{"type": "LineString", "coordinates": '
                   '[[178, 0, 1], [179, 1, 2], [-179, 1, 3], [-178, 0, 4]]}')
    raster = grid("-outsize 10 10 in.geojson")
    assert raster.GetGeoTransform()[1] == pytest.approx(0.4)
