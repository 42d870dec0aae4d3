# SPDX-License-Identifier: MIT
"""-validate, -residuals, -report, outliers=, -noise_field and -decimal."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from layers import write_layers
from program import Array, cells, centres, grid, plane, refusal, run, write_plane

GRID = "-txe 0 10 -tye 0 10 -outsize 40 40"


def save(path: str, rows: Array, header: str = "x,y,z") -> None:
    np.savetxt(path, rows, delimiter=",", header=header, comments="")


def table(path: str) -> dict[str, Array]:
    dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
    rows = [feature.items() for feature in dataset.GetLayer(0)]
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def report() -> Any:
    return json.loads(Path("run.json").read_text())


def cliff(x: Array, y: Array) -> Array:
    return np.sin(x / 2) + np.cos(y / 3) + 5 * (x + 0.3 * y > 6.5)


def write_spikes() -> tuple[Array, Array]:
    """1% lone spikes, half of them within three point spacings of the cliff."""
    x, y = np.random.default_rng(3).uniform(0, 10, (2, 2000))
    away = np.abs(x + 0.3 * y - 6.5)
    spikes = np.zeros(len(x))
    for zone, rise in [(away < 0.7, 30), (away > 0.7, -30)]:
        for _ in range(10):
            gaps = np.hypot(x[:, None] - x[spikes != 0], y[:, None] - y[spikes != 0])
            spikes[np.flatnonzero(zone & (gaps > 0.7).all(axis=1))[0]] = rise
    points = np.column_stack([x, y, cliff(x, y) + spikes])
    save("spikes.csv", points)
    return points, spikes


def test_a_raised_point_on_a_plane_has_its_rise_as_residual() -> None:
    points = write_plane()
    points[50, 2] += 70
    save("in.csv", points)
    grid("-residuals r.csv in.csv")
    found = table("r.csv")
    assert list(found) == ["x", "y", "z", "predicted", "residual", "outlier", "layer"]
    np.testing.assert_allclose(np.column_stack([found[name] for name in "xyz"]), points)
    assert found["residual"][50] == pytest.approx(70, abs=1e-3)
    assert list(np.flatnonzero(found["outlier"])) == [50]


def test_figures_are_those_of_the_residuals_and_find_known_noise() -> None:
    rng = np.random.default_rng(4)
    x, y = rng.uniform(0, 10, (2, 1000))
    save("in.csv", np.column_stack([x, y, plane(x, y) + rng.normal(0, 0.5, len(x))]))
    result = run(f"{GRID} -validate -residuals r.csv -report run.json in.csv out.tif")
    misses = table("r.csv")["residual"]
    rmse, mean, bias = np.sqrt(np.mean(misses**2)), np.abs(misses).mean(), misses.mean()
    high = np.sort(np.abs(misses))[949]
    assert report()["layers"][0]["validation"] == pytest.approx(
        {"points": 1000, "rmse": rmse, "mean_error": mean, "bias": bias, "percentile_95": high})
    assert (f"1000 points: RMSE {rmse:.4g}, mean error {mean:.4g}, bias {bias:.4g}, "
            f"95th percentile {high:.4g}\n") in result.stdout
    assert 0.47 < rmse < 0.58
    np.testing.assert_array_equal(cells(gdal.Open("out.tif")),
                                  cells(grid(f"{GRID} in.csv", "plain.tif")))


def test_spikes_beside_a_cliff_are_rejected_and_the_cliff_is_not() -> None:
    points, spikes = write_spikes()
    result = run(f"{GRID} -a nlpum:outliers=reject -residuals r.csv -report run.json "
                 "spikes.csv out.tif")
    assert "outliers left out: 20\n" in result.stdout
    assert report()["layers"][0]["rejected"] == 20
    found = table("r.csv")
    np.testing.assert_array_equal(found["outlier"], spikes != 0)
    np.testing.assert_allclose(found["z"], points[:, 2])
    assert np.median(np.abs(found["residual"] - spikes)[spikes != 0]) < 0.01
    save("clean.csv", points[spikes == 0])
    np.testing.assert_array_equal(cells(gdal.Open("out.tif")),
                                  cells(grid(f"{GRID} clean.csv", "clean.tif")))


@pytest.mark.parametrize("name", ["r.gpkg", "r.shp", "r.geojson"])
def test_residuals_have_the_crs_and_replace_earlier_ones(name: str) -> None:
    points = write_plane()
    grid(f"-a_srs EPSG:32631 -residuals {name} plane.csv")
    grid(f"-a_srs EPSG:28992 -residuals {name} plane.csv")
    dataset = gdal.OpenEx(name)
    layer = dataset.GetLayer(0)
    assert layer.GetSpatialRef().GetAuthorityCode(None) == "28992"
    np.testing.assert_allclose([f.geometry().GetPoint_2D() for f in layer], points[:, :2])
    # The first four are the corners, beyond which the surface of the others levels off.
    np.testing.assert_allclose(table(name)["residual"][4:], 0, atol=1e-4)


def test_each_layer_is_validated_by_itself() -> None:
    write_layers()
    grid(f"{GRID} -l wells -l shapes -residuals r.csv -report run.json in.gpkg")
    layers = report()["layers"]
    assert [layer["name"] for layer in layers] == ["wells", "shapes"]
    assert list(np.bincount(table("r.csv")["layer"].astype(int))) == [0, 80, layers[1]["points"]]


def test_report_has_counts_choices_and_grid() -> None:
    Path("in.csv").write_text("x,y,z\n0,0,1\n0,0,3\n9,0,2\n0,9,4\n5,5,NA\n6,6,-9999\n")
    run(f"{GRID} -a nlpum:duplicates=max -srcnodata -9999 -report run.json in.csv out.tif")
    found = report()
    assert (found["format_version"], found["sources"]) == (1, ["in.csv"])
    assert found["choices"]["duplicates"] == "max"
    assert tuple(found["grid"]["geotransform"]) == gdal.Open("out.tif").GetGeoTransform()
    keys = ["skipped", "points", "repeats", "rejected", "validation"]
    assert [found["layers"][0][key] for key in keys] == [2, 4, 1, 0, None]


@pytest.mark.parametrize("flags, message", [
    ("-residuals ./plane.csv", "would replace plane.csv"),
    ("-residuals other.csv", "holds other data"),
    ("-residuals r.json -report ./r.json", "would replace"),
    ("-residuals r.nothing", "no vector format"),
    ("-residuals absent/r.csv", "cannot write absent/r.csv"),
    ("-report absent/r.json", "cannot write absent/r.json"),
    ("-report other.csv", "in .json"),
    ("-report out.tif", "would replace out.tif"),
    ("-validate -a nlpum:method=paper", "method=adaptive"),
    ("-noise_field sd -a invdist", "method=adaptive"),
])
def test_bad_requests_are_refused_before_reading(flags: str, message: str) -> None:
    for name in ["plane.csv", "other.csv"]:
        Path(name).write_text("x,y,z\n0,0,1\n1,1,broken\n")
    assert message in refusal(f"{flags} plane.csv")


def test_a_file_behind_a_source_is_not_replaced() -> None:
    write_plane()
    grid("-residuals r.shp plane.csv")
    Path("in.vrt").write_text('<OGRVRTDataSource><OGRVRTLayer name="r"><SrcDataSource>r.shp'
                              "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
    assert "part of the source" in refusal("-zfield z -residuals r.shp in.vrt")


def test_a_failed_run_leaves_side_files_alone() -> None:
    write_plane()
    Path("run.json").write_text("earlier")
    refusal("-of PNG -ot Byte -outsize 2000000 1 -residuals r.csv -report run.json plane.csv")
    assert Path("run.json").read_text() == "earlier"


def two_surveys() -> Array:
    rng = np.random.default_rng(5)
    x, y = rng.uniform(0, 10, (2, 600))
    noise = np.where(np.arange(len(x)) % 2 == 0, 0.01, 1)
    return np.column_stack([x, y, np.sin(x) * np.cos(y / 2) + rng.normal(0, noise), noise])


def test_noise_field_lets_the_better_survey_lead_in_text_and_ogr() -> None:
    save("in.csv", two_surveys(), "x,y,z,sd")
    raster = grid(f"{GRID} -noise_field sd in.csv")
    x, y = centres(raster)
    truth = np.sin(x) * np.cos(y / 2)
    blind = cells(grid(f"{GRID} in.csv", "blind.tif"))
    assert np.std(cells(raster) - truth) < 0.5 * np.std(blind - truth)
    by_ogr = grid(f"{GRID} -noise_field sd -where 'x > -1' in.csv", "ogr.tif")
    np.testing.assert_allclose(cells(by_ogr), cells(raster), atol=1e-9)


@pytest.mark.parametrize("apart", [0, 1e-6])
@pytest.mark.parametrize("sd, lift", [(0.5, 3), (0, 0)])
def test_merged_points_count_by_their_noise(apart: float, sd: float, lift: float) -> None:
    points = np.column_stack([write_plane(), np.full(204, sd)])
    save("in.csv", np.vstack([points, points + (apart, 0, 9 + 3 * apart, 1 - sd),
                              points + (0, apart, 9 - 2 * apart, 1 - sd)]), "x,y,z,sd")
    raster = grid(f"{GRID} -noise_field sd in.csv")
    np.testing.assert_allclose(cells(raster), plane(*centres(raster)) + lift, atol=1e-4)


@pytest.mark.parametrize("sd, rejected", [(0, 0), (0.001, 0), (0.3, 1)])
def test_rough_points_cannot_make_an_outlier_of_a_precise_one(sd: float, rejected: int) -> None:
    points = np.column_stack([write_plane(), np.full(204, 0.3)])
    save("in.csv", np.vstack([points, (5, 5, 205, sd)]), "x,y,z,sd")
    grid(f"{GRID} -noise_field sd -a nlpum:outliers=reject -report run.json in.csv")
    assert report()["layers"][0]["rejected"] == rejected


def test_noise_stays_with_its_point_through_every_drop() -> None:
    good = two_surveys()
    dropped = np.array([[3, 3, -9999, -9999], [50, 3, 1, 7], [*(good[9, :2]), 99, 5]])
    save("clean.csv", good, "x,y,z,sd")
    save("a.csv", np.vstack([dropped, good[:300]]), "x,y,z,sd")
    save("b.csv", np.vstack([[5, 5, 900, 0.01], good[300:]]), "x,y,z,sd")
    flags = f"{GRID} -noise_field 4 -a nlpum:duplicates=min:outliers=reject"
    found = grid(f"{flags} -srcnodata -9999 -spat 0 0 10 10 a.csv b.csv")
    np.testing.assert_allclose(cells(found), cells(grid(f"{flags} clean.csv", "clean.tif")),
                               atol=1e-9)


def test_noise_is_scaled_with_the_values() -> None:
    save("in.csv", two_surveys(), "x,y,z,sd")
    save("scaled.csv", two_surveys() * [1, 1, -4, 4], "x,y,z,sd")
    np.testing.assert_array_equal(cells(grid(f"{GRID} -noise_field sd -z_multiply -4 in.csv")),
                                  cells(grid(f"{GRID} -noise_field sd scaled.csv", "scaled.tif")))


@pytest.mark.parametrize("noise", ["-1", "NA"])
def test_bad_noise_is_refused(noise: str) -> None:
    Path("in.csv").write_text(f"x,y,z,sd\n0,0,1,1\n1,0,2,1\n0,1,3,{noise}\n1,1,4,1\n")
    assert f"line 4: the noise is '{noise}'" in refusal("-noise_field sd in.csv")
    assert "feature 3: the noise is" in refusal(
        "-noise_field sd -sql 'SELECT * FROM \"in\"' in.csv")
    assert "give -noise_field with one of" in refusal("-noise_field sigma in.csv")
    assert "from 3 points" in run("-noise_field sd -skipfailures in.csv new.tif").stdout


@pytest.mark.parametrize("mark, value", [("point", 1234), ("comma", 1.234)])
def test_decimal_settles_an_ambiguous_mark(mark: str, value: float) -> None:
    Path("in.csv").write_text('x,y,z\n0,0,"1,234"\n9,0,"1,234"\n0,9,"1,234"\n')
    assert "give -decimal point or -decimal comma" in refusal("in.csv")
    np.testing.assert_allclose(cells(grid(f"{GRID} -decimal {mark} in.csv", "new.tif")), value)


def test_decimal_is_never_overruled_or_ignored() -> None:
    Path("in.csv").write_text("x;y;z\n0;0;1,5\n9;0;2\n0;9;3\n")
    assert "line 2: z is '1,5', but -decimal is point" in refusal("-decimal point in.csv")
    assert "-decimal cannot be used" in refusal("-decimal comma -oo HEADERS=YES in.csv")
