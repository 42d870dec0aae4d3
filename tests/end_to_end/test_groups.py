# SPDX-License-Identifier: MIT
"""-by and a list in -zfield give a band for each date or column, equal to its own run."""

import json
import os
import struct
from pathlib import Path

import numpy as np
import pytest
from las_writer import geo_keys, las_bytes, lattice, records_of
from laz_writer import LASZIP, compressed, copc_bytes
from osgeo import gdal
from program import HAS_NETCDF, Array, cells, centres, grid, refusal, run, warning

BOX = "-txe 0 10 -tye 0 10 -outsize 9 7"
DATES = ["2020-03-01", "2019-12-31", "2020-01-15"]
THREADS = {**os.environ, "GDAL_NUM_THREADS": "2"}


def write_table(labels: list[str], stations: int = 12) -> None:
    """Column a is a plane that rises by 10 with each label, and b is rough."""
    random = np.random.default_rng(1)
    places = [(0, 0), (10, 0), (0, 10), (10, 10), *random.uniform(0, 10, (stations - 4, 2))]
    Path("in.csv").write_text("date,x,y,a,b\n" + "".join(
        f"{label},{x},{y},{10 * i + x - y},{random.normal()}\n"
        for x, y in places for i, label in enumerate(labels)))


def add_rows(rows: str) -> None:
    Path("in.csv").write_text(Path("in.csv").read_text() + rows)


def names(raster: gdal.Dataset) -> list[str]:
    return [raster.GetRasterBand(i + 1).GetDescription() for i in range(raster.RasterCount)]


def planes(raster: gdal.Dataset, order: list[int]) -> Array:
    x, y = centres(raster)
    return np.array([10 * i + x - y for i in order])


@pytest.mark.parametrize("labels, expected, order", [
    (DATES, sorted(DATES), [1, 2, 0]),
    (["2/13/2020", "12/1/2019"], ["2019-12-01", "2020-02-13"], [1, 0]),
    (["1.2.2020", "2.1.2020"], ["2020-01-02", "2020-02-01"], [1, 0]),
    (["1990-10", "1990-9"], ["1990-09", "1990-10"], [1, 0]),
    (["2020-01-01T00:30Z", "2020-01-01 01:00+01:00"],
     ["2020-01-01T00:00:00", "2020-01-01T00:30:00"], [1, 0]),
    (["10", "9", "-2.5"], ["-2.5", "9", "10"], [2, 1, 0]),
    (["wet", "dry"], ["dry", "wet"], [1, 0])])
def test_bands_are_named_and_in_order(labels: list[str], expected: list[str],
                                      order: list[int]) -> None:
    write_table(labels)
    raster = grid(f"{BOX} -by date -zfield a in.csv", env=THREADS)
    assert names(raster) == expected
    assert np.allclose(cells(raster), planes(raster, order), atol=1e-4)


def test_dates_that_are_in_doubt_get_a_warning() -> None:
    write_table(["1/2/2020", "2/1/2020"])
    assert "whether the day or the month" in warning("-by date -zfield a in.csv")
    write_table([*DATES, "2020-02-30"])
    assert "'2020-02-30' is no date" in warning("-by date -zfield a in.csv")


def test_each_band_equals_its_own_run_from_any_source() -> None:
    write_table(DATES)
    add_rows("2020-01-15,3,3,,7\n")
    flags = f"{BOX} -by date -zfield a,b -bands value,error"
    assert "NaN value: 1" in warning(f"{flags} in.csv", "all.tif")
    raster = gdal.Open("all.tif")
    assert names(raster)[5:7] == ["2020-01-15_a_error", "2020-01-15_b_value"]
    alone = grid(f"{BOX} -where \"date = '2020-01-15'\" -zfield b -bands value,error in.csv")
    assert np.array_equal(cells(raster)[6:8], cells(alone))
    gdal.VectorTranslate("in.gpkg", gdal.OpenEx("in.csv", gdal.OF_VECTOR, open_options=[
        "X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]))
    assert "NaN value: 1" in warning(f"{flags} in.gpkg", "vector.tif")
    assert names(gdal.Open("vector.tif")) == names(raster)
    assert np.array_equal(cells(gdal.Open("vector.tif")), cells(raster))


def test_a_memory_cap_changes_no_cell() -> None:
    write_table(DATES, 3000)
    flags = "-outsize 5 5 -by date -zfield a in.csv"
    assert np.array_equal(cells(grid(f"-max_memory 1M {flags}")), cells(grid(flags, "free.tif")))


def test_a_column_may_have_a_comma_in_its_name() -> None:
    Path("in.csv").write_text('x,y,a,b,"a,b"\n0,0,1,2,3\n1,0,1,2,3\n0,1,1,2,3\n')
    assert np.allclose(cells(grid("-outsize 2 2 -zfield a,b in.csv")), np.full((2, 2), 3))
    assert np.allclose(cells(grid("-outsize 1 1 -zfield b,a in.csv")).ravel(), [2, 1])


def test_a_thin_date_is_nodata_and_still_widens_the_extent() -> None:
    write_table(DATES)
    add_rows("2019-01-01,20,10,1,1\n")
    assert "fewer than 3 points: 2019-01-01" in warning("-tr 2 2 -by date -zfield a in.csv")
    raster = gdal.Open("out.tif")
    assert (raster.RasterXSize, raster.RasterYSize) == (10, 5)
    assert np.isnan(raster.GetRasterBand(1).GetNoDataValue())
    assert np.isnan(cells(raster)[0]).all() and np.isfinite(cells(raster)[1:]).all()


def test_stations_that_repeat_get_a_hint() -> None:
    write_table(DATES)
    assert "give -by date" in warning(f"{BOX} -zfield a in.csv")


def test_the_summary_of_many_bands_is_short_and_the_report_is_whole() -> None:
    write_table([str(year) for year in range(1990, 2020)])
    result = run(f"{BOX} -by date -zfield a -report out.json in.csv out.tif", env=THREADS)
    assert "30 bands" in result.stdout and len(result.stdout.splitlines()) < 9
    layers = json.loads(Path("out.json").read_text())["layers"]
    assert [layer["points"] for layer in layers] == [12] * 30


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_dates_become_a_time_axis(name: str) -> None:
    if name == "out.nc" and not HAS_NETCDF:
        pytest.skip("needs netCDF")
    write_table(DATES)
    flags = f"{BOX} -a_srs EPSG:32631 -by date -zfield a,b in.csv"
    assert run(f"{flags} -co COMPRESS={'DEFLATE' if name == 'out.nc' else 'ZLIB'} {name}"
               ).returncode == 0
    root = gdal.OpenEx(name, gdal.OF_MULTIDIM_RASTER).GetRootGroup()
    time, values = root.OpenMDArray("time"), root.OpenMDArray("b")
    assert time.GetUnit() == "seconds since 1970-01-01 00:00:00"
    assert list(time.ReadAsArray().astype("datetime64[s]")) == list(map(np.datetime64,
                                                                        sorted(DATES)))
    raster = grid(flags)
    assert np.array_equal(values.ReadAsArray(), cells(raster)[1::2])
    assert np.allclose(root.OpenMDArray("y").ReadAsArray(), centres(raster)[1][:, 0])
    assert values.GetSpatialRef().GetAuthorityCode(None) == "32631"
    if name == "out.nc":
        assert run(f"{flags} {name}").returncode == 0
    else:
        metadata = json.loads(Path(name, ".zmetadata").read_text("ascii"))["metadata"]
        assert metadata["b/.zattrs"]["_ARRAY_DIMENSIONS"] == ["time", "y", "x"]


@pytest.mark.parametrize("flags, told", [
    ("-by day -zfield a", "no column 'day'; give -by with one of: date, x, y, a, b"),
    ("-zfield a,c", "no column 'c'"),
    ("-zfield a,a", "one column twice"),
    ("-by b -zfield a", "every band would have fewer than 3 points"),
    ("-zfield a,b -surface top", "-surface cannot be used with a band for each"),
    ("-by date -zfield a -cliff_lines out.gpkg", "-cliff_lines cannot be used")])
def test_what_cannot_be_split_is_refused(flags: str, told: str) -> None:
    write_table(DATES)
    assert told in refusal(f"{flags} in.csv")


@pytest.mark.parametrize("minor, point_format, size", [(2, 3, 34), (4, 7, 36)])
def test_lidar_gives_its_attributes_and_extra_bytes(minor: int, point_format: int,
                                                    size: int) -> None:
    cloud = lattice(6, minor, point_format)
    cloud.withheld[:] = 0
    cloud.classes[:] = 2
    described = bytearray(384)
    struct.pack_into("<BB", described, 2, 0, 1)
    struct.pack_into("<BB32s4xq", described, 194, 4, 1 + 8 + 16, b"Echo width", 0)
    struct.pack_into("<d16xd", described, 192 + 112, 0.5, 100)
    las = las_bytes(cloud, minor, point_format, 3, [(4, bytes(described))])
    las = las.replace(b"LASF_Projection", b"LASF_Spec".ljust(15, b"\0"))
    Path("in.las").write_bytes(las[:-2] + b"\0\0")
    records = records_of("in.las")

    def field(start: int, kind: str) -> Array:
        return records[:, start:start + 2].copy().view(kind).ravel().astype(float)
    width = np.where(field(size + 1, "<i2") == 0, np.nan, field(size + 1, "<i2") * 0.5 + 100)
    expected = [field(12, "<u2"), field(size - 2, "<u2"), width]
    Path("tiles").mkdir()
    Path("tiles/in.laz").write_bytes(compressed(Path("in.las").read_bytes(), 10) if LASZIP
                                     else Path("in.las").read_bytes())
    for source in "in.las", "tiles":
        assert "NaN value: 1" in warning(
            f"-a nearest -outsize 60 60 -zfield intensity,Blue,echo_width {source}")
        for band, values in zip(cells(gdal.Open("out.tif")), expected):
            assert set(band.ravel()) == set(values[~np.isnan(values)])
    assert "red, green, blue, Echo width" in refusal("-zfield colour in.las")
    assert "-surface needs the heights" in refusal("-zfield intensity -surface top in.las")


def test_an_attribute_has_no_unit_of_height() -> None:
    keys = geo_keys((1024, 0, 1, 1), (3072, 0, 1, 32631), (4096, 0, 1, 6360))
    Path("in.las").write_bytes(las_bytes(lattice(6), records=[keys]))
    raster = grid("-class 0,1,2,3,4,5,6 -outsize 4 4 -zfield intensity,z in.las")
    assert [raster.GetRasterBand(i).GetUnitType() for i in (1, 2)] == ["", "US survey foot"]
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "32631"


@pytest.mark.skipif(not LASZIP, reason="needs LASzip")
def test_attributes_keep_to_their_points_where_some_are_left_out() -> None:
    cloud = lattice(12, 4, 6)
    cloud.classes[:] = 1 + np.arange(144) % 3
    Path("in.copc.laz").write_bytes(copc_bytes(cloud))
    raster = grid("-by classification -class 1,2 -outsize 6 6 in.copc.laz", "all.tif")
    assert names(raster) == ["1", "2"]
    assert np.array_equal(cells(raster)[1], cells(grid("-like all.tif -class 2 in.copc.laz")))
