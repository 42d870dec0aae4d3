# SPDX-License-Identifier: MIT
"""LAZ and COPC give the cells of the same points in LAS, and damage is an error."""

import random
import struct
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from las_writer import Cloud, geo_keys, las_bytes, lattice
from laz_writer import (LASZIP, VARIABLE, compressed, copc_bytes, laszip_record, points_start,
                        table_start)
from program import cells, grid, refusal, run

pytestmark = pytest.mark.skipif(not LASZIP, reason="built without LASzip")

# Each cell is the z of one point, so a point that is lost or misread shows.
EACH_POINT = ("-a average:radius1=0.1:radius2=0.1 -outsize 40 40 "
              "-txe 499994.875 500004.875 -tye 3999989.75 4000009.75")


def assert_same(las: bytes, laz: bytes, flags: str = EACH_POINT) -> None:
    Path("in.las").write_bytes(las)
    Path("in.laz").write_bytes(laz)
    expected, raster = grid(f"{flags} in.las", "las.tif"), grid(f"{flags} in.laz")
    assert np.array_equal(cells(raster), cells(expected))
    assert raster.GetProjection() == expected.GetProjection()


def terrain(side: int, point_format: int) -> Cloud:
    cloud = lattice(side, 4, point_format)
    cloud.xyz[:, 2] %= 1000
    return cloud


@pytest.mark.parametrize("minor, point_format", [
    (0, 1), (2, 0), (2, 1), (2, 2), (2, 3), (3, 4), (3, 5), (4, 1),
    *((4, f) for f in range(6, 11))])
def test_every_point_format(minor: int, point_format: int) -> None:
    las = las_bytes(lattice(40, minor, point_format), minor, point_format, point_format % 3,
                    [geo_keys((3072, 0, 1, 32610))])
    laz = compressed(las, 500)
    for choice in "", "-class 2,9 -returns last":
        assert_same(las, laz, f"{EACH_POINT} {choice}")


@pytest.mark.parametrize("point_format", [1, 6])
@pytest.mark.parametrize("chunk_points", [1, 400, 1599, 1600, VARIABLE])
def test_any_size_of_chunk(point_format: int, chunk_points: int) -> None:
    las = las_bytes(lattice(40, 4, point_format), 4, point_format)
    assert_same(las, compressed(las, chunk_points))


def test_even_heights_are_not_taken_for_damage() -> None:
    cloud = lattice(40, 4, 6)
    cloud.xyz[5:, 2] = 7
    assert_same(las_bytes(cloud, 4, 6), compressed(las_bytes(cloud, 4, 6), 900))


def test_files_of_old_and_streaming_writers() -> None:
    las = las_bytes(lattice(40))
    laz = compressed(las)
    start = points_start(laz)
    assert_same(las, laz[:start] + b"\xff" * 8 + laz[start + 8:] + laz[start:start + 8])
    unchunked = bytearray(laz[:start] + laz[start + 8:table_start(laz)])
    unchunked[laszip_record(laz)] = 1
    assert_same(las, bytes(unchunked))


@pytest.mark.parametrize("point_format", [1, 6])
def test_a_chunk_too_large_for_the_memory_cap(point_format: int) -> None:
    las = las_bytes(terrain(330, point_format), 4, point_format)
    assert_same(las, compressed(las, 105_000), "-max_memory 1M -class 2 -outsize 30 30")


def test_copc_with_and_without_its_index() -> None:
    cloud = lattice(40, 4, 6)
    las, copc = las_bytes(cloud, 4, 6), copc_bytes(cloud)
    assert_same(las, copc)
    assert_same(las, copc, f"{EACH_POINT} -spat 499996 3999992 499998 4000001")
    assert_same(las, copc.replace(b"copc", b"none"))


def small_file(kind: str) -> bytes:
    cloud = terrain(40, 1 if kind == "pointwise" else 6)
    if kind == "copc":
        return copc_bytes(cloud)
    return compressed(las_bytes(cloud, 4, 1 if kind == "pointwise" else 6), 500)


@pytest.mark.parametrize("kind", ["pointwise", "layered", "copc"])
def test_a_file_cut_short_is_refused(kind: str) -> None:
    laz = small_file(kind)
    for length in 300, points_start(laz) + 4, len(laz) // 2, table_start(laz) + 4, len(laz) - 6:
        Path("in.laz").write_bytes(laz[:length])
        assert "in.laz: " in refusal("-skipfailures in.laz")


@pytest.mark.parametrize("kind", ["pointwise", "layered", "copc"])
def test_damage_is_an_error_or_harmless(kind: str) -> None:
    laz, chance = small_file(kind), random.Random(1)
    if kind == "layered":
        # Random classes and flags cannot be compressed, so any bytes would decode to as many.
        las = np.frombuffer(las_bytes(terrain(40, 6), 4, 6), np.uint8).copy()
        records = las[375:].reshape(-1, 30)
        records[:, 15:] = 0
        records[:, 16] = np.where(np.random.default_rng(1).random(1600) < 0.8, 2, 1)
        laz = compressed(las.tobytes())
    Path("in.laz").write_bytes(laz)
    expected = cells(grid(f"{EACH_POINT} -class 2,9 in.laz", "whole.tif"))
    errors = 0
    for filling in [b"\0" * 200, b"\xff" * 200, chance.randbytes(200)] * 8:
        at = chance.randrange(points_start(laz), len(laz) - 200)
        Path("in.laz").write_bytes(laz[:at] + filling + laz[at + 200:])
        result = run(f"-q {EACH_POINT} -class 2,9 in.laz out.tif")
        if result.returncode == 0:
            assert np.array_equal(cells(gdal.Open("out.tif")), expected)
        else:
            assert result.returncode == 1 and "error: in.laz: " in result.stderr
            errors += 1
    assert errors > 5


@pytest.mark.parametrize("kind, place, value, message", [
    ("layered", "count", struct.pack("<Q", 1599), "chunk of points at byte"),
    ("pointwise", "count", struct.pack("<Q", 1599), "chunk of points at byte"),
    ("pointwise", "count", struct.pack("<Q", 2**60), "table of chunks"),
    ("copc", "count", struct.pack("<Q", 1601), "COPC index"),
    ("copc", "root page", struct.pack("<Q", 2**63), "COPC index"),
    ("layered", "chunk count", b"\xff" * 4, "table of chunks"),
    ("layered", "chunk count", b"\4\0\0\0" + b"\xff" * 4, "table of chunks"),
    ("layered", "first layer", b"\xff" * 4, "chunk of points at byte"),
    ("pointwise", "first item", b"\x0a", "how it is compressed"),
    ("layered", "highest z", struct.pack("<d", -19.5), "outside the header's bounds")])
def test_what_does_not_add_up_is_named(kind: str, place: str, value: bytes, message: str) -> None:
    laz = bytearray(small_file(kind))
    at = {"count": 247, "root page": 469, "chunk count": table_start(laz) + 4, "highest z": 211,
          "first layer": points_start(laz) + 42, "first item": laszip_record(laz) + 34}[place]
    laz[at:at + len(value)] = value
    laz[107:111] = bytes(4)
    Path("in.laz").write_bytes(laz)
    assert message in refusal("in.laz")
