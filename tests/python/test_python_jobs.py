# SPDX-License-Identifier: MIT
"""nlpum.run() and to_xarray() give what nlpum_grid writes, from whatever Python holds."""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import geopandas
import nlpum
import numpy as np
import pandas
import pytest
import shapely.geometry
import xarray
from osgeo import gdal

from doc_recipes import blocks
from program import ROOT, cells, grid
from scenes import Scene, box, rolling

X, Y = np.random.default_rng(1).uniform(0, 100, (2, 200))
GRID = {"txe": (0, 100), "tye": (0, 100), "tr": 5}
FLAGS = "-txe 0 100 -tye 0 100 -tr 5 5"
CENTRES = np.arange(0.5, 100)
LINE = [(30, -5, 2), (45, 105, 4)]
RING = [(20, 20), (70, 25), (40, 80)]


def hills(x: Any, y: Any) -> Any:
    return 100 * np.sin(x / 3) * np.cos(y / 4)


Z = 20 + np.sin(X / 30) - 0.01 * hills(X, Y)
TABLE = pandas.DataFrame({"x": X, "y": Y, "z": Z})
HILLS = xarray.DataArray(hills(CENTRES, CENTRES[:, None]), {"y": CENTRES, "x": CENTRES})


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("in.csv", index=False)


@pytest.mark.parametrize("source", [
    "in.csv", [Path("in.csv")], (X, Y, Z), np.column_stack([X, Y, Z]), TABLE, dict(TABLE),
    geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(X, Y, Z))])
def test_every_kind_of_source_gives_the_cells_of_the_command(source: Any) -> None:
    result = nlpum.run(source, **GRID)
    assert np.array_equal(result.cells, [cells(grid(f"{FLAGS} in.csv"))])
    assert (result.geotransform, result.crs) == ((0, 5, 0, 100, 0, -5), "")


def test_dates_and_columns_become_a_cube() -> None:
    days = pandas.date_range("2020-02-28", periods=3)
    long = pandas.concat([TABLE.assign(day=day, z=Z + i, wind=2 * Z) for i, day in enumerate(days)])
    frame = geopandas.GeoDataFrame(long, geometry=geopandas.points_from_xy(long.x, long.y),
                                   crs=32631).set_index("day")
    cube = nlpum.to_xarray(frame, by="day", zfield=["z", "wind"], bands=["value", "error"], **GRID)
    assert list(cube) == ["z", "z_error", "wind", "wind_error"]
    assert cube.z.dims == ("time", "y", "x") and np.array_equal(cube.time, days)
    assert "UTM zone 31N" in cube.spatial_ref.crs_wkt
    assert (cube.x[0], cube.y[0]) == (2.5, 97.5)
    alone = nlpum.to_xarray((X, Y, Z + 1), like=cube)
    assert np.allclose(cube.z.sel(time="2020-02-29"), alone, rtol=0, atol=1e-9)
    assert alone.spatial_ref.crs_wkt == cube.spatial_ref.crs_wkt


@pytest.mark.parametrize("covariate", [HILLS, HILLS.T, [HILLS[::-1]],
                                       (HILLS.values, (0, 1, 0, 0, 0, 1))])
def test_a_covariate_may_be_in_memory(covariate: Any) -> None:
    found = nlpum.to_xarray(TABLE, covariate=covariate, covariate_field=hills(X, Y), **GRID)
    truth = 20 + np.sin(found.x / 30) - 0.01 * hills(found.x, found.y)
    assert abs(found - truth).mean() < 0.02 < abs(nlpum.to_xarray(TABLE, **GRID) - truth).mean() / 5


def test_a_covariate_that_does_not_fit_the_points_is_named() -> None:
    heights = 1000 + hills(X, Y)
    for own, words in (3.28 * heights, "units"), (np.where(X > 95, -9999, heights), "is -9999"):
        with pytest.warns(UserWarning, match=words):
            nlpum.run(TABLE, covariate=HILLS + 1000, covariate_field=own, **GRID)
    with pytest.raises(ValueError, match="decode_coords"):
        nlpum.run(TABLE, covariate=HILLS.assign_attrs(grid_mapping="crs"))


@pytest.mark.parametrize("name, wkt, shapes", [
    ("breaklines", "LINESTRING (30 -5 2,45 105 4)",
     [np.array(LINE), [LINE], shapely.geometry.LineString(LINE)]),
    ("cutline", "POLYGON ((20 20,70 25,40 80,20 20))",
     [RING, [shapely.geometry.Polygon(RING)], geopandas.GeoSeries([shapely.geometry.Polygon(RING)]),
      geopandas.GeoDataFrame(geometry=[shapely.geometry.Polygon(RING)])])])
def test_lines_and_polygons_may_be_in_memory(name: str, wkt: str, shapes: list[Any]) -> None:
    Path("shape.csv").write_text(f'WKT,name\n"{wkt}",a\n')
    expected = cells(grid(f"{FLAGS} -{name} shape.csv in.csv"))
    for shape in shapes:
        assert np.array_equal(nlpum.grid(X, Y, Z, **GRID, **{name: shape})[0], expected, True)


def test_each_point_may_have_its_noise() -> None:
    noise = np.where(X > 50, 0.5, 0.01)
    TABLE.assign(sd=noise).to_csv("noisy.csv", index=False)
    expected = cells(grid(f"{FLAGS} -noise_field sd noisy.csv"))
    assert np.array_equal(nlpum.grid(X, Y, Z, noise=noise, **GRID)[0], expected)
    for source in (X, Y, Z), TABLE:
        assert np.array_equal(nlpum.run(source, noise=noise, **GRID).cells, [expected])
    with pytest.raises(ValueError, match="noise has 3 values"):
        nlpum.grid(X, Y, Z, noise=[1, 2, 3])
    with pytest.raises(ValueError, match="the noise of point 0"):
        nlpum.grid(X, Y, Z, noise=-noise)


def test_validation_and_cliffs_come_back_as_data() -> None:
    result = nlpum.run((X, Y, 10.0 * (X > 50)), validate=True, residuals=True, cliff_lines=True,
                       transform="none")
    assert result.residuals is not None and np.allclose(result.residuals["x"], X)
    assert result.report["layers"][0]["validation"]["rmse"] == pytest.approx(
        np.sqrt(np.mean(result.residuals["residual"]**2)))
    cliffs = geopandas.GeoDataFrame.from_features(result.cliff_lines)
    assert list(cliffs.height) == [pytest.approx(10, abs=0.5)]
    assert os.listdir() == ["in.csv"]


def test_the_ground_comes_back_as_labels() -> None:
    points, is_ground = Scene(rolling, box(30, 30, 14, 10, 60), 60).points(1)
    labelled = nlpum.run(points, surface="ground", classified=True, tr=5).classified
    assert labelled is not None and np.allclose(labelled["z"], points[:, 2], atol=1e-3)
    assert np.mean((labelled["classification"] == 2) == is_ground) > 0.99


def test_it_writes_files_and_runs_other_algorithms() -> None:
    assert nlpum.run(TABLE, dest="a.tif", a="linear", co=["COMPRESS=LZW"], s_srs=32631,
                     **GRID).cells.size == 0
    written = gdal.Open("a.tif")
    assert np.array_equal(cells(written), cells(grid(f"{FLAGS} -a linear in.csv")))
    assert written.GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "LZW"


def test_missing_values_of_pandas_are_skipped() -> None:
    z = pandas.Series(Z, dtype="Float64").mask(X > 90)
    expected = nlpum.grid(X[X <= 90], Y[X <= 90], Z[X <= 90], **GRID)[0]
    with pytest.warns(UserWarning):
        assert np.array_equal(nlpum.grid(X, Y, z, **GRID)[0], expected)
    with pytest.warns(UserWarning):
        assert np.array_equal(nlpum.run(TABLE.assign(z=z), **GRID).cells, [expected])


def test_a_surface_can_be_pickled() -> None:
    surface = nlpum.Surface(X, Y, Z, covariate=HILLS, faults=LINE, noise=np.full(200, 0.01))
    expected, stored = surface(CENTRES, 40), pickle.dumps(surface)
    del surface
    assert np.array_equal(pickle.loads(stored)(CENTRES, 40), expected)


def test_the_other_packages_stay_optional() -> None:
    subprocess.run([sys.executable, "-c", """if True:
        import sys
        sys.modules.update(dict.fromkeys(["pandas", "xarray", "shapely", "geopandas", "osgeo"]))
        import nlpum
        assert nlpum.run("in.csv", faults=[(0, 0), (9, 9)]).cells.shape == (1, 256, 256)
        """], check=True)


def test_the_walk_through_makes_its_cube() -> None:
    script, = blocks("stations.md", "python")
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.splitlines() == [line.split("  # ")[1] for line in script.splitlines()
                                    if "  # " in line]


def test_checkpoints_may_be_a_file_arrays_or_a_table() -> None:
    shots = {"x": [2.5, 52.5], "y": [97.5, 47.5], "z": [20.0, 21.0], "cover": ["grass", "road"]}
    pandas.DataFrame(shots).to_csv("shots.csv", index=False)
    arrays = shots["x"], shots["y"], shots["z"]
    frame = geopandas.GeoDataFrame({"cover": shots["cover"]},
                                   geometry=geopandas.points_from_xy(*arrays))
    for given, covers in ("shots.csv", 2), (arrays, 0), (shots, 2), (frame, 2):
        result = nlpum.run(TABLE, checkpoints=given, **GRID)
        figures = result.report["checkpoints"]
        assert figures["mean_difference"] == pytest.approx(
            (result.cells[0, 0, 0] + result.cells[0, 10, 10] - 41) / 2)
        assert len(figures["covers"]) == covers


def test_an_envelope_holds_the_cells_of_arrays_and_a_surface_refuses_it() -> None:
    held, _ = nlpum.grid(X, Y, Z, envelope="max", **GRID)
    assert (held[19 - (Y // 5).astype(int), (X // 5).astype(int)] - Z).min() == 0
    with pytest.raises(ValueError, match="a Surface has none"):
        nlpum.Surface(X, Y, Z, envelope="max")


def test_a_list_of_surfaces_gives_bands_or_tiles() -> None:
    job: dict = {"surface": ["ground", "height"], **GRID}
    both = nlpum.to_xarray((X, Y, Z), **job)
    assert list(both.band) == job["surface"]
    assert np.array_equal(both, nlpum.grid(X, Y, Z, **job)[0])
    assert np.array_equal(both[1], nlpum.grid(X, Y, Z, surface="height", **GRID)[0])
    assert nlpum.run("in.csv", tiles=50, dest="out", **job).report["tiles"]["written"] == 8
    again = nlpum.run("in.csv", tiles=50, dest="out", resume=True, **job)
    assert again.report["tiles"]["kept"] == 8
