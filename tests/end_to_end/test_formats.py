# SPDX-License-Identifier: MIT
"""LandXML, PLY, netCDF, GPX and archives give the points that they hold."""

import bz2
import gzip
import lzma
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from osgeo import gdal, osr
from program import (HAS_NETCDF, Array, cells, centres, grid, plane, refusal, run,
                     warning, write_plane)
from readings import assert_reads

SIZE = "-txe 0 10 -tye 0 10 -outsize 5 5"


def assert_plane(arguments: str) -> gdal.Dataset:
    raster = grid(f"{SIZE} {arguments}")
    assert np.allclose(cells(raster), plane(*centres(raster)))
    return raster


def assert_same_as(points: Array, arguments: str) -> None:
    np.savetxt("same.csv", points, delimiter=",")
    assert np.array_equal(cells(grid(f"{SIZE} {arguments}")),
                          cells(grid(f"{SIZE} same.csv", "same.tif")))


def random_points(seed: int) -> Array:
    random = np.random.default_rng(seed)
    return random.uniform(0, 10, (random.integers(5, 9000), 3))


def landxml(body: str, top: str = "") -> str:
    return f'<?xml version="1.0" encoding="windows-1252"?>{top}\n<LandXML>\n{body}</LandXML>'


def surface(name: str, points: Array) -> str:
    rows = "".join(f'<P id="1">{y!s}\t{x!s} {z!s}</P>\n' for x, y, z in points)
    return f'<Surface name="{name}"><Definition><Pnts>{rows}</Pnts></Definition></Surface>'


@pytest.mark.parametrize("seed", range(3))
def test_landxml_points_come_back_exactly(seed: int) -> None:
    points = random_points(seed)
    Path("in.xml").write_text(landxml(surface("a", points)))
    assert_same_as(points, "in.xml")


def test_landxml_surfaces_are_never_mixed() -> None:
    points = write_plane()
    survey = "".join(f"<CgPoint>{y} {x} {z}</CgPoint>" for x, y, z in points)
    Path("in.xml").write_text(landxml(
        '<Units><Imperial linearUnit="USSurveyFoot"/></Units><CoordinateSystem epsgCode="2263"/>'
        f'<CgPoints>{survey}<CgPoint pntRef="1"/></CgPoints>'
        + surface("old", points) + surface("new", points * [1, 1, 2])))
    assert "-l with one of: old, new, CgPoints" in refusal("in.xml")
    assert_plane("-l CgPoints in.xml")
    raster = assert_plane("-l old in.xml")
    assert raster.GetSpatialRef().GetAuthorityCode(None) == "2263"
    assert raster.GetRasterBand(1).GetUnitType() == "US survey foot"


def test_a_landxml_surface_may_have_only_source_data() -> None:
    points = write_plane()
    listed = "\n".join(f"{y!s} {x!s}  {z!s}" for x, y, z in points)
    source = (f"<SourceData><DataPoints><PntList3D>{listed}</PntList3D></DataPoints>"
              "<Boundaries><Boundary><PntList3D>0 0 0 9 9 0</PntList3D></Boundary></Boundaries>"
              "<Breaklines><Breakline><PntList3D>1 0 98 1 10 128</PntList3D></Breakline>"
              '</Breaklines><Contours><Contour elev="100"><PntList2D>3 2 9 6</PntList2D>'
              "</Contour></Contours></SourceData>")
    Path("in.xml").write_text(landxml(f'<Surface name="a">{source}</Surface>'))
    assert_reads("in.xml", [*points, (0, 1, 98), (10, 1, 128), (2, 3, 100), (6, 9, 100)])
    assert_plane("in.xml")
    assert "added along lines" in run(f"{SIZE} in.xml out.tif").stdout
    Path("in.xml").write_text(landxml(surface("a", points[:9]).replace("<Def", source + "<Def")))
    assert_reads("in.xml", points[:9])
    Path("in.xml").write_text(landxml(f"<Surface>{source.replace(' 128', '')}</Surface>"))
    assert "'1 10' is not a northing" in refusal("in.xml")


@pytest.mark.parametrize("comment", [
    "crs EPSG:32631", "projection: UTM 31N", "CRS: " + osr.GetUserInputAsWKT("EPSG:32631"),
    "srs +proj=utm +zone=31 +datum=WGS84"], ids=range(4))
def test_a_ply_comment_gives_the_crs(comment: str) -> None:
    text = ("ply\nformat ascii 1.0\ncomment {}\nelement vertex 3\nproperty float x\n"
            "property float y\nproperty float z\nend_header\n0 0 1\n1 0 2\n0 1 3\n")
    Path("in.ply").write_text(text.format(comment))
    assert grid(f"{SIZE} in.ply").GetSpatialRef().GetUTMZone() == 31
    Path("in.ply").write_text(text.format("crs NAD27 UTM 31N"))
    assert "names no known CRS" in warning(f"{SIZE} in.ply")


@pytest.mark.parametrize("text, message", [
    (landxml("<CgPoint>1 2 x</CgPoint>"), "line 3: '1 2 x' is not a northing"),
    (landxml("<CgPoint>1 2 3</CgPoint>")[:-5], "damaged"),
    (landxml("<a>" * 70), "64 deep"),
    (landxml(f"<CgPoint>{' ' * 5000}</CgPoint>"), "4 KiB"),
    (landxml("", '<!DOCTYPE a [<!ENTITY b "c">]>'), "DOCTYPE"),
    ('<?xml version="1.0"?>\n<a>\n<p>1 2 3</p>\n<p>4 5 6</p></a>', "this is XML"),
    ('{"points": [\n[1, 2, 3],\n[4, 5, 6]]}', "this is JSON"),
    ("v 1 2 3\nv 4 5 6\nv 7 8 0\nf 1 2 3\n", "Wavefront OBJ"),
    ("ply\nformat ascii 1.0\n" + "comment\n" * 10001, "10000 lines"),
    ("ply\nformat ascii 1.0\nelement vertex 1\nproperty wide x\n", "line 4")], ids=range(10))
def test_bad_structured_text_is_refused_by_name(text: str, message: str) -> None:
    Path("in.txt").write_text(text)
    assert message in refusal("in.txt")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", ["ascii", "binary_little_endian", "binary_big_endian"])
def test_ply_vertices_come_back_exactly(form: str, seed: int) -> None:
    points, random = random_points(seed), np.random.default_rng(seed)
    order = ">" if "big" in form else "<"
    kinds = {"x": "f8", "y": "f8", "z": "f8", "red": "u1", "nx": "f4", "label": "i2"}
    names = {"f8": "double", "u1": "uchar", "f4": "float32", "i2": "short"}
    fields = [str(name) for name in random.permutation(list(kinds))]
    rows = np.zeros(len(points), [(name, order + kinds[name]) for name in fields])
    rows["x"], rows["y"], rows["z"] = points.T
    header = (f"ply\nformat {form} 1.0\nelement face 1\nproperty list uchar uchar vertex_index\n"
              f"element vertex {len(points)}\n"
              + "".join(f"property {names[kinds[name]]} {name}\n" for name in fields)
              + "end_header\n")
    text = "3 0 1 2\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows.tolist())
    data = header.encode() + (text.encode() if form == "ascii" else b"\3\0\1\2" + rows.tobytes())
    Path("in.ply").write_bytes(data)
    assert_same_as(points, "in.ply")
    Path("in.ply").write_bytes(data[:-200])
    assert "cut short" in refusal("-skipfailures in.ply")


def write_netcdf(variables: dict[str, tuple[Any, str]]) -> None:
    dataset = gdal.GetDriverByName("netCDF").CreateMultiDimensional("in.nc")
    root = dataset.GetRootGroup()
    length = len(next(iter(variables.values()))[0])
    station = root.CreateDimension("station", "", "", length)
    for name, (values, unit) in variables.items():
        array = root.CreateMDArray(name, [station], gdal.ExtendedDataType.Create(gdal.GDT_Float64))
        array.SetUnit(unit)
        array.SetNoDataValueDouble(-1)
        array.Write(np.ascontiguousarray(values))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.skipif(not HAS_NETCDF, reason="needs netCDF")
def test_netcdf_variables_along_one_dimension_are_points(seed: int) -> None:
    x, y, z = random_points(seed).T
    write_netcdf({"b": (y, "degrees_north"), "a": (x, "degrees_east"), "salt": (z, "psu"),
                  "temp": (np.r_[-1, z[1:]], "K")})
    assert "-zfield with one of: b, a, salt, temp" in refusal("in.nc")
    assert_same_as(np.c_[x, y, z], "-a_srs EPSG:32631 -zfield salt in.nc")
    assert "NaN value: 1" in warning("-zfield temp in.nc")
    raster = grid("-a_srs EPSG:32631 -columns a,b,salt in.nc", "unit.tif")
    assert raster.GetRasterBand(1).GetUnitType() == "psu"


def test_gpx_needs_no_flag() -> None:
    points = write_plane()
    tags = [f'lat="{y}" lon="{x}"><ele>{z}</ele>' for x, y, z in points]
    Path("in.gpx").write_text(
        '<?xml version="1.0"?><gpx version="1.1" creator="test">'
        + "".join(f"<wpt {tag}</wpt>" for tag in tags[:4]) + "<trk><trkseg>"
        + "".join(f"<trkpt {tag}</trkpt>" for tag in tags[4:]) + "</trkseg></trk></gpx>")
    assert_plane("in.gpx")
    assert f"from {len(points)} points" in run("in.gpx out.tif").stdout
    assert_plane("-l waypoints in.gpx")


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("extension, packer", [("xz", lzma), ("bz2", bz2)])
def test_xz_and_bzip2_are_read_through_every_stream(extension: str, packer: Any, seed: int) -> None:
    points = random_points(seed)
    np.savetxt("in.csv", points, delimiter=",")
    text = Path("in.csv").read_bytes()
    packed = packer.compress(text[:100]) + packer.compress(text[100:])
    Path(f"in.csv.{extension}").write_bytes(packed)
    assert_same_as(points, f"in.csv.{extension}")
    Path(f"in.csv.{extension}").write_bytes(packed[:-9])
    assert "cut short" in refusal(f"-skipfailures in.csv.{extension}")


def test_a_dataset_is_found_in_its_archive() -> None:
    write_plane()
    source = gdal.OpenEx("plane.csv", gdal.OF_VECTOR,
                         open_options=[f"{a}_POSSIBLE_NAMES={a}" for a in "XYZ"])
    for name in "site.shp", "site.geojson":
        gdal.VectorTranslate(name, source)
    with zipfile.ZipFile("site.zip", "w") as archive:
        for extension in "shp", "shx", "dbf":
            archive.write(f"site.{extension}", f"data/site.{extension}")
        archive.writestr("licence.txt", "Free to use.")
    assert_plane("site.zip")
    Path("site.geojson.gz").write_bytes(gzip.compress(Path("site.geojson").read_bytes()))
    assert_plane("site.geojson.gz")


def test_signed_bytes_and_alpha_bands_are_heeded() -> None:
    values = np.add.outer(np.arange(-8, 0), np.arange(8))
    signed = getattr(gdal, "GDT_Int8", gdal.GDT_Byte)
    for name, kind, bands in ("signed.tif", signed, 1), ("alpha.tif", gdal.GDT_Float32, 2):
        options = ["ALPHA=YES"] if bands == 2 else ["PIXELTYPE=SIGNEDBYTE"] * (kind == 1)
        raster = gdal.GetDriverByName("GTiff").Create(name, 8, 8, bands, kind, options)
        raster.SetGeoTransform((0, 1, 0, 8, 0, -1))
        stored = values.astype("i1" if bands == 1 else "f4")
        if bands == 2:
            stored[3, 3] = 500
            raster.GetRasterBand(2).WriteArray(255.0 * (stored != 500))
        raster.GetRasterBand(1).WriteRaster(0, 0, 8, 8, stored.tobytes())
        del raster
        assert np.allclose(cells(grid(name)), values)
