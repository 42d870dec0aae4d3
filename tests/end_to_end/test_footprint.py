# SPDX-License-Identifier: MIT
"""mask=footprint follows the survey's own outline, with no distance to choose."""

import numpy as np
import pytest

from program import Array, cells, centres, grid, run
from scenes import rolling

JOB = "-txe 0 300 -tye 0 300 -tr 3 3 in.xyz"
MASKED = f"-a nlpum:mask=footprint {JOB}"


def write(places: Array) -> None:
    np.savetxt("in.xyz", np.c_[places, rolling(*places.T)])


def outside_bend(x: Array, y: Array, turn: float) -> Array:
    """How far outside an L of 200 by 200, turned about the middle of the raster."""
    at = (x - 150 + 1j * (y - 150)) * np.exp(1j * turn)
    return np.asarray(np.maximum(np.maximum(abs(at.real), abs(at.imag)) - 100,
                                 np.minimum(at.real, at.imag) + 20))


@pytest.mark.parametrize("count, turn", [(1500, 0.5), (12_000, 0), (150_000, 2)])
def test_a_bend_is_followed_and_a_hole_is_filled(count: int, turn: float) -> None:
    places = np.random.default_rng(count).uniform(0, 300, (count, 2))
    x, y = places.T
    is_lake = abs((x - 150 + 1j * (y - 150)) * np.exp(1j * turn) + 60 + 60j) < 18
    write(places[(outside_bend(x, y, turn) < 0) & ~is_lake])
    raster, spacing = grid(MASKED), 300 / count**0.5
    masked, beyond = cells(raster), outside_bend(*centres(raster), turn)
    assert np.isnan(masked[beyond > 3 + 3 * spacing]).all()
    assert np.isfinite(masked[beyond < -2.5 * spacing]).all()
    kept = np.isfinite(masked)
    assert np.array_equal(masked[kept], cells(grid(JOB, "whole.tif"))[kept])
    assert np.array_equal(cells(grid(f"-max_memory 1M {MASKED}", "capped.tif")), masked, True)


def test_sites_of_unlike_density_stay_apart() -> None:
    random = np.random.default_rng(1)
    write(np.vstack([random.uniform(10, 70, (5000, 2)), random.uniform(170, 290, (150, 2))]))
    kept = np.isfinite(cells(grid(MASKED)))[::-1]
    assert kept[5:22, 5:22].all() and kept[66:88, 66:88].all()
    assert not kept[27:54].any() and not kept[:, 27:54].any()


def test_the_ground_between_ship_tracks_is_kept() -> None:
    along, line = np.meshgrid(np.arange(30, 270, 0.5), np.arange(60, 241, 20))
    write(np.c_[along.ravel(), (line + np.sin(along / 9 + line)).ravel()])
    kept = np.isfinite(cells(grid(MASKED)))
    assert kept[22:78, 14:86].all() and not kept[:17].any() and not kept[:, :8].any()


@pytest.mark.parametrize("count", [1, 2, 3, 40])
def test_every_point_of_a_line_keeps_its_cell(count: int) -> None:
    along = np.linspace(100, 200, count)
    write(np.c_[along, along])
    places = (along // 3).astype(int)
    assert np.isfinite(cells(grid(MASKED))[::-1][places, places]).all()


def test_the_summary_names_the_mask_only_where_much_is_outside() -> None:
    places = np.random.default_rng(1).uniform(0, 300, (5000, 2))
    write(places)
    assert "mask=footprint" not in run(f"{JOB} out.tif").stdout
    write(places[places.min(axis=1) < 60])
    assert "far outside the survey; -a nlpum:mask=footprint" in run(f"{JOB} out.tif").stdout
    assert "far outside" not in run(f"{MASKED} out.tif").stdout
