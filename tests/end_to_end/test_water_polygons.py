# SPDX-License-Identifier: MIT
"""-water FILE."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from program import Array, cells, grid, refusal, warning
from water_scenes import ORIGIN, Places, Waterside, course, falling_east, lake, river

FLAGS = "-tr 1 1 -bands value,water -water w.csv"
POND = Waterside(lambda at: np.abs(at - 50 - 50j) - 30, size=100 + 100j, density=1, returned=0.3)
CIRCLE = 50 + 50j + 30 * np.exp(2j * np.pi * np.arange(61) / 60)


def polygon(ring: Any, z: Any = None) -> str:
    at = np.asarray([*ring, ring[0]]) + ORIGIN
    heights: Any = [""] * len(at) if z is None else np.resize(z, len(at))
    return f"POLYGON (({','.join(f'{a.real} {a.imag} {h}' for a, h in zip(at, heights))}))"


def write_water(*shapes: str) -> None:
    Path("w.csv").write_text("WKT,name\n" + "".join(f'"{shape}",a\n' for shape in shapes))


def banks(west: float, east: float) -> Places:
    x = np.linspace(west, east, 40)
    return np.r_[x + 1j * (course(x) - 10), (x + 1j * (course(x) + 10))[::-1]]


@pytest.mark.parametrize("inside", ["surface", "bed", "boats"])
def test_a_2d_outline_takes_its_level_from_the_points(inside: str) -> None:
    points, classes = POND.points()
    depth = -POND.inland(points[:, 0] + 1j * points[:, 1])
    offsets = {"surface": 0, "bed": -0.05 * depth, "boats": 2 * (depth > 1)}
    points[:, 2] += (classes == 9) * offsets[inside]
    np.savetxt("in.xyz", points + (ORIGIN.real, ORIGIN.imag, 0))
    write_water(polygon(CIRCLE))
    raster = grid(f"{FLAGS} in.xyz")
    (z, wet), at = cells(raster), POND.places_of(raster)
    assert wet[POND.inland(at) < -0.05].all() and not wet[POND.inland(at) > 0].any()
    assert np.ptp(z[wet > 0]) == 0 and np.abs(z - POND.ground(at))[POND.holds(at)].max() < 0.15


def test_an_outline_up_the_bank_does_not_lift_the_water() -> None:
    write_water(polygon(50 + 50j + 1.12 * (CIRCLE - 50 - 50j)))
    z, wet = cells(grid(f"{FLAGS} {replace(POND, returned=0.02).write()}"))
    assert z[wet > 0][0] == pytest.approx(10, abs=0.03)


def test_a_closed_line_within_another_is_an_island() -> None:
    rings = [polygon(50 + 50j + share * (CIRCLE - 50 - 50j), 10) for share in (0.6, 1, 0.3)]
    write_water(*(f"LINESTRING {ring[9:-1]}" for ring in rings))
    wet = cells(grid(f"{FLAGS} {POND.write()}"))[1]
    assert wet.sum() == pytest.approx(2822 * (1 - 0.6**2 + 0.3**2), rel=0.02)


def test_between_quays_the_returns_give_the_level() -> None:
    write_water(polygon(CIRCLE))
    z, wet = cells(grid(f"{FLAGS} {replace(POND, quay=2, returned=0.01).write()}"))
    assert z[wet > 0][0] == pytest.approx(10, abs=0.03)


@pytest.mark.parametrize("flags, level", [("", 9.5), ("-z_multiply 2", 19), ("-surface top", 9.5)])
def test_a_3d_outline_sets_the_level(flags: str, level: float) -> None:
    write_water(polygon(CIRCLE, 9.5))
    z, wet = cells(grid(f"{FLAGS} {flags} {replace(POND, returned=0).write()}"))
    assert wet.sum() == pytest.approx(2822, abs=15) and (z[wet > 0] == level).all()


@pytest.mark.parametrize("fall", [0, 1])
def test_the_heights_tell_a_river_from_a_long_lake(fall: float) -> None:
    def level(at: Places) -> Array:
        return np.asarray(10 - fall * (at.real / 400 + 0.5 * (at.real > 200)))

    scene = Waterside(river, level, size=400 + 150j, density=0.5, returned=0)
    write_water(polygon(banks(-5, 405)))
    raster = grid(f"{FLAGS} {scene.write()}")
    (z, wet), at = cells(raster), scene.places_of(raster)
    assert np.abs(z - level(at))[(wet > 0) & (np.abs(at.real - 200) > 25)].max() < 0.15
    assert (np.ptp(z[wet > 0]) == 0) == (fall == 0)


@pytest.mark.parametrize("in_one_piece", [False, True])
def test_a_river_meets_the_level_of_its_lake(in_one_piece: bool) -> None:
    pool = [300 + 5j, 440 + 5j, 440 + 145j, 300 + 145j]

    def inland(at: Places) -> Array:
        square = np.maximum(np.abs(at.real - 370), np.abs(at.imag - 75)) - 70
        return np.asarray(np.minimum(np.where(at.real < 310, river(at), np.inf), square))

    scene = Waterside(inland, lambda at: np.maximum(falling_east(at), 8.8), size=450 + 150j,
                      density=0.5, returned=0)
    stream = banks(-5, 300)
    write_water(*([polygon([*stream[:40], *pool, *stream[40:]])] if in_one_piece
                  else [polygon(stream), polygon(pool)]))
    raster = grid(f"{FLAGS} {scene.write()}")
    (z, wet), at = cells(raster), scene.places_of(raster)
    assert np.ptp(z[(wet > 0) & (at.real > (330 if in_one_piece else 300))]) == 0
    assert np.ptp(z[(wet > 0) & (np.abs(at.real - 300) < 1)]) < 0.01
    assert np.abs(z - scene.level(at))[wet > 0].max() < 0.15


def test_overlapping_and_twisted_polygons_are_handled() -> None:
    source = POND.write()
    write_water(polygon(CIRCLE[:40]), polygon(CIRCLE[25:]), polygon([*CIRCLE[55:], *CIRCLE[:9]]))
    z, wet = cells(grid(f"{FLAGS} {source}"))
    assert np.ptp(z[wet > 0]) == 0
    write_water(polygon([40 + 40j, 60 + 60j, 60 + 40j, 40 + 60j], 10))
    assert cells(grid(f"{FLAGS} {source}"))[1].sum() == pytest.approx(200, abs=25)


def test_polygons_in_another_crs_are_moved() -> None:
    write_water(polygon(CIRCLE))
    source = f"-a_srs EPSG:32631 {POND.write()}"
    gdal.VectorTranslate("w.gpkg", "w.csv", srcSRS="EPSG:32631", dstSRS="EPSG:4326")
    expected = cells(grid(f"{FLAGS} {source}"))
    assert np.allclose(cells(grid(f"{FLAGS} -water w.gpkg {source}")), expected, atol=0.02)


@pytest.mark.parametrize("shapes, words", [
    ([polygon(CIRCLE, 0)], "feature 1 lies 9.9"),
    ([polygon([50 + 50j, 99 + 2j, 99 + 98j, 90 + 98j, 80 + 98j]), polygon(CIRCLE)], "feature 1"),
    ([polygon(CIRCLE), polygon(CIRCLE + 5000)], "feature 2 was left out"),
    ([polygon(CIRCLE[:31], 10), polygon(CIRCLE[30:], 9)], "at another level")])
def test_a_doubtful_polygon_is_named(shapes: list[str], words: str) -> None:
    write_water(*shapes)
    assert words in warning(f"{FLAGS} {POND.write()}")


@pytest.mark.parametrize("shape, flags, words", [
    ("LINESTRING (0 0,5 5,9 2)", "", "feature 2 is an open line"),
    (polygon(CIRCLE, [10, 10, 0]), "", "feature 2 has a vertex at the height 0, beside one at 10"),
    ("POINT (1 1)", "", "feature 2 is a point"),
    ("POLYGON ((0 0,1 1,2 2,0 0))", "", "feature 2 has a ring that encloses nothing"),
    (polygon(CIRCLE), "-water missing.gpkg", "cannot open -water missing.gpkg"),
    (polygon(CIRCLE), "-a linear -bands value", "leave out -a"),
    (polygon(CIRCLE), "-water_outlines w.csv", "would replace w.csv"),
    (polygon(CIRCLE), "-water none -water_outlines o.gpkg", "has no water to write")])
def test_bad_water_is_refused(shape: str, flags: str, words: str) -> None:
    write_water(polygon(CIRCLE), shape)
    assert words in refusal(f"{FLAGS} {flags} {POND.write()}")


def test_an_island_stays_and_drawn_outlines_are_not_replaced() -> None:
    scene = Waterside(lake, density=0.5)
    square, hole = [60 + 40j, 140 + 40j, 140 + 110j, 60 + 110j], (CIRCLE - 50 - 50j) * 0.4
    write_water(polygon(square)[:-1] + "," + polygon(hole + 115 + 75j)[9:])
    raster = grid(f"{FLAGS} {scene.write()}")
    at = scene.places_of(raster)
    assert np.abs(cells(raster)[0] - scene.ground(at))[np.abs(at - 115 - 75j) < 9].max() < 0.2
    assert "holds more than 3D polygons" in refusal("-surface ground -water_outlines w.csv in.xyz")
