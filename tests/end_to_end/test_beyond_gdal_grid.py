# SPDX-License-Identifier: MIT
"""Where nlpum_grid differs from gdal_grid on purpose, and the pages that say so."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from doc_recipes import blocks
from layers import write_layers, write_package
from program import BUILD, cells, centres, grid, plane, refusal, run, write_plane


@pytest.fixture(autouse=True)
def source(in_scratch_folder: None) -> None:
    write_plane()
    write_layers()
    Path("nine.xyz").write_text("".join(f"{i % 3}  {i // 3}  {i}\n" for i in range(9)))


@pytest.mark.parametrize("flags, count", [
    ("-spat 0 0 1 1 nine.xyz", 4),
    ("-clipsrc 'POLYGON ((0 0,2 0,0 2,0 0))' nine.xyz", 6),
    ("-clipsrc 'MULTIPOLYGON (((0 0,2 0,2 2,0 2,0 0)),((0 0,3 0,0 3,0 0)))' nine.xyz", 9),
    ("-where 'field_3 > 3' nine.xyz", 5),
    ("-sql 'SELECT * FROM plane WHERE x = 0 OR x = 10' plane.csv", 4),
    ("-oo X_POSSIBLE_NAMES=y -oo Y_POSSIBLE_NAMES=x -zfield z plane.csv", 204),
    ("-sql 'SELECT * FROM wells WHERE depth < 18' -where 'kind = 1' in.gpkg", 3),
])
def test_filters_keep_just_the_points_asked_for(flags: str, count: int) -> None:
    assert f"from {count} points" in run(f"-outsize 4 4 {flags} out.tif").stdout


@pytest.mark.parametrize("flags, message", [
    ("-l wells -l absent", "no layer 'absent'"),
    ("-sql 'SELECT nonsense'", "-sql"),
    ("-l wells -where 'absent > 1'", "absent"),
    ("-l wells -spat 20 20 30 30", "holds no points"),
    ("-l wells -clipsrc in.gpkg", "-clipsrc needs polygons"),
    ("-l wells -clipsrc absent.shp", "cannot open absent.shp"),
    ("-l wells -clipsrc zones.gpkg -clipsrcwhere 'kind = 9'", "selects no polygon"),
    ("-l wells -z_multiply 1e308", "overflows"),
    ("-l wells -of PNG", "give -ot with one of: Byte"),
    ("-l wells --optfile absent.txt", "absent.txt"),
])
def test_what_cannot_be_done_is_refused(flags: str, message: str) -> None:
    assert message in refusal(f"-outsize 4 4 {flags} in.gpkg")


def test_the_data_behind_a_vrt_is_not_replaced() -> None:
    Path("in.vrt").write_text('<OGRVRTDataSource><OGRVRTLayer name="wells"><SrcDataSource>in.gpkg'
                              '</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
    assert "looks like a source" in run("-ot Float32 in.vrt in.gpkg").stderr
    assert "both SOURCE and DEST" in run("-co APPEND_SUBDATASET=YES in.vrt in.gpkg").stderr
    assert "in.gpkg" in refusal("-cliff_lines in.gpkg in.vrt")


def test_a_query_keeps_its_crs() -> None:
    raster = grid("-outsize 4 4 -sql 'SELECT * FROM wells' in.gpkg")
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "28992"


def test_tap_gives_exact_cells() -> None:
    raster = grid("-txe 1 10 -tye 0 10 -tr 3 4 -tap plane.csv")
    assert raster.GetGeoTransform() == (0, 3, 0, 12, 0, -4)
    assert cells(raster).shape == (3, 4)


@pytest.mark.parametrize("flags, dest", [
    ("-of COG", "out.tif"),
    ("", "out.asc"),
    ("", "out.xyz"),
    ("-ot Byte", "out.png"),
    ("-ot Float32", "out.gpkg"),
    ("", "/vsizip/out.zip/out.tif"),
])
def test_other_formats_and_places_hold_the_cells(flags: str, dest: str) -> None:
    raster = grid(f"-tr 1 1 {flags} plane.csv", dest)
    assert np.abs(cells(raster) - plane(*centres(raster))).max() < 0.51
    assert not list(Path().glob("*.tmp")) + list(Path().glob("*scratch*"))


def test_standard_output_holds_only_the_raster() -> None:
    lines = run("-outsize 2 2 -of XYZ plane.csv /vsistdout/").stdout.splitlines()
    x, y, z = np.loadtxt(lines).T
    assert len(z) == 4 and np.allclose(z, plane(x, y))


def test_a_raster_can_be_added_to_a_geopackage() -> None:
    grid("-tr 1 1 -ot Float32 -co APPEND_SUBDATASET=YES -co RASTER_TABLE=r plane.csv", "in.gpkg")
    assert gdal.OpenEx("in.gpkg", gdal.OF_VECTOR).GetLayerCount() == 2


def test_invdist_is_accurate_far_from_the_origin() -> None:
    np.savetxt("far.xyz", write_plane() + [5e6, 5e6, 0])
    near = cells(grid("-a invdist -outsize 8 8 plane.csv"))
    assert np.allclose(cells(grid("-a invdist -outsize 8 8 far.xyz")), near, atol=1e-5)


def test_the_man_page_has_every_option() -> None:
    page = (BUILD / "nlpum_grid.1").read_text().replace("\\-", "-")
    names = re.findall(r"^  ([-\w]+)", run("--help").stdout, re.MULTILINE)
    assert len(names) > 30 and all(f"\\fB{name}" in page for name in names)


def test_the_recipe_runs_as_written() -> None:
    write_package("soundings.gpkg", {"soundings": [f"POINT ({i % 7} {i // 7})" for i in range(49)]})
    [recipe] = blocks("gdal.md", "sh", "In place of gdal_grid")
    subprocess.run(["sh", "-ec", recipe], check=True,
                   env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"})
    for name, sign in ("depth.tif", 1), ("linear.tif", 1), ("height.tif", -1):
        raster = gdal.Open(name)
        x, y = centres(raster)
        assert np.allclose(cells(raster), sign * 2 * (x + 7 * y), atol=1e-3)
