# SPDX-License-Identifier: MIT
"""The figures of -validate are those of the surface that is written."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from program import Array, cells, centres, grid, plane, refusal, run


def hills(x: Array, y: Array) -> Array:
    """Waves of all lengths, so that a wider gap always costs accuracy."""
    random = np.random.default_rng(6)
    total = np.zeros_like(x)
    for length in np.geomspace(20, 1000, 80):
        angle, phase = random.uniform(0, 2 * np.pi, 2)
        along = x * np.cos(angle) + y * np.sin(angle)
        total += length / 1000 * np.sin(2 * np.pi * along / length + phase)
    return total


def tracks() -> Array:
    """Eleven tracks, 100 apart."""
    x, y = np.meshgrid(np.arange(0, 1001, 5.0), np.arange(0, 1001, 100.0))
    y += 2 * np.sin(x / 30 + y)
    return np.column_stack([x.ravel(), y.ravel(), hills(x, y).ravel()])


def validate(points: Array, flags: str = "", size: str = "-outsize 100 100"
             ) -> tuple[list[str], Any]:
    np.savetxt("in.xyz", points, "%.12g")
    result = run(f"-q {size} -validate -report run.json {flags} in.xyz out.tif")
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines(), json.loads(Path("run.json").read_text())["layers"][0]


def predictions() -> Array:
    return np.loadtxt("r.csv", delimiter=",", skiprows=1, usecols=3)


def test_a_prediction_is_the_cell_of_a_raster_made_without_the_point() -> None:
    x, y = np.random.default_rng(7).uniform(0, 1000, (2, 150))
    outside_gap = np.hypot(x - 500, y - 500) > 330
    # The first point stands alone in the gap, and the second far outside the others.
    x, y = np.append([500, 1600], x[outside_gap]), np.append([500, 400], y[outside_gap])
    points = np.column_stack([x, y, hills(x, y)])
    validate(points, "-residuals r.csv", "-tr 10 10")
    for i, predicted in enumerate(predictions()[:6]):
        np.savetxt("rest.xyz", np.delete(points, i, axis=0), "%.12g")
        window = f"-txe {x[i] - 5} {x[i] + 5} -tye {y[i] - 5} {y[i] + 5} -outsize 1 1"
        assert run(f"{window} rest.xyz cell.tif").returncode == 0
        assert predicted == pytest.approx(cells(gdal.Open("cell.tif")).item(), abs=1e-3)


def test_stretches_tell_the_error_between_tracks_and_single_points_do_not() -> None:
    lines, layer = validate(tracks())
    raster = gdal.Open("out.tif")
    true_error = np.sqrt(np.mean((cells(raster) - hills(*centres(raster)))**2))
    beside, between = layer["validation"], layer["validation_between_lines"]
    assert beside["rmse"] < 0.4 * true_error
    assert 0.8 * true_error < between["rmse"] < 1.5 * true_error
    assert between["stretch_length"] == pytest.approx(100, rel=0.1)
    assert lines[0].startswith(f"leave-one-out, 2211 points: RMSE {beside['rmse']:.4g}, ")
    assert lines[1].startswith(f"between the lines, with stretches {between['stretch_length']:.4g} "
                               f"long left out, 2211 points: RMSE {between['rmse']:.4g}, ")
    assert "leave-one-out holds only beside them" in lines[2]


def test_scattered_points_get_one_figure() -> None:
    x, y = np.random.default_rng(8).uniform(0, 1000, (2, 3000))
    lines, layer = validate(np.column_stack([x, y, hills(x, y)]))
    assert len(lines) == 1 and layer["validation_between_lines"] is None


def test_the_figures_do_not_depend_on_the_order_of_the_points() -> None:
    points = tracks()
    assert validate(np.random.default_rng(9).permutation(points)) == validate(points)


def test_stretches_of_longitude_and_latitude_are_in_metres() -> None:
    degrees = tracks() * [2 / 111_195, 1 / 111_195, 1] + [10, 60, 0]
    lines, layer = validate(degrees, "-a_srs EPSG:4326")
    assert layer["validation_between_lines"]["stretch_length"] == pytest.approx(100, rel=0.1)
    assert " m long left out" in lines[1]


def test_the_poles_do_not_lengthen_the_stretches_of_a_global_survey() -> None:
    x, y = np.mgrid[-180:180:3, -90:91:30].reshape(2, -1)
    z = np.cos(np.radians(y)) * np.sin(np.radians(x))
    _, layer = validate(np.column_stack([x, y, z]), "-a_srs EPSG:4326")
    between = layer["validation_between_lines"]
    # The rows are 30 degrees apart, but each pole is one point, with wider gaps round it.
    assert 30 < between["stretch_length"] / 111_195 < 60


def test_a_sample_stands_for_a_large_survey_unless_all_residuals_are_wanted() -> None:
    random = np.random.default_rng(10)
    x, y = (axis.ravel() + random.uniform(0, 0.5, axis.size) for axis in np.mgrid[:250, :250])
    points = np.column_stack([x, y, plane(x, y) + random.normal(0, 1, len(x))])
    sample = validate(points)[1]["validation"]
    whole = validate(points, "-residuals r.csv")[1]["validation"]
    assert 50_000 <= sample["points"] < 55_000 and whole["points"] == len(points)
    assert sample["rmse"] == pytest.approx(whole["rmse"], rel=0.01)
    assert len(predictions()) == len(points)


def test_predictions_are_bounded_as_the_cells_are() -> None:
    validate(tracks(), "-a nlpum:min=-0.5:max=0.5 -residuals r.csv")
    assert (predictions().min(), predictions().max()) == (-0.5, 0.5)


def test_two_positions_predict_each_other_and_one_is_refused() -> None:
    Path("in.xyz").write_text("0 0 1\n0 0 3\n9 9 7\n")
    grid("-residuals r.csv in.xyz")
    assert list(predictions()) == [7, 7, 2]
    Path("in.xyz").write_text("0 0 1\n0 0 3\n")
    assert "two positions or more" in refusal("-validate -txe 0 1 -tye 0 1 in.xyz")
