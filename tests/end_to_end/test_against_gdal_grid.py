# SPDX-License-Identifier: MIT
"""Runs gdal_grid and nlpum_grid with the same flags, and compares their rasters."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from layers import write_layers
from program import grid, run

BOX = "-txe 0 10 -tye 0 10"
WELLS = "-l wells in.gpkg"
COUNT = f"-a count:radius1=2:radius2=2 {BOX}"


@pytest.fixture(autouse=True)
def source(in_scratch_folder: None) -> None:
    write_layers()
    Path("flags.txt").write_text('# a comment\n-zfield depth -where "kind = 1"\n')


def gdal_grid(arguments: str, dest: str) -> gdal.Dataset:
    # Its vectorised invdist has single precision only.
    subprocess.run(["gdal_grid", "-q", *shlex.split(arguments), dest], check=True,
                   env=os.environ | {"GDAL_USE_AVX": "NO", "GDAL_USE_SSE": "NO"})
    return gdal.Open(dest)


def labels(raster: gdal.Dataset) -> object:
    bands = [raster.GetRasterBand(i + 1) for i in range(raster.RasterCount)]
    return (raster.GetDriver().ShortName, raster.RasterXSize, raster.RasterYSize,
            [(band.DataType, str(band.GetNoDataValue())) for band in bands])


def assert_same_layout(ours: gdal.Dataset, theirs: gdal.Dataset) -> None:
    assert labels(ours) == labels(theirs)
    assert ours.GetGeoTransform() == pytest.approx(theirs.GetGeoTransform(), abs=1e-12)
    assert ours.GetSpatialRef().IsSame(theirs.GetSpatialRef())


@pytest.mark.parametrize("flags", [
    f"-a invdist:power=3:smoothing=0.5 {WELLS}",
    f"-a invdistnn:radius=2:max_points=5:nodata=nan {WELLS}",
    f"-a LINEAR:radius=0:nodata=-9 -txe -2 12 -outsize 300 270 {WELLS}",
    f"-a average:radius1=1:radius2=2:angle=30 -ot Int16 {WELLS}",
    f"-a minimum:radius1=1:radius2=1:nodata=255 -ot Byte {WELLS}",
    f"-a maximum:radius1=2:radius2=2 -txe 9 1 -tye 8 2 {WELLS}",
    f"-a range:radius1=2:radius2=2 -ot CFloat32 -outsize 0 3 {WELLS}",
    f"-a average_distance:radius1=2:radius2=2 -a_srs EPSG:32616 {WELLS}",
    f"-a average_distance_pts:radius1=2:radius2=2 -of HFA -ot Float32 {WELLS}",
    f"-zfield DEPTH -z_multiply -2 -z_increase 5 {WELLS}",
    f"-where 'kind = 1' {BOX} {WELLS}",
    f"-spat 2 2 8 7 {BOX} {WELLS}",
    f"-spat 2 2 8 7 -clipsrc spat_extent {BOX} {WELLS}",
    f"-spat 2 2 8 7 -clipsrc 4 0 10 6 {BOX} {WELLS}",
    f"-clipsrc 'POLYGON ((0 0,9 1,5 9,0 0))' {BOX} {WELLS}",
    f"-clipsrc zones.gpkg {BOX} {WELLS}",
    f"-clipsrc zones.gpkg -clipsrclayer zones -clipsrcwhere 'kind = 1' {BOX} {WELLS}",
    f"-clipsrc zones.gpkg -clipsrcsql 'SELECT * FROM zones WHERE kind = 0' {BOX} {WELLS}",
    f"-l shapes {COUNT} in.gpkg",
    f"-l shapes -zfield depth -a invdist {BOX} in.gpkg",
    "-l wells -l shapes -a invdist -co COMPRESS=DEFLATE -outsize 260 258 in.gpkg",
    f"-sql 'SELECT * FROM wells WHERE kind = 2' {BOX} {WELLS}",
    f"--optfile flags.txt --config GDAL_NUM_THREADS 1 {BOX} {WELLS}",
])
def test_gdals_algorithms_give_gdal_grids_raster(flags: str) -> None:
    # A recent gdal_grid refuses a flag that is given twice.
    defaults = [words for words in ("-a nearest", "-outsize 13 11")
                if words.split()[0] not in flags.split()]
    arguments = " ".join([*defaults, flags])
    ours, theirs = grid(arguments, "ours"), gdal_grid(arguments, "theirs")
    assert_same_layout(ours, theirs)
    assert len(np.unique(theirs.ReadAsArray())) > 3
    np.testing.assert_allclose(ours.ReadAsArray(), theirs.ReadAsArray(), rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("flags", [f"{BOX} -tr 3 0.7", "-l shapes -ot Int32 -outsize 5 4"])
def test_nlpum_keeps_gdal_grids_layout(flags: str) -> None:
    assert run(f"-a nlpum:nodata=-1 {WELLS} {flags} ours.tif").returncode == 0
    theirs = gdal_grid(f"-a nearest:nodata=-1 {WELLS} {flags}", "theirs.tif")
    assert_same_layout(gdal.Open("ours.tif"), theirs)


def test_every_flag_of_gdal_grid_is_taken() -> None:
    usage = subprocess.run(["gdal_grid", "--long-usage"], capture_output=True, text=True)
    flags = set(re.findall(r"(?:\[|^  |, )(--?[a-z][\w-]*)", usage.stdout + usage.stderr, re.M))
    assert {"-txe", "-clipsrcwhere", "--help-general"} <= flags
    assert [flag for flag in flags if "unknown flag" in run(flag).stderr] == []
    assert "unknown flag" in run("--long-use").stderr


@pytest.mark.parametrize("kind", [gdal.GetDataTypeName(kind)
                                  for kind in range(gdal.GDT_Byte, gdal.GDT_TypeCount)])
def test_every_cell_type_of_gdal_grid_is_written(kind: str) -> None:
    arguments = f"-a nearest -outsize 13 11 -ot {kind} {WELLS}"
    ours, theirs = grid(arguments, "ours.tif"), gdal_grid(arguments, "theirs.tif")
    assert_same_layout(ours, theirs)
    assert ours.ReadRaster() == theirs.ReadRaster()
