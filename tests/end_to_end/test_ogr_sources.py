# SPDX-License-Identifier: MIT
"""Points that come through OGR."""

import json
import shlex
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal

from program import cells, grid, refusal, run, write_plane

CORNERS = [[0, 0, 1], [4, 0, 2], [4, 4, 3], [0, 4, 5]]
VRT = ('<OGRVRTDataSource><OGRVRTLayer name="plane"><SrcDataSource>plane.csv</SrcDataSource>'
       '<GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/>'
       '</OGRVRTLayer></OGRVRTDataSource>')


def feature(kind: str, coordinates: Any, depth: Any = None) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates} if kind else None
    return {"type": "Feature", "geometry": geometry, "properties": {"depth": depth}}


def write_features(*features: dict[str, Any]) -> None:
    Path("in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def corner_cells(flags: str = "-s_srs EPSG:4326") -> Any:
    """By default in degrees, as GeoJSON is."""
    np.savetxt("corners.xyz", CORNERS)
    return cells(grid(f"-outsize 8 8 {flags} corners.xyz", "corners.tif"))


@pytest.mark.parametrize("name", ["in.gpkg", "in.shp", "in.fgb"])
def test_a_layer_gives_the_same_cells_as_text_and_its_crs(name: str) -> None:
    write_plane()
    gdal.VectorTranslate(name, VRT, dstSRS="EPSG:28992", reproject=False, geometryType="POINTZ")
    expected = cells(grid("-outsize 20 20 plane.csv", "text.tif"))
    raster = grid(f"-outsize 20 20 {name}")
    assert np.array_equal(cells(raster), expected)
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "28992"


@pytest.mark.parametrize("kind, coordinates", [
    ("MultiPoint", CORNERS),
    ("MultiPolygon", [[CORNERS + CORNERS[:1]]]),
])
def test_every_vertex_is_a_point(kind: str, coordinates: Any) -> None:
    write_features(feature(kind, coordinates))
    assert np.allclose(cells(grid("-outsize 8 8 in.geojson")), corner_cells())


def test_a_csv_that_ogr_finds_geometry_in_goes_through_ogr() -> None:
    Path("wkt.csv").write_text(
        "WKT,v\n" + "".join(f"POINT ({x} {y}),{z}\n" for x, y, z in CORNERS))
    Path("typed.csv").write_text("v,b,a\n" + "".join(f"{z},{y},{x}\n" for x, y, z in CORNERS))
    Path("typed.csvt").write_text("Real,CoordY,CoordX\n")
    for name in "wkt.csv", "typed.csv":
        assert np.array_equal(cells(grid(f"-outsize 8 8 -zfield v {name}")), corner_cells(""))


def test_missing_values_and_geometries_are_skipped_and_counted() -> None:
    write_features(*(feature("Point", [x, y, 99], z) for x, y, z in CORNERS),
                   feature("Point", [2, 2]), feature("", None, 7), feature("MultiPoint", [], 7))
    result = run("-outsize 8 8 -zfield DEPTH in.geojson out.tif")
    assert "NaN value: 1" in result.stderr and "missing geometry: 2" in result.stderr
    assert np.array_equal(cells(gdal.Open("out.tif")), corner_cells())


@pytest.mark.parametrize("flags, message", [
    ("", "feature 0: the geometry has no z; give -zfield with one of: depth"),
    ("-zfield height", "no field 'height'"),
    ("-zfield depth", "feature 1: the value 'deep' is not a number"),
    ("-l other", "no layer 'other'"),
])
def test_what_gdal_grid_reads_as_zero_is_refused(flags: str, message: str) -> None:
    write_features(feature("Point", [0, 0], "1.5"), feature("Point", [1, 1], "deep"))
    assert message in refusal(f"{flags} in.geojson")


def test_one_of_several_layers_must_be_chosen() -> None:
    write_features(feature("MultiPoint", [[0, 0, 9], [1, 1, 9]]))
    gdal.VectorTranslate("in.gpkg", "in.geojson", layerName="first")
    write_features(feature("MultiPoint", CORNERS))
    gdal.VectorTranslate("in.gpkg", "in.geojson", layerName="second", accessMode="update")
    assert "give -l with one of: first, second" in refusal("in.gpkg")
    assert np.array_equal(cells(grid("-outsize 8 8 -l second in.gpkg")), corner_cells())


def test_a_vrt_without_its_data_is_refused() -> None:
    assert "plane.csv" in refusal(shlex.quote(VRT))


def test_a_shapefile_cut_short_is_refused() -> None:
    write_plane()
    gdal.VectorTranslate("in.shp", VRT, geometryType="POINTZ")
    Path("in.shp").write_bytes(Path("in.shp").read_bytes()[:3000])
    assert "in.shp" in refusal("in.shp")


def test_a_geopackage_with_no_crs_is_not_taken_for_degrees() -> None:
    Path("plane.csv").write_text("x,y,z\n500,500,1\n900,500,2\n500,900,3\n")
    gdal.VectorTranslate("in.gpkg", VRT, geometryType="POINTZ")
    assert grid("-outsize 4 4 in.gpkg").GetProjection() == ""


@pytest.mark.parametrize("flags, unit", [
    ("-zfield elev in.gpkg", "foot"), ("-zfield rate_m_s in.gpkg", ""),
    ("-sql 'SELECT x, y, elev_ft FROM \"in\"' in.csv", "foot")])
def test_a_length_in_a_fields_name_is_the_unit_of_z(flags: str, unit: str) -> None:
    Path("in.csv").write_text("x,y,elev_ft,rate_m_s\n"
                              + "".join(f"{x},{y},{z},{z}\n" for x, y, z in CORNERS))
    gdal.VectorTranslate("in.gpkg", gdal.OpenEx("in.csv", gdal.OF_VECTOR, open_options=[
        "X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]), dstSRS="EPSG:2263",
        reproject=False)
    raster = grid(f"-outsize 4 4 {flags}")
    assert raster.GetRasterBand(1).GetUnitType() == unit
