# SPDX-License-Identifier: MIT
"""LAS files from a seeded writer come back point for point, or are refused."""

import gzip
import os
import struct
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from osgeo import osr

from las_writer import OFFSET, SCALE, Cloud, geo_keys, las_bytes, lattice
from laz_writer import LASZIP
from program import cells, grid, refusal, run

UTM_KEYS = geo_keys((1024, 0, 1, 1), (3072, 0, 1, 32610))
SMALL = "-outsize 4 4 in.las"


def save(contents: bytes) -> None:
    Path("in.las").write_bytes(contents)


def assert_reads(cloud: Cloud, kept: NDArray[Any], arguments: str, **options: Any) -> None:
    """Gives each node of the lattice a cell, which holds its point's value or else NaN."""
    side = round(len(cloud.xyz) ** 0.5)
    x, y = ([OFFSET[i] + SCALE[i] * (edge - side // 2 - 0.5) for edge in (0, side)] for i in (0, 1))
    raster = grid(f"-a nearest:radius1=0.1:radius2=0.1:nodata=nan -txe {x[0]} {x[1]} "
                  f"-tye {y[0]} {y[1]} -outsize {side} {side} {arguments}", **options)
    column, row, z = cloud.xyz[kept & (cloud.withheld == 0)].T
    expected = np.full((side, side), np.nan)
    expected[row + side // 2, column + side // 2] = z * SCALE[2] + OFFSET[2]
    np.testing.assert_allclose(cells(raster)[::-1], expected, rtol=0, atol=1e-8)


def wkt_record(code: int) -> tuple[int, bytes]:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    return 2112, crs.ExportToWkt().encode() + b"\0"


def crs_of(**layout: Any) -> osr.SpatialReference:
    save(las_bytes(lattice(4), **layout))
    return grid(SMALL).GetSpatialRef().Clone()


@pytest.mark.parametrize("minor, point_format", [
    (0, 0), (1, 1), (2, 2), (2, 3), (3, 4), (3, 5), (4, 1), *((4, n) for n in range(6, 11))])
def test_versions_and_formats_round_trip(minor: int, point_format: int) -> None:
    cloud = lattice(16, minor, point_format, seed=point_format)
    save(las_bytes(cloud, minor, point_format, extra_bytes=point_format % 3))
    top = cloud.classes.max()
    returns, number = ("first", 1) if point_format % 2 else ("last", cloud.returns)
    assert_reads(cloud, cloud.classes >= 0, "in.las")
    assert_reads(cloud, np.isin(cloud.classes, [2, top]) & (cloud.number == number),
                 f"-class 2,{top} -returns {returns} in.las")


def test_many_blocks_on_many_threads() -> None:
    cloud = lattice(50)
    save(las_bytes(cloud, extra_bytes=1000))
    assert_reads(cloud, cloud.classes >= 0, "in.las", env={**os.environ, "GDAL_NUM_THREADS": "4"})


def test_unnumbered_returns_are_both_first_and_last() -> None:
    cloud = lattice(4)
    cloud.number[:] = cloud.returns[:] = 0
    save(las_bytes(cloud))
    for returns in ("first", "last"):
        assert_reads(cloud, cloud.classes >= 0, f"-returns {returns} in.las")


def test_found_by_content_and_through_vsi() -> None:
    cloud = lattice(8)
    Path("tile.gz").write_bytes(gzip.compress(las_bytes(cloud)))
    assert_reads(cloud, cloud.classes >= 0, "/vsigzip/tile.gz")


def test_points_left_out_are_counted() -> None:
    cloud = lattice(8)
    save(las_bytes(cloud))
    result = run(f"-class 2 {SMALL} out.tif")
    report = result.stdout + result.stderr
    assert f"withheld points left out: {cloud.withheld.sum()}" in report
    assert f"-returns: {((cloud.classes != 2) & (cloud.withheld == 0)).sum()}" in report
    assert "its classes are 1, 2, 9, 31" in refusal(f"-class 5 {SMALL}")


@pytest.mark.parametrize("layout, code", [
    ({"records": [UTM_KEYS]}, "32610"),
    ({"records": [geo_keys((3072, 0, 1, 32610), (0, 0, 0, 0))]}, "32610"),
    ({"records": [wkt_record(32611)]}, "32611"),
    ({"records": [wkt_record(32611), UTM_KEYS]}, "32610"),
    ({"records": [UTM_KEYS], "extended": [wkt_record(32611)], "minor": 4, "wkt_bit": True},
     "32611")])
def test_crs_from_keys_or_wkt(layout: dict[str, Any], code: str) -> None:
    assert crs_of(**layout).GetAuthorityCode(None) == code


def test_crs_from_parameters_and_with_heights() -> None:
    keys = geo_keys((1024, 0, 1, 1), (1026, 34737, 5, 0), (2048, 0, 1, 4326), (3072, 0, 1, 32767),
                    (3075, 0, 1, 1), (3076, 0, 1, 9001), (3080, 34736, 1, 1), (3092, 34736, 1, 0))
    crs = crs_of(records=[keys, (34736, struct.pack("<2d", 0.999, 12.5)), (34737, b"Site\0")])
    assert (crs.GetName(), crs.GetProjParm("central_meridian")) == ("Site", 12.5)
    crs = crs_of(records=[geo_keys((1024, 0, 1, 1), (3072, 0, 1, 26910), (4096, 0, 1, 5703))])
    assert crs.GetAuthorityCode("VERT_CS") == "5703"


@pytest.mark.parametrize("contents, warning", [
    (las_bytes(lattice(4), records=[(2112, b"PROJCS[")]), "CRS are unreadable"),
    (las_bytes(lattice(4)) + bytes(56), "promises 16 points, but the file has room for 18")],
    ids=["crs", "count"])
def test_doubts_draw_a_warning(contents: bytes, warning: str) -> None:
    save(contents)
    result = run(f"{SMALL} out.tif")
    assert result.returncode == 0 and warning in result.stderr


@pytest.mark.parametrize("position, code, value, message", [
    (247, "Q", 2**63, f"promises {2**63} points, but the file holds only 16"),
    (107, "I", 17, "promises 17 points"),
    (96, "I", 2**32 - 1, "holds only 0"),
    (96, "I", 100, "impossible"),
    (104, "B", 11, "point format 11 is not known"),
    (105, "H", 0, "too short"),
    (24, "B", 2, "LAS 2.4 is not known"),
    (139, "d", float("nan"), "scale and offset for y"),
    (0, "4s", b"~Ver", "not a lidar file")])
def test_bad_headers_are_refused(position: int, code: str, value: Any, message: str) -> None:
    contents = bytearray(las_bytes(lattice(4), minor=4))
    struct.pack_into("<" + code, contents, position, value)
    save(bytes(contents))
    assert message in refusal(SMALL)


@pytest.mark.parametrize("length", [100, -1])
def test_a_file_cut_short_is_refused(length: int) -> None:
    save(las_bytes(lattice(4))[:length])
    assert "cut short" in refusal(SMALL)


def test_a_false_laz_file_is_refused_and_a_build_without_laszip_says_how_to_get_it() -> None:
    contents = bytearray(las_bytes(lattice(4)))
    contents[104] |= 0x80
    Path("in.laz").write_bytes(contents)
    assert ("is compressed is missing" if LASZIP else "-DCMAKE_PREFIX_PATH=ENV") in refusal(
        "in.laz")


def test_flags_that_lidar_cannot_heed_are_refused() -> None:
    save(las_bytes(lattice(4)))
    assert "one of: z, intensity" in refusal(f"-zfield depth {SMALL}")
    assert "use -class" in refusal(f"-where z=1 {SMALL}")
