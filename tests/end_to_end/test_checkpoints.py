# SPDX-License-Identifier: MIT
"""-checkpoints compares the written raster with independent shots."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal, osr

from program import cells, grid, plane, refusal, run, write_plane

CELLS = "-txe 0 10 -tye 0 10 -tr 1 1"


@pytest.fixture(autouse=True)
def source(in_scratch_folder: None) -> None:
    write_plane()


def write_shots(header: str, *rows: str, path: str = "shots.csv") -> None:
    Path(path).write_text("\n".join([header, *rows]).lstrip() + "\n")


def height(x: float, y: float) -> float:
    return float(plane(np.array(x), np.array(y)))


def compare(flags: str, dest: str = "out.tif") -> dict[str, Any]:
    """The report's figures, with what was printed."""
    result = run(f"-q {CELLS} -report report.json {flags} plane.csv {dest}")
    assert result.returncode == 0, result.stderr
    figures = json.loads(Path("report.json").read_text())["checkpoints"]
    return {**figures, "stdout": result.stdout, "stderr": result.stderr}


def test_the_figures_of_all_shots_and_of_each_cover() -> None:
    random = np.random.default_rng(2)
    x, y = random.uniform(0, 10, (2, 30))
    x[:2], y[:2] = (0, 9.9), (10, 0.2)  # Beyond the outermost centres.
    errors = random.normal(0.1, 0.2, 30)
    covers = np.array(["10", "9", "forest"] * 10)
    covers[5] = ""
    write_shots("name,x,y,z,LandCover", "far,11,5,0,9", *(
        f"CP{i},{x[i]},{y[i]},{height(x[i], y[i]) - errors[i]},{covers[i]}" for i in range(30)))
    found = compare("-checkpoints shots.csv -bands slope,value")
    assert [cover["cover"] for cover in found["covers"]] == ["9", "10", None, "forest"]
    for figures, part in (found, errors), (found["covers"][3], errors[covers == "forest"]):
        expected = {"count": len(part), "mean_difference": part.mean(),
                    "rmse": np.sqrt(np.mean(part ** 2)), "median_difference": np.median(part),
                    "standard_deviation": part.std(ddof=1), "lowest_difference": part.min(),
                    "highest_difference": part.max(), "percentile_95": np.percentile(abs(part), 95)}
        assert {key: figures[key] for key in expected} == pytest.approx(expected, abs=1e-6)
    assert found["covers"][2]["standard_deviation"] is None
    worst = np.argsort(-abs(errors))[:5]
    assert [(shot["name"], shot["number"]) for shot in found["worst"]] == [
        (f"CP{i}", i + 2) for i in worst]
    assert (found["outside"], found["on_blank_cells"], found["stderr"]) == (1, 0, "")
    assert f"CP{worst[0]}" in found["stdout"] and "1 outside the raster" in found["stdout"]
    assert (cells(gdal.Open("out.tif"))
            == cells(grid(f"{CELLS} -bands slope,value plane.csv", "alone.tif"))).all()


@pytest.mark.parametrize("flags, dest, stored", [
    ("-ot Int16", "out.tif", 104), ("-ot Int16 -of MEM", "unused", 104),
    ("-ot Int16 -of AAIGrid", "/vsistdout/", 104), ("-co DECIMAL_PRECISION=1", "out.asc", 103.8)])
def test_cells_count_as_they_are_stored(flags: str, dest: str, stored: float) -> None:
    write_shots("x,y,z", "3.5,3.5,100")
    found = compare(f"-checkpoints shots.csv -z_increase 0.33 {flags}", dest)
    assert found["mean_difference"] == pytest.approx(stored - 100, abs=1e-5)


def test_shots_beside_blank_cells_are_compared_and_those_on_them_are_counted() -> None:
    Path("west.csv").write_text('WKT,id\n"POLYGON((0 0,5 0,5 10,0 10,0 0))",1\n')
    write_shots("x,y,z", f"4.9,3.2,{height(4.9, 3.2)}", "5.1,3.2,0")
    found = compare("-checkpoints shots.csv -cutline west.csv -a nlpum:nodata=-9999")
    assert (found["count"], found["on_blank_cells"]) == (1, 1) and found["rmse"] < 1e-6


def test_pnezd_shots_have_their_own_columns_and_escape_the_filters_of_the_source() -> None:
    write_shots("", f"71,2,8,{2 * height(8, 2) + 1},grass", f"72,3,4,{2 * height(4, 3)},road")
    found = compare("-checkpoints shots.csv -checkpoints_columns 3,2,4 -cover_field 5 "
                    "-columns 1,2,3 -where 'x > 0.1' -spat 0 2.5 10 10 -z_multiply 2")
    assert [(shot["name"], shot["cover"]) for shot in found["worst"]] == [
        ("71", "grass"), ("72", "road")]
    assert found["mean_difference"] == pytest.approx(-0.5, abs=0.05)


def test_shots_come_in_their_own_crs_and_unit() -> None:
    mercator, degrees = osr.SpatialReference(), osr.SpatialReference()
    mercator.ImportFromEPSG(3857)
    degrees.SetFromUserInput("OGC:CRS84")
    lon, lat, _ = osr.CoordinateTransformation(mercator, degrees).TransformPoint(4, 7)
    write_shots("lon,lat,elev_ft", f"{lon},{lat},{(height(4, 7) - 0.25) / 0.3048}")
    gdal.VectorTranslate("shots.gpkg", gdal.OpenEx("shots.csv", open_options=[
        "X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "AUTODETECT_TYPE=YES"]),
        dstSRS="EPSG:4326", reproject=False)
    for shots in "shots.csv -checkpoints_srs EPSG:4326", "shots.gpkg -checkpoints_zfield elev_ft":
        found = compare(f"-s_srs EPSG:3857 -checkpoints {shots}")
        assert found["mean_difference"] == pytest.approx(0.25, abs=1e-6)


@pytest.mark.parametrize("text, flags, message", [
    ("x,y,z\n1,2,3\n4,5,6\n7,8,oops", "", "shots.csv, line 4: z is"),
    ("1,2,3,4,a\n2,3,4,5,b", "", "-checkpoints_columns 3,2,4 for PNEZD"),
    ("x,y,z\n1,2,3", "-cover_field kind", "give -cover_field with one of: x, y, z"),
    ("x,y,z\n1,2,3", "-bands slope", "add value to -bands"),
    ("x,y,z\n1,2,3", "-by date", "-checkpoints cannot be used with a band for each date")])
def test_bad_shots_are_refused_before_the_source_is_read(text: str, flags: str,
                                                         message: str) -> None:
    write_shots(text)
    assert message in refusal(f"-checkpoints shots.csv {flags} missing.csv")


def test_shots_that_all_miss_the_raster_are_refused() -> None:
    write_shots("x,y,z", "500,500,1")
    assert "give their CRS with -checkpoints_srs" in refusal("-checkpoints shots.csv plane.csv")
