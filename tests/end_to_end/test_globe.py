# SPDX-License-Identifier: MIT
"""Points all round the globe give a raster with no seam at the date line or the poles."""

import numpy as np
import pytest
from program import Array, cells, centres, grid

GLOBE = "-s_srs EPSG:4326 -tye -90 90 -tr 1 1 globe.xyz"


def field(longitude: Array, latitude: Array) -> Array:
    lon, lat = np.radians(longitude), np.radians(latitude)
    return np.asarray(1000 * (np.cos(lat) * np.sin(lon + 0.7) + np.sin(lat) / 2))


def write_globe(seed: int, count: int) -> Array:
    random = np.random.default_rng(seed)
    lon, lat = random.uniform(-180, 180, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))
    np.savetxt("globe.xyz", np.c_[lon, lat, field(lon, lat)])
    return np.c_[lon, lat]


@pytest.mark.parametrize("seed, count, bound", [(1, 600, 10), (2, 600, 10), (3, 30000, 0.15)])
def test_the_error_is_small_everywhere(seed: int, count: int, bound: float) -> None:
    write_globe(seed, count)
    raster = grid(f"-txe -180 180 {GLOBE}")
    assert abs(cells(raster) - field(*centres(raster))).max() < bound


def test_cells_do_not_depend_on_the_window_or_the_memory_cap() -> None:
    write_globe(4, 5000)
    whole = cells(grid(f"-txe -180 180 {GLOBE}"))
    assert np.array_equal(cells(grid(f"-max_memory 1M -txe -180 180 {GLOBE}")), whole)
    assert np.allclose(cells(grid(f"-txe 0 360 {GLOBE}")), np.roll(whole, 180, 1), atol=1e-3)


def test_slope_aspect_and_distance_are_true_at_the_seams() -> None:
    lon, lat = np.radians(write_globe(5, 3000)).T
    raster = grid(f"-txe -180 180 -bands slope,aspect,distance {GLOBE} -tr 4 4")
    slope, aspect, distance = cells(raster)
    x, y = centres(raster)
    east = (field(x + 1e-4, y) - field(x, y)) / np.cos(np.radians(y)) / 11.1195
    north = (field(x, y + 1e-4) - field(x, y)) / 11.1195
    rise = np.tan(np.radians(slope))
    assert np.hypot(rise * np.sin(np.radians(aspect)) + east,
                    rise * np.cos(np.radians(aspect)) + north).max() < 0.05 * rise.max()
    x, y = np.radians(x)[..., None], np.radians(y)[..., None]
    nearest = (np.sin(y) * np.sin(lat) + np.cos(y) * np.cos(lat) * np.cos(x - lon)).max(axis=2)
    assert np.allclose(distance, np.degrees(np.arccos(nearest)), rtol=0.1)
