# SPDX-License-Identifier: MIT
"""Through every driver that writes rasters, what is lost is refused or warned of."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from program import Array, grid, run, write_plane

FLAGS = "-a nlpum:mask=hull -a_srs EPSG:32631 -txe -2 12 -tye -2 12 -tr 1 1 plane.csv"
KEEP_ALL = {"AAIGrid", "COG", "EHdr", "ENVI", "GPKG", "GS7BG", "GSAG", "GSBG", "GTiff", "HFA",
            "netCDF", "PCIDSK", "RST", "SAGA"}


def writes_files(driver: gdal.Driver) -> bool:
    items = driver.GetMetadata()
    return ("DCAP_RASTER" in items and ("DCAP_CREATE" in items or "DCAP_CREATECOPY" in items)
            and driver.ShortName not in ("MEM", "VRT", "NGW", "PostGISRaster", "WMS", "WMTS"))


def masked(raster: gdal.Dataset) -> Array:
    band = raster.GetRasterBand(1)
    values = band.ReadAsArray() * (band.GetScale() or 1) + (band.GetOffset() or 0)
    return np.where(band.GetMaskBand().ReadAsArray() > 0, values, np.nan)


@pytest.mark.parametrize("name", [driver.ShortName for driver in
                                  map(gdal.GetDriver, range(gdal.GetDriverCount()))
                                  if writes_files(driver)])
def test_cells_blanks_and_crs_make_the_round_trip(name: str) -> None:
    write_plane()
    expected = masked(grid(FLAGS))
    items = gdal.GetDriverByName(name).GetMetadata()
    types = items.get("DMD_CREATIONDATATYPES", "Float32").split()
    kind = next((kind for kind in ("Float32", "Int16", "Byte") if kind in types), types[0])
    Path("out").mkdir()
    path = "out/a." + (items.get("DMD_EXTENSIONS") or "out").split()[0]
    result = run(f"-q -of '{name}' -ot {kind} {FLAGS} {path}")
    assert name not in KEEP_ALL or (result.returncode, result.stderr) == (0, "")
    if result.returncode != 0:
        assert result.returncode == 1 and not list(Path("out").iterdir())
        return
    assert not [file for file in Path("out").rglob("*")
                if file.is_file() and b"nlpum-" in file.read_bytes()]
    lost = result.stderr.partition("has not kept")[2]
    if "GDAL can open" in lost or "size" in lost:
        return
    raster = gdal.Open(path)
    values = masked(raster)
    if name == "XYZ":  # It has no lines for the blank margin.
        expected = expected[2:-2, 2:-2]
    assert "blank" in lost or np.array_equal(np.isnan(values), np.isnan(expected))
    assert "values" in lost or np.nanmax(abs(values - expected)) < 0.6
    assert "CRS" in lost or raster.GetSpatialRef() is not None


@pytest.mark.parametrize("name", ["GSAG", "GSBG", "GS7BG", "ZMap", "GPKG"])
@pytest.mark.parametrize("flags", ["-ot Float32", "-ot Int16", "-ot Float32 -a "
                                   "nlpum:mask=hull:nodata=-9999"])
def test_blanks_are_masked_in_formats_that_know_no_nan(name: str, flags: str) -> None:
    write_plane()
    path = "a.gpkg" if name == "GPKG" else "a.grd"
    assert run(f"-of {name} {FLAGS} {flags} {path}").returncode == 0
    raster = gdal.Open(path)
    assert (raster.GetRasterBand(1).GetMaskBand().ReadAsArray() == 0).sum() == 14**2 - 10**2
