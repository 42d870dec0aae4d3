# SPDX-License-Identifier: MIT
"""The geometry, cells and labels of the rasters that nlpum_grid writes."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from program import HAS_NETCDF, cells, centres, grid, plane, run, write_plane


@pytest.fixture(autouse=True)
def source(in_scratch_folder: None) -> None:
    write_plane()


@pytest.mark.parametrize("flags", [
    "",
    "-outsize 0 7",
    "-txe 1 9 -outsize 5 7",
    "-txe 9 1 -tye 8 2 -outsize 5 7",
    "-txe 0 10 -tye 2 8 -tr 0.5 2",
    "-outsize 4 4 -ot int16 -a_srs EPSG:32616",
])
def test_the_raster_is_laid_out_as_by_gdal_grid(flags: str) -> None:
    gdal.VectorTranslate("plane.gpkg", gdal.OpenEx("plane.csv", gdal.OF_VECTOR, open_options=[
        "X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "Z_POSSIBLE_NAMES=z"]), dstSRS="EPSG:4326",
        reproject=False)
    theirs = gdal.Grid("theirs.tif", "plane.gpkg", options=f"-a nearest {flags}")
    ours = grid(f"{flags} plane.gpkg")
    assert ours.ReadAsArray().shape == theirs.ReadAsArray().shape
    assert ours.GetGeoTransform() == pytest.approx(theirs.GetGeoTransform(), abs=1e-12)
    assert ours.GetRasterBand(1).DataType == theirs.GetRasterBand(1).DataType
    assert ours.GetRasterBand(1).GetNoDataValue() is None
    assert ours.GetSpatialRef().IsSame(theirs.GetSpatialRef())


@pytest.mark.parametrize("flags, dest, driver", [
    ("", "out.tif", "GTiff"),
    ("-txe 10 0", "out", "GTiff"),
    ("-co TILED=NO -co COMPRESS=DEFLATE", "out.tif", "GTiff"),
    ("-co BLOCKXSIZE=512 -co BLOCKYSIZE=512 -co TILED=YES", "out.tif", "GTiff"),
    ("", "out.img", "HFA"),
    pytest.param("", "out.nc", "netCDF",
                 marks=pytest.mark.skipif(not HAS_NETCDF, reason="needs netCDF")),
    ("-of ENVI", "out.bin", "ENVI"),
])
def test_every_cell_lands_in_its_place(flags: str, dest: str, driver: str) -> None:
    raster = grid(f"-outsize 530 270 {flags} plane.csv", dest)
    assert raster.GetDriver().ShortName == driver
    assert np.abs(cells(raster) - plane(*centres(raster))).max() < 1e-3
    assert not list(Path().glob("*.tmp"))


def test_the_papers_method_and_its_keys_change_the_cells() -> None:
    rasters = [cells(grid(f"-outsize 20 20 -a nlpum:method=paper{keys} plane.csv"))
               for keys in ("", ":kernel=matern0", ":power=0")]
    assert len({raster.tobytes() for raster in rasters}) == 3
    assert all(np.isfinite(raster).all() for raster in rasters)


@pytest.mark.parametrize("size", [3, 300])
@pytest.mark.parametrize("value, kind, stored", [(-2.6, "Int16", -3), (300, "Byte", 255)])
def test_integers_are_rounded_and_clamped(size: int, value: float, kind: str, stored: int) -> None:
    Path("one.xyz").write_text(f"1 1 {value}\n")
    result = run(f"-txe 0 2 -tye 0 2 -outsize {size} {size} -ot {kind} one.xyz out.tif")
    assert ("warning" in result.stderr) == (value > 255)
    assert (cells(gdal.Open("out.tif")) == stored).all()


@pytest.mark.parametrize("kind, nodata", [("Float32", "nan"), ("Byte", "255"), ("Int64", "-9")])
def test_nodata_is_tagged(kind: str, nodata: str) -> None:
    raster = grid(f"-outsize 4 4 -ot {kind} -a nlpum:nodata={nodata} plane.csv")
    assert raster.GetRasterBand(1).GetNoDataValue() == pytest.approx(float(nodata), nan_ok=True)


def test_a_replaced_raster_loses_its_old_statistics_and_overviews() -> None:
    old = grid("-outsize 8 8 plane.csv")
    old.GetRasterBand(1).ComputeStatistics(False)
    old.BuildOverviews("NEAREST", [2])
    del old
    assert len(list(Path().glob("out.tif.*"))) == 2
    assert grid("-outsize 4 4 plane.csv").GetFileList() == ["out.tif"]
