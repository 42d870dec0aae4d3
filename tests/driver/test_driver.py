# SPDX-License-Identifier: MIT
"""The NLPUM driver, as GDAL's own programs and bindings use it."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from doc_recipes import blocks, shell
from las_writer import las_bytes, lattice
from laz_writer import LASZIP, compressed
from program import BUILD, ROOT, cells, centres, grid, plane, write_plane
from scenes import SCENES

FAULT = ROOT / "sample_rasters/fault.csv"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def assert_same(raster: gdal.Dataset, expected: gdal.Dataset) -> None:
    assert raster.GetGeoTransform() == pytest.approx(expected.GetGeoTransform(), rel=1e-12)
    assert raster.GetRasterBand(1).DataType == expected.GetRasterBand(1).DataType
    assert raster.GetRasterBand(1).GetNoDataValue() == expected.GetRasterBand(1).GetNoDataValue()
    assert np.array_equal(cells(raster), cells(expected))


def test_each_date_gets_a_band_that_can_be_read_again() -> None:
    Path("in.csv").write_text("day,x,y,z\n2020-01-01,0,0,1\n" + "".join(
        f"2020-01-{day:02},{x},{y},{day + x * y}\n"
        for day in range(2, 14) for x in range(3) for y in range(3)))
    subprocess.run([BUILD / "nlpum_grid", *"-q -by day -outsize 8 8 in.csv out.tif".split()],
                   check=True, capture_output=True)
    raster = gdal.Open("NLPUM:by=day:outsize=8,8:in.csv")
    assert raster.GetRasterBand(13).GetDescription() == "2020-01-13"
    for _ in range(2):
        assert np.array_equal(cells(raster), cells(gdal.Open("out.tif")), equal_nan=True)
        raster.FlushCache()


def write_layers() -> None:
    points = write_plane()
    source = ogr.GetDriverByName("GPKG").CreateDataSource("two.gpkg")
    for name, factor in (("a", 1), ("b", -1)):
        layer = source.CreateLayer(name, geom_type=ogr.wkbPoint25D)
        for x, y, z in points[:30]:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({x} {y} {factor * z})"))
            layer.CreateFeature(feature)


@pytest.mark.parametrize("keys, flags", [
    ("", ""),
    ("outsize=600,300:", "-outsize 600 300"),
    ("TR=7,9:ot=Int16:nodata=-1:z_multiply=-2:", "-tr 7 9 -ot Int16 -a nlpum:nodata=-1 "
     "-z_multiply -2"),
    ("method=paper:outsize=40,30:txe=900,100:", "-a nlpum:method=paper -outsize 40 30 "
     "-txe 900 100"),
])
def test_cells_are_those_of_nlpum_grid(keys: str, flags: str) -> None:
    assert_same(gdal.Open(f"NLPUM:{keys}{FAULT}"), grid(f"{flags} {FAULT}"))


def test_any_way_of_reading_gives_the_same_cells() -> None:
    name = f"NLPUM:outsize=800,300:{FAULT}"
    expected = cells(grid(f"-outsize 800 300 {FAULT}"))
    raster = gdal.Open(name)
    block = np.frombuffer(raster.GetRasterBand(1).ReadBlock(3, 1)).reshape(256, 256)
    assert np.array_equal(block[:44, :32], expected[256:, 768:])
    assert np.array_equal(raster.ReadAsArray(300, 250, 9, 20), expected[250:270, 300:309])
    assert np.array_equal(cells(raster), expected)  # Around the blocks that are now cached.
    subprocess.run(["gdal_translate", "--config", "GDAL_CACHEMAX", "1", name, "small.tif"],
                   check=True)
    assert np.array_equal(cells(gdal.Open("small.tif")), expected)


def test_only_the_blocks_that_are_read_are_computed() -> None:
    write_plane()
    result = subprocess.run(["gdallocationinfo", "--debug", "NLPUM", "-valonly",
                             "NLPUM:outsize=1000000,1000000:plane.csv", "500000", "500000"],
                            capture_output=True, text=True, check=True)
    assert float(result.stdout) == pytest.approx(105, abs=1e-3)
    assert result.stderr.count("computing") == result.stderr.count("computing 256 x 256") == 1


def test_overviews_sample_the_same_surface() -> None:
    write_plane()
    raster = gdal.Open("NLPUM:outsize=1001,300:plane.csv")
    assert raster.GetRasterBand(1).GetOverviewCount() == 2
    overview = gdal.OpenEx(raster.GetDescription(), open_options=["OVERVIEW_LEVEL=1"])
    assert cells(overview).shape == (75, 251)
    assert cells(overview) == pytest.approx(plane(*centres(overview)), abs=1e-3)
    assert np.array_equal(raster.ReadAsArray(buf_xsize=251, buf_ysize=75), cells(overview))


def test_open_options_win_and_show_in_the_metadata() -> None:
    write_plane()
    raster = gdal.OpenEx("NLPUM:outsize=9,9:a_srs=EPSG:32616:plane.csv",
                         open_options=["OUTSIZE=4,3"])
    assert cells(raster).shape == (3, 4)
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "32616"
    assert raster.GetMetadata("NLPUM").items() >= {"SOURCE": "plane.csv", "OUTSIZE": "4,3"}.items()
    assert raster.GetRasterBand(1).GetMetadataItem("POINTS", "NLPUM") == "204"
    assert 'name="MIN_CLIFF"' in raster.GetDriver().GetMetadataItem("DMD_OPENOPTIONLIST")


def test_each_layer_is_a_band() -> None:
    write_layers()
    assert_same(gdal.Open("NLPUM:l=b,a:tr=1,1:two.gpkg"), grid("-l b -l a -tr 1 1 two.gpkg"))


def test_stock_programs_see_what_they_would_in_a_file() -> None:
    shutil.copy(FAULT, "survey 12:30.csv")
    grid(f"-tr 20 20 {FAULT}")
    for name, stem in (("NLPUM:tr=20,20:survey 12:30.csv", "lazy"), ("out.tif", "file")):
        shell(f"""gdalwarp -q -tr 15 15 -r cubic '{name}' {stem}_warp.tif
                  gdalbuildvrt -q {stem}.vrt '{name}'
                  gdaldem slope -q '{name}' {stem}_slope.tif
                  gdal_contour -q -i 50 '{name}' {stem}.shp
               """.replace("gdal", f"{BUILD}/nlpum_env gdal"))
    for ending in ("_warp.tif", ".vrt", "_slope.tif"):
        assert_same(gdal.Open("lazy" + ending), gdal.Open("file" + ending))
    assert Path("lazy.shp").read_bytes() == Path("file.shp").read_bytes()


def test_rasterio_reads_it() -> None:
    rasterio = pytest.importorskip("rasterio")
    with rasterio.open(f"NLPUM:tr=20,20:{FAULT}") as raster:
        assert np.array_equal(raster.read(1), cells(grid(f"-tr 20 20 {FAULT}")))


def test_the_stored_version_1_file_opens() -> None:
    raster = gdal.Open(str(Path(__file__).parent / "version_1/plane.nlpum"))
    assert cells(raster).tolist() == [[31, 33, 35, 37], [11, 13, 15, 17]]
    assert raster.GetGeoTransform() == (0, 1, 0, 2, 0, -1)
    assert raster.GetRasterBand(1).GetNoDataValue() == -9999
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "32616"


def test_a_file_and_its_vrt_can_be_moved_with_their_sources() -> None:
    write_plane()
    Path("clip.csv").write_text('id,WKT\n1,"POLYGON ((0 0,6 0,6 6,0 6,0 0))"\n')
    Path("a.nlpum").write_text("nlpum 1\nsource = plane.csv\nclipsrc = clip.csv\ntr = 1,1\n")
    expected = grid("-clipsrc clip.csv -tr 1 1 plane.csv")
    subprocess.run(["gdalbuildvrt", "-q", "a.vrt", "a.nlpum"], check=True)
    Path("new").mkdir()
    for name in ("plane.csv", "clip.csv", "a.nlpum", "a.vrt"):
        shutil.move(name, "new")
    assert_same(gdal.Open("new/a.vrt"), expected)


@pytest.mark.parametrize("text, message", [
    ("nlpum 1\nsource = ./a.nlpum", "itself an NLPUM raster"),
    ("nlpum 1\nsource = NLPUM:a.nlpum", "itself an NLPUM raster"),
    ("nlpum 2\nsource = plane.csv", "a.nlpum: line 1: .*upgrade"),
    ("source = plane.csv", "a.nlpum: line 1: .*nlpum 1"),
    ("nlpum 1\nsource = plane.csv\n\nzfeld = z", "a.nlpum: line 4: .*zfield"),
    ("nlpum 1\nsource = plane.csv\ntr = 1,x", "a.nlpum: line 3: .*tr"),
    ("nlpum 1\nsource = plane.csv\not = Byte\nnodata = -1", "nodata"),
    ("nlpum 1\nsource = absent.csv", "absent.csv"),
])
def test_a_bad_file_raises_a_gdal_error(text: str, message: str) -> None:
    write_plane()
    Path("a.nlpum").write_text(text)
    with pytest.raises(RuntimeError, match=message):
        gdal.Open("a.nlpum")


def test_it_is_read_only() -> None:
    with pytest.raises(RuntimeError, match="read-only"):
        gdal.Open(f"NLPUM:{FAULT}", gdal.GA_Update)


def test_the_recipes_in_the_docs() -> None:
    shell("\n".join(blocks("driver.md", "sh")), BUILD)
    expected = grid("-tr 5 5 points.csv")
    assert_same(gdal.Open("dem.tif"), expected)
    assert_same(gdal.Open("dem.vrt"), expected)
    assert cells(gdal.Open("shade.tif")).std() > 0


def test_a_file_may_name_several_sources_and_reproject_them() -> None:
    points = write_plane()
    np.savetxt("more.xyz", points + (0, 0, 2))
    Path("both.nlpum").write_text("nlpum 1\nsource = plane.csv\nsource = more.xyz\n"
                                  "duplicates = max\ns_srs = EPSG:4326\nt_srs = EPSG:3857\n")
    expected = grid("-s_srs EPSG:4326 -t_srs EPSG:3857 more.xyz")
    assert_same(gdal.Open("both.nlpum"), expected)
    assert_same(gdal.Open("NLPUM:s_srs=EPSG:4326:t_srs=EPSG:3857:more.xyz"), expected)


def test_odd_names_stay_text_in_metadata_and_xml() -> None:
    write_plane()
    name = "a<b>&'; DROP TABLE t; %s.csv"
    Path(name).write_text(Path("plane.csv").read_text().replace("x,y,z", "x,y,</z>&amp;"))
    raster = gdal.Open(f"NLPUM:zfield=</z>&amp;:{name}")
    assert raster.GetMetadataItem("SOURCE", "NLPUM") == name
    assert raster.GetMetadataItem("ZFIELD", "NLPUM") == "</z>&amp;"
    gdal.Translate("copy.vrt", raster)
    assert np.array_equal(cells(gdal.Open("copy.vrt")), cells(grid("plane.csv")))


def test_masked_bands_are_those_of_nlpum_grid_in_any_window() -> None:
    write_plane()
    Path("cut.csv").write_text('id,WKT\n1,"POLYGON((-1 1,11 2,4 9,-1 1))"\n')
    expected = grid("-outsize 300 270 -bands slope,value -cutline cut.csv "
                    "-a nlpum:radius=0.6:min=99 plane.csv").ReadAsArray()
    raster = gdal.Open("NLPUM:outsize=300,270:bands=slope,value:cutline=cut.csv:radius=0.6:"
                       "min=99:plane.csv")
    assert raster.GetRasterBand(1).GetDescription() == "slope"
    assert np.isnan(raster.GetRasterBand(2).GetNoDataValue())
    np.testing.assert_array_equal(raster.ReadAsArray(200, 150, 90, 110),
                                  expected[:, 150:260, 200:290])


def test_side_files_are_refused() -> None:
    write_plane()
    with pytest.raises(RuntimeError, match="run nlpum_grid -report"):
        gdal.Open("NLPUM:report=out.json:plane.csv")


@pytest.mark.parametrize("line", [
    "sql = VACUUM INTO 'made.db'", "sql = /* SELECT */ ATTACH 'made.db' AS b",
    "sql = SELECT * FROM a; VACUUM INTO 'made.db'", "where = 1); VACUUM INTO 'made.db'; --",
    "oo = PRELUDE_STATEMENTS=VACUUM INTO 'made.db'", "source = query.vrt",
    "sql = WITH c(n) AS (SELECT 1 UNION ALL SELECT n FROM c) SELECT * FROM a, c",
    "source = pipe.csv", "source = /vsigzip/pipe.csv", "cutline = pipe.csv", "faults = /dev/zero",
    "source = /vsistdin/"])
def test_opening_changes_no_file_and_cannot_hang(line: str) -> None:
    write_layers()
    os.mkfifo("pipe.csv")
    Path("query.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>two.gpkg</SrcDataSource>'
        "<SrcSQL>VACUUM INTO 'made.db'</SrcSQL></OGRVRTLayer></OGRVRTDataSource>")
    Path("a.nlpum").write_text(f"nlpum 1\nsource = two.gpkg\n{line}\n")
    before = sorted(Path().iterdir())
    result = subprocess.run(["gdalinfo", "a.nlpum"], capture_output=True, text=True, timeout=60)
    assert "SELECT" in result.stderr or "not a regular file" in result.stderr
    assert sorted(Path().iterdir()) == before


def test_a_query_that_reads_is_run() -> None:
    write_layers()
    Path("a.nlpum").write_text("nlpum 1\nsource = two.gpkg\nsql = WITH geom AS (SELECT fid, geom "
                               "FROM a WHERE 'into;' <> '') SELECT geom FROM geom;\n")
    assert_same(gdal.Open("a.nlpum"), grid("-l a two.gpkg"))


@pytest.mark.skipif(not LASZIP, reason="built without LASzip")
def test_a_folder_of_laz_files_is_a_source() -> None:
    Path("tiles").mkdir()
    Path("in.las").write_bytes(las_bytes(lattice(20)))
    Path("tiles/in.laz").write_bytes(compressed(las_bytes(lattice(20))))
    assert_same(gdal.Open('NLPUM:class=2:outsize=9,9:"tiles"'),
                grid("-class 2 -outsize 9 9 in.las"))


def test_the_surfaces_of_a_cloud_are_settings() -> None:
    np.savetxt("in.xyz", SCENES["cars"].points(1)[0])
    for name in "ground", "top", "height":
        assert_same(gdal.Open(f'NLPUM:surface={name}:outsize=30,30:"in.xyz"'),
                    grid(f"-surface {name} -outsize 30 30 in.xyz", f"{name}.tif"))


def test_a_subfile_with_no_range_is_an_error() -> None:
    with pytest.raises(RuntimeError, match="cannot open"):
        gdal.Open('NLPUM:"/vsisubfile/absent.csv"')


def test_covariates_are_found_beside_the_file() -> None:
    Path("a,b").mkdir()
    write_plane()
    grid("-outsize 20 20 plane.csv", "a,b/plane.tif")
    grid("-outsize 20 20 -bands distance plane.csv", "a,b/distance.tif")
    shutil.copy("plane.csv", "a,b")
    Path("a,b/t.nlpum").write_text(
        "nlpum 1\nsource = plane.csv\noutsize = 9,9\ncovariate = distance.tif,plane.tif\n")
    expected = grid("-outsize 9 9 -covariate a,b/distance.tif -covariate a,b/plane.tif plane.csv")
    assert np.array_equal(cells(gdal.Open("a,b/t.nlpum")), cells(expected))
