# SPDX-License-Identifier: MIT
"""Covariates, transforms, values that pile up at 0, and directions."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal, osr

from program import Array, cells, centres, grid, refusal, run, warning

SQUARE = "-txe 0 100 -tye 0 100 -tr 2 2"


def hills(x: Array, y: Array) -> Array:
    """Too fine for a few hundred points to show."""
    return np.asarray(500 + 300 * np.sin(x / 2.3) * np.cos(y / 1.9))


def warmth(x: Array, y: Array) -> Array:
    return 20 + x / 50 - 0.0065 * hills(x, y)


def write_raster(name: str, values: Array, corner: tuple[float, float] = (0, 100),
                 cell: float = 2, epsg: int = 0) -> None:
    raster = gdal.GetDriverByName("GTiff").Create(name, *values.shape[::-1], 1, gdal.GDT_Float64)
    raster.SetGeoTransform((corner[0], cell, 0, corner[1], 0, -cell))
    if epsg:
        raster.SetProjection(f"EPSG:{epsg}")
    raster.GetRasterBand(1).SetNoDataValue(-9999)
    raster.GetRasterBand(1).WriteArray(values)
    raster.FlushCache()


def write_table(**columns: Any) -> None:
    np.savetxt("in.csv", np.column_stack(list(columns.values())), delimiter=",",
               header=",".join(columns), comments="")


def layer_report() -> Any:
    return json.loads(Path("report.json").read_text())["layers"][0]


X, Y = np.meshgrid(np.arange(1.0, 100, 2), np.arange(99.0, 0, -2))


def stations(count: int = 200) -> tuple[Array, Array]:
    """Centres of cells of hills.tif, which this writes."""
    write_raster("hills.tif", hills(X, Y))
    chosen = np.random.default_rng(1).choice(X.size, count, replace=False)
    return X.flat[chosen], Y.flat[chosen]


@pytest.mark.parametrize("count", [12, 60])
def test_a_covariate_gives_the_detail_between_the_points(count: int) -> None:
    x, y = stations(count)
    write_table(x=x, y=y, z=warmth(x, y))
    result = run(f"{SQUARE} -covariate hills.tif -validate -report report.json in.csv out.tif")
    assert "covariate hills.tif: slope -0.006" in result.stdout + result.stderr
    assert abs(cells(gdal.Open("out.tif")) - warmth(X, Y)).mean() < 1 / count
    assert layer_report()["covariates"][0]["slope"] == pytest.approx(-0.0065, rel=0.05)
    assert layer_report()["validation"]["rmse"] < 2 / count


def test_a_useless_covariate_is_ignored() -> None:
    x, y = stations()
    write_raster("static.tif", np.random.default_rng(2).normal(size=X.shape))
    write_table(x=x, y=y, z=warmth(x, y))
    for useful in ("", "-covariate hills.tif"):
        without = cells(grid(f"{SQUARE} {useful} in.csv"))
        offered = grid(f"{SQUARE} -covariate static.tif {useful} -report report.json in.csv")
        assert (cells(offered) == without).all()
        assert not layer_report()["covariates"][0]["used"]


def test_the_slope_varies_across_a_region_and_the_error_band_is_true() -> None:
    def inverted(x: Array, y: Array) -> Array:
        return np.asarray((hills(x, y) - 500) * (x - 50) / 5000)

    x, y = stations(400)
    write_table(x=x, y=y, z=inverted(x, y) + np.random.default_rng(2).normal(0, 0.1, len(x)))
    value, error = cells(grid(f"{SQUARE} -covariate hills.tif -bands value,error in.csv"))
    miss = np.sqrt(np.mean((value - inverted(X, Y)) ** 2))
    assert miss < 0.1 and miss / 2 < error.mean() < 3 * miss


def test_a_covariate_may_have_another_crs_and_resolution() -> None:
    def ridges(lon: Array, lat: Array) -> Array:
        return np.asarray(np.sin(lon * 3e4) + np.cos(lat * 3e4))

    step = 5e-6
    lon, lat = np.meshgrid(15 + step * (np.arange(200) + 0.5), step * (199.5 - np.arange(200)))
    write_raster("ridges.tif", ridges(lon, lat), (15, 200 * step), step, 4326)
    systems = [osr.SpatialReference(osr.GetUserInputAsWKT(name))
               for name in ("EPSG:32633", "OGC:CRS84")]
    places = osr.CoordinateTransformation(*systems).TransformPoints(
        np.column_stack([X.ravel() + 500_000, Y.ravel()]))
    truth = 3 * ridges(*np.array(places).T[:2])
    write_table(x=X.flat[::23] + 500_000, y=Y.flat[::23], z=truth[::23])
    raster = grid("-txe 500000 500100 -tye 0 100 -tr 2 2 -a_srs EPSG:32633 "
                  "-covariate ridges.tif in.csv")
    assert abs(cells(raster).ravel() - truth).max() < 0.05


def test_missing_covariates_are_counted_and_a_field_fills_them() -> None:
    x, y = stations()
    write_raster("hills.tif", np.where(X < 10, -9999, hills(X, Y)))
    mast = np.random.default_rng(2).uniform(0, 200, len(x))
    flags = f"{SQUARE} -zfield t -covariate hills.tif -bands value,error -report report.json in.csv"
    write_table(x=x, y=y, t=warmth(x, y))
    assert f"covariate has no value: {(x < 10).sum()};" in warning(flags)
    assert layer_report()["covariates"][0]["cells_without_value"] == (X < 10).sum()
    assert (np.isnan(cells(gdal.Open("out.tif"))) == (X < 10)).all()

    write_table(x=x, y=y, t=warmth(x, y) - 0.0065 * mast, height=hills(x, y) + mast)
    value = cells(grid(f"-covariate_field height {flags}"))[0]
    assert abs(value - warmth(X, Y))[X > 10].max() < 0.01
    assert layer_report()["covariates"][0]["points_without_value"] == 0


@pytest.mark.parametrize("model", ["-covariate hills.tif", "-a nlpum:period=1"])
def test_points_in_files_give_the_same_cells_and_figures(model: str) -> None:
    x, y = stations(2400)
    write_table(x=x, y=y, z=warmth(x, y) if "hills" in model else x / 60)
    flags = f"-txe 0 100 -tye 0 100 -tr 10 10 {model} -report report.json in.csv"
    held = cells(grid(flags)), layer_report()
    stored = cells(grid(f"-max_memory 200K {flags}")), layer_report()
    assert (held[0] == stored[0]).all() and held[1] == stored[1]


def test_logs_keep_skewed_values_positive_with_errors_in_their_own_units() -> None:
    x, y = stations()
    scatter = np.random.default_rng(2).normal(0, 0.1, len(x))
    write_table(x=x, y=y, z=np.exp(x / 10 + scatter))
    value, error, slope = cells(
        grid(f"{SQUARE} -a nlpum:transform=log -bands value,error,slope in.csv"))
    assert np.allclose(value, np.exp(X / 10), rtol=0.2)
    assert 0.005 < (error / value).min() and (error / value).max() < 0.2
    assert np.median(np.tan(np.radians(slope)) / value) == pytest.approx(0.1, rel=0.1)

    write_table(x=x, y=y, z=np.exp(hills(x, y) / 100 + scatter))
    grid(f"{SQUARE} -covariate hills.tif -report report.json in.csv")
    assert layer_report()["transform"] == "log"


def test_showers_stay_above_zero_with_no_cliffs_and_a_coast_keeps_its_own() -> None:
    x, y = stations(300)
    rain = np.round(np.maximum(70 * np.exp(-((x - 40) ** 2 + (y - 60) ** 2) / 90) - 3, 0), 1)
    write_table(x=x, y=y, z=rain)
    value, cliff = cells(grid(f"{SQUARE} -bands value,cliff in.csv"))
    assert value.min() == 0 and value.max() > 0.95 * rain.max() and not cliff.any()
    assert cells(grid(f"{SQUARE} -a nlpum:transform=none in.csv")).min() < 0

    write_table(x=x, y=y, z=np.where(x > 50, 30 + y / 10, 0))
    assert cells(grid(f"{SQUARE} -bands cliff in.csv")).max() > 30


def test_a_slope_that_ends_at_zero_runs_on_below_it() -> None:
    write_table(x=X[::5, ::5].ravel(), y=Y[::5, ::5].ravel(), z=X[::5, ::5].ravel() - 1)
    raster = grid("-txe -2 90 -tye 10 90 -tr 2 2 in.csv")
    assert np.allclose(cells(raster), centres(raster)[0] - 1, atol=0.1)


def test_directions_pass_through_north() -> None:
    x, y = stations(40)
    write_table(x=x, y=y, z=(x - 50) % 360)
    run(f"{SQUARE} -a nlpum:period=360 -bands value,error -validate -report report.json "
        "in.csv out.tif").check_returncode()
    value, error = cells(gdal.Open("out.tif"))
    assert abs(value - (X - 50) % 360).max() < 4 and error.max() < 8
    assert layer_report()["validation"]["rmse"] < 2


@pytest.mark.parametrize("flags, message", [
    ("-covariate absent.tif", "absent.tif"),
    ("-covariate far.tif", "far.tif has no value at any point of in.csv"),
    ("-covariate_field z", "needs a -covariate"),
    ("-covariate hills.tif -covariate_field height", "-covariate_field height: in.csv"),
    ("-covariate hills.tif -a linear", "needs -a nlpum"),
    ("-covariate hills.tif -surface ground", "cannot be combined with -surface"),
    ("-covariate hills.tif -a nlpum:outliers=reject", "outliers=reject"),
    ("-covariate hills.tif -report hills.tif", "would replace hills.tif"),
    ("-a nlpum:transform=log", "in.csv has a value of 0, which has no log; use transform=sqrt"),
    ("-a nlpum:period=360:min=0", "directions have no order"),
    ("-a nlpum:period=360 -bands slope", "no slope"),
])
def test_refusals(flags: str, message: str) -> None:
    x, y = stations()
    write_raster("far.tif", X, (1000, 100))
    write_table(x=x, y=y, z=x - 1)
    assert message in refusal(f"{SQUARE} {flags} in.csv")


def test_the_output_may_not_replace_a_covariate() -> None:
    x, y = stations()
    write_table(x=x, y=y, z=x)
    assert run(f"{SQUARE} -covariate hills.tif in.csv hills.tif").returncode != 0
    assert (cells(gdal.Open("hills.tif")) == hills(X, Y)).all()
