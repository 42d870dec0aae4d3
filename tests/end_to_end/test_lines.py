# SPDX-License-Identifier: MIT
"""-faults, -breaklines and -cliff_lines, on surfaces whose answer is known."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from layers import write_package
from program import Array, cells, centres, grid, plane, refusal, run

GRID = "-txe 0 100 -tye 0 100 -tr 2 2"
BLIND = f"-a nlpum:cliffs=off {GRID}"  # So that only the given lines can make a step.
FAULT = "LINESTRING (50 -50,50 150)"
FAULT_BLN = "2,1\n50,-50\n50,150\n"


def step(x: Array, y: Array) -> Array:
    return np.asarray(0.1 * y + 10 * (x > 50))


def write_points(height: Callable[[Array, Array], Array], count: int = 600) -> None:
    x, y = np.random.default_rng(1).uniform(0, 100, (2, count))
    np.savetxt("in.csv", np.column_stack([x, y, height(x, y)]), delimiter=",")


def worst_miss(raster: gdal.Dataset, height: Callable[[Array, Array], Array]) -> float:
    return float(np.abs(cells(raster) - height(*centres(raster))).max())


def read_cliffs(path: str) -> list[ogr.Feature]:
    dataset = ogr.Open(path)
    return list(dataset.GetLayer())


@pytest.mark.parametrize("wkt", [
    FAULT, "MULTILINESTRING Z ((50 -50 1,50 150 2))", "COMPOUNDCURVE ((50 -50,50 150))",
    "POLYGON ((50 -50,50 150,200 150,200 -50,50 -50))",
    "POLYGON ((-99 -99,-99 300,300 300,300 -99,-99 -99),(50 -50,50 150,200 150,200 -50,50 -50))"])
def test_a_fault_keeps_both_sides_exact(wkt: str) -> None:
    write_points(step)
    write_package("f.gpkg", {"faults": [wkt]})
    assert worst_miss(grid(f"{BLIND} in.csv"), step) > 3
    assert worst_miss(grid(f"{BLIND} -faults f.gpkg in.csv", "cut.tif"), step) < 1e-3


@pytest.mark.parametrize("text", [
    FAULT_BLN, '\ufeff2,0,"Main fault"\r\n50, -50\r\n\r\n50, 150', "2\n50\t-50\t7\n50 150 7\n",
    f"2,1\n500,0\n500,9\n{FAULT_BLN}"])
def test_a_blanking_file_gives_faults(text: str) -> None:
    write_points(step)
    Path("f.BLN").write_text(text)
    assert worst_miss(grid(f"{BLIND} -faults f.BLN in.csv"), step) < 1e-3


def test_faults_are_brought_to_the_points_crs() -> None:
    write_points(step)
    write_package("f.gpkg", {"faults": [FAULT]})
    gdal.VectorTranslate("f.shp", "f.gpkg", dstSRS="EPSG:4326", reproject=True)
    assert worst_miss(grid(f"{BLIND} -a_srs EPSG:28992 -faults f.shp in.csv"), step) < 1e-3


def test_a_fault_crosses_the_antimeridian_the_short_way() -> None:
    x, y = np.random.default_rng(1).uniform((179, -1), (181, 1), (600, 2)).T
    np.savetxt("in.csv", np.column_stack([x, y, y > 0]), delimiter=",")
    Path("f.bln").write_text("2,1\n-178,0\n178,0\n")
    raster = grid("-a nlpum:cliffs=off -a_srs EPSG:4326 -tr 0.1 0.1 -faults f.bln in.csv")
    assert worst_miss(raster, lambda x, y: 1.0 * (y > 0)) < 1e-3


def test_a_breakline_is_a_crease_and_is_scaled_with_the_points() -> None:
    write_points(lambda x, y: 30 - np.abs(x - 50), 200)
    write_package("b.gpkg", {"ridge": ["LINESTRING Z (50 -50 30,50 150 30)"]})
    Path("b.bln").write_text("2,1\n50,-50,30\n50,150,30\n")
    for name in "b.gpkg", "b.bln":
        raster = grid(f"{GRID} -z_increase 5 -z_multiply 2 -breaklines {name} in.csv")
        assert worst_miss(raster, lambda x, y: 2 * (35 - np.abs(x - 50))) < 0.01


@pytest.mark.parametrize("name", ["b.bln", "b.shp", "b.dxf"])
def test_a_2d_breakline_is_a_crease_where_the_slopes_meet(name: str) -> None:
    def roof(x: Array, y: Array) -> Array:
        return 30 + 0.1 * y - np.abs(x - 50)

    write_points(roof, 200)
    write_package("b.gpkg", {"ridge": ["LINESTRING (50 0,50 100)"]})
    Path("b.bln").write_text("2,1\n50,0\n50,100\n")
    gdal.VectorTranslate("b.shp", "b.gpkg", dstSRS="EPSG:4326", reproject=True)
    gdal.VectorTranslate("b.dxf", "b.gpkg", SQLStatement="SELECT geom FROM ridge")
    inside = "-txe 20 80 -tye 20 80 -tr 2 2 -a_srs EPSG:28992 in.csv"
    assert worst_miss(grid(inside), roof) > 0.5
    assert worst_miss(grid(f"-breaklines {name} {inside}"), roof) < 0.05


def test_breakline_z_is_for_lines_drawn_in_plan() -> None:
    write_points(step)
    write_package("b.gpkg", {"b": ["LINESTRING Z (11 0 7,11 100 7)", "LINESTRING (31 0,31 100)",
                                   "LINESTRING Z (71 0 0,71 100 0)"]})
    for height, expected in ("depth", (7, 2, 4)), ("-3", (7, -3, -3)):
        raster = grid(f"{GRID} -z_multiply -1 -breaklines b.gpkg -breakline_z {height} in.csv")
        assert np.allclose(-cells(raster)[:, [5, 15, 35]], expected)


def test_the_land_round_a_shoreline_is_at_its_level() -> None:
    write_points(lambda x, y: 8 + np.sin(x / 20), 40)
    shore = 50 + 50j + 90 * np.exp(2j * np.pi * (np.arange(61) % 60) / 60)
    Path("b.bln").write_text("61,1\n" + "".join(f"{at.real},{at.imag}\n" for at in shore))
    raster = grid("-txe -50 150 -tye -50 150 -tr 2 2 -breaklines b.bln -breakline_z 0 in.csv")
    x, y = centres(raster)
    assert np.abs(cells(raster)[np.hypot(x - 50, y - 50) > 90]).max() < 0.02


@pytest.mark.parametrize("flag, text, message", [
    ("-faults", "3,1\n0,0\n1,1\n", "f.bln, line 3: the file ends"),
    ("-faults", "2,1\n0,0\n1,1\n20,20\n", "f.bln, line 4: '20,20' is no header"),
    ("-faults", "2,1\n0,0\n1,nan\n", "f.bln, line 3"),
    ("-faults", "2,1\n0,,5\n1,1\n", "f.bln, line 2"),
    ("-breaklines", "2,1\n0,0,5\n1,1\n", "give x, y and z"),
    ("-breaklines", "2,1\n0,0\n1,1,5\n", "give x and y"),
    ("-breakline_z depth -breaklines", FAULT_BLN, "has no fields"),
    ("-breakline_z nan -breaklines", FAULT_BLN, "finite number"),
    ("-breakline_z 0 -faults", FAULT_BLN, "give -breaklines too"),
    ("-a linear -faults", FAULT_BLN, "default method")])
def test_a_bad_blanking_file_is_refused(flag: str, text: str, message: str) -> None:
    write_points(step)
    Path("f.bln").write_text(text)
    assert message in refusal(f"{flag} f.bln in.csv")


def test_unfit_layers_are_refused() -> None:
    write_points(step)
    write_package("flat.gpkg", {"a": [FAULT]})
    write_package("two.gpkg", {"a": [FAULT], "b": [FAULT]})
    write_package("wells.gpkg", {"a": ["POINT (1 1)"]})
    assert "one of depth, kind" in refusal("-breaklines flat.gpkg -breakline_z z in.csv")
    Path("blank.csv").write_text(f'z,WKT\n1,"{FAULT}"\n,"{FAULT}"\n')
    assert "feature 2 has no number" in refusal("-breaklines blank.csv -breakline_z z in.csv")
    assert "several layers" in refusal("-faults two.gpkg in.csv")
    assert "no lines" in refusal("-faults wells.gpkg in.csv")
    assert "absent.shp" in refusal("-faults absent.shp in.csv")


def test_lines_far_from_the_points_bring_a_warning() -> None:
    write_points(step)
    Path("f.bln").write_text("2,1\n500,0\n500,9\n")
    assert "outside the points' extent" in run(f"{GRID} -faults f.bln in.csv out.tif").stderr


@pytest.mark.parametrize("extension", "gpkg shp geojson fgb gml sqlite csv kml dxf".split())
def test_cliff_lines_can_be_handed_back_as_faults(extension: str) -> None:
    name, flags = f"c.{extension}", "-a_srs EPSG:28992 in.csv"
    write_points(plane)
    smooth = cells(grid(f"{GRID} -cliff_lines {name} {flags}"))
    assert np.array_equal(cells(grid(f"{GRID} -faults {name} {flags}")), smooth)
    write_points(step)
    grid(f"{GRID} -cliff_lines {name} {flags}")
    assert len(read_cliffs(name)) == 1
    raster = grid(f"{BLIND} -faults {name} {flags}")
    assert np.mean(np.abs(cells(raster) - step(*centres(raster))) > 0.1) < 0.04


def test_a_cliff_has_its_place_side_height_and_length() -> None:
    write_points(step, 2500)
    grid(f"{GRID} -a_srs EPSG:28992 -cliff_lines c.gpkg in.csv")
    cliff, = read_cliffs("c.gpkg")
    x, y = np.transpose(cliff.geometry().GetPoints())
    assert np.abs(x - 50).mean() < 0.5  # A quarter of the points' spacing.
    assert y[0] > y[-1]  # Southward, with the high east on the left.
    assert cliff["height"] == pytest.approx(10, rel=0.02)
    assert cliff["length"] == pytest.approx(100, rel=0.1)
    assert 0.9 < cliff["confidence"] <= 1
    assert cliff.geometry().GetSpatialReference().GetAuthorityCode(None) == "28992"


def test_smooth_ground_gives_an_empty_layer() -> None:
    write_points(lambda x, y: np.sin(x / 20) * np.cos(y / 30))
    grid(f"{GRID} -cliff_lines c.gpkg in.csv")
    assert read_cliffs("c.gpkg") == []


@pytest.mark.parametrize("flags, message", [
    ("-cliff_lines c.abc", ".gpkg"), ("-cliff_lines no/c.gpkg", "no/c.gpkg"),
    ("-cliff_lines ./f.gpkg -faults f.gpkg", "also reads"),
    ("-cliff_lines in.csv", "more than lines"), ("-cliff_lines c.gpkg -a linear", "default method"),
    ("-cliff_lines c.shp", "absent.csv")])
def test_bad_paths_are_refused_before_the_points_are_read(flags: str, message: str) -> None:
    write_points(step)
    write_package("f.gpkg", {"faults": [FAULT]})
    assert message in refusal(f"{flags} absent.csv")


def test_a_raster_replaces_no_lines() -> None:
    write_points(step)
    write_package("f.gpkg", {"faults": [FAULT]})
    assert run("-ot Float32 -faults f.gpkg in.csv f.gpkg").returncode == 1
    assert len(read_cliffs("f.gpkg")) == 1
