# SPDX-License-Identifier: MIT
"""Reprojection, longitudes and latitudes, and extents that miss."""

import numpy as np
import pytest
from osgeo import gdal, osr

from program import Array, cells, centres, grid, refusal, run, write_plane

UTM = "-txe 500200 500800 -tye 4000200 4000800 -outsize 12 12"


def write_survey() -> Array:
    """Writes the same points as utm.xyz, in EPSG:32616, and as degrees.xyz."""
    x, y = np.random.default_rng(4).uniform(0, 1000, (2, 300))
    points = np.column_stack([x + 5e5, y + 4e6, 0.03 * x - 0.02 * y])
    np.savetxt("utm.xyz", points)
    utm, degrees = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(32616)
    degrees.SetFromUserInput("OGC:CRS84")
    np.savetxt("degrees.xyz", osr.CoordinateTransformation(utm, degrees).TransformPoints(points))
    return points


def write_patch(path: str, west: float, turn_from: float) -> None:
    """Points over 10 degrees of longitude, written in the turn that starts at `turn_from`."""
    x, y = np.random.default_rng(5).integers(0, 10241, (2, 300)) / 1024
    np.savetxt(path, np.column_stack([(west + x - turn_from) % 360 + turn_from, y, np.sin(x) + y]))


def test_reprojected_points_give_the_same_cells() -> None:
    write_survey()
    raster = grid(f"{UTM} -s_srs EPSG:4326 -t_srs EPSG:32616 -spat 5e5 4e6 6e5 5e6 degrees.xyz")
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "32616"
    assert np.allclose(cells(raster), cells(grid(f"{UTM} utm.xyz", "plain.tif")), atol=1e-5)


def test_sources_are_brought_to_the_first_crs() -> None:
    write_survey()
    grid("-s_srs EPSG:32616 -txe 5e5 500400 -tye 4e6 4001000 -outsize 9 9 utm.xyz", "west.tif")
    grid("-s_srs EPSG:32616 -t_srs EPSG:3857 -outsize 9 9 utm.xyz", "all.tif")
    raster = grid(f"{UTM} west.tif all.tif")
    x, y = centres(raster)
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "32616"
    assert np.allclose(cells(raster), 0.03 * (x - 5e5) - 0.02 * (y - 4e6), atol=0.1)
    assert "utm.xyz names no CRS" in run("utm.xyz west.tif mixed.tif").stderr


@pytest.mark.parametrize("flags, message", [
    ("-t_srs EPSG:4326", "give -s_srs"),
    ("-s_srs nonsense", "-s_srs: 'nonsense'"),
    ("-s_srs EPSG:4326", "no longitude and latitude"),
    ("-s_srs EPSG:4326 -t_srs EPSG:32616", "cannot reproject x = 500"),
    ("-a_srs EPSG:4326 -t_srs EPSG:32616", "-a_srs and -t_srs"),
    ("-tr 0.001 0.001", "past the limit"),
    ("-outsize 20000000 1", "past the limit")])
def test_refusals_name_the_cure(flags: str, message: str) -> None:
    write_survey()
    assert message in refusal(f"{flags} utm.xyz")


def test_skipfailures_counts_what_cannot_be_reprojected() -> None:
    write_survey()
    with open("degrees.xyz", "a") as file:
        file.write("-87 95 0\n")
    result = run("-skipfailures -s_srs EPSG:4326 -t_srs EPSG:32616 degrees.xyz out.tif")
    assert "cannot be reprojected: 1" in result.stderr and "from 300 points" in result.stdout


@pytest.mark.parametrize("west, turn_from, flags, left", [
    (175, -180, "", 175), (-5, 0, "", -5), (245, 0, "", 245),
    (245, 0, "-txe -115 -105", -115), (175, -180, "-txe -185 -175", -185),
    (175, -180, "-spat 170 -1 190 11", 175)])
def test_longitudes_join_up(west: float, turn_from: float, flags: str, left: float) -> None:
    write_patch("in.xyz", west, turn_from)
    write_patch("plain.xyz", 20, 0)
    common = "-s_srs EPSG:4326 -tr 1 1"
    raster = grid(f"{common} {flags} in.xyz")
    assert (raster.GetGeoTransform()[0], raster.RasterXSize) == (left, 10)
    assert np.allclose(cells(raster), cells(grid(f"{common} plain.xyz", "plain.tif")), atol=1e-3)


def test_a_degree_of_longitude_shrinks_with_latitude() -> None:
    x, y, z = np.random.default_rng(6).uniform(0, 0.01, (3, 60))
    np.savetxt("degrees.xyz", np.column_stack([2 * x, 60 + y, z]))
    np.savetxt("ground.xyz", np.column_stack([x, y, z]))
    size = "-outsize 30 30"
    ground = cells(grid(f"{size} ground.xyz"))
    true = cells(grid(f"{size} -a_srs EPSG:4326 degrees.xyz", "true.tif"))
    planar = cells(grid(f"{size} degrees.xyz", "planar.tif"))
    assert np.abs(true - ground).mean() < 0.1 * np.abs(planar - ground).mean()


def test_the_whole_globe_is_gridded_to_its_poles() -> None:
    x, y = np.meshgrid(np.arange(0, 360, 5), np.arange(-90, 91, 5))
    np.savetxt("in.xyz", np.column_stack([x.ravel(), y.ravel(), np.sin(np.radians(y.ravel()))]))
    raster: gdal.Dataset = grid("-s_srs EPSG:4326 -txe -180 180 -tye -90 90 -tr 2 2 in.xyz")
    assert np.abs(cells(raster) - np.sin(np.radians(centres(raster)[1]))).max() < 0.05


def test_an_extent_that_misses_draws_a_warning() -> None:
    write_survey()
    assert "look swapped" in run("-txe 4e6 4001000 -tye 5e5 501000 utm.xyz out.tif").stderr
    assert "another CRS" in run("-txe -87 -86 -tye 36 37 utm.xyz out.tif").stderr
    write_plane()
    grid("-txe 5 5.001 -tye 5 5.001 -outsize 2 2 plane.csv")  # Between the points is no miss.
