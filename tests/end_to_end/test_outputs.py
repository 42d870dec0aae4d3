# SPDX-License-Identifier: MIT
"""No output replaces an input, all appear together, and a replaced one leaves nothing stale."""

import os
import resource
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal
from program import grid, run, write_plane

SIZE = "-tr 1 1"


def contents() -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(arguments: str, message: str) -> None:
    before = contents()
    result = run(arguments)
    assert result.returncode == 1 and message in result.stderr, result.stderr
    assert contents() == before


def write_shapefile() -> None:
    write_plane()
    source = gdal.OpenEx("plane.csv", gdal.OF_VECTOR,
                         open_options=[f"{a}_POSSIBLE_NAMES={a}" for a in "XYZ"])
    gdal.VectorTranslate("site.shp", source, dstSRS="EPSG:32631", reproject=False)


@pytest.mark.parametrize("source", ["site.shp", "-s_srs EPSG:32631 plane.csv"])
def test_a_sidecar_never_replaces_a_part_of_a_shapefile(source: str) -> None:
    write_shapefile()
    assert_refused(f"{SIZE} -t_srs EPSG:32632 {source} site.asc", "would replace site.prj")
    prj = Path("site.prj").read_bytes()
    for _ in range(2):
        assert grid(f"{SIZE} {source}", "site.asc").GetSpatialRef().GetUTMZone() == 31
    assert Path("site.prj").read_bytes() == prj


@pytest.mark.parametrize("source", ["/vsizip/in.zip/plane.csv", "/vsizip/{in.zip}/plane.csv"])
def test_the_archive_of_a_source_survives(source: str) -> None:
    write_plane()
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.write("plane.csv")
    assert_refused(f"-of GTiff {source} in.zip", "both SOURCE and DEST")


def test_a_failed_side_file_leaves_every_output_as_it_was() -> None:
    write_plane()
    flags = "-residuals r.geojson -report r.json plane.csv out.tif"
    assert run(f"-outsize 4 4 {flags}").returncode == 0
    before = contents()
    result = run(f"-outsize 8 8 {flags}",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000)))
    assert result.returncode == 1
    assert contents() == before


def test_old_sidecars_go_with_the_old_raster() -> None:
    write_plane()
    grid(f"{SIZE} -a_srs EPSG:32631 plane.csv", "a.asc")
    grid(f"{SIZE} -co TFW=YES plane.csv", "b.tif")
    for name in "a.stx", "a.aux", "b.wld", "b.tif.aux":
        Path(name).write_text("old")
    assert grid(f"{SIZE} plane.csv", "a.asc").GetSpatialRef() is None
    grid(f"{SIZE} plane.csv", "b.tif")
    assert set(map(str, contents())) - {"a.asc.aux.xml"} == {"a.asc", "b.tif", "plane.csv"}


def test_the_sidecars_of_other_data_stay() -> None:
    write_plane()
    grid(f"{SIZE} -a_srs EPSG:32631 plane.csv", "a.asc")
    for _ in range(2):
        grid(f"{SIZE} plane.csv", "a.tif")
    assert Path("a.prj").exists()


def test_the_mode_and_a_link_are_kept() -> None:
    write_plane()
    Path("store").mkdir()
    grid(f"{SIZE} -a_srs EPSG:32631 plane.csv", "store/v1.asc")
    Path("store/v1.asc").chmod(0o640)
    Path("latest.asc").symlink_to("store/v1.asc")
    grid("-tr 2 2 -a_srs EPSG:32632 plane.csv", "latest.asc")
    assert Path("latest.asc").is_symlink()
    assert Path("store/v1.asc").stat().st_mode & 0o777 == 0o640
    for raster in gdal.Open("latest.asc"), gdal.Open("store/v1.asc"):
        assert (raster.RasterXSize, raster.GetSpatialRef().GetUTMZone()) == (5, 32)


def test_a_type_that_the_format_lacks_is_refused_before_the_fit() -> None:
    write_plane()
    result = run("plane.csv out.png", env=os.environ | {"CPL_DEBUG": "NLPUM"})
    assert result.returncode == 1 and "give -ot with one of: Byte" in result.stderr
    assert "read:" in result.stderr and "index and regions" not in result.stderr
