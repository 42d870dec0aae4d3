# SPDX-License-Identifier: MIT
"""The water that -surface finds with no outline."""

from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal, ogr

from program import Array, cells, grid, run
from water_scenes import (Places, Waterside, bridge, course, falling_east, lake, river,
                          write_classed)

GROUND = "-surface ground -tr 1 1 -bands value,water"
LAKE = Waterside(lake)
RIVER = Waterside(river, falling_east, deck=bridge, size=300 + 150j)

FLAT = {
    "no_returns": replace(LAKE, returned=0),
    "a_third_returned": replace(LAKE, returned=0.3),
    "all_returned": replace(LAKE, returned=1),
    "thin_cloud": replace(LAKE, density=0.2),
    "off_the_edge": Waterside(lambda at: lake(at, 20 + 75j), returned=0),
    "off_a_turned_edge": Waterside(lambda at: lake(at, 20 + 75j), returned=0, turn=35),
    "sea": Waterside(lambda at: np.asarray(at.real - 90 - 15 * np.sin(at.imag / 25)), turn=20),
    "canal": Waterside(lambda at: np.asarray(np.abs(at.imag - 60 - 0.2 * at.real) - 7), quay=1.5,
                       deck=lambda at: bridge(at) / 2 - 0.01),
    "many_tiles": Waterside(lambda at: 8 * lake(at / 8), size=1600 + 1200j, density=0.05),
}


def beside(wet: Array) -> Array:
    padded = np.pad(wet, 1)
    return np.asarray(padded[2:, 1:-1] + padded[:-2, 1:-1] + padded[1:-1, 2:] + padded[1:-1, :-2])


@pytest.mark.parametrize("name, classed", [
    *((name, False) for name in FLAT), ("all_returned", True), ("sea", True), ("canal", True)])
def test_still_water_is_flat_at_its_level(name: str, classed: bool) -> None:
    scene = FLAT[name]
    raster = grid(f"-surface ground -outsize 200 200 -bands value,water {scene.write(classed)}")
    (z, wet), at = cells(raster), scene.places_of(raster)
    inland, margin = np.where(scene.holds(at), scene.inland(at), 0), 4 / scene.density**0.5
    assert wet[inland < -margin].all() and not wet[inland > margin].any()
    assert np.ptp(z[wet > 0]) == 0 and z[wet > 0][0] == pytest.approx(10, abs=0.08)
    assert z[beside(wet) > 0].min() == z[wet > 0][0]
    assert np.abs(z - scene.ground(at))[inland > margin].mean() < 0.05


@pytest.mark.parametrize("classed, returned, turn",
                         [(True, 0.02, 0), (False, 0, 60), (False, 1, 0)])
def test_a_river_falls_and_runs_on_under_a_bridge(classed: bool, returned: float,
                                                  turn: float) -> None:
    scene = replace(RIVER, returned=returned, turn=turn)
    raster = grid(f"{GROUND} {scene.write(classed)}")
    (z, wet), at = cells(raster), scene.places_of(raster)
    inner = scene.holds(at) & (river(at) < -4)
    assert wet[inner].all() and np.abs(z - falling_east(at))[inner].max() < 0.15
    middle = [z.flat[np.abs(at - x - 1j * course(x)).argmin()] for x in np.arange(5., 296, 5)]
    assert np.diff(middle).max() < 1e-3 and middle[0] - middle[-1] > 0.9


def test_each_fork_falls_to_the_confluence() -> None:
    def fork(at: Places) -> Array:
        return np.asarray(np.where(at.imag > 25, np.abs(at.real - 220) - 7, np.inf))

    def level(at: Places) -> Array:
        return np.asarray(falling_east(at) + 0.005 * np.maximum(at.imag - 35, 0))

    scene = Waterside(lambda at: np.minimum(np.abs(at.imag - 25) - 10, fork(at)), level,
                      size=300 + 220j, density=1, returned=0)
    raster = grid(f"{GROUND} {scene.write()}")
    (z, wet), at = cells(raster), scene.places_of(raster)
    inner = scene.holds(at) & (scene.inland(at) < -4)
    assert wet[inner].all() and np.abs(z - level(at))[inner].max() < 0.2


@pytest.mark.parametrize("name", ["gaps", "round_survey", "corner_missing", "ground_only"])
def test_dry_gaps_and_the_outside_are_not_water(name: str) -> None:
    x, y = np.random.default_rng(1).uniform(0, 150, (2, 30_000))
    at = x + 1j * y
    z = 20 * np.exp(-np.abs(at - 75 - 75j)**2 / 90**2)
    z += np.random.default_rng(2).normal(0, 0.03, 30_000)
    kept = {"gaps": (np.abs(at - 75 - 75j) > 15) & (np.abs(at - 120 - 40j) > 15),
            "round_survey": np.abs(at - 75 - 75j) < 75, "corner_missing": (x < 70) | (y < 80),
            "ground_only": (x % 40 > 20) | (y % 40 > 15)}[name]
    np.savetxt("in.xyz", np.column_stack([x, y, z])[kept], "%.3f")
    assert not cells(grid(f"{GROUND} in.xyz"))[1].any()


def test_a_stockpile_on_a_level_pad_is_no_island() -> None:
    x, y, noise = np.random.default_rng(1).uniform(0, 100, (3, 20_000))
    z = np.maximum(8 - 0.5 * np.hypot(x - 50, y - 50), 0) + noise / 2000
    np.savetxt("in.xyz", np.column_stack([x, y, z]), "%.3f")
    assert not cells(grid(f"{GROUND} in.xyz"))[1].any()


def test_a_measured_bed_is_the_ground_but_not_the_top() -> None:
    points, classes = replace(LAKE, returned=0.5).points()
    is_bed = (classes == 9) & (np.arange(len(classes)) % 4 > 0)
    points[is_bed, 2] += 0.1 * lake(points[is_bed, 0] + 1j * points[is_bed, 1])
    source = write_classed(points, np.where(is_bed, 40, classes))
    raster = grid(f"{GROUND} {source}")
    depth = -lake(LAKE.places_of(raster))
    assert np.abs(cells(raster)[0] - 10 + 0.1 * depth)[depth > 3].mean() < 0.05
    top = cells(grid(f"-surface top -tr 1 1 {source}"))
    assert np.ptp(top[depth > 3]) == 0 and top[depth > 3][0] == pytest.approx(10, abs=0.03)


def test_only_what_was_measured_stands_on_the_water() -> None:
    source = RIVER.write(classed=True)
    raster = grid(f"-surface height -tr 1 1 {source}")
    height, at = cells(raster), RIVER.places_of(raster)
    from_bridge, inner = np.abs(at.real - 125), river(at) < -2
    assert height[inner & (from_bridge > 9)].max() == 0
    assert np.abs(height[inner & (from_bridge < 3)] - 3).max() < 0.3
    top, ground = (cells(grid(f"-surface {name} -tr 1 1 {source}")) for name in ("top", "ground"))
    assert np.allclose(height, top - ground)


def test_the_other_bands_agree() -> None:
    raster = grid(f"-surface ground -tr 1 1 -bands water,slope,cliff,error {RIVER.write(True)}")
    wet, slope, cliff, error = cells(raster)
    assert np.median(slope[wet > 0]) == pytest.approx(np.degrees(0.004), abs=0.1)
    assert not cliff[wet > 0].any() and np.allclose(error[wet > 0], 0.03, atol=0.015)
    wet, slope = cells(grid(f"-surface ground -tr 1 1 -bands water,slope {LAKE.write(True)}"))
    assert not slope[wet > 0].any() and np.median(slope[(wet == 0) & (beside(wet) > 0)]) > 3


def test_the_summary_tells_of_it_unless_it_is_turned_off() -> None:
    source = LAKE.write(classed=True)
    assert "water found: 1 flat and 0 falling" in run(f"{GROUND} {source} on.tif").stdout
    assert "water" not in run(f"-surface ground -water none {source} off.tif").stdout
    assert not cells(grid(f"{GROUND} -water none {source}"))[1].any()


@pytest.mark.parametrize("scene, rings", [(LAKE, 2), (RIVER, 1)])
def test_the_outlines_can_be_given_back(scene: Waterside, rings: int) -> None:
    source = scene.write(classed=True)
    z, wet = cells(grid(f"{GROUND} -water_outlines water.gpkg {source}"))
    package = ogr.Open("water.gpkg")
    (feature,) = package.GetLayer()
    polygon = feature.GetGeometryRef()
    assert polygon.IsValid() and polygon.Is3D() and polygon.GetGeometryCount() == rings
    assert feature["area"] == pytest.approx(wet.sum(), rel=0.03)
    again, wet_again = cells(grid(f"{GROUND} -water water.gpkg {source}"))
    assert np.array_equal(wet, wet_again) and np.abs(z - again)[wet > 0].max() < 0.01


def test_the_water_moves_with_the_points() -> None:
    source = f"-s_srs EPSG:32631 {LAKE.write(classed=True)}"
    area = cells(grid(f"{GROUND} {source}", "plain.tif"))[1].mean()
    gdal.Warp("like.tif", "plain.tif", dstSRS="EPSG:4326")
    for flags in "-like like.tif", "-t_srs EPSG:4326":
        z, wet = cells(grid(f"-surface ground -bands value,water {flags} {source}"))
        assert wet.mean() == pytest.approx(area, rel=0.05) and np.ptp(z[wet > 0]) == 0
