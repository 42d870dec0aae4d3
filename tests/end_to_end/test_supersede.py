# SPDX-License-Identifier: MIT
"""Under -supersede, each source replaces the later ones within its footprint."""

import json
from pathlib import Path

import numpy as np
import pytest

from program import Array, cells, centres, grid, refusal, run, warning
from scenes import Scene, box, rolling

JOB = "-txe 0 300 -tye 0 300 -tr 2 2 -supersede"


def dunes(x: Array, y: Array) -> Array:
    return np.asarray(np.sin(x / 15) * np.cos(y / 20))


def write(name: str, low: float, high: float, count: int, offset: float = 0) -> None:
    x, y = np.random.default_rng(count).uniform(low, high, (2, count))
    np.savetxt(name, np.c_[x, y, dunes(x, y) + offset])


def offsets(arguments: str) -> Array:
    raster = grid(f"{JOB} {arguments}")
    return cells(raster) - dunes(*centres(raster))


@pytest.mark.parametrize("new, old", [(8000, 10_000), (600, 30_000), (8000, 2000)])
def test_the_join_has_no_step_and_the_offset_is_reported(new: int, old: int) -> None:
    write("new.xyz", 100, 200, new)
    write("old.xyz", 0, 300, old, 0.6)
    offset = offsets("-report run.json new.xyz old.xyz")
    assert abs(offset[55:95, 55:95]).max() < 0.03
    assert abs(offset[10:-10, 10:25] - 0.6).max() < 0.05
    assert np.hypot(*np.gradient(offset, 2))[10:-10, 10:-10].max() < 0.13
    overlap, = json.loads(Path("run.json").read_text())["layers"][0]["overlaps"]
    assert overlap["source"] == "new.xyz"
    assert overlap["median_difference"] == pytest.approx(-0.6, abs=0.01)
    assert overlap["points_replaced"] == pytest.approx(old / 9, rel=0.2)
    assert np.array_equal(offsets("-max_memory 1M new.xyz old.xyz"), offset)


@pytest.mark.parametrize("old", range(10_001, 10_005))
def test_a_contour_that_crosses_the_join_is_not_taken_for_water(old: int) -> None:
    write("new.xyz", 100, 200, 2 * old)
    write("old.xyz", 0, 300, old, 0.6)
    assert np.hypot(*np.gradient(offsets("new.xyz old.xyz"), 2))[10:-10, 10:-10].max() < 0.06


def test_three_surveys_lie_in_their_order() -> None:
    write("best.xyz", 125, 175, 2000)
    write("middle.xyz", 50, 250, 8000, 1)
    write("oldest.xyz", 0, 300, 9000, 2)
    assert offsets("best.xyz middle.xyz oldest.xyz")[75, [75, 40, 4]] == pytest.approx(
        [0, 1, 2], abs=0.02)


def test_a_survey_far_from_the_others_changes_none_of_their_points() -> None:
    write("new.xyz", 0, 60, 2000)
    write("old.xyz", 150, 300, 4000, 5)
    offset = offsets("-report run.json new.xyz old.xyz")
    assert abs(offset[3:72, 78:147] - 5).max() < 0.05
    overlap, = json.loads(Path("run.json").read_text())["layers"][0]["overlaps"]
    assert (overlap["points_replaced"], overlap["median_difference"]) == (0, None)


@pytest.mark.parametrize("sounded, noise", [(70, 0), (45, 0), (55, 0.02)])
def test_a_lake_bed_rises_to_the_shore_of_an_elevation_model(sounded: int, noise: float) -> None:
    x, y = np.mgrid[1:300:2, 1:300:2].reshape(2, -1)
    z = 10 + np.maximum(np.hypot(x - 150, y - 150) - 80, 0) / 10
    np.savetxt("land.xyz", np.c_[x, y, z + np.random.default_rng(1).normal(0, noise, len(x))])
    x, y = np.mgrid[70:230:1, 70:230:10].reshape(2, -1)
    away = np.hypot(x - 150, y - 150)
    np.savetxt("bed.xyz", np.c_[x, y, 4 + 6 * (away / 80)**2][away < sounded])
    grid("-txe 0 300 -tye 0 300 -tr 2 2 land.xyz", "land.tif")
    raster = grid(f"{JOB} bed.xyz land.tif")
    away = np.hypot(*np.array(centres(raster)) - 150)
    truth = np.where(away < 80, 4 + 6 * (away / 80)**2, 2 + away / 10)
    error = abs(cells(raster) - truth)
    assert error[away < sounded - 10].max() < 0.05 + 2.5 * noise and error.max() < 0.7
    assert error[away > 82].max() < 0.05
    assert error[away > 88].max() < 0.02 + 5 * noise


def test_each_survey_has_its_own_ground_and_top() -> None:
    old = Scene(rolling, box(30, 30, 10, 10, 60), 60, 1, 0).points(1)[0]
    new = Scene(rolling, box(30, 30, 10, 10, 0), 60, 1, 0).points(2)[0]
    new[:, 2] = rolling(*new[:, :2].T)
    np.savetxt("old.xyz", old + (0, 0, 0.8))
    np.savetxt("new.xyz", new[abs(new[:, :2] - 30).max(axis=1) < 15])
    raster = grid("-supersede -surface ground,height -tr 1 1 new.xyz old.xyz")
    ground, height = cells(raster)
    offset = ground - rolling(*centres(raster))
    assert height.max() < 0.3 and abs(offset[20:40, 20:40]).max() < 0.1
    assert offset[2:5, 2:-2].mean() == pytest.approx(0.8, abs=0.05)


def test_likely_mistakes_are_pointed_out() -> None:
    write("new.xyz", 100, 200, 500, -90)
    write("old.xyz", 0, 300, 2000)
    assert "another datum" in warning(f"{JOB} new.xyz old.xyz")
    assert "the best survey first" in warning(f"{JOB} old.xyz new.xyz")
    grid("old.xyz", "model.tif")
    before = Path("model.tif").read_bytes()
    for sources in "new.xyz", "new.xyz ./new.xyz":
        assert "add DEST after it" in run(f"-supersede {sources} model.tif").stderr
    assert Path("model.tif").read_bytes() == before


def test_what_cannot_be_superseded_is_refused() -> None:
    write("new.xyz", 0, 10, 50)
    write("old.xyz", 0, 20, 60)
    assert "only one source" in warning("-supersede new.xyz")
    assert "period" in refusal("-supersede -a nlpum:period=360 new.xyz old.xyz")
    assert "of its own" in refusal("-supersede -surface ground -classified c.las new.xyz old.xyz")
