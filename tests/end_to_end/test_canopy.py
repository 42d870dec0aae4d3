# SPDX-License-Identifier: MIT
"""-surface top and height follow what is seen from above, and rest on the ground."""

import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from program import Array, cells, centres, grid, run
from scenes import SCENES, Scene, box, crowns, highest, nothing, rolling

WINDOW = "-txe 0 60 -tye 0 60 -tr 1 1"


def around(values: Array, side: int) -> Array:
    """Each cell's square of neighbours, along the last two axes."""
    return sliding_window_view(np.pad(values, side // 2, "edge"), (side, side))


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("density", [2, 8])
def test_crowns_have_no_pits_and_no_birds(density: float, seed: int) -> None:
    scene = Scene(rolling, crowns(rolling, 60, 80), 80, density, 1 / 3)
    points = scene.points(seed)[0]
    points[::1500, 2] += 60
    np.savetxt("in.xyz", points)
    raster = grid("-surface top -txe 0 80 -tye 0 80 -tr 0.5 0.5 in.xyz")
    top = scene.top(*centres(raster))
    # No method can place a rim more closely than the points lie.
    lowest_near = around(top, 3).min(axis=(2, 3))
    assert (cells(raster) < lowest_near - 2)[lowest_near > 0].mean() < 0.01
    assert cells(raster).max() < top.max() + 2


def test_roofs_keep_their_eaves_despite_points_on_the_walls() -> None:
    scene = Scene(rolling, box(30, 30, 24, 14, 58, 0.5), 60, 8)
    random = np.random.default_rng(1)
    wall = (random.uniform(-12, 12, 900) + 6.9j) * np.exp(-0.3j) + 30 + 30j
    np.savetxt("in.xyz", np.r_[scene.points(1)[0],
                               np.c_[wall.real, wall.imag, random.uniform(51, 58, 900)]])
    raster = grid("-surface top -txe 0 60 -tye 0 60 -tr 0.25 0.25 in.xyz")
    truth = np.maximum(scene.top(*centres(raster)), rolling(*centres(raster)))
    is_at_wall = np.ptp(around(truth, 5), axis=(2, 3)) > 3
    assert (abs(cells(raster) - truth)[~is_at_wall] > 1).mean() < 0.001


def test_height_is_top_less_ground_on_the_same_cells() -> None:
    np.savetxt("in.xyz", SCENES["wooded cliff"].points(1)[0])
    ground, top, height = (grid(f"-surface {name} -tr 1 1 in.xyz", f"{name}.tif")
                           for name in ("ground", "top", "height"))
    assert ground.GetGeoTransform() == top.GetGeoTransform() == height.GetGeoTransform()
    assert np.array_equal(cells(height), cells(top) - cells(ground))
    assert cells(height).max() > 20 and cells(height).min() == 0


def level(x: Array, y: Array) -> Array:
    return 0 * x + 50


def write_shed(name: str = "in.xyz", pitch: float = 0) -> Array:
    """A roof at least 8 m above level ground, in the middle of WINDOW."""
    points = Scene(level, box(30, 30, 24, 20, 58, pitch), 60, 4).points(1)[0]
    np.savetxt(name, points, "%.4f")
    return points


@pytest.mark.parametrize("density", [1, 4, 16])
def test_crowns_stay_apart_and_keep_their_tips(density: float) -> None:
    def cones(x: Array, y: Array) -> Array:
        away = np.hypot(x % 8 - 4, y % 8 - 4)
        return np.where(away < 3.2, 70 - 3 * away, nothing(x, y))
    points = Scene(level, cones, 48, density).points(1)[0]
    np.savetxt("in.xyz", points)
    height = cells(grid("-surface height -txe 0 48 -tye 0 48 -tr 0.25 0.25 in.xyz"))[::-1]
    tips = np.zeros((6, 6))
    np.maximum.at(tips, tuple((points[:, 1::-1].T // 8).astype(int)), points[:, 2] - 50)
    assert np.median(abs(height.reshape(6, 32, 6, 32).max(axis=(1, 3)) - tips)) < 0.3
    assert np.median(height[16::32, 32::32]) < 5  # Between two crowns, whose rims are 10 m high.


def test_repeated_tiles_and_a_pole_change_nothing_around() -> None:
    points = write_shed()
    once = cells(grid(f"-surface top {WINDOW} in.xyz"))
    assert np.allclose(cells(grid(f"-surface top {WINDOW} in.xyz in.xyz")), once, atol=1e-6)
    turn, up = np.random.default_rng(1).random((2, 200_000))
    pole = np.c_[8.5 + 0.15 * np.cos(7 * turn), 8.5 + 0.15 * np.sin(7 * turn), 50 + 8 * up]
    np.savetxt("pole.xyz", np.r_[points, pole], "%.4f")
    top = cells(grid(f"-surface top {WINDOW} pole.xyz"))
    assert top[51, 8] > 57 and abs(top - once)[:45].mean() < 0.05


def test_nothing_stands_far_from_the_returns() -> None:
    points = write_shed()
    np.savetxt("half.xyz", points[points[:, 0] < 30])
    height = cells(grid(f"-surface height {WINDOW} half.xyz"))
    assert height[30, 28] == pytest.approx(8, abs=0.2) and height[:, 41:].max() == 0


@pytest.mark.parametrize("flags", ["", "-max_memory 1M"])
def test_a_breakline_belongs_to_the_surface_that_it_lies_on(flags: str) -> None:
    write_shed()
    Path("ditch.bln").write_text("2,1\n0,30.5,49\n60,30.5,49\n")
    top = cells(grid(f"{flags} -surface top -breaklines ditch.bln {WINDOW} in.xyz"))
    assert top[29, [5, 30]] == pytest.approx([49, 58], abs=0.1)
    Path("ridge.bln").write_text("2,1\n25,30.5,59\n35,30.5,59\n")
    height = cells(grid(f"{flags} -surface height -breaklines ridge.bln {WINDOW} in.xyz"))
    assert height[29, 30] == pytest.approx(9, abs=0.1)


@pytest.mark.parametrize("in_degrees", [False, True])
def test_height_has_a_slope_an_aspect_and_a_curvature(in_degrees: bool) -> None:
    def ramp(x: Array, y: Array) -> Array:
        return 0.1 * y

    def roof(x: Array, y: Array) -> Array:
        return np.where(np.hypot(x - 30, y - 30) < 12, ramp(x, y) + 8 + 0.25 * (x - 30), -1e3)
    x, y = np.random.default_rng(1).uniform(0, 60, (2, 8000))
    points = np.c_[x, y, highest(ramp, roof)(x, y)]
    np.savetxt("in.xyz", points / [111195 / 2, 111195, 1] + [9, 60, 0] if in_degrees else points)
    crs = "-s_srs EPSG:4326" * in_degrees
    bands = cells(grid(f"{crs} -surface height -bands slope,aspect,curvature -outsize 9 9 in.xyz"))
    assert bands[:, 4, 4] == pytest.approx([np.degrees(np.arctan(0.25)), 270, 0], abs=0.1)


def test_height_is_validated_as_a_height() -> None:
    write_shed()
    printed = run(f"-surface height -validate -residuals r.csv {WINDOW} in.xyz out.tif").stdout
    rows = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    residual, predicted = np.array([(row["residual"], row["predicted"]) for row in rows], float).T
    assert "leave-one-out" in printed and np.median(abs(residual)) < 0.05
    assert np.percentile(predicted, [10, 95]) == pytest.approx([0, 8], abs=0.1)


def test_a_top_needs_no_ground() -> None:
    Path("few.xyz").write_text("0 0 1\n4 0 1\n0 4 1\n")
    assert np.allclose(cells(grid("-surface top few.xyz")), 1)
